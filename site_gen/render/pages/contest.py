"""Each event's index of areas, and the map of participation."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from site_gen.model.levels import WORLD, Area, Level
from site_gen.model.verdicts import Judgement
from site_gen.radio.countries import Country
from site_gen.radio.geo import Point
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.context import ContestInfo
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.maps import Frame
from site_gen.render.pages.census import Census


class EventPage(NamedTuple):
    contest: str
    event: str
    entries: dict[Area, int]
    continents: dict[Area, list[Area]]  # Each continent's countries.
    levels: list[tuple[Level, list[Area]]]  # The levels other than world, continent and country, with their areas.
    has_overlays: bool
    has_soapbox: bool

    @property
    def call_areas(self) -> list[Area]:
        """Projects that have a copy of an earlier event.html still use this."""
        return [area for area in self.entries if area.level == "call_area"]


class RoundsPage(NamedTuple):
    contest: str
    entries: dict[str, int]  # The number of entries in each event.


class MappedCountry(NamedTuple):
    point: Point
    entries: dict[str, int]  # The number of entries in each event.


class MapPage(NamedTuple):
    contest: str
    frame: Frame
    countries: dict[Area, MappedCountry]


def countries_in(judgement: Judgement) -> list[Country]:
    return sorted({r.entry.station.country for r in judgement.results if r.main and r.entry.station.country})


def event_page(event: EventResults) -> EventPage:
    listings = list(event.listings)
    alike = Counter(listing.entry.areas for listing in listings if not listing.category.is_overlay)
    entries: Counter[Area] = Counter({WORLD: 0})
    continents: defaultdict[Area, set[Area]] = defaultdict(set)
    for areas, count in alike.items():
        entries.update(dict.fromkeys(areas, count))
        for continent in (area for area in areas if area.level == "continent"):
            continents[continent].update(area for area in areas if area.level == "country")
    further = [level for level in event.contest.levels if level.is_local and level.id != "country"]
    levels = [(level, sorted(area for area in entries if area.level == level.id)) for level in further]
    return EventPage(
        event.contest.id,
        event.event,
        dict(sorted(entries.items())),
        {continent: sorted(countries) for continent, countries in sorted(continents.items())},
        [(level, areas) for level, areas in levels if areas],
        has_overlays=any(listing.category.is_overlay for listing in listings),
        has_soapbox=any(listing.entry.soapbox for listing in listings),
    )


def rounds_page(contest: ContestInfo, counted: Sequence[Census]) -> Iterator[Page]:
    if contest.has_many_events:
        entries = {event: one.events.get(event, 0) for event, one in zip(contest.events, counted, strict=True)}
        yield Page(urls.contest(contest.id, "rounds"), "rounds.html", RoundsPage(contest.id, entries))


def map_page(judgement: Judgement) -> Page:
    contest = judgement.contest
    entries = Counter((one.entry.station.country, one.entry.event) for one in judgement.results if one.main)
    countries = {
        Area("country", one.prefix): MappedCountry(
            one.centre[:2], {event: entries[one, event] for event in contest.events}
        )
        for one in countries_in(judgement)
    }
    view = MapPage(contest.id, Frame(tuple(country.point for country in countries.values())), countries)
    return Page(urls.contest(contest.id, "map"), "map.html", view)
