"""Result tables for each area, cut into pages of at most 300 kB."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from markupsafe import escape

from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Contest, Entry, Status
from site_gen.model.levels import WORLD, Area, Figure, FigureValue
from site_gen.model.verdicts import Listing
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.jobs import Page

# Estimates in bytes, on the safe side. They leave room for the page around the rows.
_PAGE_BUDGET = 240_000
_ROW_WEIGHT = 380
_COUNTS_IN_A_ROW = 4  # A row's weight allows for so many figures.
_CELL_WEIGHT = 35
_SECTION_WEIGHT = 1_400
_CALL_WEIGHT = 110


class TableRow(NamedTuple):
    rank: int | None
    call: str
    score: int | None
    status: Status
    country: str | None
    counts: tuple[FigureValue | None, ...]
    hours: float | None
    who: str
    variant: str = ""


_Table = dict[Category | Status, list[TableRow]]  # The rows of one area, under their headings.


class TableSection(NamedTuple):
    heading: Category | Status  # A status heads a list of bare calls.
    anchor: str
    total: int
    continued: bool
    rows: list[TableRow]


class Contents(NamedTuple):
    heading: Category | Status
    link: str
    total: int


class TablePage(NamedTuple):
    contest: str
    event: str
    area: Area
    overlays: bool
    number: int
    page_count: int
    columns: tuple[Figure, ...]
    has_countries: bool
    has_hours: bool
    contents: list[Contents]
    sections: list[TableSection]

    @property
    def numbered_columns(self) -> list[tuple[int, Figure]]:
        """Projects that have a copy of an earlier table.html still use this."""
        return list(enumerate(self.columns))


def by_category(listings: Iterable[Listing]) -> dict[Category, list[Listing]]:
    """Groups listings by category, in the categories' order and best first. Ties stay in order of call."""
    groups = defaultdict(list)
    for listing in sorted(listings, key=_best_first):
        groups[listing.category].append(listing)
    return {category: groups[category] for category in sorted(groups, key=category_order)}


def _best_first(listing: Listing) -> tuple[int, float]:
    return 1 if listing.score is None else -listing.score, listing.places[0].rank if listing.places else math.inf


class ResultTables:
    def __init__(self, event: EventResults) -> None:
        self._contest, self._event = event.contest, event.event
        self._row_pages: dict[tuple[Area, bool, str, str], str] = {}
        self._section_links: dict[tuple[Area, Category | Status], str] = {}
        self.pages = list(self._pages(event))

    def row_link(self, listing: Listing, area: Area) -> str:
        entry, is_overlay = listing.entry, listing.category.is_overlay
        page = self._row_pages[area, is_overlay, entry.call, entry.variant]
        return f"{page}#{urls.row_anchor(entry.call, is_overlay, entry.variant)}"

    def section_link(self, area: Area, category: Category) -> str:
        return self._section_links[area, category]

    def _pages(self, event: EventResults) -> Iterator[Page]:
        entries = [listing.entry for listing in event.listings]
        columns = _columns(entries, self._contest)
        has_hours = any(entry.hours is not None for entry in entries)
        tables = _tables_by_area(event, columns)
        tables[WORLD, False].update(_lists_of_calls(event))
        for (area, overlays), table in tables.items():
            pages = _paginate(table)
            paths = [urls.table(self._contest.id, self._event, area, n, overlays) for n in range(1, len(pages) + 1)]
            contents = [one for path, page in zip(paths, pages, strict=True) for one in self._index(area, path, page)]
            has_countries = _needs_countries(area, table, self._contest)
            for number, (path, sections) in enumerate(zip(paths, pages, strict=True), 1):
                where = (self._contest.id, self._event, area, overlays, number, len(pages))
                yield Page(path, "table.html", TablePage(*where, columns, has_countries, has_hours, contents, sections))

    def _index(self, area: Area, path: str, sections: list[TableSection]) -> Iterator[Contents]:
        for section in sections:
            if isinstance(section.heading, Category):
                is_overlay = section.heading.is_overlay
                self._row_pages.update(((area, is_overlay, row.call, row.variant), path) for row in section.rows)
            if not section.continued:
                link = self._section_links[area, section.heading] = f"{path}#{section.anchor}"
                yield Contents(section.heading, link, section.total)


