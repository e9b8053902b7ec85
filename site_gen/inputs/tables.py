"""The one way in for all four tables: from any file to rows with our column names."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from site_gen.findings import BadValue, Findings, Problem, Source, quoted
from site_gen.inputs import cells, limits
from site_gen.inputs.contest_settings import TableSettings
from site_gen.inputs.files import Files, within
from site_gen.inputs.headers import Headers, column_names
from site_gen.inputs.sheets import HEADER_SEARCH_ROWS, Cells, Sheet, read_sheets
from site_gen.names import name_key, tidy

T = TypeVar("T")
_LINES_ARE_ITEMS = {"club": ", ", "aliases": "|"}


class Row:
    """One row's filled cells by column name. A cell that cannot be read is reported, and counts as empty."""

    def __init__(self, source: Source, values: dict[str, str], findings: Findings) -> None:
        self.source = source
        self.values = values
        self.borrowed: dict[str, Source] = {}  # Where a value stands, if not in this row.
        self._findings = findings

    def text(self, column: str) -> str:
        return self.values.get(column, "")

    def get(self, column: str, parse: Callable[[str], T]) -> T | None:
        if column not in self.values:
            return None
        try:
            return parse(self.values[column])
        except BadValue as bad:
            if column in self.borrowed:  # An entrant's slip in a log must not stop the committee.
                self.warn(column, f"{bad} It was ignored.")
            else:
                self.error(column, str(bad))
            return None

    def require(self, column: str, parse: Callable[[str], T]) -> T | None:
        if column not in self.values:
            self.error(column, "is empty. Fill it in, or delete the row.")
        return self.get(column, parse)

    def error(self, column: str, complaint: str) -> None:
        self._findings.error(self.borrowed.get(column, self.source), column, self._sentence(column, complaint))

    def warn(self, column: str, complaint: str) -> None:
        self._findings.warn(self.borrowed.get(column, self.source), column, self._sentence(column, complaint))

    def _sentence(self, column: str, complaint: str) -> str:
        return " ".join(filter(None, (column, quoted(self.values[column]) if column in self.values else "", complaint)))

    def fill_from(self, other: "Row") -> None:
        for column in other.values.keys() - self.values.keys():
            self.values[column] = other.values[column]
            self.borrowed[column] = other.borrowed.get(column, other.source)


@lru_cache(maxsize=50_000)
def cell_value(column: str, text: str) -> str:
    """A cell's tidy text, or nothing if it only says that it is empty."""
    if "\n" in text and column in _LINES_ARE_ITEMS:
        text = _LINES_ARE_ITEMS[column].join(filter(str.strip, text.split("\n")))
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):  # How exports keep a spreadsheet from converting text.
        text = text[2:-1]
    return "" if cells.is_empty(text) and (column, text.upper()) != ("continent", "NA") else text


@dataclass(frozen=True)
class Tables:
    """Reads the tables in one contest's folder."""

    folder: Path
    files: Files
    encoding: str | None = None

    def read(
        self, table: str, settings: TableSettings, required: Sequence[Sequence[str]], sheet_hint: str = ""
    ) -> list[Row]:
        """The table's rows. A table that cannot be read is reported, and has none."""
        path = within(self.folder, settings.file)
        known = column_names(table)
        headers = Headers(table, required, {c: header for c, header in settings.columns.items() if c in known})
        settings = settings.model_copy(update={"encoding": settings.encoding or self.encoding})
        source = self.files.source(path)
        try:
            sheets = read_sheets(path, settings, self.files, headers.count_known)
            sheet, start = _find_table(sheets, headers, (sheet_hint, table), source)
        except Problem as problem:
            self.files.findings.report(problem)
            return []
        return list(self._rows(sheet, start, headers, source))

    def _rows(self, sheet: Sheet, start: int, headers: Headers, source: Source) -> Iterator[Row]:
        findings = self.files.findings
        positions: dict[str, int] = {}
        width = 0
        rows = sheet.rows[start:]
        spelt = {cell.strip().lower() for cell in rows[0][1]} - {""}
        is_header = [index == 0 or _repeats_header(row, spelt, headers) for index, (_, row) in enumerate(rows)]
        for index, (number, row) in enumerate(rows):
            at = source.at(number or None)
            if is_header[index]:
                for complaint in (complaints := list(headers.complaints(row))):
                    findings.error(at, "header", complaint)
                if complaints:
                    return
                positions, width = headers.layout(row).positions, max(len(row), sheet.usual_width or 0)
                header_width = len(row)
            elif index + 1 < len(rows) and is_header[index + 1] and _is_title(row):
                continue
            elif sheet.usual_width and (len(row) > width or "".join(row[header_width:]).strip()):
                findings.error(
                    at,
                    "row-length",
                    f"The row has {len(row)} cells but the header has {header_width}, so its values may be in the "
                    'wrong columns. Put quotes around a cell that holds the separator: "1,234".',
                )
            elif max(map(len, row)) > limits.CELL_LENGTH and (too_long := _overlong(row, positions)):
                limit = limits.CELL_LENGTH
                findings.error(at, "cell-length", f"{too_long[0]} is longer than {limit:,} characters. Shorten it.")
            elif values := {c: text for c, p in positions.items() if p < len(row) and (text := cell_value(c, row[p]))}:
                yield Row(at, values, findings)


def _repeats_header(row: Cells, first_header: set[str], headers: Headers) -> bool:
    if first_header.isdisjoint(map(str.lower, map(str.strip, row))):
        return False
    return not headers.missing(headers.layout(row))


def _overlong(row: Cells, positions: dict[str, int]) -> list[str]:
    return [column for column, at in positions.items() if at < len(row) and len(row[at]) > limits.CELL_LENGTH]


def _is_title(row: Cells) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    return len(filled) == 1 and " " in filled[0]


def _find_table(sheets: list[Sheet], headers: Headers, hints: Sequence[str], source: Source) -> tuple[Sheet, int]:
    """The sheet and row of the header: the one that has the required columns, or else the nearest to it."""
    found = []
    for sheet in sheets:
        layouts = [headers.layout(row) for _, row in sheet.rows[:HEADER_SEARCH_ROWS]]
        faults = [(len(headers.missing(layout)), not layout.recognised) for layout in layouts]
        if faults:
            found.append((min(faults), sheet, faults.index(min(faults))))
    if not found:
        raise Problem(source, "The table is empty. It needs a row of headers.")
    fitting = [(sheet, start) for fault, sheet, start in found if not any(fault)]
    if len(fitting) > 1:
        for hint in hints:
            if named := [(sheet, start) for sheet, start in fitting if name_key(sheet.name) == name_key(hint)]:
                return named[0]
        names = ", ".join(f'"{sheet.name}"' for sheet, _ in fitting)
        example = f'{{ file = "{Path(source.file).name}", sheet = "{fitting[0][0].name}" }}'
        raise Problem(source, f"Several sheets have the columns: {names}. Name one in contest.toml: {example}.")
    return min(found, key=lambda candidate: candidate[0])[1:]
