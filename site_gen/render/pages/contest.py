"""A contest's front page, each event's index of areas, and the map of participation."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from site_gen.model.contest import Category
from site_gen.model.history import Winner
from site_gen.model.levels import WORLD, Area, Level
from site_gen.model.standings import Listing, Standings
from site_gen.radio.countries import Country
from site_gen.render import urls
from site_gen.render.jobs import Page
from site_gen.render.maps import Frame, Point
from site_gen.render.pages.tables import ResultTables, by_category


class CategorySummary(NamedTuple):
    category: Category
    link: str
    entries: int
    winners: list[Winner]


class EventSummary(NamedTuple):
    id: str
    continents: list[tuple[Area, int]]
    categories: list[CategorySummary]
    overlays: list[CategorySummary]


class Turnout(NamedTuple):
    logs: int
    countries: int
    clubs: int
    plaques: int


class FrontPage(NamedTuple):
    contest: str
    turnout: Turnout
    events: list[EventSummary]


class EventPage(NamedTuple):
    contest: str
    event: str
    entries: dict[Area, int]
    continents: dict[Area, list[Area]]  # With their countries.
    levels: list[tuple[Level, list[Area]]]  # Those beside the continents and countries.
    has_overlays: bool
    has_soapbox: bool

    @property
    def call_areas(self) -> list[Area]:
        """For projects that have a copy of an earlier event.html."""
        return [area for area in self.entries if area.level == "call_area"]


class MappedCountry(NamedTuple):
    point: Point
    entries: dict[str, int]  # By event.


class MapPage(NamedTuple):
    contest: str
    frame: Frame
    countries: dict[Area, MappedCountry]


def contest_pages(standings: Standings, tables: ResultTables) -> Iterator[Page]:
    contest = standings.contest
    events = [_event_page(standings, event) for event in contest.events]
    summaries = [_summary(standings, page, tables) for page in events]
    yield Page(urls.contest(contest.id), "contest.html", FrontPage(contest.id, turnout(standings), summaries))
    yield from (Page(urls.event(contest.id, page.event), "event.html", page) for page in events)
    yield Page(urls.contest(contest.id, "map"), "map.html", _map_page(standings, events))


def turnout(standings: Standings) -> Turnout:
    return Turnout(
        len(standings.results), len(_countries(standings)), len(standings.listed_clubs), standings.plaques_awarded
    )


def world_winners(listings: list[Listing]) -> list[Winner]:
    return [listing.as_winner for listing in listings if listing.places and listing.places[0].rank == 1]


def _countries(standings: Standings) -> list[Country]:
    return sorted({r.entry.station.country for r in standings.results if r.main and r.entry.station.country})


def _event_page(standings: Standings, event: str) -> EventPage:
    listings = list(standings.listings(event))
    alike = Counter(listing.entry.areas for listing in listings if not listing.category.is_overlay)
    entries: Counter[Area] = Counter({WORLD: 0})
    continents: defaultdict[Area, set[Area]] = defaultdict(set)
    for areas, count in alike.items():
        entries.update(dict.fromkeys(areas, count))
        for continent in (area for area in areas if area.level == "continent"):
            continents[continent].update(area for area in areas if area.level == "country")
    further = [level for level in standings.contest.levels if level.is_local and level.id != "country"]
    levels = [(level, sorted(area for area in entries if area.level == level.id)) for level in further]
    return EventPage(
        standings.contest.id,
        event,
        dict(sorted(entries.items())),
        {continent: sorted(countries) for continent, countries in sorted(continents.items())},
        [(level, areas) for level, areas in levels if areas],
        has_overlays=any(listing.category.is_overlay for listing in listings),
        has_soapbox=any(listing.entry.soapbox for listing in listings),
    )


def _summary(standings: Standings, page: EventPage, tables: ResultTables) -> EventSummary:
    summaries = [
        CategorySummary(category, tables.section_link(page.event, WORLD, category), len(group), world_winners(group))
        for category, group in by_category(standings.listings(page.event)).items()
    ]
    return EventSummary(
        page.event,
        sorted(((area, page.entries[area]) for area in page.continents), key=lambda item: -item[1]),
        [summary for summary in summaries if not summary.category.is_overlay],
        [summary for summary in summaries if summary.category.is_overlay],
    )


def _map_page(standings: Standings, events: list[EventPage]) -> MapPage:
    countries = {}
    for country in _countries(standings):
        area = Area("country", country.prefix)
        countries[area] = MappedCountry(country.centre[:2], {page.event: page.entries.get(area, 0) for page in events})
    return MapPage(standings.contest.id, Frame(tuple(country.point for country in countries.values())), countries)