def _columns(entries: list[Entry], contest: Contest) -> tuple[Figure, ...]:
    given = {name for entry in entries for name in entry.figures}
    return tuple(figure for figure in contest.shown_figures if figure.in_tables and figure.id in given)


def _tables_by_area(event: EventResults, columns: tuple[Figure, ...]) -> dict[tuple[Area, bool], _Table]:
    """Returns each area's table. The world has a second one for its overlays, with True in its key.

    In smaller areas the overlays follow the categories in the same table.
    """
    tables: defaultdict[tuple[Area, bool], _Table] = defaultdict(dict, {(WORLD, False): {}})
    for category, listings in by_category(event.listings).items():
        for listing in listings:
            ranks = {place.area: place.rank for place in listing.places}
            row = _unranked_row(listing, columns)
            for area in listing.entry.areas:
                rows = tables[area, category.is_overlay and area == WORLD].setdefault(category, [])
                rows.append(row._replace(rank=ranks.get(area)))
    return tables


def _lists_of_calls(event: EventResults) -> Iterator[tuple[Status, list[TableRow]]]:
    for status in (Status.CHECKLOG, Status.DISQUALIFIED):
        if calls := dict.fromkeys(result.entry.call for result in event.results if result.status is status):
            yield status, [TableRow(None, call, None, status, None, (), None, "") for call in calls]


def _needs_countries(area: Area, table: _Table, contest: Contest) -> bool:
    is_wide = any(level.id == area.level and not level.is_local for level in contest.levels)
    return is_wide or len({row.country for row in chain(*table.values())}) > 1


def _unranked_row(listing: Listing, columns: tuple[Figure, ...]) -> TableRow:
    entry = listing.entry
    whole_log = listing.score == entry.score  # The counts do not belong to a Classic overlay's first 24 hours.
    return TableRow(
        None,
        entry.call,
        listing.score,
        listing.status,
        entry.station.country.prefix if entry.station.country else None,
        tuple(entry.figures.get(figure.id) if whole_log or figure.kind == "text" else None for figure in columns),
        entry.hours if whole_log else None,
        entry.name if entry.operators in ((), (entry.home_call,)) else " ".join(entry.operators),
        entry.variant,
    )


def _paginate(table: _Table) -> list[list[TableSection]]:
    """Cuts a table into pages, and keeps a category on one page where it fits on one."""
    budget = max(_PAGE_BUDGET - sum(_heading_weight(heading) for heading in table), _PAGE_BUDGET // 4)
    pages: list[list[TableSection]] = [[]]
    used = 0
    for heading, rows in table.items():
        weights = [_CALL_WEIGHT if isinstance(heading, Status) else _row_weight(row) for row in rows]
        if used and used + _SECTION_WEIGHT + sum(weights) > budget:
            pages.append([])
            used = 0
        section = TableSection(heading, _anchor(heading), len(rows), False, [])
        pages[-1].append(section)
        used += _SECTION_WEIGHT + _heading_weight(heading)
        for row, weight in zip(rows, weights, strict=True):
            if section.rows and used + weight > budget:
                section = section._replace(continued=True, rows=[])
                pages.append([section])
                used = _SECTION_WEIGHT
            section.rows.append(row)
            used += weight
    return pages


def _row_weight(row: TableRow) -> int:
    further = row.counts[_COUNTS_IN_A_ROW:]
    texts = [count for count in row.counts if isinstance(count, str)]
    return _ROW_WEIGHT + _CELL_WEIGHT * len(further) + _weight("".join([row.who, row.variant, *texts]))


def _weight(text: str) -> int:
    return len(escape(text).encode())


def _heading_weight(heading: Category | Status) -> int:
    names = (heading.code, *dict(heading.label).values()) if isinstance(heading, Category) else (heading,)
    return 200 + 2 * max(map(_weight, names))


def _anchor(heading: Category | Status) -> str:
    return f"list_{heading}" if isinstance(heading, Status) else urls.category_anchor(heading)
