"""Plaques: wider areas first, and whoever holds one is passed over for the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set

from site_gen.judging.places import ranks
from site_gen.judging.plaque_fields import Candidate, Field, Fields, covers
from site_gen.model.contest import Contest, Plaque
from site_gen.model.levels import CQ_ZONES, Area, Level
from site_gen.model.verdicts import ClubResult, Contender, Outcome, PlaqueResult, Result
from site_gen.names import name_key

_SEVERAL_COUNTRIES, _PART_OF_A_COUNTRY = 3, 5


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


def allocate(
    contest: Contest, results: Sequence[Result], clubs: Sequence[ClubResult], barred_rookies: Set[str]
) -> tuple[PlaqueResult, ...]:
    """The results, in the order of the committee's list."""
    fields = Fields(results, barred_rookies)
    holders: defaultdict[str | None, dict[str, Plaque]] = defaultdict(dict)
    decided = {}
    for plaque in sorted(contest.plaques, key=lambda plaque: allocation_step(plaque, contest.levels)):
        if plaque.category.club_class:
            decided[plaque] = _for_clubs(plaque, clubs)
            continue
        # Combined plaques cascade among themselves, and leave each event's own alone.
        cascade = plaque.events[0] if len(plaque.events) == 1 else None
        held = holders[cascade] if plaque.exclusive else {}
        decided[plaque] = _for_entries(plaque, fields, held)
        held.update((winner.name, plaque) for winner in decided[plaque].winners)
    return tuple(decided[plaque] for plaque in contest.plaques)


def _for_entries(plaque: Plaque, fields: Fields, held: dict[str, Plaque]) -> PlaqueResult:
    field = fields.of(plaque)
    rivals = field.candidates
    if plaque.winner:
        return PlaqueResult(plaque, len(rivals), (_named(fields.named_in(plaque, rivals), rivals, held),))
    steps = tuple(_cascade(rivals, held))
    return PlaqueResult(plaque, len(rivals), steps, tuple(_might_have_won(field, steps, held)))


def _might_have_won(field: Field, steps: Sequence[Contender], held: dict[str, Plaque]) -> Iterator[str]:
    winning_score = max((step.score for step in steps if step.outcome is Outcome.WON), default=0)
    for candidate in field.unmeasured:
        is_unknown = candidate.score == 0  # It is the figure itself that is missing.
        if not candidate.obstacle and candidate.name not in held and (is_unknown or candidate.score >= winning_score):
            yield candidate.name


def _cascade(field: list[Candidate], held: dict[str, Plaque]) -> Iterator[Contender]:
    places = ranks(candidate.score for candidate in field)
    winning_score: float = 0
    for candidate in sorted(field, key=lambda c: (-c.score, c.name)):
        if candidate.score < winning_score:
            return
        step = _judged(candidate, places[candidate.score], held)
        if step.outcome is Outcome.WON:
            winning_score = step.score
        yield step


def _named(candidate: Candidate, field: list[Candidate], held: dict[str, Plaque]) -> Contender:
    in_field = any(rival.name == candidate.name for rival in field)
    return _judged(candidate, 1 + sum(rival.score > candidate.score for rival in field) if in_field else None, held)


def _judged(candidate: Candidate, rank: int | None, held: dict[str, Plaque]) -> Contender:
    if candidate.obstacle:
        outcome = candidate.obstacle
    elif candidate.score == 0:
        outcome = Outcome.ZERO_SCORE
    else:
        outcome = Outcome.HOLDS_ANOTHER if candidate.name in held else Outcome.WON
    return Contender(candidate.name, candidate.score, rank, outcome, held.get(candidate.name), candidate.as_rookie)


def _for_clubs(plaque: Plaque, clubs: Sequence[ClubResult]) -> PlaqueResult:
    field = []
    named = Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
    for result in clubs:
        club, country = result.club, result.club.country
        areas = (Area("continent", country.continent), Area("country", country.prefix)) if country else ()
        in_area = covers(plaque.area, areas, None)
        if result.place is not None and club.club_class == plaque.category.club_class and in_area:
            field.append(Candidate(club.name, result.score))
            if name_key(plaque.winner) in map(name_key, (club.name, *club.aliases)):
                named = field[-1]
    return PlaqueResult(plaque, len(field), (_named(named, field, {}),) if plaque.winner else (*_cascade(field, {}),))
