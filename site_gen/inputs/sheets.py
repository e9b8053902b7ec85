"""Delimited text, workbooks and SQLite databases, all as numbered rows of text."""

import csv
import io
import re
import sqlite3
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import datetime, time, timedelta
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineError, CalamineWorkbook

from site_gen.findings import Problem, Source, did_you_mean
from site_gen.inputs import limits
from site_gen.inputs.contest_settings import TableSettings
from site_gen.inputs.files import Files

HEADER_SEARCH_ROWS = 100
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".sqlite", ".sqlite3", ".db")
_ZIP, _OLE, _SQLITE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite format 3\0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
Cells = list[str]


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, Cells]]
    usual_width: int | None = None  # For delimited text, where an unquoted separator makes a row too long.


def read_sheets(
    path: Path, settings: TableSettings, files: Files, known_headers: Callable[[Cells], int]
) -> list[Sheet]:
    """The sheets that may hold the table. The content decides the format, not the file's name."""
    source, data = files.source(path), files.read_bytes(path)
    if data.startswith(_SQLITE):
        return _database(path, settings, source)
    if settings.query:
        raise Problem(source, "`query` is set, but this is not an SQLite database. Remove the query.")
    if data.startswith((_ZIP, _OLE)):
        return _workbook(data, settings, source)
    return [_delimited(files.text_of(data, source, settings.encoding), source, known_headers)]


def _delimited(text: str, source: Source, known_headers: Callable[[Cells], int]) -> Sheet:
    lines = io.StringIO(text).readlines()
    stated = re.match(r'"?sep=([^\n"])', text, re.IGNORECASE)

    def fit(separator: str) -> int:
        head = [line[: limits.CELL_LENGTH * 10] for line in lines[:HEADER_SEARCH_ROWS]]
        return max((known_headers(_split(line, separator)) for line in head), default=0)

    separator = stated[1] if stated else max(",;\t|", key=fit)
    rows = _limited(_records(lines, separator, source), source)
    widths = Counter(len(cells) for _, cells in rows)
    return Sheet("", rows, widths.most_common(1)[0][0] if rows else 0)


def _split(line: str, separator: str) -> Cells:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _records(lines: list[str], separator: str, source: Source) -> Iterator[tuple[int, Cells]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if any("\n" in cell for cell in cells):
                # A line break in a cell is fine if the quotes are in order; if not, rows were swallowed.
                list(
                    csv.reader(lines[start : reader.line_num], delimiter=separator, skipinitialspace=True, strict=True)
                )
            yield start + 1, cells
            start = reader.line_num
    except csv.Error:
        message = 'A cell in this row opens a quote (") that is never closed, or is far too long. Correct the cell.'
        raise Problem(source.at(start + 1), message) from None


def _workbook(data: bytes, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        if data.startswith(_ZIP):
            _refuse_oversized(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _typed_sheet(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False), 1, source)
            for name in _chosen(book.sheet_names, settings, source)
        ]
    except (CalamineError, zipfile.BadZipFile, RuntimeError) as error:
        remedy = "Save it again as xlsx, without a password."
        raise Problem(source, f"The file cannot be read as a workbook ({error}). {remedy}") from None


def _refuse_oversized(data: bytes, source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MEGABYTE
            raise Problem(source, f"The workbook unpacks to more than {limit} MB. Copy the table to a new workbook.")
        # The reader sets aside memory for the whole rectangle, so one stray cell far out could exhaust it.
        for part in archive.namelist():
            if part.startswith("xl/worksheets/") and (filled := _FILLED_CELL.findall(archive.read(part))):
                column = max({letters for letters, _ in filled}, key=lambda letters: (len(letters), letters))
                width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(column)))
                height = max(int(row) for _, row in filled)
                if width * height > limits.CELLS:
                    raise Problem(
                        source,
                        f"A sheet reaches to column {column.decode()} and row {height}, more than "
                        f"{limits.CELLS:,} cells. Delete the stray cells beyond the table.",
                    )


def _database(path: Path, settings: TableSettings, source: Source) -> list[Sheet]:
    reading = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE)
    try:
        # An empty authority keeps a Windows network path (//server/share) valid.
        uri = re.sub("^file://(?!/)", "file:////", path.resolve().as_uri())
        with closing(sqlite3.connect(f"{uri}?mode=ro", uri=True)) as database:
            database.set_authorizer(lambda action, *_: sqlite3.SQLITE_OK if action in reading else sqlite3.SQLITE_DENY)
            database.set_progress_handler(lambda: 1, limits.QUERY_STEPS)
            if settings.query:
                return [_queried(database.execute(settings.query), "query", source)]
            listed = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY name")
            sheets = []
            for name in _chosen([name for (name,) in listed], settings, source):
                escaped = name.replace('"', '""')
                sheets.append(_queried(database.execute(f'SELECT * FROM "{escaped}"'), name, source))
            return sheets
    except sqlite3.Error as error:
        remedy = "Check the file, and that `query` is one SELECT that comes to an end."
        raise Problem(source, f"The database cannot be read ({error}). {remedy}") from None


def _queried(cursor: sqlite3.Cursor, name: str, source: Source) -> Sheet:
    header = [column[0] for column in cursor.description or ()]
    return _typed_sheet(name, [header, *islice(cursor, limits.ROWS + 1)], 0, source)


def _chosen(names: Sequence[str], settings: TableSettings, source: Source) -> Sequence[str]:
    wanted = settings.sheet or settings.table
    chosen = [name for name in names if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    if wanted and not chosen:
        hint = did_you_mean(wanted, names) or f" It has: {', '.join(names)}."
        raise Problem(source, f'The file has no sheet or table "{wanted}". Correct the name in contest.toml.{hint}')
    return chosen


def _typed_sheet(name: str, rows: Iterable[Sequence[object]], first: int, source: Source) -> Sheet:
    return Sheet(name, _limited(((n, [_text(value) for value in row]) for n, row in enumerate(rows, first)), source))


def _limited(rows: Iterable[tuple[int, Cells]], source: Source) -> list[tuple[int, Cells]]:
    filled = list(islice(((number, cells) for number, cells in rows if "".join(cells).strip()), limits.ROWS + 1))
    if len(filled) > limits.ROWS:
        raise Problem(source, f"The table has more than {limits.ROWS:,} rows. Export only this contest's rows.")
    return filled


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case float() if value.is_integer():
            return str(int(value))
        case float():
            return f"{value:.9f}"  # Never three decimals, which would read as a mark of thousands.
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case datetime() | time():
            return value.isoformat(timespec="seconds")
        case _:
            return str(value)
