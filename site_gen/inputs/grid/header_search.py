"""Which sheet of a file holds a table, and where its header stands, in one row or two."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from site_gen.findings import Problem, Source, quoted
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Cells, Line, Sheet, cell_at, filled_count
from site_gen.inputs.grid.headers import ColumnRoles, HeaderMatcher
from site_gen.inputs.values.cells import has_call, is_figure
from site_gen.names import name_key, words


class HeaderMismatch(NamedTuple):
    """How far a line is from being the header. Less is better."""

    missing: int = 0
    unrecognised: bool = False
    only_likely: bool = False


class Header(NamedTuple):
    cells: Cells
    start: int  # Its index among the sheet's lines.
    end: int  # The index of the line after it.
    mismatch: HeaderMismatch = HeaderMismatch()


_Candidates = list[tuple[Sheet, Header]]


def header_at(lines: Sequence[Line], start: int, matcher: HeaderMatcher) -> Header:
    """Reads the line as a header. If the next line continues the header, both are read as one."""
    upper = lines[start].cells
    roles = matcher.roles(upper)
    alone = Header(upper, start, start + 1, _mismatch(roles, matcher))
    lower = lines[start + 1].cells if start + 1 < len(lines) else []
    if lines[start].mark or filled_count(lower) < 2 or has_call(upper) or has_call(lower):
        return alone
    cells = joined_header(upper, lower, matcher)
    joined_roles = matcher.roles(cells)
    both = Header(cells, start, start + 2, _mismatch(joined_roles, matcher))
    if both.mismatch.missing or joined_roles.conflicts:
        return both if both.mismatch < alone.mismatch and filled_count(upper) > 1 else alone
    lower_roles = matcher.roles(lower)
    is_title = filled_count(upper) == 1 and bool(upper[0].strip())
    if not matcher.missing(lower_roles) and (is_title or not lower_roles.conflicts):  # The lower line is enough.
        return alone
    goes_on = all(cell_at(lower, at) in ("", cell_at(upper, at)) for at in matcher.required_positions(roles))
    return both if alone.mismatch.missing or roles.conflicts or (goes_on and "call" in roles.positions) else alone


def joined_header(upper: Cells, lower: Cells, matcher: HeaderMatcher) -> Cells:
    """Each column is named by both lines. A name in the upper one reaches over the empty cells to its right."""
    times = Counter(map(name_key, lower))
    names, group = [], ""
    for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        group = above or (group if below else "")
        name = " ".join(dict.fromkeys(filter(None, (group, below))))
        is_enough = times[name_key(below)] == 1 and matcher.count_known([below]) > matcher.count_known([name])
        names.append(below if is_enough else name)
        group = group if below and below != above else ""
    return names


def _mismatch(roles: ColumnRoles, matcher: HeaderMatcher) -> HeaderMismatch:
    return HeaderMismatch(len(matcher.missing(roles)), not roles.recognised, matcher.rests_on_likely(roles))


def best_header(sheet: Sheet, matcher: HeaderMatcher) -> Header:
    """Returns the first line that has all required columns, or else the line that comes nearest to that."""
    candidates = []
    looked_at: Counter[int] = Counter()  # Each table of a page is counted by itself.
    for start, line in enumerate(sheet.lines):
        looked_at[line.table] += 1
        if looked_at[line.table] <= HEADER_SEARCH_ROWS and matcher.settings.takes_table(line.table):
            candidates.append(header := header_at(sheet.lines, start, matcher))
            if not any(header.mismatch):
                break
    return min(candidates, key=lambda one: (one.mismatch, filled_count(one.cells) < 2))


def find_header(
    sheets: list[Sheet], matcher: HeaderMatcher, hints: Sequence[str], source: Source
) -> tuple[Sheet, Header]:
    """Returns the sheet that has the table, and its header. `hints` are names for that sheet, the likeliest first."""
    if matcher.settings.header:
        return _under_given_header(sheets, matcher, source)
    found = [(sheet, best_header(sheet, matcher)) for sheet in sheets if sheet.lines]
    if not found:
        raise Problem(source, "The table is empty.", "It needs a row of headers.")
    found = _named_like(_visible(found, matcher), hints)
    least = min(header.mismatch for _, header in found)
    best = [(sheet, header) for sheet, header in found if header.mismatch == least]
    if len(best) > 1 and not least.missing:
        raise _several_sheets([sheet for sheet, _ in best], matcher, source)
    return best[0]


def _visible(found: _Candidates, matcher: HeaderMatcher) -> _Candidates:
    """Drops the hidden sheets if a visible one has any required column, so that no hidden draft is read."""
    all_missing = len(matcher.missing(ColumnRoles()))
    visible = [(sheet, header) for sheet, header in found if not sheet.hidden]
    return visible if any(header.mismatch.missing < all_missing for _, header in visible) else found


def _named_like(found: _Candidates, hints: Sequence[str]) -> _Candidates:
    """Keeps the sheets that are named for the table, even if they lack a column, so that no other event's is read."""
    known = [(sheet, header) for sheet, header in found if not header.mismatch.unrecognised]
    for hint in filter(None, hints):
        if named := [(sheet, header) for sheet, header in known if set(words(hint)) <= set(words(sheet.name))]:
            return named
    return found


def _under_given_header(sheets: list[Sheet], matcher: HeaderMatcher, source: Source) -> tuple[Sheet, Header]:
    """Puts the header from the settings just above the first row. In a list of calls, it replaces the file's own."""
    filled = [sheet for sheet in sheets if sheet.lines and (len(sheets) == 1 or not sheet.hidden)]
    if len(filled) > 1:
        raise _several_sheets(filled, matcher, source)
    if not filled or filled[0].header_only:
        raise Problem(source, "The file has no rows to read with `header`.", "Check `file` and `header`.")
    cells = list(matcher.settings.header)
    required = matcher.required_positions(matcher.roles(cells))

    def is_row(line: Line) -> bool:
        is_like_a_row = not matcher.request.needs_calls or any(is_figure(cell_at(line.cells, at)) for at in required)
        return has_call(line.cells) or (filled_count(line.cells) > 1 and is_like_a_row)

    rows = (at for at, line in enumerate(filled[0].lines) if matcher.settings.takes_table(line.table) and is_row(line))
    first = next(rows, 0)
    return filled[0], Header(cells, first, first)


def _several_sheets(sheets: list[Sheet], matcher: HeaderMatcher, source: Source) -> Problem:
    fault = f"Several sheets could hold the table: {', '.join(quoted(sheet.name) for sheet in sheets)}."
    fixes = (matcher.settings.fix(f'read the sheet "{one.name}"', ("sheet",), one.name) for one in sheets[:5])
    return Problem(source, fault, "Choose one. To read several, add the file once for each.", *fixes)
