"""The home page: the newest contest, then all of them by series and year."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from site_gen.model.project import Article
from site_gen.render import urls
from site_gen.render.archive.history import SeriesEvent, events_with_history
from site_gen.render.archive.summary import Series, Summary, by_series
from site_gen.render.machinery.jobs import Page
from site_gen.render.pages.front import Turnout


class SeriesCard(NamedTuple):
    name: str
    logs: dict[str, int]  # The number of logs in each contest, newest first.
    history: list[SeriesEvent]
    address: str  # The series' name as its first year spelt it, from which links are made.


class HomePage(NamedTuple):
    newest: str
    turnout: Turnout
    series: list[SeriesCard]
    introduction: Mapping[str, Article] | None


def home_page(summaries: Sequence[Summary], introduction: Mapping[str, Article] | None) -> Page:
    newest, cards = summaries[-1], list(map(_card, by_series(summaries)))
    return Page(urls.HOME, "home.html", HomePage(newest.info.id, newest.turnout, cards, introduction))


def _card(series: Series) -> SeriesCard:
    address = series.spellings[0] if series.name else ""
    history = events_with_history(series, address) if address else []
    return SeriesCard(series.name, {year.info.id: year.turnout.logs for year in series.years}, history, address)
