"""Plaques: wider areas first, and whoever holds one is passed over for the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from site_gen.judging.places import ranks
from site_gen.judging.plaque_fields import Candidate, Field, Fields
from site_gen.model.contest import Contest, Plaque
from site_gen.model.levels import CQ_ZONES, Level
from site_gen.model.rules import Rules
from site_gen.model.verdicts import Contender, Outcome, PlaqueResult
from site_gen.names import name_key

_SEVERAL_COUNTRIES, _PART_OF_A_COUNTRY = 3, 5
_Held = dict[tuple[str, str], Plaque]  # The plaques won so far, by each holder's name and variant.


def allocation_step(plaque: Plaque, levels: Sequence[Level]) -> int:
    if plaque.winner:
        return 0
    named = plaque.area.codes
    steps = {level.id: level.plaque_step for level in (*levels, CQ_ZONES) if level.id in named}
    if len(named.get("country", ())) > 1:
        steps["country"] = _SEVERAL_COUNTRIES
    elif "country" in named and CQ_ZONES.id in named:
        steps["country"] = _PART_OF_A_COUNTRY
    return max(steps.values(), default=1)


def allocate(contest: Contest, fields: Fields) -> tuple[PlaqueResult, ...]:
    """Decides the plaques step by step, and returns the results in the order of the committee's list."""
    holders: defaultdict[object, _Held] = defaultdict(dict)
    decided = {}
    for plaque in sorted(contest.plaques, key=lambda plaque: allocation_step(plaque, contest.levels)):
        held = holders[_cascade_of(plaque)]
        decided[plaque] = _decide(plaque, fields.of(plaque), held, contest.rules)
        held.update(((winner.name, winner.variant), plaque) for winner in decided[plaque].winners)
    return tuple(decided[plaque] for plaque in contest.plaques)


def _cascade_of(plaque: Plaque) -> object:
    """Returns a key that is equal for all plaques of which one entry can hold only one."""
    if not plaque.exclusive or (plaque.category.club_class and not plaque.cascade):
        return plaque
    # Combined plaques cascade among themselves, and leave each event's own alone.
    events = plaque.events if len(plaque.events) < 2 else "combined"
    return name_key(plaque.cascade), events, plaque.standings


def _decide(plaque: Plaque, field: Field, held: _Held, rules: Rules) -> PlaqueResult:
    places = ranks((candidate.merit for candidate in field.candidates), rules)
    if field.named:
        rank = places[field.named.merit] if field.named in field.candidates else None
        return PlaqueResult(plaque, len(field.candidates), (_judged(field.named, rank, held),))
    steps: list[Contender] = []
    winning_rank = None
    for candidate in sorted(field.candidates, key=lambda one: (places[one.merit], one.holder)):
        if winning_rank and places[candidate.merit] > winning_rank:
            break
        steps.append(_judged(candidate, places[candidate.merit], held))
        if steps[-1].outcome is Outcome.WON:
            winning_rank = steps[-1].rank
    return PlaqueResult(plaque, len(field.candidates), tuple(steps), tuple(_might_have_won(field, steps, held)))


def _might_have_won(field: Field, steps: Sequence[Contender], held: _Held) -> Iterator[str]:
    winning_score = max((step.score for step in steps if step.outcome is Outcome.WON), default=0)
    for candidate in field.unmeasured:
        is_unknown = candidate.score == 0  # It is the figure itself that is missing.
        if not candidate.obstacle and candidate.holder not in held and (is_unknown or candidate.score >= winning_score):
            yield candidate.name


def _judged(candidate: Candidate, rank: int | None, held: _Held) -> Contender:
    if candidate.obstacle:
        outcome = candidate.obstacle
    elif candidate.score == 0:
        outcome = Outcome.ZERO_SCORE
    else:
        outcome = Outcome.HOLDS_ANOTHER if candidate.holder in held else Outcome.WON
    return Contender(
        candidate.name,
        candidate.score,
        rank,
        outcome,
        holds=held.get(candidate.holder),
        as_rookie=candidate.as_rookie,
        variant=candidate.variant,
        entries=candidate.entries,
    )
