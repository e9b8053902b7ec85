"""For each series and event: the winners by year, and the all-time records."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from site_gen.model.contest import Category, Title
from site_gen.model.levels import WORLD, Area, Label
from site_gen.model.standings import Archive, Standings
from site_gen.names import name_key
from site_gen.render import urls
from site_gen.render.jobs import Page
from site_gen.render.pages.contest import Winner, winner_of, world_winners
from site_gen.render.pages.tables import by_category, category_order

_ROWS_PER_PAGE = 600


class Holder(NamedTuple):
    contest: str
    event: str
    winner: Winner


class SeriesEvent(NamedTuple):
    series: str
    event: str
    title: Title


class WinnersPage(NamedTuple):
    of: SeriesEvent
    number: int
    page_count: int
    categories: dict[Category, list[Holder]]
    has_records: bool


class RecordsPage(NamedTuple):
    of: SeriesEvent
    area: Area
    categories: dict[Category, list[Holder]]
    areas: list[Area]

    @property
    def own_levels(self) -> dict[Label, list[Area]]:
        levels: dict[Label, list[Area]] = {}
        for area in self.areas:
            if area.label:
                levels.setdefault(area.label, []).append(area)
        return levels


def by_series(archive: Archive) -> dict[str, list[Standings]]:
    """Each series under its newest spelling, newest first. Contests in no series are under the empty name."""
    groups = defaultdict(list)
    for standings in reversed(archive.contests):
        groups[name_key(standings.contest.series)].append(standings)
    return {group[0].contest.series: group for group in groups.values()}


def events_with_history(series: str, contests: list[Standings]) -> list[SeriesEvent]:
    events: dict[str, SeriesEvent] = {}
    for standings in contests:
        if series and not standings.contest.provisional:
            for event in standings.contest.events.values():
                events.setdefault(event.id.lower(), SeriesEvent(series, event.id.lower(), event.title))
    return list(events.values())


def history_pages(archive: Archive) -> Iterator[Page]:
    records = _records(archive)
    for series, contests in by_series(archive).items():
        for of in events_with_history(series, contests):
            areas = records[name_key(series), of.event]
            sheets = _paginate(_winners(contests, of.event))
            for number, categories in enumerate(sheets, 1):
                view = WinnersPage(of, number, len(sheets), categories, bool(areas))
                yield Page(urls.winners(series, of.event, number), "winners.html", view)
            for area, categories in areas.items():
                # Only the world's page lists the countries, or hundreds of pages would each list hundreds.
                others = [other for other in areas if area == WORLD or other.level == "continent"]
                yield Page(
                    urls.records(series, of.event, area), "records.html", RecordsPage(of, area, categories, others)
                )


def _records(archive: Archive) -> defaultdict[tuple[str, str], dict[Area, dict[Category, list[Holder]]]]:
    """By series and event. Areas and categories are named as the series' newest year names them."""
    areas: dict[tuple[str, tuple[str, str]], Area] = {}
    categories: dict[tuple[str, tuple[str, bool]], Category] = {}
    for standings in archive.contests:
        series = name_key(standings.contest.series)
        listings = [listing for result in standings.results for listing in result.listings]
        areas |= {(series, area.key): area for some in {one.entry.areas for one in listings} for area in some}
        categories |= {(series, category.key): category for category in {one.category for one in listings}}
    records: defaultdict[tuple[str, str], dict[Area, dict[Category, list[Holder]]]] = defaultdict(dict)
    for key in sorted(
        archive.records, key=lambda key: (key.area, category_order(categories[key.series, key.category]))
    ):
        area, category = areas[key.series, key.area], categories[key.series, key.category]
        holders = [
            Holder(one.contest.id, one.listing.entry.event, winner_of(one.listing)) for one in archive.records[key]
        ]
        records[key.series, key.event].setdefault(area, {})[category] = holders
    return records


def _winners(contests: list[Standings], event_name: str) -> dict[Category, list[Holder]]:
    newest: dict[tuple[str, bool], Category] = {}
    winners = defaultdict(list)
    for standings in contests:
        for event in standings.contest.events:
            if event.lower() == event_name and not standings.contest.provisional:
                for category, listings in by_category(standings.listings(event)).items():
                    for winner in world_winners(listings):
                        winners[newest.setdefault(category.key, category)].append(
                            Holder(standings.contest.id, event, winner)
                        )
    return {category: winners[category] for category in sorted(winners, key=category_order)}


def _paginate(winners: dict[Category, list[Holder]]) -> list[dict[Category, list[Holder]]]:
    pages: list[dict[Category, list[Holder]]] = [{}]
    rows = 0
    for category, holders in winners.items():
        if rows and rows + len(holders) > _ROWS_PER_PAGE:
            pages.append({})
            rows = 0
        pages[-1][category] = holders
        rows += len(holders) + 2  # A table's caption and header weigh about two rows.
    return pages
