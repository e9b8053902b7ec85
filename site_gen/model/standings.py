"""The rows of standings, which add entries up across events."""

from collections.abc import Mapping
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from site_gen.model.contest import Category, Club, Entry, Standings
from site_gen.model.formula import Exact, Points
from site_gen.model.levels import Area
from site_gen.names import variant_slug
from site_gen.radio.countries import Country


class Competitor(Struct, frozen=True):
    name: str  # A call without its portable parts, a club's name, or an area's code.
    category: Category | None = None  # It is set where each category has a table of its own.
    club: Club | None = None
    area: Area | None = None


class NoPoints(Enum):
    """Why a formula gives an entry no points."""

    LACKS_A_FIGURE = auto()
    DIVIDES_BY_ZERO = auto()
    BELOW_ZERO = auto()
    TOO_LARGE = auto()


class Contribution(Struct, frozen=True):
    """What one entry gives to a row, with the numbers that lead to it."""

    entry: Entry
    rank: int
    field_size: int
    values: Mapping[str, Exact]  # The numbers for the formula's names.
    entry_points: Points
    no_points: NoPoints | None
    may_win: bool
    points: Points  # The entry's points, or a club's share of them.
    share: Exact = 1


class Total(NamedTuple):
    competitor: Competitor
    points: Points
    by_event: dict[str, Points]  # The points of each event in the contest's order, dropped events included.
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
        club, area = self.competitor.club, self.competitor.area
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
    without_points: tuple[Contribution, ...]  # The entries that the formula fails for.

    @property
    def rows(self) -> list[StandingsRow]:
        return [row for table in self.tables.values() for row in table]

    @property
    def ties(self) -> list[list[StandingsRow]]:
        groups = (list(rows) for _, rows in groupby(self.rows, key=lambda row: (row.category, row.place)))
        return [rows for rows in groups if rows[0].place and len(rows) > 1]
