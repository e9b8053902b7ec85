"""Several years of a series: past Rookie winners and all-time records. Only earlier years affect later ones."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from site_gen.judging.contest import judge, under_all_calls
from site_gen.model.contest import Contest
from site_gen.model.standings import Archive, Area, Listing, RecordHolder, RecordKey, Standings
from site_gen.names import name_key


def judge_all(contests: Sequence[Contest]) -> Archive:
    judged: list[Standings] = []
    for contest in sorted(contests, key=lambda contest: (contest.start, contest.id)):
        judged.append(judge(contest, set(_past_rookie_winners(contest, contests, judged))))
    return _with_records(judged)


def _final_in_series(judged: Sequence[Standings]) -> Iterator[Standings]:
    return (standings for standings in judged if standings.contest.series and not standings.contest.provisional)


def _past_rookie_winners(contest: Contest, contests: Sequence[Contest], judged: Sequence[Standings]) -> Iterator[str]:
    """Under every call that the rosters of their own year know them by."""
    for other in contests:
        if other.year <= contest.year and _same_series(other, contest):
            yield from under_all_calls(other.previous_rookie_winners, other)
    for standings in _final_in_series(judged):
        if standings.contest.year < contest.year and _same_series(standings.contest, contest):
            yield from under_all_calls(set(_rookie_winners(standings)), standings.contest)


def _same_series(other: Contest, contest: Contest) -> bool:
    return bool(contest.series) and name_key(other.series) == name_key(contest.series)


def _rookie_winners(standings: Standings) -> Iterator[str]:
    won = {
        (event, winner.name)
        for result in standings.plaques
        for winner in result.winners
        for event in result.plaque.events
        if winner.as_rookie or result.plaque.category.overlays == ("ROOKIE",)
    }
    for result in standings.results:
        if (result.entry.event, result.entry.call) in won:
            yield from result.entry.people


def _with_records(judged: Sequence[Standings]) -> Archive:
    records: dict[RecordKey, tuple[RecordHolder, ...]] = {}
    records_set: defaultdict[Listing, tuple[Area, ...]] = defaultdict(tuple)
    first_years: dict[tuple[str, str], int] = {}
    for standings in _final_in_series(judged):
        contest, series = standings.contest, name_key(standings.contest.series)
        for event in contest.events:
            is_first_year = first_years.setdefault((series, event.lower()), contest.year) == contest.year
            for key, winners in _winners(standings, series, event).items():
                record = (records[key][0].listing.score or 0) if key in records else 0
                score = winners[0].score or 0
                holders = tuple(RecordHolder(contest, winner) for winner in winners)
                if score == record:
                    records[key] += holders
                elif score > record:
                    records[key] = holders
                    if not is_first_year:
                        for winner in winners:
                            records_set[winner] += (key.area,)
    widest_first = {
        listing: tuple(place.area for place in listing.places if place.area in areas)
        for listing, areas in records_set.items()
    }
    return Archive(tuple(judged), records, widest_first)


def _winners(standings: Standings, series: str, event: str) -> dict[RecordKey, list[Listing]]:
    winners = defaultdict(list)
    for listing in standings.listings(event):
        for place in listing.places:
            if place.rank == 1 and listing.score and place.area.level != "call_area":
                winners[RecordKey(series, event.lower(), place.area, listing.category)].append(listing)
    return winners
