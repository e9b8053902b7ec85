"""Any file of tables, as numbered rows of text. The content decides the format, not the file's name."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import aligned, delimited, markdown_tables, web_page
from site_gen.inputs.formats.database import SQLITE, read_database
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.old_workbook import read_old_workbook
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Cells, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.workbook import read_workbook

# Files that are taken for tables without being named.
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".sqlite", ".sqlite3", ".db")
_ZIP, _OLE, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-"
KnownHeaders = Callable[[Cells], int]


def read_sheets(path: Path, settings: TableSettings, files: Files, known_headers: KnownHeaders) -> list[Sheet]:
    """The sheets that may hold the table."""
    source, data = files.source(path), files.read_bytes(path)
    if data.startswith(SQLITE):
        return read_database(path, settings, source)
    if settings.query:
        raise Problem(source, "`query` is set, but this is not an SQLite database. Remove the query.")
    if data.startswith(_ZIP):
        return read_workbook(data, settings, source)
    if data.startswith(_OLE):
        return read_old_workbook(data, settings, source)
    if data.lstrip().startswith(_PDF):
        raise Problem(
            source,
            "This is a PDF, which cannot be read as a table. Use the spreadsheet that it was made from, "
            "or save its text with `pdftotext -layout` and name that file.",
        )
    text = files.text_of(data, source, settings.encoding or web_page.declared_encoding(data))
    if is_cabrillo(data):
        message = 'This is a Cabrillo log, not a table. Put the logs in a folder, and name that: logs = "logs".'
        raise Problem(source, message)
    if web_page.is_web_page(text):
        return [_from_web_page(text, settings, source, known_headers)]
    if markdown_tables.has_table(text):
        return [markdown_tables.read_markdown(text, source)]
    return [_from_plain_text(text, settings, source, known_headers)]


def is_cabrillo(data: bytes) -> bool:
    return bool(re.search(rb"(?im)^\W*START-OF-LOG *:", data[:2000]))


def _from_web_page(text: str, settings: TableSettings, source: Source, known_headers: KnownHeaders) -> Sheet:
    """Old sites often have their list in <pre>, inside a table that only lays the page out."""
    tables, preformatted = web_page.read_web_page(text, source)
    lined_up = aligned.read_aligned(preformatted, source, known_headers, len(settings.header))
    if not tables.rows and not any(len(cells) > 1 for _, cells in lined_up.rows):
        raise Problem(source, "This web page has no table. Save the page that shows the results.")
    return max(tables, lined_up, key=lambda sheet: _fit([cells for _, cells in sheet.rows], settings, known_headers))


def _from_plain_text(text: str, settings: TableSettings, source: Source, known_headers: KnownHeaders) -> Sheet:
    if stated := re.match(r'"?sep=([^\n"])', text, re.IGNORECASE):
        return delimited.read_delimited(text, stated[1], source)
    head = delimited.first_lines(text)
    fits = {mark: _fit([delimited.split(line, mark) for line in head], settings, known_headers) for mark in ",;\t|"}
    separator = max(fits, key=fits.__getitem__)
    lined_up = aligned.read_aligned(list(enumerate(head, 1)), source, known_headers, len(settings.header))
    if (
        _fit([cells for _, cells in lined_up.rows], settings, known_headers) <= fits[separator]
        or fits[separator][0] > 1
    ):
        return delimited.read_delimited(text, separator, source)
    return aligned.read_aligned(list(enumerate(text.split("\n"), 1)), source, known_headers, len(settings.header))


def _fit(rows: list[Cells], settings: TableSettings, known_headers: KnownHeaders) -> tuple[int, int]:
    """How well a way of reading fits: by the headers that it finds, then by the rows of equal length."""
    head = rows[:HEADER_SEARCH_ROWS]
    widths = Counter(len(cells) for cells in head if len(cells) > 1)
    if settings.header:
        return 0, widths[len(settings.header)] * HEADER_SEARCH_ROWS + max(widths.values(), default=0)
    return max(map(known_headers, head), default=0), max(widths.values(), default=0)
