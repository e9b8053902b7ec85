"""Finds the lists of calls in a file, and the settings for their shape: sheet, tables, header and headings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.findings import Findings, Source
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, cell_at, filled_count
from site_gen.inputs.grid.fates import Fate, ReadLine
from site_gen.inputs.grid.header_search import Header, best_header, joined_header
from site_gen.inputs.grid.headers import HeaderMatcher, column_meant
from site_gen.inputs.grid.reader import sheets_of
from site_gen.inputs.grid.sheet_rows import sorted_lines
from site_gen.inputs.grid.side_by_side import unfolded
from site_gen.inputs.tables.result_sources import results_request
from site_gen.inputs.values import cells
from site_gen.inputs.values.spellings import NO_SPELLINGS
from site_gen.names import has_words, name_key, tidy
from site_gen.proposing.columns import Column
from site_gen.proposing.proposal import HEADING, table_settings


@dataclass
class FoundList:
    name: str  # The sheet's, or else the file's.
    changes: list[Change]  # The settings that say where in the file the list is.
    call: Column
    columns: list[Column]  # All columns but that of the calls.
    headings: Column
    headings_key: str  # The setting that reads them.
    has_status_headings: bool
    has_known_header: bool
    is_one_of_several_tables: bool

    @property
    def calls(self) -> set[str]:
        return set(self.call.keys)


class _Naming(NamedTuple):
    """The names under which settings can refer to a list's columns."""

    names: list[str]
    from_header: list[bool]  # For each name, whether the reader finds it in the file.
    call_at: int
    headings_key: str


def lists_in(path: Path, copied_as: str, encoding: str | None) -> list[FoundList]:
    """Raises Problem if the file cannot be read."""
    every = list(_sheets(path, encoding))
    with_calls = [sheet for sheet in every if any(_call_positions(line) for line in sheet.lines)]
    sheets = [sheet for sheet in with_calls if not sheet.hidden] or with_calls
    found = []
    for sheet in sheets:
        changes = [Change(("file",), copied_as)]
        if len(every) > 1:
            changes.append(Change(("sheet",), sheet.name, "The file has several sheets or tables."))
        name = sheet.name if len(sheets) > 1 else path.stem
        groups = _tables_by_header(sheet)
        evidence = "These tables of the page have the same columns, and the other tables do not."
        for tables in groups:
            chosen = [Change(("tables",), tables, evidence)] if len(groups) > 1 else []
            found.append(_list_in(sheet, name, [*changes, *chosen]))
    return [one for one in found if one.call.texts]


def _matcher(changes: list[Change], *required: str) -> HeaderMatcher:
    return HeaderMatcher(results_request([(column,) for column in required], {}), table_settings(changes))


def _sheets(path: Path, encoding: str | None) -> Iterator[Sheet]:
    files = Files(path.parent, Findings())
    changes = [Change(("file",), path.name), Change(("encoding",), encoding)]
    for sheet in sheets_of(path, _matcher(changes), files):
        if not sheet.header_only:
            yield sheet
        elif _could_be_results(sheet.lines[0].cells):
            yield from sheets_of(path, _matcher([*changes, Change(("table",), sheet.name)]), files)


def _could_be_results(header: Cells) -> bool:
    """Judges a database's table by its header, so that its members and its huge table of contacts are not read."""
    has_score = any(has_words(name, r"score\w*|total\w*|points?|pts|result\w*|\w*punkt\w*|punten") for name in header)
    return has_score and len(header) > 1 and not any(has_words(name, r"freq\w*") for name in header)


def _call_positions(line: Line) -> list[int]:
    return [at for at, cell in enumerate(line.cells) if cells.is_sure_call(cell)]


def _has_figure(line: Line) -> bool:
    return any(cells.is_figure(cell.strip()) for cell in line.cells)


