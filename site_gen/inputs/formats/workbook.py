"""Workbooks in the xlsx and ods formats."""

import io
import zipfile
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.other_documents import ZIP_DAMAGE
from site_gen.inputs.formats.sheet import (
    CellAddress,
    Sheet,
    chosen,
    typed_sheet,
    unreadable_workbook,
    with_merges_filled,
)
from site_gen.inputs.formats.survey import Survey, survey
from site_gen.inputs.formats.table_settings import TableSettings

_DAMAGE = (*ZIP_DAMAGE, CalamineError, ElementTree.ParseError, ExpatError, LookupError)


def read_workbook(data: bytes, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        surveys = _surveys(data, source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden = {about.name for about in book.sheets_metadata if about.visible != SheetVisibleEnum.Visible}
        return [
            _sheet(book.get_sheet_by_name(name), surveys.get(name, Survey()), source)._replace(hidden=name in hidden)
            for name in chosen(book.sheet_names, settings, source)
        ]
    except _DAMAGE as error:
        raise unreadable_workbook(error, source) from None


def _surveys(data: bytes, source: Source) -> dict[str, Survey]:
    """Surveys each sheet, and refuses one that is too large: calamine takes memory for a sheet's whole rectangle."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MEGABYTE
            raise Problem(source, f"The workbook unpacks to more than {limit} MB.", "Copy the table to a new workbook.")
        surveys = survey(archive)
    for name, found in surveys.items():
        if found.width * found.height > limits.CELLS:
            raise Problem(
                source,
                f'The sheet "{name}" reaches to column {found.width:,} and row {found.height:,}, more than '
                f"{limits.CELLS:,} cells.",
                "Copy the table to a new workbook, without the cells outside the table.",
            )
    return surveys


def _sheet(read: CalamineSheet, found: Survey, source: Source) -> Sheet:
    grid = read.to_python(skip_empty_area=False)
    for cell, text in found.errors.items():  # calamine gives these as empty cells.
        grid[cell.row][cell.column] = text
    sheet = typed_sheet(read.name, enumerate(grid, 1), source)
    merged_down = {CellAddress(*first): last_row for first, (last_row, _) in read.merged_cell_ranges or ()}
    return with_merges_filled(sheet, merged_down | found.merged_down)
