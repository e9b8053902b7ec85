"""A contest's front page: the main winners, plaques and clubs, and then every category."""

from typing import NamedTuple

from site_gen.model.contest import Category
from site_gen.model.history import Winner
from site_gen.model.levels import WORLD, Area
from site_gen.model.verdicts import Judgement
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.jobs import Page
from site_gen.render.pages.clubs import ClubRow, ListedClub, by_class
from site_gen.render.pages.contest import EventPage, countries_in
from site_gen.render.pages.plaques import PlaqueView, plaque_view
from site_gen.render.pages.standings import Leaders
from site_gen.render.pages.tables import ResultTables, by_category

_LARGEST_CATEGORIES, _MAIN_CATEGORIES = 4, 7
_FIRST_PLAQUES = 6
_TOP_CLUBS = 3


class CategorySummary(NamedTuple):
    category: Category
    link: str
    entries: int
    winners: list[Winner]


class EventOverview(NamedTuple):
    id: str
    continents: list[tuple[Area, int]]
    main: list[CategorySummary]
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
    events: list[EventOverview]
    plaques: list[tuple[tuple[str, ...], PlaqueView]]  # Each plaque, after the ids of its events.
    clubs: dict[str, list[ClubRow]]
    standings: list[Leaders]


def front_page(
    judgement: Judgement, events: list[EventOverview], clubs: list[ListedClub], leaders: list[Leaders]
) -> Page:
    contest = judgement.contest.id
    awarded = [(index, result) for index, result in enumerate(judgement.plaques) if result.winners]
    widest_first = sorted(awarded, key=lambda item: bool(item[1].plaque.area.codes))
    view = FrontPage(
        contest,
        turnout(judgement),
        events,
        [
            (result.plaque.events, plaque_view(index, result, judgement))
            for index, result in widest_first[:_FIRST_PLAQUES]
        ],
        by_class(club for club in clubs if club.row.place and club.row.place <= _TOP_CLUBS),
        [one for one in leaders if one.rows],
    )
    return Page(urls.contest(contest), "contest.html", view)


def turnout(judgement: Judgement) -> Turnout:
    countries = len(countries_in(judgement))
    return Turnout(len(judgement.results), countries, len(judgement.listed_clubs), judgement.plaques_awarded)


def event_overview(event: EventResults, page: EventPage, tables: ResultTables) -> EventOverview:
    summaries = [
        CategorySummary(
            category,
            tables.section_link(WORLD, category),
            len(listings),
            [listing.as_winner for listing in listings if listing.places and listing.places[0].rank == 1],
        )
        for category, listings in by_category(event.listings).items()
    ]
    categories = [summary for summary in summaries if not summary.category.is_overlay]
    return EventOverview(
        page.event,
        sorted(((area, page.entries[area]) for area in page.continents), key=lambda item: -item[1]),
        _main(categories),
        categories,
        [summary for summary in summaries if summary.category.is_overlay],
    )


def _main(categories: list[CategorySummary]) -> list[CategorySummary]:
    """Chooses the largest all-band categories, and then those with the highest scores, which are usually the teams'."""
    won = [summary for summary in categories if summary.winners]
    by_size = sorted([one for one in won if one.category.band in ("", "ALL")] or won, key=lambda one: -one.entries)
    by_score = sorted(by_size[_LARGEST_CATEGORIES:], key=lambda one: -one.winners[0].score)
    chosen = [*by_size[:_LARGEST_CATEGORIES], *by_score][:_MAIN_CATEGORIES]
    return [summary for summary in won if summary in chosen]
