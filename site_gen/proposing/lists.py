"""Finds the lists of calls in a file, and the settings for their shape: sheet, tables, header and headings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from site_gen.findings import Findings, Source
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, cell_at, filled_count
from site_gen.inputs.grid.fates import Fate, ReadLine
from site_gen.inputs.grid.header_search import Header, best_header, joined_header
from site_gen.inputs.grid.headers import HeaderMatcher, column_meant
from site_gen.inputs.grid.reader import sheets_of
from site_gen.inputs.grid.side_by_side import unfolded
from site_gen.inputs.grid.table import sorted_lines
from site_gen.inputs.tables.result_sources import heads_bare_calls, results_request
from site_gen.inputs.values import cells
from site_gen.names import has_words, name_key, tidy
from site_gen.proposing.columns import Column
from site_gen.proposing.proposal import HEADING, Setting, table_settings


@dataclass
class FoundList:
    name: str  # The sheet's, or else the file's.
    settings: list[Setting]
    call: Column
    columns: list[Column]  # The others.
    headings: Column
    headings_key: str  # The setting that reads them.
    has_status_headings: bool
    has_known_header: bool
    is_one_of_several_tables: bool

    @property
    def calls(self) -> set[str]:
        return set(self.call.keys)


def lists_in(path: Path, copied_as: str, encoding: str | None) -> list[FoundList]:
    """Raises Problem if the file cannot be read."""
    every = list(_sheets(path, encoding))
    with_calls = [sheet for sheet in every if any(_call_positions(line) for line in sheet.lines)]
    sheets = [sheet for sheet in with_calls if not sheet.hidden] or with_calls
    found = []
    for sheet in sheets:
        settings = [Setting("file", copied_as)]
        if len(every) > 1:
            settings.append(Setting("sheet", sheet.name, "The file has several sheets or tables."))
        name = sheet.name if len(sheets) > 1 else path.stem
        groups = _tables_by_header(sheet)
        evidence = "These tables of the page have the same columns, and the other tables do not."
        for tables in groups:
            chosen = [Setting("tables", tables, evidence)] if len(groups) > 1 else []
            found.append(_list_in(sheet, name, [*settings, *chosen]))
    return [one for one in found if one.call.texts]


def _matcher(settings: list[Setting], *required: str) -> HeaderMatcher:
    return HeaderMatcher(results_request([(column,) for column in required], {}), table_settings(settings))


def _sheets(path: Path, encoding: str | None) -> Iterator[Sheet]:
    files = Files(path.parent, Findings())
    settings = [Setting("file", path.name), Setting("encoding", encoding)]
    for sheet in sheets_of(path, _matcher(settings), files):
        if not sheet.header_only:
            yield sheet
        elif _could_be_results(sheet.lines[0].cells):
            yield from sheets_of(path, _matcher([*settings, Setting("table", sheet.name)]), files)


def _could_be_results(header: Cells) -> bool:
    """So that a database's table of contacts, which is huge, or of members is not read."""
    has_score = any(has_words(name, r"score\w*|total\w*|points?|pts|result\w*|\w*punkt\w*|punten") for name in header)
    return has_score and len(header) > 1 and not any(has_words(name, r"freq\w*") for name in header)


def _call_positions(line: Line) -> list[int]:
    return [at for at, cell in enumerate(line.cells) if cells.is_sure_call(cell)]


def _has_figure(line: Line) -> bool:
    return any(cells.is_figure(cell.strip()) for cell in line.cells)


def _tables_by_header(sheet: Sheet) -> list[list[int]]:
    """The numbers of a page's tables of results. One without a header, or without figures, goes with the last."""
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


def _list_in(sheet: Sheet, name: str, settings: list[Setting]) -> FoundList:
    takes_table = table_settings(settings).takes_table
    entries = _entries([line for line in sheet.lines if takes_table(line.table)])
    header = _header(sheet, entries, _matcher(settings, "call", "score"))
    if width := _width_side_by_side(entries, header.cells):
        evidence = f"Lists of {width} columns stand side by side: each has its own calls and figures."
        sheet = sheet._replace(lines=unfolded(sheet.lines, width))
        return _list_in(sheet, name, [*settings, Setting("columns_per_list", width, evidence)])

    call_at = _call_position(entries, header.cells)
    headings_key = "header_starts_with" if _starts_with_heading(header.cells, sheet) else "headings"
    width = max(len(line.cells) for line in entries)
    is_usable = header.end - header.start == 1 or (header.end > header.start and not header.mismatch.missing)
    heading_at = next((at for at, cell in enumerate(header.cells) if cell.strip()), None)
    own_names = [
        ("call" if at == call_at else "") if at == heading_at and headings_key != "headings" else cell
        for at, cell in enumerate(header.cells)
    ]
    names = _distinct_names(own_names, width)
    is_usable = is_usable and names[call_at] == tidy(cell_at(own_names, call_at))

    exploring = [*settings, Setting(headings_key, HEADING), Setting("columns.call", names[call_at])]
    if not is_usable:
        exploring.append(Setting("header", names))
        header = Header(names, header.end, header.end)
    lines = sorted_lines(sheet, header, _matcher(exploring, "call"), Source(name), Findings())
    rows = [line for line in lines if line.fate is Fate.ENTRY and _has_call_in_place(line)]
    ranked = [line for line in rows if not heads_bare_calls(line.heading)] or rows
    columns = [
        Column(one, _texts(ranked, header.cells, at), at, is_usable and one == tidy(cell_at(own_names, at)))
        for at, one in enumerate(names)
    ]
    return FoundList(
        name,
        settings,
        call=columns.pop(call_at),
        columns=columns,
        headings=Column(HEADING, [line.heading for line in ranked]),
        headings_key=headings_key,
        has_status_headings=any(cells.status_in_heading(heading) for heading in {line.heading for line in lines}),
        has_known_header=header.end > header.start and not header.mismatch.missing,
        is_one_of_several_tables=any(setting.key == "tables" for setting in settings),
    )


def _entries(lines: Sequence[Line]) -> list[Line]:
    with_calls = [line for line in lines if _call_positions(line)]
    return [line for line in with_calls if _has_figure(line)] or with_calls


def _header(sheet: Sheet, entries: list[Line], matcher: HeaderMatcher) -> Header:
    """The known one, or else the one or two lines of several cells above the first entry. It may be none."""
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
    """Of the columns that have different calls in most lines: one whose header says so, or else the first."""
    distinct = Counter(at for at, _ in {(at, line.cells[at]) for line in entries for at in _call_positions(line)})
    full = sorted(at for at, count in distinct.items() if count * 2 > max(distinct.values()))
    return next((at for at in full if column_meant("results", cell_at(header, at)) == "call"), full[0])


def _width_side_by_side(entries: list[Line], header: Cells) -> int | None:
    """If the calls come again further right, under the same header or none, and so do the figures beside them."""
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
    """If the header comes again with another first cell."""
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
    """A later block may have the column elsewhere, or not at all."""
    name = cell_at(header, position)

    def position_in(other: Cells) -> int:
        names = [cell.strip() for cell in other]
        is_alike = len(other) == len(header) and (names[1:] == [cell.strip() for cell in header[1:]] or not name)
        return position if is_alike or other is header else names.index(name) if name in names else len(other) + 99

    positions = {line.block: position_in(line.block.header) for line in lines}
    return [tidy(cell_at(line.line.cells, positions[line.block])) for line in lines]
