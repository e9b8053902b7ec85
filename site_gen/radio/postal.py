"""The centres of postal codes, looked up as people type them."""

import gzip
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from site_gen.radio.geo import Position
from site_gen.resources import DATA, data_table

Centres = Mapping[str, Position]  # One country's centres, by postal code without spaces and hyphens.
_LETTERS_IN_FRONT = re.compile(r"([A-Z]{1,3})( ?[-–] ?| ?)(\d[\d -]{2}.*)")


class Found(NamedTuple):
    centre: Position
    territory: str


class PostalCodes:
    def __init__(self, own: Mapping[str, Centres]) -> None:
        """`own` holds the committee's own centres by territory. They are tried before the packaged ones."""
        self._own = own

    def covers(self, territory: str) -> bool:
        return any(self._own.get(one) or packaged_centres(one) for one in _sharing_codes(territory))

    def find(self, text: str, territory: str) -> Found | None:
        """Looks the code up in the territory, unless the code itself names another, as D-80331 does."""
        text = text.upper()
        if lettered := _LETTERS_IN_FRONT.fullmatch(text):
            letters, divider, rest = lettered.groups()
            named = data_table("postal")["country_letters"].get(letters, letters)
            if territory not in data_table("postal")["lettered"] and (named == territory or divider.strip()):
                text, territory = rest, named
        for one in _sharing_codes(territory):
            for centres in (self._own.get(one, {}), packaged_centres(one)):
                if centre := next(filter(None, map(centres.get, _spellings(text, one))), None):
                    return Found(centre, territory)
        return None


def plain_code(text: str) -> str:
    return re.sub("[^A-Z0-9]", "", text.upper())


def _sharing_codes(territory: str) -> list[str]:
    others = (one for group in data_table("postal")["shared"] if territory in group for one in group)
    return list(dict.fromkeys([territory, *others]))


def _spellings(text: str, territory: str) -> Iterator[str]:
    """Yields the whole code, and then the part of it that the packaged table lists."""
    code, forms = plain_code(text), data_table("postal")
    digits = forms["digits"].get(territory, 0)
    if code.isdigit() and digits - 2 <= len(code) < digits:
        code = code.zfill(digits)  # A spreadsheet took the zeros in front.
    yield code
    if (form := forms["part"].get(territory)) and (found := re.fullmatch(form, code)):
        yield found[1].zfill(digits)


@cache
def packaged_centres(territory: str) -> Centres:
    lines = re.findall(rf"\n{re.escape(territory)},(\w+),([^,]+),(.+)", _packaged_text()) if territory else []
    return {code: Position(float(lat), float(lon)) for code, lat, lon in lines}


@cache
def _packaged_text() -> str:
    return gzip.decompress((DATA / "postal-codes.csv.gz").read_bytes()).decode()
