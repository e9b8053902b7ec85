"""A row of any table, and the reading of its cells with findings."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence, Set
from functools import lru_cache, partial
from typing import TypeVar

from site_gen.findings import BadValue, Findings, Source, quoted
from site_gen.inputs.values import cells
from site_gen.names import tidy
from site_gen.radio.countries import Country, CountryFile

T = TypeVar("T")
_LINES_ARE_ITEMS = {"club": ", ", "aliases": "|"}


class Row:
    """One row's filled cells by column name. A cell that cannot be read is reported, and counts as empty."""

    def __init__(self, source: Source, values: dict[str, str], findings: Findings) -> None:
        self.source = source
        self.values = values
        self.borrowed: dict[str, Source] = {}  # Where a value stands, if not in this row.
        self.lenient: Set[str] = frozenset()  # Columns where a bad value is only a warning.
        self.columns: Collection[str] = ()  # Those that its table has, filled or not.
        self.header: Sequence[str] = ()
        self.line: Sequence[str] = ()
        self.supplied: Set[str] = frozenset()  # Columns that a setting or a heading filled.
        self.category_parts: Sequence[str] = ()  # To be joined once the logs have filled the row.
        self.blanks: dict[str, str] = {}  # Cells that only say that they are empty: a dash, NA.
        self.keys: Mapping[str, str] = {}  # The key in `values` of each header that a setting names.
        self._findings = findings

    @property
    def cell_count(self) -> int:
        return sum(map(bool, map(str.strip, self.line))) if self.line else len(self.values)

    def by_header(self) -> dict[str, str]:
        """All its cells, read or not."""
        return {
            tidy(header): tidy(cell) for header, cell in zip(self.header, self.line, strict=False) if header.strip()
        }

    def text(self, column: str) -> str:
        return self.values.get(column, "")

    def key(self, name: str) -> str:
        """For a name from the settings, which is a header or one of our columns."""
        return self.keys.get(name, name)

    def join(self, column: str, names: Sequence[str]) -> None:
        parts = [key for key in map(self.key, names) if key in self.values]
        if parts and all(key in self.borrowed for key in parts):
            self.borrowed[column] = self.borrowed[parts[0]]
        if parts:
            self.values[column] = " ".join(self.values[key] for key in parts)
        else:
            self.values.pop(column, None)

    def get(self, column: str, parse: Callable[[str], T]) -> T | None:
        if column not in self.values:
            return None
        try:
            return parse(self.values[column])
        except BadValue as bad:
            self.reject(column, str(bad))
            return None

    def reject(self, column: str, complaint: str) -> None:
        if column in self.borrowed or column in self.lenient:  # A slip in a log must not stop the committee.
            self.warn(column, f"{complaint} It was ignored.")
        else:
            self.error(column, complaint)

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
    if "\n" in text:
        text = re.sub(r"(?<=[0-9])\s*\n\s*(?=[0-9])", " / ", text)  # Or two numbers would read as one with thousands.
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):  # How exports keep a spreadsheet from converting text.
        text = tidy(text[2:-1])
    return "" if cells.is_empty(text) and (column, text.upper()) != ("continent", "NA") else text


def is_remark(row: Row, key_column: str) -> bool:
    """Skip, with a warning, a heading or footnote: a row in which only one cell of several words is read."""
    own = {column: text for column, text in row.values.items() if column not in row.supplied}
    if len(own) != 1:
        return not own
    ((column, text),) = own.items()
    if " " not in text or (column == key_column and cells.looks_like_call(text)):
        return False
    if row.cell_count > 1:
        row.warn(column, f"is in a row with no {key_column}, which was skipped. Fill one in, or delete the row.")
    else:
        remedy = "Delete the row or, if it heads a block, set `headings` to the column that it fills."
        row.warn(column, f"stands alone in its row, so it was skipped as a remark. {remedy}")
    return True


def stated_country(row: Row, countries: CountryFile, by_call: Country | None) -> Country | None:
    if "country" not in row.values:
        return None
    stated = row.get("country", partial(cells.country, countries=countries))
    if stated and (complaint := cells.mistaken_code(row.text("country"), stated, by_call)):
        row.warn("country", complaint)
    return stated
