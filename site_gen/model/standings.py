"""The rows of standings, which add entries up across events."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby
from typing import Literal, NamedTuple

from msgspec import Struct

from site_gen.model.contest import Category, Club, Entry, Standings
from site_gen.model.levels import Area
from site_gen.names import variant_slug
from site_gen.radio.countries import Country


class Competitor(NamedTuple):
    name: str  # A call without its portable parts, a club's name, or an area's code.
    category: Category | None = None  # It is set where each category has a table of its own.
    club: Club | None = None
    area: Area | None = None


class Contribution(NamedTuple):
    """What one entry gives to a row, with the figures that lead to it."""

    entry: Entry
    rank: int
    field_size: int
    best_score: int
    entry_points: int
    may_win: bool
    share: Fraction | Literal[1] = 1  # The part of the entry's points that goes to a club.

    @property
    def points(self) -> int:
        return self.entry_points * self.share.numerator // self.share.denominator


class Total(NamedTuple):
    competitor: Competitor
    points: int
    by_event: dict[str, int]  # The points of each event in the contest's order, dropped events included.
    dropped: tuple[str, ...]
    contributions: dict[str, list[Contribution]]  # Each event's contributions, best first.
    may_win: bool

    @property
    def entries(self) -> list[Entry]:
        return [one.entry for some in self.contributions.values() for one in some]

    @property
    def latest(self) -> Entry:
        return next(reversed(self.contributions.values()))[0].entry

    @property
    def country(self) -> Country | None:
        """Returns the competitor's country. An area that is not a country has none."""
        _, _, club, area = self.competitor
        if club:
            return club.country
        return self.latest.station.country if area is None or area.level == "country" else None


class StandingsRow(Struct, frozen=True, eq=False):
    total: Total
    place: int | None  # It is None for a row with too few events.
    of: int  # How many rows of its table have a place.
    certificate: bool

    @property
    def name(self) -> str:
        return self.total.competitor.name

    @property
    def category(self) -> Category | None:
        return self.total.competitor.category

    @property
    def variant(self) -> str:
        """Tells apart the rows that one call has in several categories."""
        return variant_slug(self.category.code) if self.category else ""


class StandingsResult(Struct, frozen=True, eq=False):
    standings: Standings
    provisional: bool
    tables: Mapping[Category | None, tuple[StandingsRow, ...]]  # In the categories' order, each best first.

    @property
    def rows(self) -> list[StandingsRow]:
        return [row for table in self.tables.values() for row in table]

    @property
    def ties(self) -> list[list[StandingsRow]]:
        groups = (list(rows) for _, rows in groupby(self.rows, key=lambda row: (row.category, row.place)))
        return [rows for rows in groups if rows[0].place and len(rows) > 1]
