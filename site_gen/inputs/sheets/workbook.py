"""xlsx, xls and ods."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from site_gen.findings import Problem, Source
from site_gen.inputs import limits
from site_gen.inputs.contest_settings import TableSettings
from site_gen.inputs.sheets.sheet import Sheet, chosen, typed_sheet

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]* t="e".*?<(?:\w+:)?v>(#[^<]*)', re.DOTALL)


def read_workbook(data: bytes, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        errors = _inspect(data, source) if data.startswith(ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for name in chosen(book.sheet_names, settings, source):
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for letters, number, text in errors.get(name, ()):  # The reader gives these as empty cells.
                rows[int(number) - 1][_column(letters) - 1] = text.decode()
            sheets.append(typed_sheet(name, rows, 1, source))
    except (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, RuntimeError) as error:
        remedy = "Save it again as xlsx, without a password."
        raise Problem(source, f"The file cannot be read as a workbook ({error}). {remedy}") from None
    return sheets


def _inspect(data: bytes, source: Source) -> dict[str, list[tuple[bytes, bytes, bytes]]]:
    """Refuse what is too large to open, and find each sheet's cells that hold a formula's error."""
    errors = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MEGABYTE
            raise Problem(source, f"The workbook unpacks to more than {limit} MB. Copy the table to a new workbook.")
        for name, xml in _xlsx_sheets(archive):
            _refuse_stray_cells(xml, source)
            errors[name] = _ERROR_CELL.findall(xml) if b' t="e"' in xml else []
    return errors


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    if "xl/workbook.xml" in archive.namelist():
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            for target in (targets.get(value) for key, value in sheet.attrib.items() if key.endswith("}id")):
                if target:
                    yield sheet.attrib["name"], archive.read(posixpath.join("xl", target).lstrip("/"))


def _refuse_stray_cells(xml: bytes, source: Source) -> None:
    """The reader sets aside memory for the whole rectangle, so one cell far out could exhaust it."""
    if filled := _FILLED_CELL.findall(xml):
        letters = max({letters for letters, _ in filled}, key=_column)
        height = max(int(row) for _, row in filled)
        if _column(letters) * height > limits.CELLS:
            raise Problem(
                source,
                f"A sheet reaches to column {letters.decode()} and row {height}, more than "
                f"{limits.CELLS:,} cells. Delete the stray cells beyond the table.",
            )


def _column(letters: bytes) -> int:
    return sum((letter - 64) * int(26**power) for power, letter in enumerate(reversed(letters)))
