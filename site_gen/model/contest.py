"""A contest as the committee states it, before any rule is applied."""

from collections.abc import Iterable, Mapping, Set
from datetime import date, datetime
from enum import StrEnum
from fractions import Fraction
from typing import Literal, NamedTuple

from msgspec import Struct

from site_gen.findings import Source
from site_gen.model.corrections import CorrectionResult
from site_gen.model.formula import Formula
from site_gen.model.levels import Area, Figure, FigureValue, Label, Level
from site_gen.model.rules import Rules
from site_gen.model.settings import CertificateSettings
from site_gen.radio.countries import USA, Country
from site_gen.radio.geo import Position
from site_gen.radio.stations import Station

Title = Mapping[str, str]  # A text for each language. The first one stands in for any that is missing.
Person = tuple[str, ...]  # The calls under which a log lists one operator.
OWN_PLACE = "place"  # In `tie_break`, this name means the place that the file itself gives.
EVERYONE = "EVERYONE"  # Among a category's details, it says that the code ALL does not mean all bands.
POWERS = ("HP", "LP", "QRP")


def default_title(title: Title) -> str:
    return next(iter(title.values()), "")


class Status(StrEnum):
    """How an entry takes part. Where several statuses apply, the one listed last wins."""

    OK = "ok"
    NO_AWARD = "no-award"
    LATE = "late"
    NON_COMPETING = "non-competing"
    UNSCORED = "unscored"
    CHECKLOG = "checklog"
    DISQUALIFIED = "disqualified"
    WITHDRAWN = "withdrawn"

    def combined_with(self, other: "Status") -> "Status":
        return max(self, other, key=_STATUSES.index)

    @property
    def has_place(self) -> bool:
        return self in _WITH_PLACE

    @property
    def is_call_only(self) -> bool:
        return self in _CALL_ONLY


_STATUSES = tuple(Status)
_WITH_PLACE = (Status.OK, Status.NO_AWARD)
_CALL_ONLY = (Status.CHECKLOG, Status.DISQUALIFIED, Status.WITHDRAWN)


class Category(NamedTuple):
    """A category or an overlay's category. Under open rules the parts are known only if they are Cabrillo's."""

    code: str
    kind: str = ""
    power: str = ""
    band: str = ""
    is_overlay: bool = False
    details: tuple[str, ...] = ()  # Further words of its name, such as the mode.
    label: Label = ()  # The committee's title for it.
    position: int | None = None  # Where it stands in the committee's list of titles.

    @property
    def key(self) -> tuple[str, bool]:
        """Identifies the category across years, whatever title each year gives it."""
        return self.code, self.is_overlay

    def titled(self, titles: Mapping[str, Label]) -> "Category":
        if self.code not in titles:
            return self
        return self._replace(label=titles[self.code], position=list(titles).index(self.code))


class Basis(StrEnum):
    """What a position was taken from."""

    COORDINATES = "coordinates"
    LOCATOR = "locator"
    POSTAL_CODE = "postal code"


class Spot(NamedTuple):
    position: Position
    basis: Basis
    foreign_code: bool = False  # A postal code that names another country than it was looked up in: D-80331.


class Residence(NamedTuple):
    """Where someone lives, as far as is known. Private."""

    source: Source
    country: Country | None
    country_assumed: bool  # The country is taken from the call, because none is stated.
    home: Spot | None = None
    in_log: bool = False


class Club(Struct, frozen=True, cache_hash=True):
    source: Source
    name: str
    country: Country | None  # None only where no rule needs it.
    club_class: str
    aliases: tuple[str, ...] = ()
    centre: Position | None = None
    national: bool = False
    url: str = ""
    radius_km: float | None = None
    centre_basis: Basis | None = None

    @property
    def is_dx(self) -> bool:
        return self.country is not None and self.country.dxcc != USA

    def home_entity(self, rules: Rules) -> int | None:
        """Returns the DXCC entity in which members count wherever they live. A club in the USA has only its circle."""
        return self.country.dxcc if self.country and self.is_dx and rules.whole_country_counts else None


