"""Delimited text, workbooks and SQLite databases, all as numbered rows of text."""

from collections.abc import Callable
from pathlib import Path

from site_gen.findings import Problem
from site_gen.inputs.formats.database import read_database
from site_gen.inputs.formats.delimited import read_delimited
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Cells, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.workbook import OLE, ZIP, read_workbook

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".sqlite", ".sqlite3", ".db")
_SQLITE = b"SQLite format 3\0"


def read_sheets(
    path: Path, settings: TableSettings, files: Files, known_headers: Callable[[Cells], int]
) -> list[Sheet]:
    """The sheets that may hold the table. The content decides the format, not the file's name."""
    source, data = files.source(path), files.read_bytes(path)
    if data.startswith(_SQLITE):
        return read_database(path, settings, source)
    if settings.query:
        raise Problem(source, "`query` is set, but this is not an SQLite database. Remove the query.")
    if data.startswith((ZIP, OLE)):
        return read_workbook(data, settings, source)
    return [read_delimited(files.text_of(data, source, settings.encoding), source, known_headers)]
