"""Which certificates a site has, and the facts that each one states."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from babel.languages import get_official_languages

from site_gen.model.contest import Category, Entry
from site_gen.model.levels import Area
from site_gen.model.settings import SiteSettings
from site_gen.model.standings import Archive, Listing, Place
from site_gen.radio.countries import territory

_MOST_PLACES = 4
_LETTER_TERRITORIES = frozenset(
    {"US", "AS", "GU", "MP", "PR", "UM", "VI", "BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "SV", "VE"}
)


class Certificate(NamedTuple):
    contest: str
    event: str
    call: str
    languages: tuple[str, ...]
    on_letter: bool
    category: Category | None = None  # None for a checklog's thank-you.
    score: int | None = None
    name: str = ""
    operators: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()
    records: tuple[Area, ...] = ()

    @property
    def is_overlay(self) -> bool:
        return self.category is not None and self.category.is_overlay


def certificates(archive: Archive, settings: SiteSettings) -> Iterator[Certificate]:
    for standings in archive.contests:
        for result in standings.results:
            entry = result.entry
            languages = certificate_languages(entry, settings)
            facts = (standings.contest.id, entry.event, entry.call, languages, _territory(entry) in _LETTER_TERRITORIES)
            if result.certificate and result.main is None:
                yield Certificate(*facts)
            operators = () if entry.operators == (entry.home_call,) else entry.operators
            for listing in result.listings:
                if listing.certificate:
                    places, records = _worth_printing(listing), archive.records_set.get(listing, ())
                    yield Certificate(*facts, listing.category, listing.score, entry.name, operators, places, records)


def _worth_printing(listing: Listing) -> tuple[Place, ...]:
    """The top three and the upper half. Whoever has no such place gets their smallest area's."""
    good = [place for place in listing.places if place.rank <= max(3, place.of / 2)]
    best = sorted(good, key=lambda place: (place.rank, -place.of))[:_MOST_PLACES]
    chosen = [place for place in good if place in best] or [min(reversed(listing.places), key=lambda place: place.of)]
    return tuple(Place(place.area, place.rank, place.of) for place in chosen)


def certificate_languages(entry: Entry, settings: SiteSettings) -> tuple[str, ...]:
    if settings.certificate_languages == "home":
        return _home_languages(_territory(entry), settings.languages)
    return settings.languages if settings.certificate_languages == "all" else settings.certificate_languages


def _territory(entry: Entry) -> str:
    return territory(entry.station.country.prefix) if entry.station.country else ""


@cache
def _home_languages(code: str, offered: tuple[str, ...]) -> tuple[str, ...]:
    """English, and the most widely spoken of the territory's official languages that the site has."""

    def on_site(language: str) -> list[str]:
        return [own for own in offered if own.partition("_")[0] == language.partition("_")[0]]

    home = [own for language in get_official_languages(code, de_facto=True) for own in on_site(language)]
    english = (on_site("en") or offered)[0]
    return tuple(dict.fromkeys([english, *home[:1]]))
