"""The area of a plaque, from a column for each level."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from site_gen.findings import BadValue, did_you_mean
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import cells
from site_gen.model.contest import Entry, PlaqueArea
from site_gen.model.levels import CQ_ZONES, Area, Level, area_key
from site_gen.radio import calls
from site_gen.radio.countries import CountryFile
from site_gen.radio.stations import CALL_AREAS

T = TypeVar("T")


class PlaqueAreaReader:
    def __init__(self, levels: Sequence[Level], entries: Iterable[Entry], countries: CountryFile, intact: bool) -> None:
        """`intact` is false if the results had errors, and so may lack areas."""
        self._levels = [level for level in (*levels, CQ_ZONES) if level.column]
        self._countries = countries
        self._intact = intact
        areas = {area for entry in entries for area in entry.areas}
        areas |= {Area(level.id, code) for level in levels for code in (*level.groups.values(), level.other) if code}
        self._codes = {area.key: area.code for area in areas}

    def area(self, row: Row) -> PlaqueArea:
        # NA is North America, unless the row writes it for other empty cells too.
        if [column for column, text in row.blanks.items() if text.upper() == "NA"] == ["except"]:
            row.values["except"] = "NA"
        codes = {level.id: row.get(level.id, partial(self._codes_in, row, level)) for level in self._levels}
        return PlaqueArea(
            {level: named for level, named in codes.items() if named},
            row.get("except", partial(_several, partial(self._excepted, row))) or (),
        )

    def country_prefix(self, text: str) -> str:
        return cells.country(text, self._countries).prefix

    def _codes_in(self, row: Row, level: Level, text: str) -> tuple[str, ...]:
        parsers: dict[str, Callable[[str], str]] = {
            "continent": cells.continent,
            "country": partial(self._country, row, "country"),
            "cq_zone": lambda zone: str(cells.cq_zone(zone)),
            "call_area": _call_area,
        }
        if level.id in parsers:
            return _several(parsers[level.id], text)
        parts = [text] if (level.id, area_key(text)) in self._codes else _parts(text)
        return tuple(code for part in parts for code in self._own_codes(row, level, part))

    def _own_codes(self, row: Row, level: Level, text: str) -> list[str]:
        for names in ([text], text.split()):
            keys = [(level.id, area_key(name)) for name in names]
            if all(key in self._codes for key in keys):
                return [self._codes[key] for key in keys]
        if self._intact:
            hint = did_you_mean(text, (code for (of, _), code in self._codes.items() if of == level.id))
            remedy = f"Check its spelling, and put commas between areas.{hint}"
            row.warn(level.id, f'has "{text}", which has no entries.', remedy)
        return [text]

    def _country(self, row: Row, column: str, text: str) -> str:
        country = cells.country(text, self._countries)
        if text.upper() == "EU":
            europe = "Europe" if column == "except" else "Europe as the `continent`"
            row.warn(column, "has EU, which is read as the prefix of Belarus.", f"Write {europe}, or Belarus.")
        elif complaint := cells.mistaken_code(text, country, None):
            row.warn(column, *complaint)
        return country.prefix

    def _excepted(self, row: Row, text: str) -> Area:
        """Reads one area of `except`. The contest's own areas come first: where there are states, OH is not Finland."""
        key = area_key(text)
        own = [
            Area(one.id, self._codes[one.id, key]) for one in self._levels if one.label and (one.id, key) in self._codes
        ]
        if own:
            return own[0]
        if self._countries.named(text) is None:
            with suppress(BadValue):
                return Area("continent", cells.continent(text))
        return Area("country", self._country(row, "except", text))


def _parts(text: str) -> list[str]:
    return list(filter(None, map(str.strip, re.split("[,;|]", text))))


def _several(parse: Callable[[str], T], text: str) -> tuple[T, ...]:
    """Reads a list. Spaces separate items only in a part that cannot be read whole, so "United States" is one."""
    found = []
    for part in _parts(text):
        try:
            found.append(parse(part))
        except BadValue:
            found += map(parse, part.split())
    return tuple(dict.fromkeys(found))


def _call_area(text: str) -> str:
    if (area := calls.normalise(text)) not in CALL_AREAS:
        remedy = "Write W0 to W9, VE1 to VE9, VO1, VO2, VY0 to VY2, JA0 to JA9 or UA0 to UA9."
        raise BadValue("is not a call area.", remedy)
    return area
