"""A series' entries by year: for each event, continent and category."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from site_gen.render import urls
from site_gen.render.archive.history import SeriesEvent, events_with_history
from site_gen.render.archive.summary import Series, Summary
from site_gen.render.machinery.jobs import Page

Key = TypeVar("Key", bound=Hashable)
_COLOURS = 6  # The largest groups get one each in a chart, and the others share one.


class Tally(NamedTuple):
    of: Any  # An event's title, an area or a category.
    entries: list[int]  # The number of entries in each year.


class Breakdown(NamedTuple):
    groups: list[Tally]
    charted: list[Tally]  # The groups with a colour. If entries are left, a last one with `of` None holds them.


class StatisticsPage(NamedTuple):
    series: str
    history: list[SeriesEvent]
    years: list[int]  # Newest first.
    provisional: list[int]
    totals: list[int]
    events: Breakdown
    continents: Breakdown
    categories: Breakdown


def statistics_page(series: Series, spelling: str) -> Page:
    years = list(dict.fromkeys(year.info.year for year in series.years))

    def grouped(names: Mapping[Key, object], counts: Callable[[Summary], Iterable[tuple[Key, int]]]) -> list[Tally]:
        found: Counter[tuple[Key, int]] = Counter()
        for year in series.years:
            for key, count in counts(year):
                found[key, year.info.year] += count
        return [Tally(of, [found[key, year] for year in years]) for key, of in names.items()]

    continents = {key: area for key, area in series.areas.items() if area.level == "continent"}
    categories = {category: category for category in series.present_categories if not category.is_overlay}
    in_categories = series.entries_by_category
    by_event = grouped(series.events, lambda year: ((event.lower(), n) for event, n in year.census.events.items()))
    by_continent = grouped(continents, lambda year: ((area.key, n) for area, n in year.census.areas.items()))
    by_category = grouped(categories, lambda year: in_categories[year.info.id].items())
    totals = _summed(by_event, len(years))
    view = StatisticsPage(
        series=spelling,
        history=events_with_history(series, spelling),
        years=years,
        provisional=[year.info.year for year in series.years if year.info.provisional],
        totals=totals,
        events=Breakdown(by_event, _charted(by_event, totals)),
        continents=Breakdown(_largest_first(by_continent), _charted(_largest_first(by_continent), totals)),
        categories=Breakdown(by_category, _charted(_largest_first(by_category), totals)),
    )
    return Page(urls.of_series(spelling, "statistics"), "statistics.html", view)


def _largest_first(groups: list[Tally]) -> list[Tally]:
    return sorted(groups, key=lambda group: -sum(group.entries))


def _summed(groups: list[Tally], years: int) -> list[int]:
    return [sum(group.entries[year] for group in groups) for year in range(years)]


def _charted(groups: list[Tally], totals: list[int]) -> list[Tally]:
    shown = groups[:_COLOURS]
    rest = [total - part for total, part in zip(totals, _summed(shown, len(totals)), strict=True)]
    return [*shown, Tally(None, rest)] if any(rest) else shown
