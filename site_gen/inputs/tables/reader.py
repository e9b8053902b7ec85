"""The one way in for all four tables: from any file to rows with our column names."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.detect import read_sheets
from site_gen.inputs.formats.files import Files, within
from site_gen.inputs.formats.sheet import Cells, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.header_search import find_header
from site_gen.inputs.tables.headers import Headers, Layout
from site_gen.inputs.tables.rows import Row, cell_value
from site_gen.inputs.tables.unread import UnreadColumn

_SHEET_NAMES = {
    "results": ("results", "ergebnisse", "uitslag"),
    "clubs": ("clubs", "vereine"),
    "members": ("members", "mitglieder", "leden"),
    "plaques": ("plaques", "plaketten", "plaquettes"),
}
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


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    unread: list[UnreadColumn] = field(default_factory=list)


@dataclass(frozen=True)
class Tables:
    """Reads the tables in one contest's folder."""

    folder: Path
    files: Files
    encoding: str | None = None
    ignored: Sequence[str] = ()

    def read(self, wanted: Wanted, settings: TableSettings) -> Table:
        """A table that cannot be read is reported, and has no rows."""
        path, findings = within(self.folder, settings.file), self.files.findings
        headers = Headers(wanted.table, wanted.required, settings.columns, wanted.named, self.ignored, wanted.own)
        settings = settings.model_copy(update={"encoding": settings.encoding or self.encoding})
        source = self.files.source(path)
        try:
            sheets = read_sheets(path, settings, self.files, headers.count_known)
            sheet, start = find_header(sheets, headers, (wanted.event, *_SHEET_NAMES[wanted.table]), source)
        except Problem as problem:
            findings.report(problem)
            return Table()
        if sheet.hidden and not settings.sheet:
            message = (
                f'The only sheet with the columns, "{sheet.name}", is hidden and may be a draft. '
                f'Unhide it, or name it in contest.toml: sheet = "{sheet.name}".'
            )
            findings.warn(source, "hidden-sheet", message)
        table = Table()
        for (number, header), body in _blocks(sheet.rows[start:], headers):
            at = source.at(number or None)
            if complaints := list(headers.complaints(header)):
                for complaint in complaints:
                    findings.error(at, "header", complaint)
                break
            block = _Block(sheet, header, headers, wanted, at, findings)
            rows = block.rows(body)
            table.rows += rows
            table.unread += block.unread(body, rows, settings)
        return table


Line = tuple[int, Cells]


def _blocks(lines: list[Line], headers: Headers) -> list[tuple[Line, list[Line]]]:
    """The header with its rows, and again wherever it is repeated. A title above a repeat is dropped."""
    spelt = {cell.strip().lower() for cell in lines[0][1]} - {""}
    blocks: list[tuple[Line, list[Line]]] = [(lines[0], [])]
    for line in lines[1:]:
        cells, body = line[1], blocks[-1][1]
        if spelt.isdisjoint(map(str.lower, map(str.strip, cells))) or headers.missing(headers.layout(cells)):
            body.append(line)
            continue
        if body and _is_title(body[-1][1]):
            body.pop()
        blocks.append((line, []))
    return blocks


def _is_title(cells: Cells) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) == 1 and " " in filled[0]


class _Block:
    """The rows under one header."""

    def __init__(
        self, sheet: Sheet, header: Cells, headers: Headers, wanted: Wanted, source: Source, findings: Findings
    ) -> None:
        self._sheet, self._wanted, self._source, self._findings = sheet, wanted, source, findings
        self._width = len(header)
        self._joined = headers.joined
        self._layout: Layout = headers.layout(header)
        self._lenient = self._layout.likely.difference(*wanted.required)

    def rows(self, lines: list[Line]) -> list[Row]:
        rows: list[Row] = []
        for number, cells in lines:
            at = self._source.at(number)
            if self._is_total(cells, is_last=number == lines[-1][0]):
                message = "This row looks like a total, so it was skipped. Delete it if it is one."
                self._findings.warn(at, "total", message)
            elif self._is_too_long(cells):
                message = (
                    f"The row has {len(cells)} cells but the header has {self._width}, so its values may be in the "
                    'wrong columns. Put quotes around a cell that holds the separator: "1,234".'
                )
                self._findings.error(at, "row-length", message)
            elif (row := self._row(at, cells)).values and not self._only_continues(row, rows):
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
        usual = self._sheet.usual_width
        return bool(usual and (len(cells) > max(usual, self._width) or "".join(cells[self._width :]).strip()))

    def _only_continues(self, row: Row, earlier: list[Row]) -> bool:
        """Whether merged cells repeat the row above, and nothing more."""
        return row.source.row in self._sheet.merged_rows and bool(earlier) and row.values == earlier[-1].values

    def _row(self, source: Source, cells: Cells) -> Row:
        row = Row(source, {}, self._findings)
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
        for column, names in self._joined.items():
            row.join(column, names)
        return row

    def unread(self, lines: list[Line], rows: list[Row], settings: TableSettings) -> list[UnreadColumn]:
        layout = self._layout
        if not layout.unread:
            return []
        self._findings.note(self._source, f"These columns are not used: {', '.join(layout.unread.values())}.")
        kept = {row.source.row for row in rows}
        return [
            UnreadColumn(
                self._wanted.table,
                self._source,
                header,
                cells={number: "".join(cells[at : at + 1]).strip() for number, cells in lines if number in kept},
                present=layout.recognised,
                settled=settings.columns.keys(),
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
