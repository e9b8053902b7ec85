"""CSV and its relatives."""

import csv
import io
from collections import Counter
from collections.abc import Iterator

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Cells, Line, Sheet, limited

_UNCLOSED = 'A cell in this row opens a quote (") that is never closed there, or is far too long.'


def first_lines(text: str) -> list[str]:
    return [line[: limits.CELL_LENGTH * 10] for line in text.split("\n", HEADER_SEARCH_ROWS)[:HEADER_SEARCH_ROWS]]


def read_delimited(text: str, separator: str, source: Source) -> Sheet:
    lines = io.StringIO(text).readlines()
    rows = limited(_records(lines, separator, source), source)
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
    for number, cells, _, _ in rows:
        # Two stray quotes pair up, and the rows between them would become one cell, private columns and all.
        if breaks := "".join(cells).count("\n"):
            separators = "".join(lines[number - 1 : number + breaks]).count(separator)
            if separators >= (breaks + 1) * (width - 1) > 0:
                raise Problem(source.at(number), _UNCLOSED, "Correct the cell.")
    return Sheet("", rows, width)


def split(line: str, separator: str) -> Cells:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _records(lines: list[str], separator: str, source: Source) -> Iterator[Line]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if "\n" in "".join(cells):
                # A line break in a cell is fine if the quotes are in order; if not, rows were swallowed.
                list(
                    csv.reader(lines[start : reader.line_num], delimiter=separator, skipinitialspace=True, strict=True)
                )
            yield Line(start + 1, cells)
            start = reader.line_num
    except csv.Error:
        raise Problem(source.at(start + 1), _UNCLOSED, "Correct the cell.") from None
