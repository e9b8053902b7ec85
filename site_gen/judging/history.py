"""Several years of a series: past Rookie winners and all-time records. Only earlier years affect later ones."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from site_gen.judging.contest import judge, under_all_calls
from site_gen.model.contest import Contest
from site_gen.model.levels import Area
from site_gen.model.standings import Archive, Listing, RecordHolder, RecordKey, Standings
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
    beaten: defaultdict[Listing, set[Area]] = defaultdict(set)
    first_years: dict[tuple[str, str, str], int] = {}
    for standings in _final_in_series(judged):
        year = standings.contest.year
        for key, winners in _winners(standings).items():
            first_year = first_years.setdefault((key.series, key.event, winners[0].area.level), year)
            record = (records[key][0].listing.score or 0) if key in records else 0
            score = winners[0].listing.score or 0
            if score == record:
                records[key] += tuple(winners)
            elif score > record:
                records[key] = tuple(winners)
                if year > first_year:
                    for winner in winners:
                        beaten[winner.listing].add(winner.area)
    widest_first = {
        listing: tuple(area for area in listing.entry.areas if area in areas) for listing, areas in beaten.items()
    }
    return Archive(tuple(judged), records, widest_first)


def _winners(standings: Standings) -> dict[RecordKey, list[RecordHolder]]:
    contest, series = standings.contest, name_key(standings.contest.series)
    with_records = {level.id for level in contest.levels if level.keeps_records}
    winners = defaultdict(list)
    for listing in (listing for result in standings.results for listing in result.listings if listing.score):
        for place in listing.places:
            if place.rank == 1 and place.area.level in with_records:
                key = RecordKey(series, listing.entry.event.lower(), place.area.key, listing.category.key)
                winners[key].append(RecordHolder(contest, listing, place.area))
    return winners
