"""A contest's plaques, and the map of their winners."""

from collections.abc import Iterator
from typing import NamedTuple

from site_gen.model.contest import Plaque, Title
from site_gen.model.formula import Points
from site_gen.model.levels import Area, Figure
from site_gen.model.verdicts import Contender, Judgement, PlaqueResult
from site_gen.radio.countries import Country
from site_gen.radio.geo import Point
from site_gen.render import urls
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.maps import Frame


class Named(NamedTuple):
    name: str
    link: str
    score: float | Points  # The score, or the figure that the plaque goes by.
    rank: int | None
    holds: Title | None
    home: Country | None
    area: Area | None  # It is set where areas compete, and not calls or clubs.


class PlaqueView(NamedTuple):
    anchor: str
    title: Title
    sponsor: str
    by_committee: bool
    field_size: int
    winners: list[Named]
    passed_over: list[Named]
    by: Figure | None
    min_qsos: int
    for_expeditions: bool
    exclusive: bool
    cascade: str


class WinningCountry(NamedTuple):
    point: Point
    winners: list[Named]  # A winner is listed once for each plaque.


class PlaquesPage(NamedTuple):
    contest: str
    groups: dict[tuple[str, ...], list[PlaqueView]]  # By events: each alone, then combined, then none for clubs.
    by_standings: dict[str, list[PlaqueView]]
    frame: Frame
    countries: dict[Area, WinningCountry]
    all_by_score: bool
    all_exclusive: bool
    has_cascades: bool


def plaque_pages(judgement: Judgement) -> Iterator[Page]:
    contest = judgement.contest
    if not contest.plaques:
        return
    groups: dict[tuple[str, ...], list[PlaqueView]] = {(event,): [] for event in contest.events}
    by_standings: dict[str, list[PlaqueView]] = {name: [] for name in contest.standings}
    countries: dict[Area, WinningCountry] = {}
    for index, result in sorted(enumerate(judgement.plaques), key=lambda item: not item[1].plaque.events):
        plaque, view = result.plaque, plaque_view(index, result, judgement)
        (by_standings[plaque.standings] if plaque.standings else groups.setdefault(plaque.events, [])).append(view)
        for winner in view.winners:
            if home := winner.home:
                country = countries.setdefault(Area("country", home.prefix), WinningCountry(home.centre[:2], []))
                country.winners.append(winner)
    page = PlaquesPage(
        contest.id,
        {events: views for events, views in groups.items() if views},
        {name: views for name, views in by_standings.items() if views},
        Frame(tuple(country.point for country in countries.values())),
        countries,
        all_by_score=not any(plaque.by for plaque in contest.plaques),
        all_exclusive=all(plaque.exclusive for plaque in contest.plaques),
        has_cascades=any(plaque.cascade for plaque in contest.plaques),
    )
    yield Page(urls.contest(contest.id, "plaques"), "plaques.html", page)


def _named(step: Contender, plaque: Plaque, judgement: Judgement) -> Named:
    contest, area = judgement.contest.id, None
    if plaque.standings:
        rows = next(one.rows for one in judgement.standings if one.standings.id == plaque.standings)
        row = next(row for row in rows if (row.name, row.variant) == (step.name, step.variant))
        link, home, area = (
            urls.of_competitor(contest, plaque.standings, row),
            row.total.country,
            row.total.competitor.area,
        )
    elif step.entries:
        link, home = urls.entry(step.name, contest, plaque.events[0], step.variant), step.entries[0].station.country
    else:
        link = urls.club(contest, step.name)
        home = next(total.club.country for total in judgement.clubs if total.club.name == step.name)
    return Named(step.name, link, step.score, step.rank, step.holds.title if step.holds else None, home, area)


def plaque_view(index: int, result: PlaqueResult, judgement: Judgement) -> PlaqueView:
    plaque = result.plaque
    return PlaqueView(
        urls.plaque_anchor(index),
        plaque.title,
        plaque.sponsor,
        bool(plaque.winner),
        result.field_size,
        [_named(step, plaque, judgement) for step in result.winners],
        [_named(step, plaque, judgement) for step in result.passed_over],
        plaque.by,
        plaque.min_qsos,
        plaque.for_expeditions,
        plaque.exclusive,
        plaque.cascade,
    )
