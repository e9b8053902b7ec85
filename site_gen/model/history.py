"""What the years of a series pass on to one another."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from site_gen.model.contest import Category
from site_gen.model.levels import Area


class Edition(NamedTuple):
    """A contest's position in its series. This much is known before any judging."""

    start: datetime
    contest: str
    series: str  # The key of the series' name, or empty if the contest is in no series.
    listed_rookies: tuple[str, ...]  # Its `previous_rookie_winners`, under all calls that its rosters give them.
    renames: tuple[tuple[str, str], ...] = ()  # Categories' codes, each old one with a new one.


class Winner(NamedTuple):
    call: str
    score: int
    country: str | None
    variant: str = ""


class RecordKey(NamedTuple):
    """What a record is held for: one category in one area of one event, however each year spells them."""

    event: str
    area: tuple[str, str]
    category: tuple[str, bool]

    @classmethod
    def of(cls, event: str, area: Area, category: Category) -> "RecordKey":
        return cls(event.lower(), area.key, category.key)


class Holder(NamedTuple):
    """A first place in one category and area."""

    contest: str
    event: str
    area: Area
    category: Category
    winner: Winner


Entrants = tuple[tuple[str, tuple[str, ...]], ...]  # Each category's code, with its calls.


class Legacy(NamedTuple):
    """What a judged contest leaves to later ones. Provisional results leave nothing."""

    edition: Edition
    rookie_winners: tuple[str, ...] = ()
    first_places: tuple[Holder, ...] = ()
    entrants: Entrants = ()  # These are kept only under open rules, where a category may get another name.


class Past(NamedTuple):
    """All that judging a contest takes from other contests."""

    rookie_winners: tuple[str, ...] = ()
    records: Mapping[RecordKey, int] = {}
    contested: tuple[tuple[str, str], ...] = ()  # The events and levels that an earlier year had winners on.
    categories: tuple[str, ...] = ()  # The codes of all categories that earlier years had.
    last_entrants: Entrants = ()
