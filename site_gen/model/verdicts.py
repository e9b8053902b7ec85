"""What adjudication decides. Each verdict keeps its reason and its figures."""

from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from msgspec import Struct

from site_gen.model.contest import Category, Claim, Club, Contest, Entry, Member, Plaque, Residence, Status, Title
from site_gen.model.formula import Points
from site_gen.model.history import Winner
from site_gen.model.levels import Area
from site_gen.model.standings import StandingsResult
from site_gen.radio.geo import Position, distance_km


class Place(NamedTuple):
    area: Area
    rank: int
    of: int
    behind: tuple[int, int] | None = None  # The next better rank, and the points it is ahead: 0 by a tie-break.
    lead: int | None = None  # A winner's points over the next score.


class AwardBar(StrEnum):
    """Why an entry with a place gets no award."""

    COMMITTEE = "committee"
    COUNTRY = "country"
    HOURS = "hours"


class OverlayDrop(StrEnum):
    NOT_OFFERED = "not-offered"
    CATEGORY = "category"
    ASSISTED = "assisted"
    HOURS = "hours"
    LICENSED = "licensed"
    AGE = "age"


class ClaimReason(StrEnum):
    """Why a log counts for a club, or does not. They are tested in this order, so a later one got further."""

    UNKNOWN_CLUB = "unknown-club"
    NATIONAL = "national"
    SEVERAL_CLUBS = "several-clubs"
    LATE = "late"
    TEAM = "team"
    NO_ROSTER = "no-roster"
    NO_OPERATORS = "no-operators"
    NOT_MEMBER = "not-member"
    NO_HOME = "no-home"
    OUTSIDE_AREA = "outside-area"
    STATION_OUTSIDE_AREA = "station-outside-area"
    OPERATORS_USED = "operators-used"
    COUNTED = "counted"

    @property
    def progress(self) -> int:
        return _CLAIM_REASONS.index(self)


_CLAIM_REASONS = tuple(ClaimReason)


class Measurement(NamedTuple):
    """A position held against a club's circle. The exact distance is slow, so it is worked out when asked for."""

    position: Position
    centre: Position
    radius_km: float
    inside: bool
    doubtful: bool  # The position stands for a square or a postal district that may reach across the edge.

    @property
    def distance_km(self) -> float:
        return distance_km(self.centre, self.position)

    @property
    def margin_km(self) -> float:
        return abs(self.radius_km - self.distance_km)


class OperatorCheck(NamedTuple):
    """One operator held against one club's roster. Private: it has the home's figures."""

    call: str
    reason: ClaimReason
    member: Member | None = None
    residence: Residence | None = None  # The residence that was judged: the roster's or the log's.
    in_entity: bool = False
    home: Measurement | None = None
    station: Measurement | None = None


class ClaimVerdict(Struct, frozen=True):
    claim: Claim
    reason: ClaimReason
    claimed: Fraction
    share: Fraction
    points: int
    operators: tuple[OperatorCheck, ...] = ()


class Listing(Struct, frozen=True, eq=False):
    """An entry's line in its category's tables, or in its overlay's."""

    entry: Entry
    status: Status
    category: Category
    score: int | None
    places: tuple[Place, ...]
    certificate: bool
    records: tuple[Area, ...]  # The areas in which it set a record in its year.

    @property
    def as_winner(self) -> Winner:
        country = self.entry.station.country
        return Winner(self.entry.call, self.score or 0, country.prefix if country else None, self.entry.variant)


class Result(Struct, frozen=True, eq=False):
    entry: Entry
    status: Status
    bar: AwardBar | None
    main: Listing | None  # None for a checklog or a disqualified entry.
    overlay: Listing | None
    overlay_drop: OverlayDrop | None
    certificate: bool
    claims: tuple[ClaimVerdict, ...]

    @property
    def listings(self) -> tuple[Listing, ...]:
        return tuple(listing for listing in (self.main, self.overlay) if listing)

    @property
    def may_win(self) -> bool:
        return self.status is Status.OK and self.bar is None


class ClubResult(Struct, frozen=True):
    club: Club
    score: int
    logs: tuple[tuple[Entry, ClaimVerdict], ...]
    is_listed: bool  # It has enough logs.
    place: int | None  # None if it is not listed, or if the contest does not rank clubs by score.
    verified: bool
    certificate: bool


class Outcome(StrEnum):
    WON = "won"
    HOLDS_ANOTHER = "holds-another"
    NO_AWARDS = "no-awards"
    PAST_ROOKIE_WINNER = "past-rookie-winner"
    ZERO_SCORE = "zero-score"
    NOT_ENTERED = "not-entered"


class Contender(NamedTuple):
    """One step down a plaque's field."""

    name: str  # A call, or a club's name.
    score: float | Points  # The score, or the figure that the plaque goes by.
    rank: int | None  # The true place in the field; None for a named winner outside it.
    outcome: Outcome
    holds: Plaque | None = None
    as_rookie: bool = False
    variant: str = ""  # Tells apart the contenders of one name.
    entries: tuple[Entry, ...] = ()  # Its entry in each of the plaque's events.


class PlaqueResult(Struct, frozen=True):
    plaque: Plaque
    field_size: int
    steps: tuple[Contender, ...]
    unmeasured: tuple[str, ...] = ()  # Calls that might have won, but lack a figure that the plaque needs.

    @property
    def winners(self) -> list[Contender]:
        return [step for step in self.steps if step.outcome is Outcome.WON]

    @property
    def passed_over(self) -> list[Contender]:
        winning_ranks = {winner.rank for winner in self.winners}
        return [step for step in self.steps if step.outcome is Outcome.HOLDS_ANOTHER and step.rank not in winning_ranks]


class Judgement(Struct, frozen=True, eq=False):
    contest: Contest
    results: tuple[Result, ...]  # They are sorted by event, then call. Withdrawn entries are gone.
    clubs: tuple[ClubResult, ...]  # Every competing club, listed or not.
    standings: tuple[StandingsResult, ...]
    plaques: tuple[PlaqueResult, ...]

    @property
    def listed_clubs(self) -> list[ClubResult]:
        return [club for club in self.clubs if club.is_listed]

    @property
    def plaques_awarded(self) -> int:
        return sum(bool(plaque.winners) for plaque in self.plaques)

    def plaques_of(self, club: Club) -> list[Title]:
        for_clubs = (result for result in self.plaques if result.plaque.category.club_class)
        return [result.plaque.title for result in for_clubs if any(one.name == club.name for one in result.winners)]

    def plaques_from(self, standings: str) -> dict[tuple[str, str], list[tuple[int, Title]]]:
        """Returns the plaques won in these standings, by a row's name and variant, each as its position and title."""
        won: dict[tuple[str, str], list[tuple[int, Title]]] = {}
        for index, result in enumerate(self.plaques):
            for winner in result.winners if result.plaque.standings == standings else ():
                won.setdefault((winner.name, winner.variant), []).append((index, result.plaque.title))
        return won


Archive = tuple[Judgement, ...]  # The judged contests, oldest first.
