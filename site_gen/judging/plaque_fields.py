"""Who competes for a plaque, and with what."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache, partial
from typing import NamedTuple

from site_gen.judging.places import Merit, ranked_apart, tie_breakers
from site_gen.model.contest import Category, Entry, Plaque, PlaqueArea
from site_gen.model.formula import Points
from site_gen.model.levels import CQ_ZONES, Area
from site_gen.model.rules import Rules
from site_gen.model.standings import StandingsResult, StandingsRow
from site_gen.model.verdicts import ClubResult, Listing, Outcome, Result
from site_gen.names import name_key


class Candidate(NamedTuple):
    name: str
    score: float | Points  # Or the figure that the plaque goes by.
    obstacle: Outcome | None = None
    as_rookie: bool = False
    variant: str = ""
    entries: tuple[Entry, ...] = ()
    tie_breakers: Merit = ()

    @property
    def merit(self) -> Merit:
        return self.score, *self.tie_breakers

    @property
    def holder(self) -> tuple[str, str]:
        return self.name, self.variant


class Field(NamedTuple):
    """Those who compete for one plaque."""

    candidates: Sequence[Candidate]
    named: Candidate | None = None  # The committee's choice. It need not be among the candidates.
    unmeasured: Sequence[Candidate] = ()  # They fit, but lack the figure or the count of contacts that would decide.


class Fields:
    """Finds the field of each plaque among a contest's entries, clubs and standings."""

    def __init__(
        self,
        results: Sequence[Result],
        clubs: Sequence[ClubResult],
        standings: Sequence[StandingsResult],
        rules: Rules,
        barred_rookies: Set[str],
    ) -> None:
        self._clubs, self._rules, self._barred_rookies = clubs, rules, barred_rookies
        self._standings = {result.standings.id: result for result in standings}
        self._results = {result.entry: result for result in results}
        self._groups: defaultdict[str, defaultdict[tuple[Category, Category], list[Listing]]]
        self._groups = defaultdict(lambda: defaultdict(list))  # By event, and then by entered and listed category.
        for result in results:
            if result.main and result.status.has_place:
                for listing in result.listings:
                    self._groups[result.entry.event][result.main.category, listing.category].append(listing)

    def of(self, plaque: Plaque) -> Field:
        if plaque.standings:
            return _of_standings(plaque, self._standings[plaque.standings])
        return self._of_clubs(plaque) if plaque.category.club_class else self._of_entries(plaque)

    def _of_clubs(self, plaque: Plaque) -> Field:
        candidates = []
        named = Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
        for result in self._clubs:
            club, country = result.club, result.club.country
            areas = (Area("continent", country.continent), Area("country", country.prefix)) if country else ()
            in_area = covers(plaque.area, areas, None)
            if result.place is not None and club.club_class == plaque.category.club_class and in_area:
                candidates.append(Candidate(club.name, result.score))
                if name_key(plaque.winner) in map(name_key, (club.name, *club.aliases)):
                    named = candidates[-1]
        return Field(candidates, named if plaque.winner else None)

    def _of_entries(self, plaque: Plaque) -> Field:
        candidates, unmeasured = [], []
        for listings in self._one_in_each_event(plaque):
            if all(_is_measured(one.entry, plaque) for one in listings):
                candidates.append(self._candidate(listings, plaque))
            else:
                unmeasured.append(self._candidate(listings, plaque))
        if self._rules.tie_break and not plaque.by:
            candidates = self._with_tie_breakers(candidates)
        return Field(candidates, self._named(plaque, candidates) if plaque.winner else None, unmeasured)

    def _with_tie_breakers(self, candidates: list[Candidate]) -> list[Candidate]:
        apart = ranked_apart((one.score, one.entries) for one in candidates)
        return [
            one._replace(tie_breakers=tie_breakers(one.entries, self._rules, one.score not in apart))
            for one in candidates
        ]

    def _one_in_each_event(self, plaque: Plaque) -> Iterator[list[Listing]]:
        """Yields each competitor's listings. Where events add up, a call brings its best entry of each."""
        first, *others = (self._listings(plaque, event) for event in plaque.events)
        if not others:
            yield from ([listing] for listing in first.values())
            return
        best = [
            {one.entry.call: one for one in sorted(listings.values(), key=self._worth)} for listings in (first, *others)
        ]
        yield from ([event[call] for event in best] for call in best[0] if all(call in event for event in best))

    def _worth(self, listing: Listing) -> tuple[bool, int]:
        return self._results[listing.entry].may_win, listing.score or 0

    def _named(self, plaque: Plaque, candidates: list[Candidate]) -> Candidate:
        """Returns the winner that the committee names, with an obstacle if that call is missing or cannot win awards.

        If the call has several entries, it takes the best that fits the plaque, or else the best of all.
        """
        if fitting := [
            one for one in candidates if one.name == plaque.winner and one.obstacle is not Outcome.NO_AWARDS
        ]:
            return max(fitting, key=lambda one: one.merit)
        own = [result for entry, result in self._results.items() if entry.call == plaque.winner]
        if not {result.entry.event for result in own}.issuperset(plaque.events):
            return Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
        able = sorted((result.main for result in own if result.main and result.may_win), key=self._worth)
        best = {listing.entry.event: listing for listing in able}
        if not best.keys() >= set(plaque.events):
            return Candidate(plaque.winner, 0, Outcome.NO_AWARDS)
        return self._candidate([best[event] for event in plaque.events], plaque)

    def _listings(self, plaque: Plaque, event: str) -> dict[Entry, Listing]:
        in_area = cache(partial(covers, plaque.area))
        return {
            listing.entry: listing
            for (entered, listed), group in self._groups[event].items()
            if plaque.category.admits(entered, listed)
            for listing in group
            if in_area(listing.entry.areas, listing.entry.station.cq_zone) and _qualifies(listing.entry, plaque)
        }

    def _candidate(self, listings: list[Listing], plaque: Plaque) -> Candidate:
        entries = tuple(listing.entry for listing in listings)
        as_rookie = any(listing.category.kind == "ROOKIE" for listing in listings)
        score = sum(listing.score or 0 for listing in listings)
        obstacle = None
        if not all(self._results[entry].may_win for entry in entries):
            obstacle = Outcome.NO_AWARDS
        elif as_rookie and any(person in self._barred_rookies for entry in entries for person in entry.people):
            obstacle = Outcome.PAST_ROOKIE_WINNER
        elif score == 0:
            obstacle = Outcome.ZERO_SCORE
        call, variant = entries[0].call, entries[0].variant
        if plaque.by:  # Rounded, so that sums of decimals can tie.
            figure = round(sum(entry.number(plaque.by.id) or 0 for entry in entries), 6)
            return Candidate(call, figure, obstacle, as_rookie, variant, entries)
        return Candidate(call, score, obstacle, as_rookie, variant, entries)


