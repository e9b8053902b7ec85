"""Workbooks in the old xls format. xlrd keeps only the filled cells, so a stray one far away costs no memory."""

import io
from datetime import timedelta

import xlrd

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.sheet import (
    CellAddress,
    Sheet,
    chosen,
    typed_sheet,
    unreadable_workbook,
    with_merges_filled,
)
from site_gen.inputs.formats.table_settings import TableSettings

_LONGEST_TIME_DAYS = 31


def read_old_workbook(data: bytes, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        return [_sheet(book.sheet_by_name(name), source) for name in chosen(book.sheet_names(), settings, source)]
    except Problem:
        raise
    except Exception as error:  # The reader raises whatever a damaged file leads it into.
        raise unreadable_workbook(error, source) from None


def _sheet(read: xlrd.sheet.Sheet, source: Source) -> Sheet:
    rows = ([_value(cell, read.book.datemode) for cell in row] for row in read.get_rows())
    sheet = typed_sheet(read.name, enumerate(rows, 1), source)._replace(hidden=bool(read.visibility))
    return with_merges_filled(sheet, {CellAddress(top, left): below - 1 for top, below, left, _ in read.merged_cells})


def _value(cell: xlrd.sheet.Cell, date_mode: int) -> object:
    match cell.ctype:
        case xlrd.XL_CELL_DATE if cell.value < _LONGEST_TIME_DAYS:
            return timedelta(days=cell.value)
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, date_mode)
            return moment.date() if cell.value.is_integer() else moment
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    return cell.value
