"""A series' score finder: the form and its choices. assets/finder.js takes all its wording from this page."""

from typing import NamedTuple

from site_gen.judging.renaming import Heirs
from site_gen.model.contest import Category, Title
from site_gen.model.levels import OUR_LEVELS, WORLD, Area, Figure, Level
from site_gen.names import slug
from site_gen.render import urls
from site_gen.render.archive.clubs import ClubHistories
from site_gen.render.archive.history import SeriesEvent, events_with_history
from site_gen.render.archive.summary import Series
from site_gen.render.machinery.jobs import Page


class Scores(NamedTuple):
    """One event's file of scores, which the finder may load."""

    contest: str
    event: str
    year: int
    provisional: bool


class FinderPage(NamedTuple):
    series: str
    history: list[SeriesEvent]
    files: list[Scores]  # Newest first.
    years: list[int]
    rounds: list[str]  # Contests that share their year with another, and so go by their titles.
    events: dict[str, Title]
    categories: list[Category]
    overlays: list[Category]
    renamed: dict[str, Heirs]  # By contest.
    levels: list[tuple[Level, list[Area]]]
    clubs: dict[str, list[str]]  # Each club's newest name, with the slugs of all its names.
    figures: list[Figure]
    has_hours: bool
    has_non_competing: bool


def finder_page(series: Series, spelling: str) -> Page:
    contests = [year.info for year in series.years]
    categories = series.present_categories
    figures = {figure.id: figure for year in reversed(series.years) for figure in year.census.figures}
    view = FinderPage(
        series=spelling,
        history=events_with_history(series, spelling),
        files=[Scores(one.id, name, one.year, one.provisional) for one in contests for name in list(one.events)[::-1]],
        years=list(dict.fromkeys(contest.year for contest in contests)),
        rounds=[one.id for one in contests if sum(other.year == one.year for other in contests) > 1],
        events=series.events,
        categories=[category for category in categories if not category.is_overlay],
        overlays=[category for category in categories if category.is_overlay],
        renamed={contest: heirs for contest, heirs in series.heirs.items() if heirs},
        levels=_levels(series),
        clubs=_clubs(series),
        figures=list(figures.values()),
        has_hours=any(year.census.has_hours for year in series.years),
        has_non_competing=any(year.census.has_non_competing for year in series.years),
    )
    return Page(urls.of_series(spelling, "finder"), "finder.html", view)


def _levels(series: Series) -> list[tuple[Level, list[Area]]]:
    """Returns each level with its areas. The committee's own levels come first, as on a contest's pages."""
    by_level: dict[str, list[Area]] = {}
    for area in series.areas.values():
        if area != WORLD:
            by_level.setdefault(area.level, []).append(area)
    own = [(Level(name, "", 0, areas[0].label), areas) for name, areas in by_level.items() if areas[0].label]
    return own + [(level, by_level[level.id]) for level in OUR_LEVELS if level.id in by_level]


def _clubs(series: Series) -> dict[str, list[str]]:
    histories = ClubHistories()
    for year in reversed(series.years):
        histories.add(year.clubs)
    clubs: dict[str, list[str]] = {}
    known: set[str] = set()
    for club in (club for year in series.years for club in year.clubs):
        if slug(club.row.name) not in known:
            names = dict.fromkeys([club.row.name, *(row.name for row in histories.of(club))])
            clubs[club.row.name] = list(map(slug, names))
            known.update(clubs[club.row.name])
    return clubs
