"""xlsx, xls and ods."""

import io
import zipfile
import zlib
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Sheet, chosen, typed_sheet
from site_gen.inputs.formats.survey import Cell, Survey, survey
from site_gen.inputs.formats.table_settings import TableSettings

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, RuntimeError, ValueError)


def read_workbook(data: bytes, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        surveys = _surveys(data, source) if data.startswith(ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden = {about.name for about in book.sheets_metadata if about.visible != SheetVisibleEnum.Visible}
        return [
            _sheet(book.get_sheet_by_name(name), surveys.get(name, Survey()), source)._replace(hidden=name in hidden)
            for name in chosen(book.sheet_names, settings, source)
        ]
    except _DAMAGE as error:
        remedy = "Save it again as xlsx, without a password."
        raise Problem(source, f"The file cannot be read as a workbook ({error}). {remedy}") from None


def _surveys(data: bytes, source: Source) -> dict[str, Survey]:
    """Refuses what is too large to open: the reader sets aside memory for a sheet's whole rectangle."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MEGABYTE
            raise Problem(source, f"The workbook unpacks to more than {limit} MB. Copy the table to a new workbook.")
        surveys = survey(archive)
    for name, found in surveys.items():
        if found.width * found.height > limits.CELLS:
            raise Problem(
                source,
                f'The sheet "{name}" reaches to column {found.width:,} and row {found.height:,}, more than '
                f"{limits.CELLS:,} cells. Delete the stray cells beyond the table.",
            )
    return surveys


def _sheet(read: CalamineSheet, found: Survey, source: Source) -> Sheet:
    grid = read.to_python(skip_empty_area=False)
    for cell, text in found.errors.items():  # The reader gives these as empty cells.
        grid[cell.row][cell.column] = text
    sheet = typed_sheet(read.name, grid, 1, source)
    merged_down = {Cell(*first): last_row for first, (last_row, _) in read.merged_cell_ranges or ()}
    return _with_merges_filled(sheet, merged_down | found.merged_down)


def _with_merges_filled(sheet: Sheet, merged_down: dict[Cell, int]) -> Sheet:
    """A cell merged downwards holds for each row that has anything else. One merged sideways is a title."""
    indexes = {number - 1: index for index, (number, _) in enumerate(sheet.rows)}
    filled = set()
    for corner, last_row in merged_down.items():
        if corner.row not in indexes:
            continue
        index = indexes[corner.row]
        text = "".join(sheet.rows[index][1][corner.column : corner.column + 1])
        for number, cells in sheet.rows[index + 1 : index + 1 + last_row - corner.row]:
            if text and number - 1 <= last_row:
                cells[corner.column] = text
                filled.add(number)
    return sheet._replace(merged_rows=frozenset(filled))
