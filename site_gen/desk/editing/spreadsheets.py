"""Lines of cells as the bytes of a file that a spreadsheet program opens."""

import csv
import io

import xlsxwriter

from site_gen.inputs.formats.sheet import Cells


def as_csv(lines: list[Cells], separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(lines)
    return text.getvalue().encode("utf-8-sig")


def as_workbook(lines: list[Cells], name: str) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet, text = book.add_worksheet(name), book.add_format({"num_format": "@"})
        sheet.set_column(0, max(map(len, lines)) - 1, 16, text)
        for y, cells in enumerate(lines):
            for x, cell in enumerate(cells):
                if cell:
                    sheet.write_string(y, x, cell, text)
    return output.getvalue()
