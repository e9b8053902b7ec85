"""The country file: DXCC and WAE entities, and the prefixes and calls that belong to each."""

import re
from functools import cached_property
from typing import NamedTuple

from babel import Locale

from site_gen.names import name_key
from site_gen.radio import calls
from site_gen.radio.geo import Position
from site_gen.resources import data_table

CONTINENTS = ("AF", "AS", "EU", "NA", "OC", "SA", "AN")
USA = 291
_INPUT_LOCALES = (Locale("nl"), Locale("de"), Locale("en"))
_GUANTANAMO_CALL = re.compile(r"KG4([A-Z]{2})?")


class Country(NamedTuple):
    prefix: str
    name: str
    dxcc: int
    continent: str
    cq_zone: int
    centre: Position


class Allocation(NamedTuple):
    """What the file says of one prefix or call; its zone and continent may differ from the country's."""

    country: Country
    continent: str
    cq_zone: int


def territory(prefix: str) -> str:
    """Returns the ISO 3166 code of the territory that a country is, or is part of."""
    table = data_table("territories")
    return str(table["whole"].get(prefix) or table["part"].get(prefix, [""])[0])


def own_name(prefix: str) -> str:
    """Returns our English name for a country that the locale data has no fitting name for, or an empty text."""
    return str(data_table("territories")["part"].get(prefix, ["", ""])[1])


class CountryFile:
    def __init__(
        self, countries: list[Country], prefixes: dict[str, Allocation], exact_calls: dict[str, Allocation]
    ) -> None:
        self.countries = {country.prefix: country for country in countries}
        self.prefixes = prefixes
        self.exact_calls = exact_calls

    def by_prefix(self, text: str) -> Allocation | None:
        if text.startswith("KG4") and not _GUANTANAMO_CALL.fullmatch(text):
            text = "K4"
        for length in range(len(text), 0, -1):
            if found := self.prefixes.get(text[:length]):
                return found
        return None

    def names(self) -> dict[str, str]:
        return {prefix: country.name for prefix, country in self.countries.items()}

    def home_call(self, call: str) -> str:
        return calls.split(call, self.prefixes).home

    def named(self, text: str) -> Country | None:
        """Finds a country by its main prefix or its name. Other prefixes would misread ISO codes: NL is Alaska."""
        key = name_key(text)
        if key not in self._by_name and re.fullmatch(r"[a-z]{1,2}[0-9]", key):
            found = self.by_prefix(key.upper())  # IS0, KL7
            return found.country if found else None
        return self._by_name.get(key)

    def parts_of(self, text: str) -> list[Country]:
        """Returns the radio countries that make up a state such as Russia or the United Kingdom."""
        codes = {
            code
            for locale in _INPUT_LOCALES
            for code, name in locale.territories.items()
            if name_key(name) == name_key(text)
        }
        return [country for prefix, country in self.countries.items() if territory(prefix) in codes]

    @cached_property
    def _by_name(self) -> dict[str, Country]:
        table = data_table("territories")
        names = [(own_name(prefix), prefix) for prefix in table["part"]]
        for locale in _INPUT_LOCALES:
            names += [(locale.territories[code], prefix) for prefix, code in table["whole"].items()]
        names += table["also_known_as"].items()
        names += [(country.name, prefix) for prefix, country in self.countries.items()]
        # Later names win, so FO/a cannot hide another country's plain prefix.
        names += [(prefix, prefix) for prefix in sorted(self.countries, key=str.isalnum)]
        return {name_key(name): self.countries[prefix] for name, prefix in names if prefix in self.countries}
