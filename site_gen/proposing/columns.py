"""What a column of a list holds, judged by its header and its cells."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from site_gen.findings import BadValue
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.values import cells
from site_gen.inputs.values.category_words import Words, read_words
from site_gen.model.levels import area_key
from site_gen.resources import data_table

_MOSTLY = 0.8
_MOST_CATEGORIES = 60
_SHOWN_CELLS = 3
_OTHER_DATA = re.compile("@|[0-9]{4}|^[0-9]+[.)]$|^[A-R]{2}[0-9]{2}([A-Xa-x]{2})?$")


@dataclass(frozen=True, eq=False)
class Column:
    name: str  # Its header or, if that cannot name it, such as "column 5".
    texts: list[str]  # One for each entry, filled or not.
    position: int | None = None  # None for the headings, which count as a column too.
    is_named_by_header: bool = True

    @cached_property
    def meaning(self) -> str | None:
        """Returns our name for the column, if its header is a known one."""
        return column_meant("results", self.name)

    @cached_property
    def filled(self) -> list[str]:
        return [text for text in self.texts if not cells.is_empty(text)]

    @cached_property
    def spellings(self) -> list[list[str]]:
        """Lists its values in order, each with its ways of being written: 144 and 145 MHz are one band."""
        groups: dict[str, dict[str, str]] = {}
        for text, key in zip(self.texts, self.keys, strict=True):
            if not cells.is_empty(text):
                groups.setdefault(key, {}).setdefault(area_key(text), text)
        return [list(group.values()) for group in groups.values()]

    @cached_property
    def keys(self) -> list[str]:
        """Gives each cell a key. Cells that mean the same have the same key."""
        return [band_or_mode(text) if self.has_bands_or_modes else area_key(text) for text in self.texts]

    @cached_property
    def numbers(self) -> list[int | None]:
        return list(map(cells.whole_number_in, self.texts))

    @cached_property
    def places(self) -> list[int | None]:
        return list(map(cells.place, self.texts))

    @property
    def label(self) -> str:
        return f"{self.name} ({', '.join(group[0][:20] for group in self.spellings[:_SHOWN_CELLS])} ...)"

    def mostly(self, test: Callable[[str], object], share: float = _MOSTLY) -> bool:
        """Tells whether most filled cells pass the test. A cell for which it raises BadValue fails."""
        passed = 0
        for text, times in Counter(self.filled).items():
            with suppress(BadValue):
                passed += times * bool(test(text))
        return passed > share * len(self.filled)

    @cached_property
    def has_numbers(self) -> bool:
        """A few slips must not hide the score, or another column would be taken for it."""
        is_code = any(re.fullmatch("0[0-9]{3,}", text) for text in self.texts)  # Such as a postal code.
        return self.mostly(lambda text: cells.number(text) is not None, share=0.4) and not is_code

    @cached_property
    def has_bands_or_modes(self) -> bool:
        """Bare numbers are bands only under a header that says so."""
        is_bare = self.meaning != "category_band" and not self.mostly(lambda text: any(map(str.isalpha, text)))
        return bool(self.filled) and not is_bare and all(map(band_or_mode, set(self.filled)))

    @cached_property
    def has_category_words(self) -> bool:
        """Tells whether most cells have a word such as SO, MULTI-ONE or LOW."""
        return self.mostly(_has_kind_or_power) and not self.has_states

    @cached_property
    def has_states(self) -> bool:
        """Tells whether most cells are states or provinces. Among those, MO is Missouri and no category."""
        names = {name for group in data_table("locations")["groups"] for name in group["names"].upper().split(", ")}
        return self.mostly(lambda text: text.upper() in (*names, "DX"))

    @cached_property
    def has_few_values(self) -> bool:
        is_few = 1 < len(self.spellings) <= min(_MOST_CATEGORIES, len(self.texts) * _MOSTLY)
        return is_few and len(self.filled) > _MOSTLY * len(self.texts)

    @property
    def has_other_data(self) -> bool:
        """Tells whether it holds yes and no, e-mail addresses, dates, places or locators."""
        values = {text.casefold() for text in self.filled}
        is_flag = len(values) == 2 and not values.isdisjoint(cells.YES) and not values.isdisjoint(cells.NO)
        return is_flag or self.mostly(_OTHER_DATA.search)


def _words(text: str) -> Words:
    try:
        return read_words(text)
    except BadValue:
        return Words()


def _has_kind_or_power(text: str) -> bool:
    words = _words(text)
    return bool(words.kinds or words.powers or "MULTI" in words.marks or cells.names_status(text)) or (
        text.upper() == "SINGLE"
    )


def band_or_mode(text: str) -> str:
    """Returns our name for the band or mode, or an empty text if the cell says anything else."""
    words = _words(text)
    named = [*words.bands, *words.modes]
    return named[0] if len(named) == 1 and words.times.total() == 1 else ""


def keys_of(columns: Sequence[Column], length: int) -> list[tuple[str, ...]]:
    """Returns each entry's keys in these columns."""
    return list(zip(*(column.keys for column in columns), strict=True)) if columns else [()] * length


def repeats(*columns: Column) -> int:
    """Counts how many entries are like an earlier one in these columns."""
    return len(columns[0].texts) - len(set(keys_of(columns, 0)))
