"""What the columns of a table hold, judged by their cells."""

import re
from collections import Counter
from contextlib import suppress
from statistics import median
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs.formats.sheet import Cells, cell_at
from site_gen.inputs.values import cells
from site_gen.names import tidy

_MOSTLY = 0.8
_MOST_CATEGORIES = 60


class Column(NamedTuple):
    header: str
    texts: list[str]  # One for each row, filled or not.

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if not cells.is_empty(text)]

    @property
    def values(self) -> list[str]:
        """In order of appearance."""
        return list({text.upper(): text for text in self.filled}.values())

    @property
    def numbers(self) -> list[int]:
        found = []
        for text in self.filled:
            with suppress(BadValue):
                found.append(cells.whole_number(text))
        return found

    @property
    def size(self) -> float:
        return median(self.numbers) if self.is_numeric else 0

    @property
    def is_numeric(self) -> bool:
        is_code = any(re.fullmatch("0[0-9]{3,}", text) for text in self.texts)  # Such as a postal code.
        return len(self.numbers) > _MOSTLY * len(self.filled) and not is_code

    @property
    def has_calls(self) -> bool:
        return sum(map(cells.is_one_call, self.filled)) > len(self.texts) / 2

    @property
    def could_be_category(self) -> bool:
        is_few = len(self.values) <= min(_MOST_CATEGORIES, max(len(self.texts) / 2, 3))
        is_full = len(self.filled) > _MOSTLY * len(self.texts)
        return is_few and is_full and not self.is_numeric and not self.has_calls and not self._is_other_data

    @property
    def _is_other_data(self) -> bool:
        """Yes or no, e-mail addresses, dates or places."""
        return all(
            text.casefold() in cells.YES | cells.NO or re.search("@|[0-9]{4}|^[0-9]+[.)]$", text)
            for text in self.values
        )


def columns_of(header: Cells, rows: list[Cells]) -> list[Column]:
    width = max(map(len, (header, *rows)))
    return [Column(tidy(cell_at(header, at)), [tidy(cell_at(row, at)) for row in rows]) for at in range(width)]


def repeats(*columns: Column) -> int:
    """How many rows are like an earlier one in these columns."""
    rows = Counter(
        tuple(map(str.upper, row)) for row in zip(*(column.texts for column in columns), strict=True) if row[0]
    )
    return rows.total() - len(rows)
