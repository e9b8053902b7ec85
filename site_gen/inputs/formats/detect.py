"""Any file of tables, as numbered lines of cells. The content decides the format, not the file's name."""

import re
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import aligned, delimited, json_lists, markdown_tables
from site_gen.inputs.formats.database import SQLITE, read_database
from site_gen.inputs.formats.encodings import declared_codec, decode, decode_as_declared
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.old_workbook import read_old_workbook
from site_gen.inputs.formats.other_documents import OLE, PDF, ZIP, refuse_other_documents
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, INTO_A_SPREADSHEET, Cells, KnownHeaders, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.workbook import read_workbook
from site_gen.inputs.values.cells import is_one_call

if TYPE_CHECKING:
    from site_gen.inputs.formats.web_page import PageContent

# A file with one of these endings can be found as a table without a setting that names it.
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".sqlite", ".sqlite3", ".db")
_SEPARATORS = ",;\t|"
_LOG_START_WITHIN, _LOG_HEADERS_WITHIN = 2_000, 50_000  # Bytes.
_CABRILLO_START = re.compile(rb"(?im)^[^\w\n]*START-OF-LOG *:")
_CABRILLO_CALL = re.compile(rb"(?im)^[^\w\n]*CALLSIGN[ \t]*:[ \t]*[\w/-]*[0-9]")
_CABRILLO_TAG = re.compile(rb"(?i)\W*[A-Z-]+[ \t]*:")
_TAGS_FOR_EACH_OTHER_LINE = 5
# Some loggers write the letter I for the digit 1, or a colon for the equals sign.
_REG1TEST_START = re.compile(rb"(?im)^[^\w\n]*(REG[1I]TEST *;|PCALL *(=|: *[\w/]*[0-9]))")


def read_sheets(path: Path, settings: TableSettings, files: Files, known_headers: KnownHeaders) -> list[Sheet]:
    """Returns the sheet that the settings name, or else all sheets. A text file is one sheet."""
    source, data = files.source(path), files.read_bytes(path)
    if data.startswith(SQLITE):
        return read_database(path, settings, files)
    if settings.query:
        raise Problem(source, "`query` is set, but this is not an SQLite database.", "Remove the query.")
    refuse_other_documents(data, source)
    if data.startswith(ZIP):
        return read_workbook(data, settings, source)
    if data.startswith(OLE):
        return read_old_workbook(data, settings, source)
    declared = None if settings.encoding else declared_codec(data)
    text = decode_as_declared(data, declared) if declared else None
    if not text:
        text, guessed = decode(data, source, settings.encoding)
        files.warn_of_guess(source, guessed, takes_encoding=True)
    if kind := log_kind(data):
        remedy = 'Add it to the logs of the event, which have a folder of their own (logs = "logs").'
        raise Problem(source, f"This is a {kind} log, not a table.", remedy)
    if json_lists.is_json(text):
        return json_lists.read_json(text, settings, source)
    return [_from_text(text, settings, source, known_headers)]


def log_kind(data: bytes) -> str | None:
    """Returns "Cabrillo" or "REG1TEST" for a log, even one that lacks its first line, and None for any other file."""
    if data.startswith((SQLITE, ZIP, OLE, PDF)):
        return None
    start = data[:_LOG_HEADERS_WITHIN].replace(b"\0", b"").replace(b"\r", b"\n")  # The zeros are those of UTF-16.
    if _CABRILLO_START.search(start, 0, _LOG_START_WITHIN):
        return "Cabrillo"
    if _REG1TEST_START.search(start, 0, _LOG_START_WITHIN):
        return "REG1TEST"
    return "Cabrillo" if _CABRILLO_CALL.search(start) and _is_mostly_tags(start) else None


def _is_mostly_tags(text: bytes) -> bool:
    """Tells a log from a table that has a line such as "Callsign: DL0QAA" in its title. A table's rows have digits."""
    lines = text.split(b"\n")
    tagged = sum(bool(_CABRILLO_TAG.match(line)) for line in lines)
    rows = sum(bool(re.search(rb"[0-9]", line)) for line in lines if not _CABRILLO_TAG.match(line))
    return tagged > rows * _TAGS_FOR_EACH_OTHER_LINE


