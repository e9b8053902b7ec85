"""A contest as the committee states it, before any rule is applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from fractions import Fraction
from typing import Literal, NamedTuple

from site_gen.findings import Source
from site_gen.model.rules import Rules
from site_gen.radio.countries import USA, Country
from site_gen.radio.geo import Position
from site_gen.radio.stations import Station

Title = Mapping[str, str]  # By language. The first one stands in for any that is missing.
Person = tuple[str, ...]  # The calls under which a log lists one operator.
ClubClass = Literal["usa", "dx"]
POWERS = ("HP", "LP", "QRP")
COUNTS = ("qsos", "points", "zones", "countries", "qths", "grids", "prefixes")


def default_title(title: Title) -> str:
    return next(iter(title.values()), "")


class Status(StrEnum):
    """Where several apply, the one listed last wins."""

    OK = "ok"
    NO_AWARD = "no-award"
    LATE = "late"
    UNSCORED = "unscored"
    CHECKLOG = "checklog"
    DISQUALIFIED = "disqualified"
    WITHDRAWN = "withdrawn"

    def combined_with(self, other: "Status") -> "Status":
        return max(self, other, key=_STATUSES.index)

    @property
    def has_place(self) -> bool:
        return self in (Status.OK, Status.NO_AWARD)

    @property
    def is_call_only(self) -> bool:
        return self in (Status.CHECKLOG, Status.DISQUALIFIED, Status.WITHDRAWN)


_STATUSES = tuple(Status)


class Category(NamedTuple):
    """A category or an overlay's category. Under open rules only the code is known."""

    code: str
    kind: str = ""
    power: str = ""
    band: str = ""
    is_overlay: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Club:
    source: Source
    name: str
    country: Country
    aliases: tuple[str, ...] = ()
    centre: Position | None = None
    national: bool = False
    url: str = ""

    @property
    def club_class(self) -> ClubClass:
        return "usa" if self.country.dxcc == USA else "dx"


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    source: Source
    club: Club
    calls: tuple[str, ...]  # The member's own call first.
    country: Country | None
    country_assumed: bool  # Taken from the call, because the roster gives none.
    home: Position | None = None
    joined: date | None = None
    left: date | None = None


class Claim(NamedTuple):
    name: str
    club: Club | None = None
    national: bool = False
    share: Fraction | None = None
    doubtful: bool = False  # The initials of a society abroad, which may mean a local club.


class Statement(NamedTuple):
    """What a soapbox says of a first licence or a birth: the day, or how many years ago it was."""

    source: Source
    words: str
    latest_day: date | None = None
    years: int | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    """A call-only entry is read no further than its status, so its figures cannot leak."""

    source: Source
    event: str
    call: str
    home_call: str
    station: Station
    status: Status
    category: Category | None = None
    multi_op: bool = False
    assisted: bool = False
    listener: bool = False
    score: int | None = None
    overlay: str = ""
    overlay_score: int | None = None
    counts: Mapping[str, int] = field(default_factory=dict)  # qsos, points and multipliers
    hours: float | None = None
    name: str = ""
    operators: tuple[str, ...] = ()
    distinct_operators: tuple[Person, ...] = ()
    claims: tuple[Claim, ...] = ()
    grid: Position | None = None
    received: datetime | None = None
    extension: datetime | None = None
    expedition: bool = False
    licensed: date | None = None
    age: int | None = None
    statement: Statement | None = None

    @property
    def people(self) -> tuple[str, ...]:
        """Who operated, as far as the log says."""
        return self.operators or (() if self.multi_op else (self.home_call,))

    @property
    def team(self) -> tuple[Person, ...]:
        """The same people, with two calls of one member counted once."""
        return self.distinct_operators or tuple((call,) for call in self.people)


@dataclass(frozen=True, slots=True)
class PlaqueCategory:
    """Who competes for a plaque. Words of one kind are alternatives, and a kind left empty matches anything."""

    text: str = ""
    kinds: tuple[str, ...] = ()
    powers: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    overlays: tuple[str, ...] = ()
    club_class: ClubClass | None = None
    codes: tuple[str, ...] = ()  # Under open rules: whole categories.


@dataclass(frozen=True, slots=True)
class PlaqueArea:
    continents: tuple[str, ...] = ()
    countries: tuple[str, ...] = ()
    cq_zones: tuple[int, ...] = ()
    call_areas: tuple[str, ...] = ()
    excepted_countries: tuple[str, ...] = ()
    excepted_continents: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Plaque:
    source: Source
    title: Title
    events: tuple[str, ...]  # One event, several whose scores add up, or none for a club plaque.
    category: PlaqueCategory
    area: PlaqueArea
    sponsor: str = ""
    winner: str = ""


@dataclass(frozen=True, slots=True)
class Event:
    id: str
    title: Title
    start: datetime
    end: datetime  # The event's last second.
    deadline: datetime


@dataclass(frozen=True, slots=True, eq=False)
class Contest:
    id: str
    title: Title
    series: str
    rules: Rules
    provisional: bool
    events: Mapping[str, Event]  # In order of start.
    entries: tuple[Entry, ...]
    clubs: tuple[Club, ...] | None  # None: there is no club competition.
    members: tuple[Member, ...]
    plaques: tuple[Plaque, ...]
    previous_rookie_winners: frozenset[str]
    intact: bool = True  # False: some input had errors, so the results must not be used.

    @property
    def start(self) -> datetime:
        return next(iter(self.events.values())).start

    @property
    def year(self) -> int:
        return self.start.year
