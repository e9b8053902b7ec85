"""Places in each area that an entry is in, and how ties are parted and numbered."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from site_gen.model.contest import OWN_PLACE, Category, Entry
from site_gen.model.formula import Points
from site_gen.model.levels import Area
from site_gen.model.rules import Rules
from site_gen.model.verdicts import Place

Merit = tuple[float | Points, ...]  # A score, and then the figures that part equal scores. Higher is better.
Ranked = TypeVar("Ranked", int, Points, Merit)


def ranks(merits: Iterable[Ranked], rules: Rules) -> dict[Ranked, int]:
    """Returns the rank of each merit, best first. Equal ones share it: 1, 2, 2, 4, or 1, 2, 2, 3 if ties are dense."""
    ranked: dict[Ranked, int] = {}
    for position, merit in enumerate(sorted(merits, reverse=True), 1):
        ranked.setdefault(merit, len(ranked) + 1 if rules.ties == "dense" else position)
    return ranked


def tie_breakers(entries: Sequence[Entry], rules: Rules, by_own_place: bool) -> Merit:
    """Returns the figures that part equal scores, for one entry or for several whose scores add up.

    A missing figure counts as worse than any other.
    """
    found = []
    for name in rules.tie_break:
        if name.removeprefix("-") == OWN_PLACE and not by_own_place:
            continue
        values = [entry.number(name.removeprefix("-")) for entry in entries]
        total = round(sum(filter(None, values)), 6)  # Rounded, so that sums of decimals can tie.
        found.append(-math.inf if None in values else -total if name.startswith("-") else total)
    return tuple(found)


def ranked_apart(tied: Iterable[tuple[Hashable, Sequence[Entry]]]) -> set[Hashable]:
    """Takes competitors with a key for their tie. Returns the ties that the file's own places cannot part.

    Places from two of the file's categories say nothing about each other.
    """
    fields = defaultdict(set)
    for key, entries in tied:
        if placed := [one for one in entries if one.own_place is not None]:
            fields[key].add(tuple((one.category, one.respelt_from, one.corrected.get("category")) for one in placed))
    return {key for key, found in fields.items() if len(found) > 1}


def assign_places(
    scored: Sequence[tuple[Entry, Category, int]], rules: Rules
) -> dict[tuple[Entry, Category], tuple[Place, ...]]:
    placed = (one for one in scored if one[0].own_place is not None)
    apart = ranked_apart(((entry.event, category, score), [entry]) for entry, category, score in placed)
    merits = {
        (entry, category): (
            score,
            *tie_breakers([entry], rules, not apart or (entry.event, category, score) not in apart),
        )
        for entry, category, score in scored
    }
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
    ladder = {best: Place(area, 1, len(field), lead=int(best[0]) - int(others[0][0]) if others else None)}
    for better, merit in pairwise(ranked):
        ladder[merit] = Place(area, ranked[merit], len(field), behind=(ranked[better], int(better[0]) - int(merit[0])))
    return ladder