def _of_standings(plaque: Plaque, result: StandingsResult) -> Field:
    if result.provisional:
        return Field([])
    rows = {
        row: Candidate(
            row.name, row.total.points, None if row.total.may_win else Outcome.NO_AWARDS, variant=row.variant
        )
        for row in result.rows
        if row.place
    }
    candidates = [candidate for row, candidate in rows.items() if _row_fits(row, plaque)]
    if not plaque.winner:
        return Field(candidates)
    named = [candidate for row, candidate in rows.items() if _is_named(row, plaque.winner)]
    nobody = Candidate(plaque.winner, 0, Outcome.NOT_ENTERED)
    return Field(candidates, max(named, key=lambda one: (one in candidates, one.score), default=nobody))


def _row_fits(row: StandingsRow, plaque: Plaque) -> bool:
    latest, wanted = row.total.latest, plaque.category
    if wanted.any_entry or not wanted.text:
        fits = not latest.listener
    else:
        fits = row.category is not None and wanted.admits(row.category, row.category)
    return fits and covers(plaque.area, latest.areas, latest.station.cq_zone)


def _is_named(row: StandingsRow, winner: str) -> bool:
    club, area = row.total.competitor.club, row.total.competitor.area
    others = club.aliases if club else () if area else [entry.call for entry in row.total.entries]
    return name_key(winner) in map(name_key, (row.name, *others))


def _qualifies(entry: Entry, plaque: Plaque) -> bool:
    contacts = entry.number("qsos")
    return (
        (entry.expedition or not plaque.for_expeditions)
        and (contacts is None or contacts >= plaque.min_qsos)
        and not (entry.listener and plaque.category.any_entry)
    )


def _is_measured(entry: Entry, plaque: Plaque) -> bool:
    return (not plaque.by or plaque.by.id in entry.figures) and (not plaque.min_qsos or "qsos" in entry.figures)


def covers(wanted: PlaqueArea, areas: Iterable[Area], cq_zone: int | None) -> bool:
    codes = {area.level: area.code for area in areas} | {CQ_ZONES.id: str(cq_zone)}
    is_excepted = any(codes.get(area.level) == area.code for area in wanted.excepted)
    return not is_excepted and all(codes.get(level) in choices for level, choices in wanted.codes.items())
