"""The home page: the newest contest, then all of them by series and year."""

from collections.abc import Mapping
from typing import NamedTuple

from site_gen.model.project import Article
from site_gen.model.standings import Archive
from site_gen.render import urls
from site_gen.render.jobs import Page
from site_gen.render.pages.contest import Turnout, turnout
from site_gen.render.pages.history import SeriesEvent, by_series, events_with_history


class Series(NamedTuple):
    name: str
    logs: dict[str, int]  # By contest, newest first.
    history: list[SeriesEvent]


class HomePage(NamedTuple):
    newest: str
    turnout: Turnout
    series: list[Series]
    introduction: Mapping[str, Article] | None


def home_page(archive: Archive, introduction: Mapping[str, Article] | None) -> Page:
    newest = archive.contests[-1]
    series = [
        Series(name, {s.contest.id: len(s.results) for s in contests}, events_with_history(name, contests))
        for name, contests in by_series(archive).items()
    ]
    return Page(urls.HOME, "home.html", HomePage(newest.contest.id, turnout(newest), series, introduction))
