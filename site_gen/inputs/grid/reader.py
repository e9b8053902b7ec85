"""The one way in for all tables: from any file to rows with our column names."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.detect import read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, Reading, merged
from site_gen.inputs.grid.header_search import Header, find_header
from site_gen.inputs.grid.headers import HeaderMatcher, TableRequest
from site_gen.inputs.grid.marks import with_marks
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.grid.sheet_rows import SheetRows
from site_gen.inputs.grid.side_by_side import unfolded
from site_gen.inputs.grid.table import Table, UnreadColumn
from site_gen.inputs.grid.unreadable_columns import condense_unreadable_columns
from site_gen.resources import data_table

_CORRECTABLE = ("results", "members")
_STRAY_SHARE = 0.1  # A value in so few of a shared file's rows is likelier a slip than another contest.


class Taken(NamedTuple):
    """What one source takes from its file."""

    rows: list[Row]
    unread: list[UnreadColumn]


def sheets_of(path: Path, matcher: HeaderMatcher, files: Files) -> list[Sheet]:
    settings = matcher.settings
    sheets = read_sheets(path, settings, files, matcher.count_known)
    present = {line.table for sheet in sheets for line in sheet.lines} - {0}
    if absent := set(settings.tables) - present:
        fault = f"The setting `tables` names table {min(absent)}, but the file has {len(present)}."
        raise Problem(files.source(path), fault, "Correct it in contest.toml.")
    if width := settings.columns_per_list:
        sheets = [sheet._replace(lines=unfolded(sheet.lines, width), usual_width=None) for sheet in sheets]
    return [with_marks(sheet, settings) for sheet in sheets]


class _ReadFile:
    """A file's sheets under one set of settings. The rows of a sheet are made when they are first asked for."""

    def __init__(self, path: Path, matcher: HeaderMatcher, files: Files) -> None:
        self.sheets, self._source = sheets_of(path, matcher, files), files.source(path)
        self._rows: dict[object, SheetRows] = {}

    def rows_of(self, sheet: Sheet, header: Header, matcher: HeaderMatcher) -> SheetRows:
        key = (sheet.name, repr(matcher.settings), matcher.settings.place)  # Its findings' fixes name that place.
        if key not in self._rows:
            self._rows[key] = SheetRows(sheet, header, matcher, self._source)
        return self._rows[key]


@dataclass(frozen=True)
class TableReader:
    """Reads the tables in one contest's folder, and keeps what became of their lines."""

    folder: Path
    files: Files
    encoding: str | None = None
    ignored: Sequence[str] = ()
    _read_files: dict[str, _ReadFile] = field(default_factory=dict)
    _tables: dict[object, Table] = field(default_factory=dict)
    _uses: Counter[tuple[Source, str]] = field(default_factory=Counter)
    _rows: dict[tuple[Source, str], list[Row]] = field(default_factory=dict)

    def read(self, request: TableRequest, settings: TableSettings, event: str = "") -> Taken:
        """A table that cannot be read is reported, and has no rows."""
        path, findings = self.files.locate(self.folder, settings.file), self.files.findings
        settings = settings.model_copy(update={"encoding": settings.encoding or self.encoding})
        try:
            table = self._table(path, request, settings, event)
        except Problem as problem:
            findings.report(problem)
            return Taken([], [])
        self._uses[table.source, table.sheet.name] += 1
        rows = table.take(settings.where)
        for row in rows if request.table not in _CORRECTABLE else ():
            row.report_formula_errors()
        self._rows.setdefault((table.source, table.sheet.name), []).extend(rows)
        return Taken(rows, list(table.unread_columns(rows)))

    def _table(self, path: Path, request: TableRequest, settings: TableSettings, event: str) -> Table:
        matcher, source = HeaderMatcher(request, settings, self.ignored), self.files.source(path)
        key = repr((path, request, settings.model_copy(update={"where": list(settings.where)}), self.ignored))
        if key not in self._read_files:
            self._read_files[key] = self.files.remembered(key, partial(_ReadFile, path, matcher))
        file = self._read_files[key]
        hints = (event, *data_table("headers")["sheets"][request.table])
        sheet, header = find_header(file.sheets, matcher, hints, source)
        if sheet.header_only:
            return self._table(path, request, settings.model_copy(update={"table": sheet.name}), event)
        if sheet.hidden and not settings.sheet:
            fault = f'The only sheet with the columns, "{sheet.name}", is hidden and may be a draft.'
            using = settings.fix("use this sheet all the same", ("sheet",), sheet.name)
            self.files.findings.warn(source, "hidden-sheet", fault, "Check that it is the right one.", using)
        # A source without `where` takes all rows, so it shares its table with no other.
        table_key = (key, sheet.name) if settings.where else object()
        if table_key not in self._tables:
            self._tables[table_key] = Table(file.rows_of(sheet, header, matcher), self.files.findings)
        return self._tables[table_key]

    @property
    def tables(self) -> list[Table]:
        return list(self._tables.values())

    @cached_property
    def readings(self) -> list[Reading]:
        """This is worked out only once, so ask for it only after every source has taken its rows."""
        return merged(table.reading for table in self.tables)

    def finish(self) -> None:
        """Says what became of the lines of each file."""
        for reading in self.readings:
            self.files.findings.note(reading.source, "lines", reading.tally)
            self._report_left_out(reading)
            condense_unreadable_columns(reading.table, self.rows_of(reading), self.files.findings)

    def rows_of(self, reading: Reading) -> list[Row]:
        return self._rows.get((reading.source, reading.sheet), [])

    def _report_left_out(self, reading: Reading) -> None:
        left_out = {line.position for line in reading.lines if line.fate is Fate.LEFT_OUT}
        rows = sum(line.fate in (Fate.ENTRY, Fate.LEFT_OUT) for line in reading.lines)
        table = next(one for one in self.tables if (one.source, one.sheet.name) == (reading.source, reading.sheet))
        groups = defaultdict(list)
        for row in table.left_out if left_out else ():
            if row.origin and row.origin.position in left_out:
                groups[table.where_cells(row)].append(row)
        for cells, group in groups.items():
            fault = f"Rows with {cells} fit no `where`, and are left out: {len(group):,}."
            is_stray = self._uses[reading.source, reading.sheet] > 1 and len(group) < rows * _STRAY_SHARE
            if is_stray or not all(group[0].text(group[0].key(name)) for name in table.settings.where):
                remedy = "Correct the rows, or add that value to one `where`."
                self.files.findings.warn(group[0].source, "left-out", fault, remedy)
            else:
                self.files.findings.note(reading.source, "left-out", fault)
