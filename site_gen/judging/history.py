"""Several years of a series: past Rookie winners and all-time records. Only earlier years affect later ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from site_gen.judging.contest import judge
from site_gen.model import Contest
from site_gen.names import name_key
from site_gen.standings import Archive, Area, Listing, RecordKey, Standings


def judge_all(contests: Iterable[Contest]) -> Archive:
    judged: list[Standings] = []
    for contest in sorted(contests, key=lambda contest: (contest.start, contest.id)):
        earlier = (s for s in _final_in_series(judged) if _is_earlier_year(s.contest, contest))
        judged.append(judge(contest, {person for standings in earlier for person in _rookie_winners(standings)}))
    return _with_records(judged)


def _final_in_series(judged: Sequence[Standings]) -> Iterator[Standings]:
    return (standings for standings in judged if standings.contest.series and not standings.contest.provisional)


def _is_earlier_year(other: Contest, contest: Contest) -> bool:
    return other.year < contest.year and name_key(other.series) == name_key(contest.series)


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
    records: dict[RecordKey, tuple[tuple[Contest, Listing], ...]] = {}
    records_set: defaultdict[Listing, tuple[Area, ...]] = defaultdict(tuple)
    first_years: dict[tuple[str, str], int] = {}
    for standings in _final_in_series(judged):
        contest, series = standings.contest, name_key(standings.contest.series)
        for event in contest.events:
            is_first_year = first_years.setdefault((series, event.lower()), contest.year) == contest.year
            for key, winners in _winners(standings, series, event).items():
                record = (records[key][0][1].score or 0) if key in records else 0
                score = winners[0].score or 0
                holders = tuple((contest, winner) for winner in winners)
                if score == record:
                    records[key] += holders
                elif score > record:
                    records[key] = holders
                    for winner in () if is_first_year else winners:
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
