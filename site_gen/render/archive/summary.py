"""A judged contest, reduced to what the pages that span contests need. It is public, and can be stored."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from site_gen.judging.renaming import Heirs, latest_codes, under_latest_names
from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Title
from site_gen.model.history import Legacy
from site_gen.model.levels import Area
from site_gen.names import slug
from site_gen.render.machinery.context import ContestInfo
from site_gen.render.pages.census import Census
from site_gen.render.pages.clubs import ListedClub
from site_gen.render.pages.front import EventOverview, Turnout
from site_gen.render.pages.standings import StandingsLine


class EventSummary(NamedTuple):
    certificates: int
    pages: list[str]  # The addresses of the event's pages.
    overview: EventOverview
    census: Census
    stations: list[tuple[str, str, tuple[str, ...]]]  # Each call, with its home call and its operators.
    calls: dict[str, bytes]  # Each call's `Appearances`, packed.
    json_entries: bytes


class Summary(NamedTuple):
    info: ContestInfo
    legacy: Legacy
    turnout: Turnout
    certificates: int
    pages: list[str]  # The addresses of the contest's pages, its events' included.
    census: Census
    clubs: list[ListedClub]
    standings_lines: dict[str, list[StandingsLine]]  # The rows of standings that each call's page shows.
    events: Sequence[EventSummary] = ()


class Series(NamedTuple):
    name: str  # As the newest year spells it. Empty for the contests that are in no series.
    years: list[Summary]  # Newest first.

    @property
    def spellings(self) -> list[str]:
        """Returns one spelling of the name for each address that a year has used, oldest first, so old links work."""
        return list({slug(one.info.series): one.info.series for one in reversed(self.years) if self.name}.values())

    @property
    def areas(self) -> dict[tuple[str, str], Area]:
        """Returns the areas of all years by their keys, each as its newest year names it."""
        return {area.key: area for one in reversed(self.years) for area in one.census.areas}

    @property
    def categories(self) -> dict[tuple[str, bool], Category]:
        return {category.key: category for one in reversed(self.years) for category in one.census.categories}

    @property
    def heirs(self) -> dict[str, Heirs]:
        """Returns what has become of each contest's renamed categories, by the contest's id."""
        editions = [year.legacy.edition for year in reversed(self.years)]
        return dict(zip((edition.contest for edition in editions), latest_codes(editions), strict=True))

    @property
    def entries_by_category(self) -> dict[str, Counter[Category]]:
        """Counts each contest's entries under today's categories.

        A category that was split keeps its name, since nobody knows in which part its entries would be.
        """
        known, heirs = self.categories, self.heirs
        counts: dict[str, Counter[Category]] = {year.info.id: Counter() for year in self.years}
        for year in self.years:
            for category, entries in year.census.categories.items():
                code, *others = heirs[year.info.id].get(category.code, (category.code,))
                key = (category.code if others else code, category.is_overlay)
                counts[year.info.id][known.get(key) or Category(code, is_overlay=category.is_overlay)] += entries
        return counts

    @property
    def present_categories(self) -> list[Category]:
        return sorted(dict.fromkeys(chain(*self.entries_by_category.values())), key=category_order)

    @property
    def legacies(self) -> list[Legacy]:
        """Returns each year's legacy, oldest first, with renamed categories under their latest names."""
        return under_latest_names(year.legacy for year in reversed(self.years))

    @property
    def events(self) -> dict[str, Title]:
        """Returns the titles of all years' events, by their ids in lower case."""
        events: dict[str, Title] = {}
        for event in (event for one in self.years for event in one.info.events.values()):
            events.setdefault(event.id.lower(), event.title)
        return events


def by_series(summaries: Sequence[Summary]) -> list[Series]:
    """Groups the contests into series. The series with the newest contest comes first."""
    groups = defaultdict(list)
    for summary in reversed(summaries):
        groups[summary.legacy.edition.series].append(summary)
    return [Series(years[0].info.series, years) for years in groups.values()]
