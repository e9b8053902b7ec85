"""The club competition's table, and each listed club's page with its logs and map."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from site_gen.judging.residency import radius_km
from site_gen.model.contest import Category, Club, Contest, Spot, Title
from site_gen.model.verdicts import ClaimReason, ClubResult, Judgement
from site_gen.radio import geo
from site_gen.render import urls
from site_gen.render.downloads.certificates import Download, IssuedCertificates
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.maps import Frame
from site_gen.render.pages.standings import StandingsLine

_LOGS_PER_PAGE = 600
_FEWEST_IN_A_SQUARE = 3  # With fewer, the list of logs would give their homes away.


class ClubRow(NamedTuple):
    contest: str
    name: str
    country: str | None
    club_class: str
    place: int | None
    of: int
    score: int
    logs: int
    verified: bool


class ClubLog(NamedTuple):
    call: str
    event: str
    category: Category | None
    score: int | None
    share: str
    points: int
    variant: str


class Square(NamedTuple):
    name: str
    middle: geo.Point
    members: int


class ClubPage(NamedTuple):
    club: ClubRow
    url: str
    plaques: list[Title]
    download: Download
    logs: list[ClubLog]
    number: int
    page_count: int
    radius_km: float
    entity_suffices: bool
    centre_square: str
    frame: Frame | None
    squares: list[Square]
    members_elsewhere: int
    logs_by_address: int  # How many logs were judged by the address in the log.
    logs_on_trust: int
    standings: Sequence[StandingsLine] = ()
    history: Sequence[ClubRow] = ()


class ClubsPage(NamedTuple):
    contest: str
    classes: dict[str, list[ClubRow]]


class ListedClub(NamedTuple):
    row: ClubRow
    aliases: tuple[str, ...]
    dxcc: int | None
    pages: list[ClubPage]  # Their history is added later, since it needs the other contests.


def listed_clubs(
    judgement: Judgement, issued: IssuedCertificates, lines: Mapping[str, list[StandingsLine]]
) -> list[ListedClub]:
    rivals = Counter(result.club.club_class for result in judgement.listed_clubs)
    listed = []
    for result in judgement.listed_clubs:
        club, country = result.club, result.club.country
        row = ClubRow(
            judgement.contest.id,
            club.name,
            country.prefix if country else None,
            club.club_class,
            result.place,
            of=rivals[club.club_class],
            score=result.score,
            logs=len(result.logs),
            verified=result.verified,
        )
        pages = _pages_of(result, judgement.contest, row, judgement.plaques_of(club), issued.download("", club.name))
        with_lines = [page._replace(standings=lines.get(club.name, ())) for page in pages]
        listed.append(ListedClub(row, club.aliases, country.dxcc if country else None, with_lines))
    return listed


def by_class(clubs: Iterable[ListedClub]) -> dict[str, list[ClubRow]]:
    classes: dict[str, list[ClubRow]] = {}
    for club in clubs:
        classes.setdefault(club.row.club_class, []).append(club.row)
    return classes


def clubs_page(contest: str, clubs: Iterable[ListedClub]) -> Page:
    return Page(urls.contest(contest, "clubs"), "clubs.html", ClubsPage(contest, by_class(clubs)))


def _pages_of(
    result: ClubResult, contest: Contest, row: ClubRow, plaques: list[Title], download: Download
) -> Iterator[ClubPage]:
    club = result.club
    logs = [
        ClubLog(entry.call, entry.event, entry.category, entry.score, str(verdict.share), verdict.points, entry.variant)
        for entry, verdict in result.logs
    ]
    has_area = contest.rules.club_area_binds != "nothing"
    homes = _counted_homes(result)
    squares = _squares(club, homes.values()) if has_area else []
    by_address = sum(any(one.residence and one.residence.in_log for one in log.operators) for _, log in result.logs)
    starts = range(0, len(logs), _LOGS_PER_PAGE)
    for number, start in enumerate(starts, 1):
        yield ClubPage(
            club=row,
            url=club.url,
            plaques=plaques,
            download=download,
            logs=logs[start : start + _LOGS_PER_PAGE],
            number=number,
            page_count=len(starts),
            radius_km=radius_km(club, contest.rules),
            entity_suffices=club.home_entity(contest.rules) is not None,
            centre_square=geo.square_of(club.centre) if club.centre else "",
            frame=_frame(club, squares, contest) if number == 1 and has_area else None,
            squares=squares,
            members_elsewhere=len(homes) - sum(square.members for square in squares),
            logs_by_address=by_address,
            logs_on_trust=sum(not verdict.operators for _, verdict in result.logs),
        )


def _counted_homes(result: ClubResult) -> dict[str, Spot | None]:
    """Returns the home of each operator who counted for the club, by the member's own call."""
    return {
        check.member.calls[0] if check.member else check.call: check.residence.home if check.residence else None
        for _, verdict in result.logs
        for check in verdict.operators
        if check.reason is ClaimReason.COUNTED
    }


def _squares(club: Club, homes: Collection[Spot | None]) -> list[Square]:
    """Counts homes by four-character square, without calls. This is the only trace of members' homes on the site.

    A square that holds them all is left out, since it would say where each of them lives.
    """
    counts = Counter(geo.square_of(home.position) for home in homes if home)
    reference = (club.centre or (club.country.centre if club.country else geo.Position(0, 0))).lon
    return [
        Square(name, (middle.lat, geo.longitude_near(middle.lon, reference)), count)
        for name, count in sorted(counts.items())
        if _FEWEST_IN_A_SQUARE <= count < len(homes) and (middle := geo.locator_centre(name))
    ]


def _frame(club: Club, squares: list[Square], contest: Contest) -> Frame | None:
    corners = tuple((lat + side / 2, lon + side) for _, (lat, lon), _ in squares for side in (-1, 1))
    return Frame(corners, club.centre, radius_km(club, contest.rules)) if club.centre or squares else None
