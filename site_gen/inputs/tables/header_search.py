"""Which sheet of a file holds a table, and in which row its header stands."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Sheet
from site_gen.inputs.tables.headers import Headers, Layout
from site_gen.names import words


class _Misfit(NamedTuple):
    """How far a row is from being the header. Less is better."""

    missing: int
    unrecognised: bool
    only_likely: bool


class _Candidate(NamedTuple):
    misfit: _Misfit
    sheet: Sheet
    start: int


def find_header(sheets: list[Sheet], headers: Headers, hints: Sequence[str], source: Source) -> tuple[Sheet, int]:
    """The sheet and index of the row that has the required columns, or else of the nearest to it."""
    found = [_best_row(sheet, headers) for sheet in sheets if sheet.rows]
    if not found:
        raise Problem(source, "The table is empty. It needs a row of headers.")
    # A visible sheet is meant even if it lacks a column, or a hidden draft would stand in for it.
    if any(not one.sheet.hidden and one.misfit.missing < len(headers.missing(Layout())) for one in found):
        found = [one for one in found if not one.sheet.hidden]
    # So is a sheet named for the table, or another event's sheet would be read.
    for hint in filter(None, hints):
        named = [one for one in found if set(words(hint)) <= set(words(one.sheet.name)) and not one.misfit.unrecognised]
        if named:
            found = named
            break
    best = min(found, key=lambda one: one.misfit)
    equals = [one.sheet.name for one in found if one.misfit == best.misfit]
    if len(equals) > 1 and not best.misfit.missing:
        names = ", ".join(f'"{name}"' for name in equals)
        example = f'{{ file = "{Path(source.file).name}", sheet = "{equals[0]}" }}'
        raise Problem(source, f"Several sheets have the columns: {names}. Name one in contest.toml: {example}.")
    return best.sheet, best.start


def _best_row(sheet: Sheet, headers: Headers) -> _Candidate:
    candidates = []
    for start, (_, cells) in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        layout = headers.layout(cells)
        misfit = _Misfit(len(headers.missing(layout)), not layout.recognised, headers.rests_on_likely(layout))
        candidates.append(_Candidate(misfit, sheet, start))
    return min(candidates, key=lambda one: one.misfit)