class Member(Struct, frozen=True, eq=False):
    source: Source
    club: Club
    calls: tuple[str, ...]  # The member's own call first.
    residence: Residence
    joined: date | None = None
    left: date | None = None
    confirmed: bool | None = None  # The club's answer to whether this is a member, where it was asked.
    cells: Mapping[str, str] = {}  # The row as it was written, for the club's own sheet.


def under_all_calls(people: Set[str], members: Iterable[Member]) -> Set[str]:
    """Returns these calls, and the others that the rosters give to the same members."""
    if not people:
        return people
    return people | {call for member in members if not people.isdisjoint(member.calls) for call in member.calls}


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


class Entry(Struct, frozen=True, eq=False):
    """A call-only entry is read no further than its status, so its figures cannot leak."""

    source: Source
    event: str
    call: str
    home_call: str
    station: Station
    status: Status
    variant: str = ""  # Under `separate_entries_by`: what tells it from the call's other entries, as addresses have it.
    category: Category | None = None
    multi_op: bool = False
    assisted: bool = False
    listener: bool = False
    score: int | None = None
    overlay: str = ""
    overlay_score: int | None = None
    areas: tuple[Area, ...] = ()  # Its area on each level that it is ranked on.
    figures: Mapping[str, FigureValue] = {}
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
    soapbox: str = ""  # Only what may be published.
    residence: Residence | None = None  # The home by the log's address, if the rules use that.
    own_place: int | None = None  # The file's, where it decides ties. It is never published.
    respelt_from: str = ""  # The file's text for its category, if the committee has given that another name.
    corrected: Mapping[str, Source] = {}  # The correction behind each corrected column.

    def source_of(self, *columns: str) -> Source:
        """Returns the row to change for these columns: that of a correction, if one of them has one."""
        return next((self.corrected[column] for column in columns if column in self.corrected), self.source)

    @property
    def key(self) -> tuple[str, str, str]:
        return self.event, self.call, self.variant

    def number(self, figure: str) -> float | None:
        value = self.figures.get(figure, self.own_place if figure == OWN_PLACE else None)
        return None if isinstance(value, str) else value

    @property
    def people(self) -> tuple[str, ...]:
        """Returns the calls of those who operated, as far as the log says."""
        return self.operators or (() if self.multi_op else (self.home_call,))

    @property
    def team(self) -> tuple[Person, ...]:
        """Returns the operators as persons, so that two calls of one member count once."""
        return self.distinct_operators or tuple((call,) for call in self.people)


class PlaqueCategory(Struct, frozen=True):
    """Who competes for a plaque. Words of one kind are alternatives, and a kind left empty matches anything."""

    text: str = ""
    kinds: tuple[str, ...] = ()
    powers: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    overlays: tuple[str, ...] = ()
    club_class: str | None = None
    codes: tuple[str, ...] = ()  # The codes of whole categories, under open rules.
    any_entry: bool = False

    def admits(self, entered: Category, listed: Category) -> bool:
        """Tells whether a listing fits this category. `listed` is the entered category, or that of the overlay."""
        if self.any_entry:
            return not listed.is_overlay
        if self.codes or not self.text:
            return listed.code in self.codes
        if self.overlays:
            fits = listed.is_overlay and listed.kind in self.overlays
        else:
            fits = not listed.is_overlay and entered.band in (self.bands or ("ALL",))
        return (
            fits
            and (not self.kinds or entered.kind in self.kinds)
            and (not self.powers or entered.power in self.powers or listed.power in self.powers)
        )


class PlaqueArea(Struct, frozen=True):
    """An entry must be in one of the areas of each level that is named, and in none that is excepted."""

    codes: Mapping[str, tuple[str, ...]] = {}  # The areas' codes, by level.
    excepted: tuple[Area, ...] = ()


