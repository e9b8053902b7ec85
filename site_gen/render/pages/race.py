"""The chart of a table's leaders: the total that each had after each event."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from site_gen.judging.standings import events_that_count
from site_gen.model.contest import Standings
from site_gen.model.formula import Points
from site_gen.model.levels import Area
from site_gen.model.standings import StandingsRow

_SIZE = 100  # The width and the height of the drawing, which the page stretches.


class Runner(NamedTuple):
    name: str
    area: Area | None
    points: Points
    line: str  # The points of an SVG polyline.


class Race(NamedTuple):
    best: Points
    runners: list[Runner]


def race(leaders: Sequence[StandingsRow], standings: Standings) -> Race | None:
    """Returns None if there are fewer than two leaders with points, or fewer than two events."""
    placed = [row for row in leaders if row.place and row.total.points]
    if len(placed) < 2 or len(standings.events) < 2:
        return None
    best, step = placed[0].total.points, _SIZE / (len(standings.events) - 1)
    runners = []
    for row in placed:
        heights = (_SIZE * (1 - float(total) / float(best)) for total in _running_totals(row, standings))
        line = " ".join(f"{index * step:.1f},{height:.1f}" for index, height in enumerate(heights))
        runners.append(Runner(row.name, row.total.competitor.area, row.total.points, line))
    return Race(best, runners)


def _running_totals(row: StandingsRow, standings: Standings) -> Iterator[Points]:
    so_far: dict[str, Points] = {}
    for event in standings.events:
        so_far[event] = row.total.by_event.get(event, 0)
        yield sum(events_that_count(so_far, standings).values())
