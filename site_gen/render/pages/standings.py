"""The pages of one standings, and the lines that other pages show of it."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from site_gen.model.contest import Category, Title
from site_gen.model.formula import Points
from site_gen.model.levels import Area
from site_gen.model.standings import StandingsResult, StandingsRow
from site_gen.model.verdicts import Judgement
from site_gen.render import urls
from site_gen.render.downloads.certificates import Download, IssuedCertificates
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.portions import portions
from site_gen.render.pages.race import Race, race

# Estimates in bytes. They leave room for long names within 300 kB.
_PAGE_BUDGET = 220_000
_ROW_WEIGHT = 170
_CELL_WEIGHT = 14
_SECTION_WEIGHT = 2_000
_HEADER_CELL_WEIGHT = 100  # This includes the event's points in the chart.
_LEADERS, _LARGEST_TABLES = 5, 8


class RowView(NamedTuple):
    anchor: str
    name: str
    area: Area | None
    link: str  # The address of the call's or club's page.
    country: str | None
    category: Category | None
    place: int | None
    points: Points
    by_event: dict[str, Points]
    dropped: tuple[str, ...]
    may_win: bool
    download: Download  # Only an area's certificate is offered here, since an area has no page of its own.


class StandingsSection(NamedTuple):
    category: Category | None
    total: int
    continued: bool
    race: Race | None
    rows: list[RowView]


class StandingsPage(NamedTuple):
    contest: str
    standings: str
    provisional: bool
    number: int
    page_count: int
    categories: list[Category]  # The categories that take part, if not all do.
    contents: list[tuple[Category, str, int]]  # Each table's category, link and rows.
    sections: list[StandingsSection]


class StandingsLine(NamedTuple):
    """A row of standings, as the page of its call or club shows it."""

    contest: str
    standings: str
    provisional: bool
    anchor: str
    link: str
    category: Category | None
    place: int | None
    of: int
    points: Points
    events: int
    download: Download
    plaques: list[tuple[Title, str]]  # Each plaque's title and anchor.


class Leaders(NamedTuple):
    standings: str
    provisional: bool
    rows: list[RowView]


class StandingsTables:
    def __init__(self, result: StandingsResult, judgement: Judgement, issued: IssuedCertificates) -> None:
        self._result, self._issued = result, issued
        self._contest, self._id = judgement.contest.id, result.standings.id
        self._plaques = judgement.plaques_from(self._id)
        self._sheets = portions(result.rows, self._weight, _PAGE_BUDGET) or [[]]
        self._paths = {row: self._path(number) for number, rows in enumerate(self._sheets, 1) for row in rows}

    def _path(self, number: int) -> str:
        return urls.standings(self._contest, self._id, number)

    def _weight(self, row: StandingsRow) -> int:
        events = len(self._result.standings.events)
        heading = _SECTION_WEIGHT + _HEADER_CELL_WEIGHT * events if self._is_first(row) else 0
        return heading + _ROW_WEIGHT + (_CELL_WEIGHT + self._result.standings.decimals) * events

    def _is_first(self, row: StandingsRow) -> bool:
        return row is self._result.tables[row.category][0]

    def pages(self) -> Iterator[Page]:
        result, categories = self._result, self._named_categories()
        contents = [
            (category, f"{self._paths[rows[0]]}#{urls.category_anchor(category)}", len(rows))
            for category, rows in result.tables.items()
            if category
        ]
        for number, rows in enumerate(self._sheets, 1):
            sections = [self._section(list(some)) for _, some in groupby(rows, key=lambda row: row.category)]
            where = (self._contest, self._id, result.provisional, number, len(self._sheets))
            yield Page(self._path(number), "standings.html", StandingsPage(*where, categories, contents, sections))

    def _named_categories(self) -> list[Category]:
        """Returns the categories to which the standings are limited, without those that have no entries."""
        codes = self._result.standings.categories
        if not codes:
            return []
        entries = (entry for row in self._result.rows for entry in row.total.entries)
        entered = {entry.category.code: entry.category for entry in entries if entry.category}
        return [entered[code] for code in codes if code in entered]

    def _section(self, rows: list[StandingsRow]) -> StandingsSection:
        table, is_start = self._result.tables[rows[0].category], self._is_first(rows[0])
        chart = race(table[:_LEADERS], self._result.standings) if is_start else None
        return StandingsSection(rows[0].category, len(table), not is_start, chart, list(map(self._view, rows)))

    def _view(self, row: StandingsRow) -> RowView:
        total, area = row.total, row.total.competitor.area
        return RowView(
            anchor=urls.standings_row(row),
            name=row.name,
            area=area,
            link="" if area else urls.of_competitor(self._contest, self._id, row),
            country=total.country.prefix if total.country and not area else None,
            category=row.category,
            place=row.place,
            points=total.points,
            by_event=total.by_event,
            dropped=total.dropped,
            may_win=total.may_win,
            download=self._download(row) if area else Download(),
        )

    def _download(self, row: StandingsRow) -> Download:
        return self._issued.download("", row.name, row.variant)

    def leaders(self) -> Leaders:
        """Returns the winners of the largest tables, or the first few rows if there is only one table."""
        tables = list(self._result.tables.values())
        largest = sorted(tables, key=len, reverse=True)[:_LARGEST_TABLES]
        last_place = 1 if len(tables) > 1 else _LEADERS
        leading = (
            [row for row in table[:_LEADERS] if row.place and row.place <= last_place]
            for table in tables
            if table in largest
        )
        return Leaders(self._id, self._result.provisional, [self._view(row) for rows in leading for row in rows])

    def lines(self) -> Iterator[tuple[str, StandingsLine]]:
        """Yields each row's line with its club's name, or once with each form of its call that entered."""
        for row in self._result.rows:
            if row.total.competitor.club:
                yield row.name, self._line(row)
            elif not row.total.competitor.area:
                yield from ((call, self._line(row)) for call in dict.fromkeys(one.call for one in row.total.entries))

    def _line(self, row: StandingsRow) -> StandingsLine:
        anchor, won = urls.standings_row(row), self._plaques.get((row.name, row.variant), ())
        return StandingsLine(
            contest=self._contest,
            standings=self._id,
            provisional=self._result.provisional,
            anchor=anchor,
            link=f"{self._paths[row]}#{anchor}",
            category=row.category,
            place=row.place,
            of=row.of,
            points=row.total.points,
            events=len(row.total.by_event),
            download=self._download(row),
            plaques=[(title, urls.plaque_anchor(index)) for index, title in won],
        )