class Plaque(Struct, frozen=True, eq=False):
    source: Source
    title: Title
    events: tuple[str, ...]  # One event, several whose scores add up, or none for clubs and standings.
    category: PlaqueCategory
    area: PlaqueArea
    sponsor: str = ""
    winner: str = ""
    by: Figure | None = None  # The figure that decides. None means the score.
    min_qsos: int = 0
    for_expeditions: bool = False
    exclusive: bool = True
    cascade: str = ""
    standings: str = ""  # The id of the standings that decide it, if any.


class Event(Struct, frozen=True):
    id: str
    title: Title
    start: datetime
    end: datetime  # The event's last second.
    deadline: datetime
    log_url: str = ""  # This address and the next have a placeholder for the call.
    report_url: str = ""


class Factor(NamedTuple):
    """It holds either for the entries of an event, or for those of a category."""

    key: str  # As the settings spell it.
    event: str
    category: Category | None
    value: Fraction


class Standings(Struct, frozen=True):
    """A way to add entries up across events."""

    id: str
    title: Title
    events: tuple[str, ...]  # In the contest's order.
    categories: tuple[str, ...]  # The codes of those that take part. If it is empty, all do.
    of: Literal["call", "club", "area"]
    level: Level | None  # The level whose areas compete, if areas do.
    by_category: bool
    points: Literal["score", "share", "place", "formula"] | tuple[int, ...]  # Or the points for each place.
    formula: Formula  # It gives the points, however they were stated.
    figures: tuple[Figure, ...]  # Those that the formula uses.
    top: int
    factors: tuple[Factor, ...]
    decimals: int
    explanation: Title  # The committee's own words for its points.
    best_entries: int | None  # How many entries count in each event. None means all.
    best_events: int | None
    min_events: int
    provisional: bool

    @property
    def shows_formula(self) -> bool:
        """Tells whether the site has no words for these points. Those for share and place speak of whole numbers."""
        has_words = self.points != "formula" and not (self.points in ("share", "place") and self.decimals)
        return not (has_words or self.explanation)


class Contest(Struct, frozen=True, eq=False):
    id: str
    title: Title
    series: str
    rules: Rules
    levels: tuple[Level, ...]
    figures: tuple[Figure, ...]
    category_titles: Mapping[str, Label]
    former_categories: Mapping[str, tuple[str, ...]]  # The earlier codes of each category, by its present code.
    provisional: bool
    events: Mapping[str, Event]  # In order of start.
    entries: tuple[Entry, ...]
    clubs: tuple[Club, ...] | None  # None: there is no club competition.
    members: tuple[Member, ...]
    standings: Mapping[str, Standings]
    plaques: tuple[Plaque, ...]
    previous_rookie_winners: tuple[str, ...]
    certificate: CertificateSettings  # Only the keys that the contest sets replace the site's.
    corrections: tuple[CorrectionResult, ...] = ()
    unknown_in_rosters: Mapping[str, int] = {}  # The rosters' names that match no club, each with its number of rows.
    intact: bool = True  # False: some input had errors, so the results must not be used.

    @property
    def start(self) -> datetime:
        return next(iter(self.events.values())).start

    @property
    def entered_categories(self) -> set[str]:
        """Returns the codes of the categories that have entries."""
        return {entry.category.code for entry in self.entries if entry.category}

    @property
    def events_with_claims(self) -> set[str]:
        return {entry.event for entry in self.entries if entry.claims}

    @property
    def known_categories(self) -> set[str]:
        """A category that has a title is known even if it has no entries yet."""
        return self.entered_categories | self.category_titles.keys()

    @property
    def shown_figures(self) -> list[Figure]:
        """Returns the figures that the site shows, which leaves out multipliers that these rules do not use."""
        ours = {figure.id: figure for figure in self.figures if not figure.label}
        shown = [ours[name] for name in ("qsos", "points", *self.rules.multipliers)]
        return shown + [figure for figure in self.figures if figure.label]

    @property
    def levels_with_records(self) -> set[str]:
        return {level.id for level in self.levels if level.keeps_records}

    @property
    def year(self) -> int:
        return self.start.year
