"""For each series and event: the winners by year, and the all-time records."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from site_gen.judging.history import all_time_records
from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Title
from site_gen.model.history import Holder, Legacy
from site_gen.model.levels import WORLD, Area, Label
from site_gen.render import urls
from site_gen.render.archive.summary import Series
from site_gen.render.machinery.jobs import Page

_ROWS_PER_PAGE = 600
_Categories = dict[tuple[str, bool], Category]  # Categories by their keys.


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


def events_with_history(series: Series, spelling: str) -> list[SeriesEvent]:
    events: dict[str, SeriesEvent] = {}
    for year in series.years:
        if not year.info.provisional:
            for event in year.info.events.values():
                events.setdefault(event.id.lower(), SeriesEvent(spelling, event.id.lower(), event.title))
    return list(events.values())


def history_pages(series: Series, spelling: str) -> Iterator[Page]:
    legacies = series.legacies
    # A category that has a new name may have no entries yet.
    categories = {
        one.category.key: one.category for legacy in legacies for one in legacy.first_places
    } | series.categories
    records = _records(legacies, series.areas, categories)
    for of in events_with_history(series, spelling):
        areas = records[of.event]
        sheets = _paginate(_winners(legacies, of.event, categories))
        for number, sheet in enumerate(sheets, 1):
            view = WinnersPage(of, number, len(sheets), sheet, bool(areas))
            yield Page(urls.winners(spelling, of.event, number), "winners.html", view)
        # Only the world's page lists the countries, or hundreds of pages would each list hundreds.
        continents = [area for area in areas if area.level == "continent"]
        for area, holders in areas.items():
            page = RecordsPage(of, area, holders, list(areas) if area == WORLD else continents)
            yield Page(urls.records(spelling, of.event, area), "records.html", page)


def _records(
    legacies: list[Legacy], areas: dict[tuple[str, str], Area], categories: _Categories
) -> defaultdict[str, dict[Area, dict[Category, list[Holder]]]]:
    """Returns the holders of the all-time records by event, then area, then category."""
    holders = all_time_records(legacies)
    records: defaultdict[str, dict[Area, dict[Category, list[Holder]]]] = defaultdict(dict)
    for key in sorted(holders, key=lambda key: (key.area, category_order(categories[key.category]))):
        records[key.event].setdefault(areas[key.area], {})[categories[key.category]] = holders[key]
    return records


def _winners(legacies: list[Legacy], event: str, categories: _Categories) -> dict[Category, list[Holder]]:
    winners = defaultdict(list)
    for legacy in reversed(legacies):
        for holder in legacy.first_places:
            if holder.area == WORLD and holder.event.lower() == event:
                winners[categories[holder.category.key]].append(holder)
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
