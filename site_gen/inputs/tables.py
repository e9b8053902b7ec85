"""The one way in for all four tables: from any file to rows with our column names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs import limits
from site_gen.inputs.contest_settings import TableSettings
from site_gen.inputs.files import Files, within
from site_gen.inputs.headers import Headers, column_names
from site_gen.inputs.rows import Row, cell_value
from site_gen.inputs.sheets import read_sheets
from site_gen.inputs.sheets.sheet import HEADER_SEARCH_ROWS, Cells, Sheet
from site_gen.names import words

_SHEET_NAMES = {
    "results": ("results", "ergebnisse", "uitslag"),
    "clubs": ("clubs", "vereine"),
    "members": ("members", "mitglieder", "leden"),
    "plaques": ("plaques", "plaketten", "plaquettes"),
}
_FORMULA_ERROR = re.compile(r"#(?:(?P<no_match>N/A|NV|N/B)|[A-Z/0]{3,12}[!?])")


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
            sheet, start = _find_table(sheets, headers, (sheet_hint, *_SHEET_NAMES[table]), source)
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
                if unused := headers.unknown(row):
                    findings.note(source, f"These columns are not used: {', '.join(unused)}.")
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
                yield _without_formula_errors(Row(at, values, findings))


def _without_formula_errors(row: Row) -> Row:
    for column in [column for column, text in row.values.items() if text[0] == "#"]:
        if found := _FORMULA_ERROR.fullmatch(row.values[column]):
            if found["no_match"]:
                row.warn(column, "is a lookup that found nothing, so it is taken as empty. Empty it if that is right.")
            else:
                row.error(column, "is a formula's error. Repair the formula.")
            del row.values[column]
    return row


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
    # A sheet named for the table is meant even if it lacks a column, or another event's sheet would be read.
    for hint in filter(None, hints):
        if named := [item for item in found if set(words(hint)) <= set(words(item[1].name)) and not item[0][1]]:
            found = named
            break
    fitting = [(sheet, start) for fault, sheet, start in found if not any(fault)]
    if len(fitting) > 1:
        names = ", ".join(f'"{sheet.name}"' for sheet, _ in fitting)
        example = f'{{ file = "{Path(source.file).name}", sheet = "{fitting[0][0].name}" }}'
        raise Problem(source, f"Several sheets have the columns: {names}. Name one in contest.toml: {example}.")
    return min(found, key=lambda candidate: candidate[0])[1:]
