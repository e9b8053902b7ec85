"""Places in each area that an entry is in."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from site_gen.model.contest import Category, Entry
from site_gen.model.levels import Area
from site_gen.model.verdicts import Place

Score = TypeVar("Score", int, float)


def ranks(scores: Iterable[Score]) -> dict[Score, int]:
    """The rank of each score, best first. Equal scores share one: 1, 2, 2, 4."""
    ranked: dict[Score, int] = {}
    for position, score in enumerate(sorted(scores, reverse=True), 1):
        ranked.setdefault(score, position)
    return ranked


def assign_places(scored: Sequence[tuple[Entry, Category, int]]) -> dict[tuple[Entry, Category], tuple[Place, ...]]:
    fields: defaultdict[tuple[str, Category, Area], list[int]] = defaultdict(list)
    for entry, category, score in scored:
        for area in entry.areas:
            fields[entry.event, category, area].append(score)
    ladders = {(event, category, area): _ladder(area, scores) for (event, category, area), scores in fields.items()}
    return {
        (entry, category): tuple(ladders[entry.event, category, area][score] for area in entry.areas)
        for entry, category, score in scored
    }


def _ladder(area: Area, scores: list[int]) -> dict[int, Place]:
    ranked = ranks(scores)
    best, *others = ranked
    ladder = {best: Place(area, 1, len(scores), lead=best - others[0] if others else None)}
    for better, score in zip(ranked, others, strict=False):
        ladder[score] = Place(area, ranked[score], len(scores), behind=(ranked[better], better - score))
    return ladder
