"""A line under its header, as a row with our column names."""

import re
from typing import NamedTuple

from site_gen.findings import Findings, Fix
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Sheet, filled_count
from site_gen.inputs.grid.fates import ReadLine
from site_gen.inputs.grid.headers import HeaderMatcher
from site_gen.inputs.grid.marks import marking
from site_gen.inputs.grid.rows import FORMULA_ERROR, Row, cell_value
from site_gen.inputs.values.cells import looks_like_call

_TOTAL = re.compile(
    r"((grand |sub-? ?)?totals?|sums?|average|(gesamt|zwischen)?summe|(ins)?gesamt|(sub|eind)?totaal)\b(\W.*)?",
    re.IGNORECASE,
)
_QUOTING = ("old", "reason")  # A correction may quote the error that it mends.
_FIGURE = re.compile(r"[\d\s.,:'’%-]*")


class Remark(NamedTuple):
    """The warning for a row that is only a heading or a footnote."""

    column: str
    fault: str
    remedy: str
    fixes: tuple[Fix, ...] = ()


class LineReader:
    def __init__(self, sheet: Sheet, matcher: HeaderMatcher, findings: Findings) -> None:
        self._sheet, self._matcher, self._findings = sheet, matcher, findings
        self._required = {column for group in matcher.request.required for column in group}

    def row(self, line: ReadLine, is_last: bool) -> Row | None:
        """Returns None if the line cannot be a row. `is_last` is true for the last line under a header."""
        source, cells, width = line.block.source.at(line.line.number), line.line.cells, len(line.block.header)
        usual_width = self._sheet.usual_width
        if self._is_total(line, is_last):
            fault = "This row looks like a total, so it was skipped."
            self._findings.warn(source, "total", fault, "If it is not one, complete it.", marking(line)[1])
            return None
        if usual_width and (len(cells) > max(usual_width, width) or "".join(cells[width:]).strip()):
            fault = (
                f"The row has {len(cells)} cells but the header has {width}, so its values may be in the wrong columns."
            )
            self._findings.error(
                source, "row-length", fault, 'Put quotes around a cell that holds the separator: "1,234".'
            )
            return None
        roles = line.block.roles
        lenient = roles.likely - self._required if roles.likely else frozenset[str]()
        row = Row(source, {}, self._findings, line, roles.named, lenient)
        return row if _read_cells(row, line) and (row.values or row.formula_errors) else None

    def _is_total(self, line: ReadLine, is_last: bool) -> bool:
        """A total has a word such as Total and then only figures, or is the last row and has figures alone."""
        cells = line.line.cells
        label = next(filter(str.strip, cells)).strip()
        is_labelled = bool(_TOTAL.fullmatch(label))
        if not (is_labelled or is_last):
            return False
        if is_labelled and not self._matcher.request.needs_calls and " " in label:  # It may be a name.
            return False
        filled = [cell for cell in cells if cell.strip()]
        if is_labelled:
            return all(map(_FIGURE.fullmatch, filled[1:]))
        read = [cells[at] for at in line.block.roles.positions.values() if at < len(cells) and cells[at].strip()]
        return any(cell_value("", cell) for cell in read) and all(map(_FIGURE.fullmatch, filled))

    def complete(self, row: Row) -> None:
        """Adds the values that the settings supply: joined columns, the heading and `fill`."""
        settings = self._matcher.settings
        for column, names in self._matcher.joined.items():
            row.join(column, names)
        if settings.heading_column and row.heading:
            row.values.setdefault(row.key(settings.heading_column), row.heading)
        for name, text in settings.fill.items():
            row.values.setdefault(row.key(name), text)

    def remark_in(self, row: Row) -> Remark | None:
        """A row is a remark if only one of its cells is read, and that has several words."""
        if len(row.values) != 1 or not self._matcher.request.needs_calls or not row.origin:
            return None
        ((column, text),) = row.values.items()
        if " " not in text or (column == "call" and looks_like_call(text)):
            return None
        if filled_count(row.origin.line.cells) > 1:
            return Remark(column, "is in a row with no call, which was skipped.", "Fill in the call if there is one.")
        fixes = marking(row.origin) if self._matcher.request.table == "results" else ()
        remedy = "" if fixes else "If it is not needed, delete it."
        return Remark(column, "stands alone in its row, so it was skipped as a remark.", remedy, fixes)


def _read_cells(row: Row, line: ReadLine) -> bool:
    """Fills the row from the line. Returns False if the row cannot be used."""
    cells = line.line.cells
    for column, position in line.block.roles.positions.items():
        if position >= len(cells) or not (cell := cells[position]):
            continue
        if len(cell) > limits.CELL_LENGTH and column != "soapbox":
            row.reject(column, f"is longer than {limits.CELL_LENGTH:,} characters.", "Shorten it.")
            if column not in row.lenient:
                return False
        elif text := cell_value(column, cell[: limits.SOAPBOX_LENGTH]):
            is_error = text[0] == "#" and column not in _QUOTING and FORMULA_ERROR.fullmatch(text)
            (row.formula_errors if is_error else row.values)[column] = text
        else:
            row.blanks[column] = cell.strip()
    return True
