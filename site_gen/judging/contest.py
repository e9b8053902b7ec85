"""One contest, from entries to verdicts."""

from collections.abc import Set
from typing import NamedTuple

from site_gen.judging import eligibility, plaques
from site_gen.judging.clubs import ClubCompetition
from site_gen.judging.places import assign_places
from site_gen.judging.plaque_fields import Fields
from site_gen.judging.standings import add_up
from site_gen.model.contest import Category, Contest, Entry, Status, under_all_calls
from site_gen.model.history import Past, RecordKey
from site_gen.model.levels import Area
from site_gen.model.verdicts import Judgement, Listing, OverlayDrop, Place, Result


class _Scored(NamedTuple):
    category: Category
    score: int | None


class _Admitted(NamedTuple):
    entry: Entry
    status: Status
    main: _Scored | None
    overlay: _Scored | None
    overlay_drop: OverlayDrop | None


def judge(contest: Contest, past: Past) -> Judgement:
    events = {event: position for position, event in enumerate(contest.events)}
    entries = sorted(contest.entries, key=lambda entry: (events[entry.event], entry.call, entry.variant))
    admitted = [_admit(entry, contest) for entry in entries if entry.status is not Status.WITHDRAWN]
    places = assign_places(
        [
            (one.entry, category, score)
            for one in admitted
            for category, score in filter(None, (one.main, one.overlay))
            if one.status.has_place and score is not None
        ],
        contest.rules,
    )
    competition = ClubCompetition(contest)
    results = tuple(_result(one, places, competition, contest, past) for one in admitted)
    clubs = competition.totals(results)
    standings = tuple(add_up(one, contest, results, clubs) for one in contest.standings.values())
    fields = Fields(results, clubs, standings, contest.rules, _barred_rookies(contest, set(past.rookie_winners)))
    return Judgement(contest, results, clubs, standings, plaques.allocate(contest, fields))


def _admit(entry: Entry, contest: Contest) -> _Admitted:
    event = contest.events[entry.event]
    status = eligibility.status_of(entry, event, contest.rules)
    main = _Scored(entry.category, entry.score) if entry.category else None
    overlay = eligibility.overlay_of(entry, event, contest.rules)
    if not isinstance(overlay, Category):
        return _Admitted(entry, status, main, overlay=None, overlay_drop=overlay)
    has_own_score = entry.score is not None and entry.overlay_score is not None
    scored = _Scored(overlay.titled(contest.category_titles), entry.overlay_score if has_own_score else entry.score)
    return _Admitted(entry, status, main, overlay=scored, overlay_drop=None)


def _result(
    admitted: _Admitted,
    all_places: dict[tuple[Entry, Category], tuple[Place, ...]],
    competition: ClubCompetition,
    contest: Contest,
    past: Past,
) -> Result:
    entry, status, rules = admitted.entry, admitted.status, contest.rules
    bar = eligibility.award_bar(entry, status, rules)
    awarded = status is Status.OK and bar is None and not contest.provisional

    def listing(scored: _Scored | None) -> Listing | None:
        if scored is None:
            return None
        places = all_places.get((entry, scored.category), ())
        certificate = awarded and eligibility.earns_certificate(places, contest)
        won = (place.area for place in places if place.rank == 1)
        records = tuple(area for area in won if _sets_record(entry.event, area, scored, contest, past))
        return Listing(entry, status, scored.category, scored.score, places, certificate, records)

    main = listing(admitted.main)
    thanked = status is Status.CHECKLOG and rules.certificates == "all" and not contest.provisional
    return Result(
        entry,
        status,
        bar,
        main,
        overlay=listing(admitted.overlay),
        overlay_drop=admitted.overlay_drop,
        certificate=main.certificate if main else thanked,
        claims=competition.verdicts(entry, status) if main and (status.has_place or status is Status.LATE) else (),
    )


def _sets_record(event: str, area: Area, scored: _Scored, contest: Contest, past: Past) -> bool:
    """Tells whether a first place beats the record. A series' first year sets no records, or every winner would."""
    key = RecordKey.of(event, area, scored.category)
    counts = (key.event, area.level) in past.contested and area.level in contest.levels_with_records
    return counts and not contest.provisional and (scored.score or 0) > past.records.get(key, 0)


def _barred_rookies(contest: Contest, earlier_winners: Set[str]) -> Set[str]:
    if contest.rules.repeat_rookie_plaques:
        return frozenset()
    return under_all_calls({*contest.previous_rookie_winners, *earlier_winners}, contest.members)
