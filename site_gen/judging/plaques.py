"""Plaques: wider areas first, and whoever holds one is passed over for the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from functools import cache, partial
from typing import NamedTuple

from site_gen.judging.places import ranks
from site_gen.model.contest import Category, Plaque, PlaqueArea, PlaqueCategory
from site_gen.model.standings import ClubResult, Contender, Listing, Outcome, PlaqueResult, Result
from site_gen.names import name_key
from site_gen.radio.stations import Station


class _Candidate(NamedTuple):
    name: str
    score: int
    obstacle: Outcome | None = None
    as_rookie: bool = False


def allocation_step(plaque: Plaque) -> int:
    area = plaque.area
    if plaque.winner:
        return 0
    if area.call_areas or (area.cq_zones and len(area.countries) == 1):
        return 5
    if len(area.countries) == 1:
        return 4
    if area.cq_zones or area.countries:
        return 3
    return 2 if area.continents else 1


def allocate(
    plaques: Sequence[Plaque], results: Sequence[Result], clubs: Sequence[ClubResult], barred_rookies: Set[str]
) -> tuple[PlaqueResult, ...]:
    """The results, in the order of the committee's list."""
    fields = _Fields(results, barred_rookies)
    holders: defaultdict[str | None, dict[str, Plaque]] = defaultdict(dict)
    decided = {}
    for plaque in sorted(plaques, key=allocation_step):
        if plaque.category.club_class:
            decided[plaque] = _for_clubs(plaque, clubs)
            continue
        # Combined plaques cascade among themselves, and leave each event's own alone.
        held = holders[plaque.events[0] if len(plaque.events) == 1 else None]
        field = fields.of(plaque)
        steps = [_named(fields.named_in(plaque, field), field, held)] if plaque.winner else _cascade(field, held)
        decided[plaque] = PlaqueResult(plaque, len(field), tuple(steps))
        held.update((winner.name, plaque) for winner in decided[plaque].winners)
    return tuple(decided[plaque] for plaque in plaques)


def _cascade(field: list[_Candidate], held: dict[str, Plaque]) -> Iterator[Contender]:
    places = ranks(candidate.score for candidate in field)
    winning_score = 0
    for candidate in sorted(field, key=lambda c: (-c.score, c.name)):
        if candidate.score < winning_score:
            return
        step = _judged(candidate, places[candidate.score], held)
        if step.outcome is Outcome.WON:
            winning_score = step.score
        yield step


def _named(candidate: _Candidate, field: list[_Candidate], held: dict[str, Plaque]) -> Contender:
    in_field = any(rival.name == candidate.name for rival in field)
    return _judged(candidate, 1 + sum(rival.score > candidate.score for rival in field) if in_field else None, held)


def _judged(candidate: _Candidate, rank: int | None, held: dict[str, Plaque]) -> Contender:
    if candidate.obstacle:
        outcome = candidate.obstacle
    elif candidate.score == 0:
        outcome = Outcome.ZERO_SCORE
    else:
        outcome = Outcome.HOLDS_ANOTHER if candidate.name in held else Outcome.WON
    return Contender(candidate.name, candidate.score, rank, outcome, held.get(candidate.name), candidate.as_rookie)


def _for_clubs(plaque: Plaque, clubs: Sequence[ClubResult]) -> PlaqueResult:
    field = []
    named = _Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
    for result in clubs:
        club, country = result.club, result.club.country
        in_area = _covers(plaque.area, Station(country, country.continent, country.cq_zone))
        if result.place is not None and club.club_class == plaque.category.club_class and in_area:
            field.append(_Candidate(club.name, result.score))
            if name_key(plaque.winner) in map(name_key, (club.name, *club.aliases)):
                named = field[-1]
    return PlaqueResult(plaque, len(field), (_named(named, field, {}),) if plaque.winner else (*_cascade(field, {}),))


class _Fields:
    """Finds the entries that compete for a plaque."""

    def __init__(self, results: Sequence[Result], barred_rookies: Set[str]) -> None:
        self._barred_rookies = barred_rookies
        self._results = {(result.entry.event, result.entry.call): result for result in results}
        self._groups: defaultdict[tuple[str, Category, Category], list[Listing]] = defaultdict(list)
        for result in results:
            if result.main and result.status.has_place:
                for listing in result.listings:
                    self._groups[result.entry.event, result.main.category, listing.category].append(listing)

    def of(self, plaque: Plaque) -> list[_Candidate]:
        first, *others = (self._listings(plaque, event) for event in plaque.events)
        return [
            self._candidate([listing, *(other[call] for other in others)])
            for call, listing in first.items()
            if all(call in other for other in others)
        ]

    def named_in(self, plaque: Plaque, field: list[_Candidate]) -> _Candidate:
        """The committee's choice. It needs no place in the field, but must be able to win awards."""
        results = [self._results.get((event, plaque.winner)) for event in plaque.events]
        entered = [result for result in results if result]
        if len(entered) < len(results):
            return _Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
        if not all(result.may_win for result in entered):
            return _Candidate(plaque.winner, 0, Outcome.NO_AWARDS)
        outsider = _Candidate(plaque.winner, sum(result.entry.score or 0 for result in entered))
        return next((candidate for candidate in field if candidate.name == plaque.winner), outsider)

    def _listings(self, plaque: Plaque, event: str) -> dict[str, Listing]:
        covers = cache(partial(_covers, plaque.area))
        return {
            listing.entry.call: listing
            for (group_event, entered, listed), group in self._groups.items()
            if group_event == event and admits(plaque.category, entered, listed)
            for listing in group
            if covers(listing.entry.station)
        }

    def _candidate(self, listings: list[Listing]) -> _Candidate:
        entries = [listing.entry for listing in listings]
        as_rookie = any(listing.category.kind == "ROOKIE" for listing in listings)
        obstacle = None
        if not all(self._results[entry.event, entry.call].may_win for entry in entries):
            obstacle = Outcome.NO_AWARDS
        elif as_rookie and any(person in self._barred_rookies for entry in entries for person in entry.people):
            obstacle = Outcome.PAST_ROOKIE_WINNER
        return _Candidate(entries[0].call, sum(listing.score or 0 for listing in listings), obstacle, as_rookie)


def admits(wanted: PlaqueCategory, entered: Category, listed: Category) -> bool:
    """Whether a listing competes. `listed` is the entry's category, or its overlay's."""
    if wanted.codes or not wanted.text:
        return listed.code in wanted.codes
    if wanted.overlays:
        fits = listed.is_overlay and listed.kind in wanted.overlays
    else:
        fits = not listed.is_overlay and entered.band in (wanted.bands or ("ALL",))
    return (
        fits
        and (not wanted.kinds or entered.kind in wanted.kinds)
        and (not wanted.powers or entered.power in wanted.powers or listed.power in wanted.powers)
    )


def _covers(area: PlaqueArea, station: Station) -> bool:
    country = station.country.prefix if station.country else None
    return (
        country not in area.excepted_countries
        and station.continent not in area.excepted_continents
        and (not area.continents or station.continent in area.continents)
        and (not area.countries or country in area.countries)
        and (not area.cq_zones or station.cq_zone in area.cq_zones)
        and (not area.call_areas or station.call_area in area.call_areas)
    )
