"""Which certificates a site has, and the facts that each one states."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from site_gen.model.contest import Category, Title
from site_gen.model.design import CertificateKind
from site_gen.model.formula import Points
from site_gen.model.languages import home_language, nearest
from site_gen.model.levels import WORLD, Area
from site_gen.model.settings import SiteSettings
from site_gen.model.standings import StandingsResult
from site_gen.model.verdicts import Judgement, Listing, Place
from site_gen.radio.countries import Country, territory
from site_gen.render import urls
from site_gen.render.event_results import EventResults, by_event

_MOST_PLACES = 4
_LETTER_TERRITORIES = frozenset(
    {"US", "AS", "GU", "MP", "PR", "UM", "VI", "BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "SV", "VE"}
)


class ClubFacts(NamedTuple):
    club_class: str
    logs: int


class StandingsFacts(NamedTuple):
    id: str
    row: str  # The row's name in addresses.
    page: str  # Where the result can be checked.
    area: Area | None


class Certificate(NamedTuple):
    contest: str
    event: str  # Empty for a club, and for standings.
    holder: str  # A call, a club's name, or an area's code.
    languages: tuple[str, ...]
    home_language: str
    on_letter: bool  # The paper is US Letter, and not A4.
    category: Category | None = None  # None for a club, and for a checklog's thank-you.
    score: Points | None = None
    name: str = ""
    operators: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    records: tuple[Area, ...] = ()
    plaques: tuple[Title, ...] = ()
    club: ClubFacts | None = None
    standings: StandingsFacts | None = None
    variant: str = ""  # Tells apart the certificates of one holder.

    @property
    def kind(self) -> CertificateKind:
        if self.club:
            return "club"
        return "entry" if self.category or self.standings else "checklog"

    @property
    def is_overlay(self) -> bool:
        return self.category is not None and self.category.is_overlay

    @property
    def page(self) -> str:
        if self.standings:
            return self.standings.page
        return urls.club(self.contest, self.holder) if self.club else urls.call(self.holder)

    def address(self, language: str) -> str:
        """Returns the path of the certificate's own file. Where files are shared, this gives its name in a shard."""
        if self.standings:
            return urls.standings_certificate(self.contest, self.standings.id, language, self.standings.row)
        if self.club:
            return urls.club_certificate(self.contest, language, self.holder)
        return urls.certificate(self.contest, self.event, language, self.holder, self.is_overlay, self.variant)


def certificates(judgement: Judgement, settings: SiteSettings) -> Iterator[Certificate]:
    for event in by_event(judgement).values():
        yield from entry_certificates(event, settings)
    yield from club_certificates(judgement, settings)
    for result in judgement.standings:
        yield from standings_certificates(result, judgement, settings)


def entry_certificates(event: EventResults, settings: SiteSettings) -> Iterator[Certificate]:
    for result in event.results:
        entry = result.entry
        blank = _blank(event.contest.id, entry.event, entry.call, entry.station.country, settings)
        blank = blank._replace(variant=entry.variant)
        if result.certificate and result.main is None:
            yield blank
        for listing in result.listings:
            if listing.certificate:
                yield blank._replace(
                    category=listing.category,
                    score=listing.score,
                    name=entry.name,
                    operators=() if entry.operators == (entry.home_call,) else entry.operators,
                    places=_worth_printing(listing),
                    records=listing.records,
                    plaques=tuple(title for title, _ in event.plaques.get(entry.key, ())),
                )


def club_certificates(judgement: Judgement, settings: SiteSettings) -> Iterator[Certificate]:
    rivals = Counter(total.club.club_class for total in judgement.listed_clubs)
    for total in judgement.listed_clubs:
        if total.certificate and total.place:
            club = total.club
            yield _blank(judgement.contest.id, "", club.name, club.country, settings)._replace(
                score=total.score,
                places=(Place(WORLD, total.place, rivals[club.club_class]),),
                plaques=tuple(judgement.plaques_of(club)),
                club=ClubFacts(club.club_class, len(total.logs)),
            )


def standings_certificates(
    result: StandingsResult, judgement: Judgement, settings: SiteSettings
) -> Iterator[Certificate]:
    contest, standings = judgement.contest.id, result.standings
    plaques = judgement.plaques_from(standings.id)
    for row in result.rows:
        if row.certificate and row.place:
            total, page = row.total, urls.of_competitor(contest, standings.id, row)
            yield _blank(contest, "", row.name, total.country, settings)._replace(
                category=row.category,
                score=total.points,
                name=total.latest.name if standings.of == "call" else "",
                places=(Place(WORLD, row.place, row.of),),
                plaques=tuple(title for _, title in plaques.get((row.name, row.variant), ())),
                club=ClubFacts("all", len(total.entries)) if standings.of == "club" else None,
                standings=StandingsFacts(standings.id, urls.standings_row(row), page, total.competitor.area),
                variant=row.variant,
            )


def _blank(contest: str, event: str, holder: str, country: Country | None, settings: SiteSettings) -> Certificate:
    code = territory(country.prefix) if country else ""
    at_home = _home_languages(code, settings.languages)
    match settings.certificate_languages:
        case "all":
            languages = settings.languages
        case "home":
            languages = at_home
        case listed:
            languages = listed
    own = at_home[-1] if at_home[-1] in languages else languages[0]
    return Certificate(contest, event, holder, languages, own, code in _LETTER_TERRITORIES)


def _worth_printing(listing: Listing) -> tuple[Place, ...]:
    """Chooses up to four places in the top three or the upper half. Failing that, it takes the smallest field's."""
    good = [place for place in listing.places if place.rank <= max(3, place.of / 2)]
    best = sorted(good, key=_merit)[:_MOST_PLACES]
    chosen = [place for place in good if place in best] or [min(reversed(listing.places), key=lambda place: place.of)]
    return tuple(Place(place.area, place.rank, place.of) for place in chosen)


def _merit(place: Place) -> tuple[int, bool, bool, int]:
    """Sorts by rank. Among equal ranks the world comes first, then the contest's own areas, then the largest field."""
    return place.rank, place.area != WORLD, not place.area.label, -place.of


@cache  # Many entries share a country, and Babel is slow to answer.
def _home_languages(code: str, offered: tuple[str, ...]) -> tuple[str, ...]:
    """Returns English, and the territory's own language if the site has it."""
    english = next((own for own in offered if nearest("en", [own])), offered[0])
    return tuple(dict.fromkeys([english, home_language(code, offered) or english]))