def _tables_by_header(sheet: Sheet) -> list[list[int]]:
    """Groups the numbers of a page's tables of results. One without a header or figures joins the group before it."""
    tables = defaultdict(list)
    for line in sheet.lines:
        tables[line.table].append(line)
    groups: dict[tuple[str, ...], list[int]] = {}
    header: tuple[str, ...] | None = None
    for number, lines in tables.items():
        entries = [line for line in lines if _call_positions(line)]
        several = [line for line in lines if filled_count(line.cells) > 1]
        if not number or not entries or len(entries) * 2 < len(several) - 1:
            continue
        if any(map(_has_figure, entries)) and (header is None or not _call_positions(several[0])):
            header = tuple(map(name_key, several[0].cells[1:]))  # The first cell may be a heading.
        if header is not None:
            groups.setdefault(header, []).append(number)
    return list(groups.values()) or [[]]


def _list_in(sheet: Sheet, name: str, changes: list[Change]) -> FoundList:
    """Cuts the list into columns with the reader itself, so that the proposal rests on the lines that it will read."""
    settings = table_settings(changes)
    entries = _entries([line for line in sheet.lines if settings.takes_table(line.table)])
    header = _header(sheet, entries, _matcher(changes, "call", "score"))
    if width := _width_side_by_side(entries, header.cells):
        evidence = f"Lists of {width} columns stand side by side: each has its own calls and figures."
        sheet = sheet._replace(lines=unfolded(sheet.lines, width))
        return _list_in(sheet, name, [*changes, Change(("columns_per_list",), width, evidence)])

    naming = _naming(sheet, entries, header)
    if not naming.from_header[naming.call_at]:
        # These names come from the settings, so this header starts and ends at once and takes up no line.
        header = Header(naming.names, header.end, header.end)
    lines = sorted_lines(sheet, header, _matcher([*changes, *_to_explore(naming)], "call"), Source(name), Findings())
    ranked = _ranked(lines)
    columns = [
        Column(one, _texts(ranked, header.cells, at), at, naming.from_header[at]) for at, one in enumerate(naming.names)
    ]
    return FoundList(
        name,
        changes,
        call=columns.pop(naming.call_at),
        columns=columns,
        headings=Column(HEADING, [line.heading for line in ranked]),
        headings_key=naming.headings_key,
        has_status_headings=any(map(cells.status_in_heading, {line.heading for line in lines})),
        has_known_header=_is_known(header),
        is_one_of_several_tables=bool(settings.tables),
    )


def _is_known(header: Header) -> bool:
    return header.end > header.start and not header.mismatch.missing


def _naming(sheet: Sheet, entries: list[Line], header: Header) -> _Naming:
    call_at = _call_position(entries, header.cells)
    own_names, headings_key = list(header.cells), "headings"
    if _starts_with_heading(header.cells, sheet):
        heading_at = next(at for at, cell in enumerate(header.cells) if cell.strip())
        own_names[heading_at], headings_key = "call" if heading_at == call_at else "", "header_starts_with"
    names = _distinct_names(own_names, width=max(len(line.cells) for line in entries))
    are_own = [name == tidy(cell_at(own_names, at)) for at, name in enumerate(names)]
    reader_finds_header = (header.end - header.start == 1 or _is_known(header)) and are_own[call_at]
    return _Naming(names, [reader_finds_header and is_own for is_own in are_own], call_at, headings_key)


def _to_explore(naming: _Naming) -> Iterator[Change]:
    """Yields the settings with which the reader can sort the lines while only the calls' column is known."""
    yield Change((naming.headings_key,), HEADING)
    yield Change(("columns", "call"), naming.names[naming.call_at])
    if not naming.from_header[naming.call_at]:
        yield Change(("header",), naming.names)


def _ranked(lines: Sequence[ReadLine]) -> list[ReadLine]:
    """Returns the entries, without those under a heading such as "Checklogs" unless there are no others."""
    entries = [line for line in lines if line.fate is Fate.ENTRY and _has_call_in_place(line)]
    return [line for line in entries if not NO_SPELLINGS.heads_bare_calls(line.heading)] or entries


def _entries(lines: Sequence[Line]) -> list[Line]:
    with_calls = [line for line in lines if _call_positions(line)]
    return [line for line in with_calls if _has_figure(line)] or with_calls