def _from_text(text: str, settings: TableSettings, source: Source, known_headers: KnownHeaders) -> Sheet:
    if _is_web_page(text):
        return _from_web_page(text, settings, source, known_headers)
    has_ruler = markdown_tables.has_ruler(text)
    if (has_ruler or re.search("(?im)^<table", text)) and (page := markdown_tables.as_web_page(text, source)):
        return markdown_tables.with_loose_rows(_read_web_page(page, source).tables)
    if has_ruler:
        return markdown_tables.read_drawn(text, source)
    if stated := re.match(r'"?sep=([^\n"])', text, re.IGNORECASE):
        return delimited.read_delimited(text, stated[1], source)
    head = delimited.first_lines(text)
    fits = {
        mark: _fit([delimited.split(line, mark) for line in head], settings, known_headers)
        for mark in _separators_to_try("".join(head))
    }
    separator = max(fits, key=fits.__getitem__)
    fit = fits[separator]
    if fit.known_headers < 2 and not (fit.parts_calls and (fit.as_wide_as_given or not settings.header)):
        lined_up = aligned.read_aligned(list(enumerate(head, 1)), source, known_headers, settings)
        if _fit([line.cells for line in lined_up.lines], settings, known_headers) > fit:
            return aligned.read_aligned(list(enumerate(text.split("\n"), 1)), source, known_headers, settings)
    return delimited.read_delimited(text, separator, source)


def _is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"<(table|pre|html|body)\b", text, re.IGNORECASE))


def _read_web_page(text: str, source: Source) -> "PageContent":
    from site_gen.inputs.formats import web_page  # Its parser is slow to import, and few files are web pages.

    return web_page.read_web_page(text, source)


def _separators_to_try(text: str) -> list[str]:
    """All those that the text lacks leave its lines whole, so one of them is enough."""
    absent = [mark for mark in _SEPARATORS if mark not in text]
    return [mark for mark in _SEPARATORS if mark not in absent[1:]]


def _from_web_page(text: str, settings: TableSettings, source: Source, known_headers: KnownHeaders) -> Sheet:
    """Reads the tables or the text in <pre>, whichever fits better. On old sites, tables only lay the page out."""
    tables, preformatted = _read_web_page(text, source)
    lined_up = aligned.read_aligned(preformatted, source, known_headers, settings)
    if not tables.lines and not any(len(line.cells) > 1 for line in lined_up.lines):
        remedy = f"Check that you saved the page that shows the results. {INTO_A_SPREADSHEET}"
        raise Problem(source, "This web page has no table.", remedy)
    tables_fit, lined_up_fit = (
        _fit([line.cells for line in sheet.lines], settings, known_headers) for sheet in (tables, lined_up)
    )
    read, unread = (tables, lined_up) if tables_fit >= lined_up_fit else (lined_up, tables)
    return read._replace(aside=[*tables.aside, *(line for line in unread.lines if len(line.cells) > 1)])


class _Fit(NamedTuple):
    """How well a way of splitting lines into cells fits. More is better, and earlier fields count for more."""

    known_headers: int
    as_wide_as_given: int
    parts_calls: bool  # Most lines have a cell that is a call and nothing more.
    equally_wide: int


def _fit(rows: list[Cells], settings: TableSettings, known_headers: KnownHeaders) -> _Fit:
    head = rows[:HEADER_SEARCH_ROWS]
    split = [cells for cells in head if len(cells) > 1]
    widths = Counter(map(len, split))
    with_digits = sum(any(map(str.isdigit, "".join(cells))) for cells in head)
    return _Fit(
        known_headers=0 if settings.header else max(map(known_headers, head), default=0),
        as_wide_as_given=widths[len(settings.header)],
        parts_calls=sum(any(map(is_one_call, cells)) for cells in split) * 2 > max(len(split), with_digits),
        equally_wide=max(widths.values(), default=0),
    )
