"""Who competes for a plaque, and with what."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from functools import cache, partial
from typing import NamedTuple

from site_gen.model.contest import Category, Entry, Plaque, PlaqueArea, PlaqueCategory
from site_gen.model.levels import CQ_ZONES, Area
from site_gen.model.verdicts import Listing, Outcome, Result


class Candidate(NamedTuple):
    name: str
    score: float  # Or the figure that the plaque goes by.
    obstacle: Outcome | None = None
    as_rookie: bool = False


class Field(NamedTuple):
    candidates: list[Candidate]
    unmeasured: list[Candidate]  # They fit, but lack the figure or the count of contacts that would decide.


class Fields:
    def __init__(self, results: Sequence[Result], barred_rookies: Set[str]) -> None:
        self._barred_rookies = barred_rookies
        self._results = {(result.entry.event, result.entry.call): result for result in results}
        self._groups: defaultdict[tuple[str, Category, Category], list[Listing]] = defaultdict(list)
        for result in results:
            if result.main and result.status.has_place:
                for listing in result.listings:
                    self._groups[result.entry.event, result.main.category, listing.category].append(listing)

    def of(self, plaque: Plaque) -> Field:
        first, *others = (self._listings(plaque, event) for event in plaque.events)
        field = Field([], [])
        for call, listing in first.items():
            if all(call in other for other in others):
                listings = [listing, *(other[call] for other in others)]
                is_measured = all(_is_measured(one.entry, plaque) for one in listings)
                group = field.candidates if is_measured else field.unmeasured
                group.append(self._candidate(listings, plaque))
        return field

    def named_in(self, plaque: Plaque, field: list[Candidate]) -> Candidate:
        """The committee's choice. It needs no place in the field, but must be able to win awards."""
        results = [self._results.get((event, plaque.winner)) for event in plaque.events]
        entered = [result for result in results if result]
        if len(entered) < len(results):
            return Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
        if not all(result.may_win for result in entered):
            return Candidate(plaque.winner, 0, Outcome.NO_AWARDS)
        outsider = self._candidate([result.main for result in entered if result.main], plaque)
        return next((candidate for candidate in field if candidate.name == plaque.winner), outsider)

    def _listings(self, plaque: Plaque, event: str) -> dict[str, Listing]:
        in_area = cache(partial(covers, plaque.area))
        return {
            listing.entry.call: listing
            for (group_event, entered, listed), group in self._groups.items()
            if group_event == event and admits(plaque.category, entered, listed)
            for listing in group
            if in_area(listing.entry.areas, listing.entry.station.cq_zone) and _qualifies(listing.entry, plaque)
        }

    def _candidate(self, listings: list[Listing], plaque: Plaque) -> Candidate:
        entries = [listing.entry for listing in listings]
        as_rookie = any(listing.category.kind == "ROOKIE" for listing in listings)
        score = sum(listing.score or 0 for listing in listings)
        obstacle = None
        if not all(self._results[entry.event, entry.call].may_win for entry in entries):
            obstacle = Outcome.NO_AWARDS
        elif as_rookie and any(person in self._barred_rookies for entry in entries for person in entry.people):
            obstacle = Outcome.PAST_ROOKIE_WINNER
        elif score == 0:
            obstacle = Outcome.ZERO_SCORE
        if plaque.by:  # Rounded, so that sums of decimals can tie.
            figure = round(sum(_number(entry, plaque.by.id) or 0 for entry in entries), 6)
            return Candidate(entries[0].call, figure, obstacle, as_rookie)
        return Candidate(entries[0].call, score, obstacle, as_rookie)


def _number(entry: Entry, figure: str) -> float | None:
    value = entry.figures.get(figure)
    return None if isinstance(value, str) else value


def _qualifies(entry: Entry, plaque: Plaque) -> bool:
    contacts = _number(entry, "qsos")
    return (
        (entry.expedition or not plaque.for_expeditions)
        and (contacts is None or contacts >= plaque.min_qsos)
        and not (entry.listener and plaque.category.any_entry)
    )


def _is_measured(entry: Entry, plaque: Plaque) -> bool:
    return (not plaque.by or plaque.by.id in entry.figures) and (not plaque.min_qsos or "qsos" in entry.figures)


def admits(wanted: PlaqueCategory, entered: Category, listed: Category) -> bool:
    """Whether a listing competes. `listed` is the entry's category, or its overlay's."""
    if wanted.any_entry:
        return not listed.is_overlay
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


def covers(wanted: PlaqueArea, areas: Iterable[Area], cq_zone: int | None) -> bool:
    codes = {area.level: area.code for area in areas} | {CQ_ZONES.id: str(cq_zone)}
    is_excepted = any(codes.get(area.level) == area.code for area in wanted.excepted)
    return not is_excepted and all(codes.get(level) in choices for level, choices in wanted.codes.items())