def _header(sheet: Sheet, entries: list[Line], matcher: HeaderMatcher) -> Header:
    """Returns the known header, or else the one or two lines above the first entry, or else an empty header."""
    known = best_header(sheet, matcher)
    first = sheet.lines.index(entries[0])
    if not known.mismatch.missing:
        return known
    above = [at for at in range(first) if _could_be_header(sheet.lines[at], entries[0])]
    if not above:
        return Header([], first, first, known.mismatch)
    lower = above[-1]
    names = sheet.lines[lower].cells
    own = [name_key(cell_at(names, at)) or cell_at(names, at) for at, cell in enumerate(entries[0].cells) if cell]
    if lower - 1 in above and ("" in own or len(set(own)) < len(own)):
        return Header(joined_header(sheet.lines[lower - 1].cells, names, matcher), lower - 1, lower + 1, known.mismatch)
    return Header(names, lower, lower + 1, known.mismatch)


def _could_be_header(line: Line, entry: Line) -> bool:
    is_wide = filled_count(line.cells) >= max(filled_count(entry.cells) // 3, 2)
    figures = [at for at, cell in enumerate(entry.cells) if cells.is_figure(cell.strip())]
    is_like_entry = bool(figures) and all(cells.is_figure(cell_at(line.cells, at)) for at in figures)
    return line.table == entry.table and is_wide and not is_like_entry and not _call_positions(line)


def _call_position(entries: list[Line], header: Cells) -> int:
    """Among the columns with many different calls, takes one whose header says so, or else the first."""
    distinct = Counter(at for at, _ in {(at, line.cells[at]) for line in entries for at in _call_positions(line)})
    full = sorted(at for at, count in distinct.items() if count * 2 > max(distinct.values()))
    return next((at for at in full if column_meant("results", cell_at(header, at)) == "call"), full[0])


def _width_side_by_side(entries: list[Line], header: Cells) -> int | None:
    """Returns one list's width if its calls and figures come again to the right, under the same header or none."""
    doubles = [line for line in entries if len(_call_positions(line)) > 1]
    if not doubles:
        return None
    left = _call_position(entries, header)
    for right in _call_positions(doubles[0]):
        width = right - left
        if width < 2 or name_key(cell_at(header, right)) not in ("", name_key(cell_at(header, left))):
            continue
        figures = [at for at, cell in enumerate(doubles[0].cells) if cells.is_figure(cell.strip(" ."))]
        first_list = [at for at in figures if at + width in figures]
        is_repeated = {*first_list, *(at + width for at in first_list)} == set(figures)
        if first_list and is_repeated and (max(figures) > right or width > 2):
            return width
    return None


def _starts_with_heading(header: Cells, sheet: Sheet) -> bool:
    """Tells whether the header comes again with another first cell."""
    filled = ([cell.strip() for cell in line.cells if cell.strip()] for line in sheet.lines)
    first, *rest = [cell.strip() for cell in header if cell.strip()] or [""]
    return bool(rest) and any(one[1:] == rest and name_key(one[0]) != name_key(first) for one in filled)


def _distinct_names(header: Cells, width: int) -> list[str]:
    names = [tidy(cell_at(header, at)) for at in range(max(width, len(header)))]
    times = Counter(map(name_key, filter(None, names)))
    return [name if name and times[name_key(name)] == 1 else f"column {at + 1}" for at, name in enumerate(names)]


def _has_call_in_place(line: ReadLine) -> bool:
    return cells.has_call([cell_at(line.line.cells, line.block.roles.positions["call"])])


def _texts(lines: list[ReadLine], header: Cells, position: int) -> list[str]:
    """Returns one column's cells. A later block may have the column elsewhere, or not at all."""
    name = cell_at(header, position)

    def position_in(other: Cells) -> int | None:
        names = [cell.strip() for cell in other]
        is_alike = len(other) == len(header) and (names[1:] == [cell.strip() for cell in header[1:]] or not name)
        if is_alike or other is header:
            return position
        return names.index(name) if name in names else None

    positions = {line.block: position_in(line.block.header) for line in lines}
    return ["" if (at := positions[line.block]) is None else tidy(cell_at(line.line.cells, at)) for line in lines]
