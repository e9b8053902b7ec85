"""A contest's plaques, and the map of their winners."""

from collections.abc import Iterator
from typing import NamedTuple

from site_gen.model.contest import Title
from site_gen.model.levels import Area, Figure
from site_gen.model.verdicts import Contender, Judgement, PlaqueResult
from site_gen.render import urls
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.maps import Frame, Point


class Named(NamedTuple):
    name: str
    link: str
    score: float  # Or the figure that the plaque goes by.
    rank: int | None
    holds: Title | None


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
    winners: list[Named]  # One for each plaque won.


class PlaquesPage(NamedTuple):
    contest: str
    groups: dict[tuple[str, ...], list[PlaqueView]]  # By events: each alone, then combined, then none for clubs.
    frame: Frame
    countries: dict[Area, WinningCountry]
    all_by_score: bool
    all_exclusive: bool
    has_cascades: bool


def plaque_pages(judgement: Judgement) -> Iterator[Page]:
    contest = judgement.contest
    if not contest.plaques:
        return
    homes = {r.entry.key: r.entry.station.country for r in judgement.results}
    homes |= {("", listed.club.name, ""): listed.club.country for listed in judgement.listed_clubs}
    groups: dict[tuple[str, ...], list[PlaqueView]] = {(event,): [] for event in contest.events}
    countries: dict[Area, WinningCountry] = {}
    for index, result in sorted(enumerate(judgement.plaques), key=lambda item: not item[1].plaque.events):
        view = plaque_view(index, result, contest.id)
        groups.setdefault(result.plaque.events, []).append(view)
        for step, winner in zip(result.winners, view.winners, strict=True):
            if home := homes[next(iter(result.plaque.events), ""), step.name, step.variant]:
                country = countries.setdefault(Area("country", home.prefix), WinningCountry(home.centre[:2], []))
                country.winners.append(winner)
    frame = Frame(tuple(country.point for country in countries.values()))
    page = PlaquesPage(
        contest.id,
        {events: views for events, views in groups.items() if views},
        frame,
        countries,
        all_by_score=not any(plaque.by for plaque in contest.plaques),
        all_exclusive=all(plaque.exclusive for plaque in contest.plaques),
        has_cascades=any(plaque.cascade for plaque in contest.plaques),
    )
    yield Page(urls.contest(contest.id, "plaques"), "plaques.html", page)


def plaque_view(index: int, result: PlaqueResult, contest: str) -> PlaqueView:
    plaque = result.plaque

    def named(step: Contender) -> Named:
        link = (
            urls.entry(step.name, contest, plaque.events[0], step.variant)
            if plaque.events
            else urls.club(contest, step.name)
        )
        return Named(step.name, link, step.score, step.rank, step.holds.title if step.holds else None)

    return PlaqueView(
        urls.plaque_anchor(index),
        plaque.title,
        plaque.sponsor,
        bool(plaque.winner),
        result.field_size,
        [named(step) for step in result.winners],
        [named(step) for step in result.passed_over],
        plaque.by,
        plaque.min_qsos,
        plaque.for_expeditions,
        plaque.exclusive,
        plaque.cascade,
    )
