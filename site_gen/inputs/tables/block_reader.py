"""The lines under one header, as rows with our column names."""

import re
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from site_gen.findings import Findings, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Cells, Sheet, cell_at
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.blocks import Block
from site_gen.inputs.tables.headers import Headers
from site_gen.inputs.tables.rows import Row, cell_value
from site_gen.inputs.tables.unread import UnreadColumn
from site_gen.inputs.values.cells import status_in_heading

_FORMULA_ERROR = re.compile(r"#(?:(?P<no_match>N/A|NV|N/B)|[A-Z/0]{3,12}[!?])")
_TOTAL = re.compile(
    r"((grand |sub-? ?)?totals?|sums?|average|(gesamt|zwischen)?summe|(ins)?gesamt|(sub|eind)?totaal)\b(\W.*)?",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"[\d\s.,:'’%-]*")


class Wanted(NamedTuple):
    """What a reader asks of a table."""

    table: str
    required: Sequence[Sequence[str]]  # Groups of columns, of which each needs one.
    named: Mapping[str, str] = {}  # Headers or columns that settings use, each with its setting's key.
    event: str = ""
    own: Sequence[str] = ()  # Further columns that this contest gives the table.


class BlockReader:
    def __init__(
        self, block: Block, sheet: Sheet, headers: Headers, wanted: Wanted, settings: TableSettings, findings: Findings
    ) -> None:
        self._block, self._sheet, self._wanted, self._settings, self._findings = (
            block,
            sheet,
            wanted,
            settings,
            findings,
        )
        self._joined = headers.joined
        self._layout = headers.layout(block.header)
        self._lenient = self._layout.likely.difference(*wanted.required)

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        for line in self._block.lines:
            at = self._block.source.at(line.number)
            if self._is_total(line.cells, is_last=line is self._block.lines[-1]):
                message = "This row looks like a total, so it was skipped. Delete it if it is one."
                self._findings.warn(at, "total", message)
            elif self._is_too_long(line.cells):
                message = (
                    f"The row has {len(line.cells)} cells but the header has {len(self._block.header)}, so its values "
                    'may be in the wrong columns. Put quotes around a cell that holds the separator: "1,234".'
                )
                self._findings.error(at, "row-length", message)
            elif (row := self._row(at, line.cells)).values:
                self._complete(row, line.heading)
                if not self._only_continues(row, rows):
                    rows.append(row)
        return rows

    def _is_total(self, cells: Cells, is_last: bool) -> bool:
        """A word such as Total and then figures, or figures alone in the last row."""
        label = next(filter(str.strip, cells)).strip()
        is_labelled = bool(_TOTAL.fullmatch(label))
        if not (is_labelled or is_last):
            return False
        if is_labelled and self._wanted.table in ("clubs", "plaques") and " " in label:  # It may be a name.
            return False
        filled = [cell for cell in cells if cell.strip()]
        if is_labelled:
            return all(map(_FIGURE.fullmatch, filled[1:]))
        read = [cells[at] for at in self._layout.positions.values() if at < len(cells) and cells[at].strip()]
        return any(cell_value("", cell) for cell in read) and all(map(_FIGURE.fullmatch, filled))

    def _is_too_long(self, cells: Cells) -> bool:
        usual, width = self._sheet.usual_width, len(self._block.header)
        return bool(usual and (len(cells) > max(usual, width) or "".join(cells[width:]).strip()))

    def _only_continues(self, row: Row, earlier: list[Row]) -> bool:
        """Whether merged cells repeat the row above, and nothing more."""
        return row.source.row in self._sheet.merged_rows and bool(earlier) and row.values == earlier[-1].values

    def _row(self, source: Source, cells: Cells) -> Row:
        row = Row(source, {}, self._findings)
        row.header, row.line = self._block.header, cells
        row.lenient, row.keys, row.columns = self._lenient, self._layout.named, self._layout.positions
        for column, position in self._layout.positions.items():
            if position >= len(cells) or not (cell := cells[position]):
                continue
            if len(cell) > limits.CELL_LENGTH and column != "soapbox":
                row.reject(column, f"is longer than {limits.CELL_LENGTH:,} characters. Shorten it.")
                if column not in row.lenient:
                    return Row(source, {}, self._findings)
            elif text := cell_value(column, cell[: limits.SOAPBOX_LENGTH]):
                row.values[column] = text
                if text[0] == "#":
                    _drop_formula_error(row, column)
            else:
                row.blanks[column] = cell.strip()
        return row

    def _complete(self, row: Row, heading: str) -> None:
        for column, names in self._joined.items():
            row.join(column, names)
        given = self._settings.fill
        if heading and self._settings.headings:
            given = {**given, self._settings.headings: heading}
            if self._wanted.table == "results" and (status := status_in_heading(heading)):
                given["status"] = status
        if given:
            supplied = {row.key(name): text for name, text in given.items() if row.key(name) not in row.values}
            row.values |= supplied
            row.supplied = supplied.keys()

    def unread(self, taken: Container[int | None]) -> list[UnreadColumn]:
        layout, block = self._layout, self._block
        if not layout.unread:
            return []
        self._findings.note(block.source, f"These columns are not used: {', '.join(layout.unread.values())}.")
        return [
            UnreadColumn(
                self._wanted.table,
                block.source,
                header,
                cells={line.number: cell_at(line.cells, at) for line in block.lines if line.number in taken},
                present=layout.recognised,
                settled=self._settings.columns.keys(),
            )
            for at, header in layout.unread.items()
        ]


def _drop_formula_error(row: Row, column: str) -> None:
    if found := _FORMULA_ERROR.fullmatch(row.values[column]):
        if found["no_match"]:
            row.warn(column, "is a lookup that found nothing, so it is taken as empty. Empty it if that is right.")
        else:
            row.reject(column, "is a formula's error. Repair the formula.")
        del row.values[column]
