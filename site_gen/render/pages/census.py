"""What a contest had, and how much of it: the finder's choices and the statistics' numbers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from site_gen.model.contest import Category, Contest, Status
from site_gen.model.levels import Area, Figure
from site_gen.render.event_results import EventResults


class Census(NamedTuple):
    """The counts of an event or a contest, without checklogs and disqualified entries."""

    events: dict[str, int]
    areas: dict[Area, int]
    categories: dict[Category, int]  # The overlays' categories are included.
    figures: list[Figure]
    has_hours: bool
    has_non_competing: bool


def census(event: EventResults) -> Census:
    entries = [result.entry for result in event.results if result.main]
    areas: Counter[Area] = Counter()
    for alike, count in Counter(entry.areas for entry in entries).items():
        areas.update(dict.fromkeys(alike, count))
    given = {name for entry in entries for name in entry.figures}
    return Census(
        events=dict(Counter(entry.event for entry in entries)),
        areas=dict(areas),
        categories=dict(Counter(listing.category for listing in event.listings)),
        figures=[figure for figure in event.contest.shown_figures if figure.id in given],
        has_hours=any(entry.hours is not None for entry in entries),
        has_non_competing=any(result.status is Status.NON_COMPETING for result in event.results),
    )


def summed(parts: Sequence[Census], contest: Contest) -> Census:
    return Census(
        events={event: count for part in parts for event, count in part.events.items()},
        areas=dict(sum((Counter(part.areas) for part in parts), Counter[Area]())),
        categories=dict(sum((Counter(part.categories) for part in parts), Counter[Category]())),
        figures=[figure for figure in contest.shown_figures if any(figure in part.figures for part in parts)],
        has_hours=any(part.has_hours for part in parts),
        has_non_competing=any(part.has_non_competing for part in parts),
    )
