"""What a contest had, and how much of it: the finder's choices and the statistics' numbers."""

from collections import Counter
from typing import NamedTuple

from site_gen.model.contest import Category
from site_gen.model.levels import Area, Figure
from site_gen.model.standings import Standings


class Census(NamedTuple):
    """Without checklogs and disqualified entries."""

    events: dict[str, int]
    areas: dict[Area, int]
    categories: dict[Category, int]  # With the overlays'.
    figures: list[Figure]
    has_hours: bool


def census(standings: Standings) -> Census:
    entries = [result.entry for result in standings.results if result.main]
    areas: Counter[Area] = Counter()
    for alike, count in Counter(entry.areas for entry in entries).items():
        areas.update(dict.fromkeys(alike, count))
    given = {name for entry in entries for name in entry.figures}
    return Census(
        events=dict(Counter(entry.event for entry in entries)),
        areas=dict(areas),
        categories=dict(Counter(listing.category for result in standings.results for listing in result.listings)),
        figures=[figure for figure in standings.contest.shown_figures if figure.id in given],
        has_hours=any(entry.hours is not None for entry in entries),
    )
