"""A row of any table, and the reading of its cells with findings."""

import re
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import TypeVar

from site_gen.findings import BadValue, Findings, Fix, Source, quoted
from site_gen.inputs.grid.fates import ReadLine
from site_gen.inputs.values import cells
from site_gen.names import tidy

T = TypeVar("T")
FORMULA_ERROR = re.compile(r"#(?:N/A|NV|N/B|[A-Z/0]{3,12}[!?])")
_NO_MATCH = ("is a lookup that found nothing, so it is taken as empty.", "If that is right, empty the cell.")
_LINES_ARE_ITEMS = {"club": ", ", "aliases": "|"}


@dataclass(slots=True, eq=False)
class Row:
    """One row's filled cells by column name. A cell that cannot be read is reported, and counts as empty."""

    source: Source
    values: dict[str, str]
    findings: Findings
    origin: ReadLine | None = None  # A log has none.
    keys: Mapping[str, str] = field(default_factory=dict)  # The key in `values` of each header that a setting names.
    lenient: Set[str] = frozenset()  # Columns where a bad value is only a warning.
    blanks: dict[str, str] = field(default_factory=dict)  # Cells that only say that they are empty: a dash, NA.
    borrowed: dict[str, Source] = field(default_factory=dict)  # Where a value stands, if not in this row.
    formula_errors: dict[str, str] = field(default_factory=dict)  # Cells such as #REF!, which count as empty.
    corrected: dict[str, Source] = field(default_factory=dict)  # The correction behind each corrected value.
    readable: dict[str, bool] = field(default_factory=dict)  # For each own cell that was parsed, whether that worked.
    is_bare_repeat: bool = False  # An earlier row has its call, and nothing that we know of tells the two apart.

    def copy(self, findings: Findings) -> "Row":
        """Returns the row as its file has it, with nothing from logs or corrections. It reports to these findings."""
        return Row(
            self.source,
            dict(self.values),
            findings,
            self.origin,
            self.keys,
            self.lenient,
            blanks=dict(self.blanks),
            formula_errors=dict(self.formula_errors),
        )

    def written(self, column: str) -> str:
        """Returns the cell as the file has it, also if it counts as empty."""
        return self.values.get(column) or self.blanks.get(column) or self.formula_errors.get(column, "")

    def correct(self, column: str, text: str, source: Source) -> None:
        for cells_by_column in (self.values, self.blanks, self.borrowed, self.formula_errors):
            cells_by_column.pop(column, None)
        if value := cell_value(column, text):
            self.values[column] = value
        elif text:
            self.blanks[column] = text
        self.corrected[column] = source

    def correction_of(self, *columns: str) -> Source:
        """Returns the correction behind the first of these columns that has one, or else this row."""
        return next((self.corrected[column] for column in columns if column in self.corrected), self.source)

    def report_formula_errors(self) -> None:
        """This waits until the corrections are made, since one may mend such a cell."""
        for column, text in self.formula_errors.items():
            is_lookup = not text.endswith(("!", "?"))
            report = self.findings.warn if is_lookup or column in self.lenient else self.findings.error
            fault, remedy = _NO_MATCH if is_lookup else ("is a formula's error.", "Repair the formula.")
            if column in self.lenient and not is_lookup:
                fault += " It was ignored."
            report(self.source, column, f"{column} {quoted(text)} {fault}", remedy)

    @property
    def heading(self) -> str:
        return self.origin.heading if self.origin else ""

    def has_column(self, column: str) -> bool:
        """Tells whether the row's table has the column, even if this cell is empty."""
        return self.origin is not None and column in self.origin.block.roles.positions

    def by_header(self) -> dict[str, str]:
        """Returns all the row's cells, also those that are not read."""
        pairs = zip(self.origin.block.header, self.origin.line.cells, strict=False) if self.origin else ()
        return {tidy(header): tidy(cell) for header, cell in pairs if header.strip()}

    def text(self, column: str) -> str:
        return self.values.get(column, "")

    def key(self, name: str) -> str:
        """Returns the key in `values` for a name from the settings, which may be a header or one of our columns."""
        return self.keys.get(name, name)

    def join(self, column: str, names: Sequence[str]) -> None:
        parts = [key for key in map(self.key, names) if key in self.values]
        if parts and all(key in self.borrowed for key in parts):
            self.borrowed[column] = self.borrowed[parts[0]]
        if parts:
            self.values[column] = " ".join(self.values[key] for key in parts)
        else:
            self.values.pop(column, None)

    def get(self, column: str, parse: Callable[[str], T], is_idle: bool = False) -> T | None:
        """Returns the cell's value, or reports why it has none. If the cell decides nothing, that is only a warning."""
        if column not in self.values:
            return None
        try:
            value = parse(self.values[column])
        except BadValue as bad:
            self.record(column, was_read=False)
            self.lenient = self.lenient | {column} if is_idle else self.lenient
            self.reject(column, bad.fault, bad.remedy, *bad.fixes)
            return None
        self.record(column, was_read=True)
        return value

    def record(self, column: str, was_read: bool) -> None:
        if column not in self.borrowed and column not in self.corrected:
            self.readable[column] = was_read

    def reject(self, column: str, fault: str, remedy: str = "", *fixes: Fix) -> None:
        """Reports a cell that cannot be used. A slip in a log must not stop the committee, so that is a warning."""
        if column in self.borrowed or column in self.lenient:
            self.warn(column, f"{fault} It was ignored.", remedy, *fixes)
        else:
            self.error(column, fault, remedy, *fixes)

    def require(self, column: str, parse: Callable[[str], T]) -> T | None:
        if column not in self.values:
            self.error(column, "is empty.", "Fill it in.")
        return self.get(column, parse)

    def error(self, column: str, fault: str, remedy: str = "", *fixes: Fix) -> None:
        """The fault continues a sentence that starts with the column and its cell, such as `score "lots" ...`."""
        self.findings.error(self.source_of(column), column, self._sentence(column, fault), remedy, *fixes)

    def warn(self, column: str, fault: str, remedy: str = "", *fixes: Fix) -> None:
        self.findings.warn(self.source_of(column), column, self._sentence(column, fault), remedy, *fixes)

    def source_of(self, column: str) -> Source:
        return self.corrected.get(column) or self.borrowed.get(column, self.source)

    def _sentence(self, column: str, fault: str) -> str:
        return " ".join(filter(None, (column, quoted(self.values[column]) if column in self.values else "", fault)))

    def fill_from(self, other: "Row") -> None:
        for column in other.values.keys() - self.values.keys():
            self.values[column] = other.values[column]
            self.borrowed[column] = other.source_of(column)


def cell_value(column: str, text: str) -> str:
    """Returns the cell's tidy text. A cell that only says that it is empty, such as a dash, gives an empty text."""
    if "\n" in text and column in _LINES_ARE_ITEMS:
        text = _LINES_ARE_ITEMS[column].join(filter(str.strip, text.split("\n")))
    if "\n" in text:
        text = re.sub(r"(?<=[0-9])\s*\n\s*(?=[0-9])", " / ", text)  # Or two numbers would read as one with thousands.
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):  # How exports keep a spreadsheet from converting text.
        text = tidy(text[2:-1].replace('""', '"'))
    return "" if cells.is_empty(text) and (column, text.upper()) != ("continent", "NA") else text
