"""Places in each area that an entry is in, and how ties are parted and numbered."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from site_gen.model.contest import Category, Entry
from site_gen.model.levels import Area
from site_gen.model.rules import Rules
from site_gen.model.verdicts import Place

Merit = tuple[float, ...]  # A score, and then the figures that part equal scores. Higher is better.
Ranked = TypeVar("Ranked", int, Merit)


def ranks(merits: Iterable[Ranked], rules: Rules) -> dict[Ranked, int]:
    """Returns the rank of each merit, best first. Equal ones share it: 1, 2, 2, 4, or 1, 2, 2, 3 if ties are dense."""
    ranked: dict[Ranked, int] = {}
    for position, merit in enumerate(sorted(merits, reverse=True), 1):
        ranked.setdefault(merit, len(ranked) + 1 if rules.ties == "dense" else position)
    return ranked


def tie_breakers(entries: Sequence[Entry], rules: Rules) -> Merit:
    """Returns the figures that part equal scores, for one entry or for several whose scores add up.

    A missing figure counts as worse than any other.
    """
    found = []
    for name in rules.tie_break:
        values = [entry.number(name.removeprefix("-")) for entry in entries]
        total = round(sum(filter(None, values)), 6)  # Rounded, so that sums of decimals can tie.
        found.append(-math.inf if None in values else -total if name.startswith("-") else total)
    return tuple(found)


def assign_places(
    scored: Sequence[tuple[Entry, Category, int]], rules: Rules
) -> dict[tuple[Entry, Category], tuple[Place, ...]]:
    merits = {(entry, category): (score, *tie_breakers([entry], rules)) for entry, category, score in scored}
    fields: defaultdict[tuple[str, Category, Area], list[Merit]] = defaultdict(list)
    for (entry, category), merit in merits.items():
        for area in entry.areas:
            fields[entry.event, category, area].append(merit)
    ladders = {
        (event, category, area): _ladder(area, field, rules) for (event, category, area), field in fields.items()
    }
    return {
        (entry, category): tuple(ladders[entry.event, category, area][merit] for area in entry.areas)
        for (entry, category), merit in merits.items()
    }


def _ladder(area: Area, field: list[Merit], rules: Rules) -> dict[Merit, Place]:
    ranked = ranks(field, rules)
    best, *others = ranked
    ladder = {best: Place(area, 1, len(field), lead=int(best[0] - others[0][0]) if others else None)}
    for better, merit in pairwise(ranked):
        ladder[merit] = Place(area, ranked[merit], len(field), behind=(ranked[better], int(better[0] - merit[0])))
    return ladder
