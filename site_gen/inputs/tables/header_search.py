"""Which sheet of a file holds a table, and where its header stands, in one row or two."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Cells, Line, Sheet, cell_at
from site_gen.inputs.tables.headers import Headers, Layout
from site_gen.inputs.values import cells as values
from site_gen.names import name_key, words


class Misfit(NamedTuple):
    """How far a row is from being the header. Less is better."""

    missing: int
    unrecognised: bool
    only_likely: bool


class Header(NamedTuple):
    misfit: Misfit
    cells: Cells
    start: int  # Its index among the sheet's rows,
    end: int  # and that of the row after it.


class Found(NamedTuple):
    sheet: Sheet
    header: Header


def header_at(lines: Sequence[Line], start: int, headers: Headers) -> Header:
    """The row as a header, or with the next if that goes on with it."""
    upper = lines[start][1]
    layout = headers.layout(upper)
    alone = Header(_misfit(layout, headers), upper, start, start + 1)
    lower = lines[start + 1][1] if start + 1 < len(lines) else []
    if filled_count(upper) < 1 or filled_count(lower) < 2 or has_call(upper) or has_call(lower):
        return alone
    cells = _joined(upper, lower, headers)
    joined_layout = headers.layout(cells)
    both = Header(_misfit(joined_layout, headers), cells, start, start + 2)
    if both.misfit.missing or joined_layout.conflicts:
        return both if both.misfit < alone.misfit and filled_count(upper) > 1 else alone
    lower_layout = headers.layout(lower)
    if not headers.missing(lower_layout) and not lower_layout.conflicts:  # Then the upper row is a title, or a copy.
        return alone
    goes_on = all(cell_at(lower, at) in ("", cell_at(upper, at)) for at in headers.key_positions(layout))
    return both if alone.misfit.missing or layout.conflicts or (goes_on and "call" in layout.positions) else alone


def _joined(upper: Cells, lower: Cells, headers: Headers) -> Cells:
    """Each column is named by both rows. A name in the upper one reaches over the empty cells to its right."""
    times = Counter(map(name_key, lower))
    names, group = [], ""
    for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        group = above or (group if below else "")
        name = " ".join(dict.fromkeys(filter(None, (group, below))))
        is_enough = times[name_key(below)] == 1 and headers.count_known([below]) > headers.count_known([name])
        names.append(below if is_enough else name)
        group = group if below and below != above else ""
    return names


def _misfit(layout: Layout, headers: Headers) -> Misfit:
    return Misfit(len(headers.missing(layout)), not layout.recognised, headers.rests_on_likely(layout))


def filled_count(cells: Cells) -> int:
    return sum(map(bool, map(str.strip, cells)))


def has_call(cells: Cells) -> bool:
    return any(values.looks_like_call(cell) for cell in cells if cell.strip())


def best_header(sheet: Sheet, headers: Headers) -> Header:
    """The first that fits, or else the nearest to it. A title of one cell is further than a row of several."""
    candidates = []
    for start in range(min(len(sheet.rows), HEADER_SEARCH_ROWS)):
        candidates.append(header := header_at(sheet.rows, start, headers))
        if not any(header.misfit):
            break
    return min(candidates, key=lambda one: (one.misfit, filled_count(one.cells) < 2))


def find_header(sheets: list[Sheet], headers: Headers, hints: Sequence[str], source: Source) -> Found:
    found = [Found(sheet, best_header(sheet, headers)) for sheet in sheets if sheet.rows]
    if not found:
        raise Problem(source, "The table is empty. It needs a row of headers.")
    # A visible sheet is meant even if it lacks a column, or a hidden draft would stand in for it.
    if any(not one.sheet.hidden and one.header.misfit.missing < len(headers.missing(Layout())) for one in found):
        found = [one for one in found if not one.sheet.hidden]
    # So is a sheet named for the table, or another event's sheet would be read.
    for hint in filter(None, hints):
        named = [one for one in found if set(words(hint)) <= set(words(one.sheet.name))]
        if named := [one for one in named if not one.header.misfit.unrecognised]:
            found = named
            break
    best = min(found, key=lambda one: one.header.misfit)
    equals = [one.sheet for one in found if one.header.misfit == best.header.misfit]
    if len(equals) > 1 and not best.header.misfit.missing:
        raise several_sheets(equals, source)
    return best


def several_sheets(sheets: list[Sheet], source: Source) -> Problem:
    names = ", ".join(f'"{sheet.name}"' for sheet in sheets)
    example = f'{{ file = "{Path(source.file).name}", sheet = "{sheets[0].name}" }}'
    return Problem(
        source,
        f"Several sheets could hold the table: {names}. Name one in contest.toml: {example}. "
        "To read several, list one such source for each.",
    )
