"""Places in the world, a continent, a country and a call area."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from site_gen.model.contest import Category, Entry
from site_gen.model.standings import WORLD, Area, Place
from site_gen.radio.stations import Station


@cache
def areas_of(station: Station) -> tuple[Area, ...]:
    narrower = (
        Area("continent", station.continent or ""),
        Area("country", station.country.prefix if station.country else ""),
        Area("call_area", station.call_area or ""),
    )
    return (WORLD, *(area for area in narrower if area.code))


def ranks(scores: Iterable[int]) -> dict[int, int]:
    """The rank of each score, best first. Equal scores share one: 1, 2, 2, 4."""
    ranked: dict[int, int] = {}
    for position, score in enumerate(sorted(scores, reverse=True), 1):
        ranked.setdefault(score, position)
    return ranked


def assign_places(scored: Sequence[tuple[Entry, Category, int]]) -> dict[tuple[Entry, Category], tuple[Place, ...]]:
    fields: defaultdict[tuple[str, Category, Area], list[int]] = defaultdict(list)
    for entry, category, score in scored:
        for area in areas_of(entry.station):
            fields[entry.event, category, area].append(score)
    ladders = {key: _ladder(key[2], scores) for key, scores in fields.items()}
    return {
        (entry, category): tuple(ladders[entry.event, category, area][score] for area in areas_of(entry.station))
        for entry, category, score in scored
    }


def _ladder(area: Area, scores: list[int]) -> dict[int, Place]:
    ranked = ranks(scores)
    best, *others = ranked
    ladder = {best: Place(area, 1, len(scores), lead=best - others[0] if others else None)}
    for better, score in zip(ranked, others, strict=False):
        ladder[score] = Place(area, ranked[score], len(scores), behind=(ranked[better], better - score))
    return ladder
