"""Where a station is: country, continent, CQ zone and call area."""

import re
from functools import cache, lru_cache
from string import ascii_uppercase
from typing import NamedTuple

from site_gen.names import name_key
from site_gen.radio import calls, listeners
from site_gen.radio.countries import Allocation, Country, CountryFile
from site_gen.resources import data_table

_AREA_LETTERS = {"K": "W", "VE": "VE", "JA": "JA", "UA": "UA", "UA2": "UA", "UA9": "UA"}
# Canada's special-event prefixes stand in for VO and VY.
_CANADIAN_LETTERS = {
    **dict.fromkeys(("VO", "VD", "CH", "CY", "XJ", "XN"), "VO"),
    **dict.fromkeys(("VY", "VF", "CI", "CZ", "XK", "XO"), "VY"),
}
CALL_AREAS = (
    *(f"{letters}{digit}" for letters in ("W", "JA", "UA") for digit in range(10)),
    *(f"VE{digit}" for digit in range(1, 10)),
    *("VO1", "VO2", "VY0", "VY1", "VY2"),
)


class Station(NamedTuple):
    country: Country | None = None
    continent: str | None = None
    cq_zone: int | None = None
    call_area: str | None = None
    at_large: bool = False
    overruled_suffix: str = ""  # A suffix that the location contradicts.
    unknown_prefix: str = ""

    @property
    def dxcc(self) -> int | None:
        return self.country.dxcc if self.country else None


class _Location(NamedTuple):
    prefix: str
    cq_zone: int | None


@lru_cache(maxsize=50_000)  # The desk reads the same calls at each step. This saves 2 % of a step.
def locate(call: str, countries: CountryFile, location: str = "", stated: Country | None = None) -> Station:
    """Places a station by the first that applies: stated country, listed call, portable prefix, location, call."""
    if not calls.is_call(call):
        return _listener(call, countries, stated)
    parts = calls.split(call, countries.prefixes)
    place = _locations().get(name_key(location))
    station = Station(at_large=True) if parts.at_large else _by_call_and_location(call, parts, place, countries)
    if "/" in call and (listed := countries.exact_calls.get(call)):
        station = _as_listed(listed, station, parts, place, countries)
    if stated is None or stated == station.country:
        return station
    if place and (located := _at_location(place, countries)).country == stated:
        return located
    return Station(stated, stated.continent, stated.cq_zone, _call_area(stated, parts.home, parts.digit))


def _listener(number: str, countries: CountryFile, stated: Country | None) -> Station:
    prefix = listeners.prefix_of(number)
    station = _station(countries.by_prefix(prefix), prefix)
    if stated is None or stated == station.country:
        return station
    return Station(stated, stated.continent, stated.cq_zone)


def _as_listed(
    listed: Allocation, by_parts: Station, parts: calls.CallParts, place: _Location | None, countries: CountryFile
) -> Station:
    """Follows the country file, which knows that 3D2AG/P is on Rotuma. Only a US or Canadian location overrules it."""
    same_country = by_parts.country == listed.country
    if place and (_is_american(listed) or _is_american(_home(parts.home, countries))):
        located = _at_location(place, countries)
        return located if located.country == listed.country and not same_country else by_parts
    call_area = by_parts.call_area if same_country else _call_area(listed.country, parts.home, parts.digit)
    return Station(listed.country, listed.continent, listed.cq_zone, call_area)


def _by_call_and_location(
    call: str, parts: calls.CallParts, place: _Location | None, countries: CountryFile
) -> Station:
    visited = countries.by_prefix(parts.prefix)
    if visited:
        has_digit = any(map(str.isdigit, parts.prefix[1:]))
        station = _station(visited, parts.prefix if has_digit else parts.home, parts.digit)
    else:
        station = _by_call(call, parts, countries)
        station = station._replace(unknown_prefix=parts.prefix) if parts.prefix else station
    if place is None:
        return station
    located = _at_location(place, countries)
    if place.cq_zone is None and (located.country, located.call_area) == (station.country, station.call_area):
        return station  # The country file knows Canada's zones better than a province does.
    home_is_american = _is_american(_home(parts.home, countries))
    if visited is None:
        if not home_is_american:
            return station
        contradicted = parts.digit and located.call_area != station.call_area
        return located._replace(overruled_suffix=parts.digit if contradicted else "")
    if located.country == station.country:
        return located
    if home_is_american and parts.prefix_follows and _may_be_no_prefix(parts.prefix, place):
        return located._replace(overruled_suffix=parts.prefix)
    return station


def _may_be_no_prefix(suffix: str, place: _Location) -> bool:
    """Tells whether a suffix may be a Field Day class (/4A), mobile in a call area (/M4), or the location (/OR)."""
    return bool(re.match("M?[0-9]", suffix)) or _locations().get(name_key(suffix)) == place


def _by_call(call: str, parts: calls.CallParts, countries: CountryFile) -> Station:
    home = _home(parts.home, countries)
    if parts.digit and home:
        exact = countries.exact_calls.get(f"{parts.home}/{parts.digit}")
        moved = _moved_prefix(parts, home)
        return _station(exact or countries.by_prefix(moved) or home, moved, parts.digit)
    return _station(home or countries.exact_calls.get(call), parts.home.rstrip(ascii_uppercase))


def _home(call: str, countries: CountryFile) -> Allocation | None:
    return countries.exact_calls.get(call) or countries.by_prefix(call)


def _is_american(found: Allocation | None) -> bool:
    """Tells whether the country is the USA, one of its territories, or Canada."""
    return found is not None and found.country.prefix.startswith(("K", "VE"))


def _moved_prefix(parts: calls.CallParts, home: Allocation) -> str:
    """Returns the prefix that a portable digit stands for: KH6ABC/4 is in W4, not on Midway."""
    country = home.country.prefix
    letters = "W" if country.startswith("K") else _AREA_LETTERS.get(country)
    if parts.home.startswith("VO") and parts.digit in "12":
        letters = "VO"
    return (letters or re.sub(r"[0-9][A-Z]*$", "", parts.home)) + parts.digit


@cache  # This lets entries share their stations, in memory and in the cache.
def _station(found: Allocation | None, prefix: str, digit: str = "") -> Station:
    if found is None:
        return Station()
    return Station(found.country, found.continent, found.cq_zone, _call_area(found.country, prefix, digit))


def _call_area(country: Country, prefix: str, portable_digit: str) -> str | None:
    letters = _AREA_LETTERS.get(country.prefix)
    if letters is None:
        return None
    if letters == "VE":
        letters = _CANADIAN_LETTERS.get(prefix[:2], letters)
    if not portable_digit and re.match("7[K-N]", prefix):
        return "JA1"
    own_digit = re.search(r"(?<=[A-Z])[0-9]", prefix)
    area = letters + (portable_digit or (own_digit[0] if own_digit else ""))
    return area if area in CALL_AREAS else None


def _at_location(place: _Location, countries: CountryFile) -> Station:
    station = _station(countries.by_prefix(place.prefix), place.prefix)
    return station._replace(cq_zone=place.cq_zone or station.cq_zone)


@cache
def _locations() -> dict[str, _Location]:
    return {
        name_key(name): _Location(group["prefix"], group.get("cq_zone"))
        for group in data_table("locations")["groups"]
        for name in group["names"].split(",")
    }
