"""Standings: each entry's points, added up for calls, clubs or areas."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from operator import attrgetter

from msgspec.structs import replace

from site_gen.judging.places import ranks
from site_gen.judging.points import PointsGiver
from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Club, Contest, Standings
from site_gen.model.formula import Points
from site_gen.model.standings import Competitor, Contribution, StandingsResult, StandingsRow, Total
from site_gen.model.verdicts import ClubResult, Listing, Result

_POINTS = attrgetter("points")
_WORTH = attrgetter("points", "may_win")  # Of two equal entries, one that can win awards counts first.


def add_up(
    standings: Standings, contest: Contest, results: Sequence[Result], clubs: Sequence[ClubResult]
) -> StandingsResult:
    """Works out the tables of one standings. The results must come in the order of the events."""
    listed, giver = {total.club for total in clubs if total.is_listed}, PointsGiver(standings)
    found: defaultdict[Competitor, dict[str, list[Contribution]]] = defaultdict(dict)
    without_points = []
    for result, whole in _entries_points(standings, results, giver):
        if whole.no_points:
            without_points.append(whole)
        for competitor, contribution in _shared_out(whole, result, standings, listed, giver):
            found[competitor].setdefault(whole.entry.event, []).append(contribution)

    tables: defaultdict[Category | None, list[Total]] = defaultdict(list)
    for competitor, contributions in found.items():
        tables[competitor.category].append(_total(competitor, contributions, standings))
    provisional = standings.provisional or contest.provisional
    in_order = sorted(tables, key=lambda category: category_order(category) if category else ())
    rows = {category: tuple(_rows(tables[category], standings, contest, provisional)) for category in in_order}
    return StandingsResult(standings, provisional, rows, tuple(without_points))


def _entries_points(
    standings: Standings, results: Sequence[Result], giver: PointsGiver
) -> Iterator[tuple[Result, Contribution]]:
    placed = [(result, result.main) for result in results if result.main and result.main.places]
    in_event = Counter(main.entry.event for _, main in placed)
    best = {(main.entry.event, main.category.code): main.score or 0 for _, main in placed if main.places[0].rank == 1}
    events = set(standings.events)
    for result, main in placed:
        entry, world = result.entry, main.places[0]
        if entry.event in events and _takes_part(main, standings):
            values = giver.values(entry, world, best[entry.event, main.category.code], in_event[entry.event])
            points, no_points = giver.points(values)
            yield result, Contribution(entry, world.rank, world.of, values, points, no_points, result.may_win, points)


def _takes_part(listing: Listing, standings: Standings) -> bool:
    is_in_category = not standings.categories or listing.category.code in standings.categories
    return is_in_category and (standings.by_category or not listing.entry.listener)


def _shared_out(
    whole: Contribution, result: Result, standings: Standings, listed: Set[Club], giver: PointsGiver
) -> Iterator[tuple[Competitor, Contribution]]:
    entry = result.entry
    if standings.level:
        for area in entry.areas:
            if area.level == standings.level.id:
                yield Competitor(area.code, area=area), whole
    elif standings.of == "club":
        for verdict in result.claims:
            if verdict.share and (club := verdict.claim.club) and club in listed:
                points = giver.share_of(whole.points, verdict.share)
                yield Competitor(club.name, club=club), replace(whole, points=points, share=verdict.share)
    else:
        yield Competitor(entry.home_call, entry.category if standings.by_category else None), whole


def _total(competitor: Competitor, contributions: dict[str, list[Contribution]], standings: Standings) -> Total:
    by_event: dict[str, Points] = {}
    for event, some in contributions.items():
        some.sort(key=_WORTH, reverse=True)
        by_event[event] = sum(map(_POINTS, some[: standings.best_entries]))
    counted = events_that_count(by_event, standings)
    dropped = tuple(event for event in by_event if event not in counted)
    able = [one.may_win for event in counted for one in contributions[event][: standings.best_entries]]
    # One barred member must not cost a whole club or country its award.
    may_win = all(able) if standings.of == "call" else any(able)
    return Total(competitor, sum(counted.values()), by_event, dropped, contributions, may_win)


def events_that_count(points: Mapping[str, Points], standings: Standings) -> dict[str, Points]:
    """Returns the best events. The sort keeps equal ones in their order, so the later one is dropped."""
    return dict(sorted(points.items(), key=lambda event: -event[1])[: standings.best_events])


def _rows(totals: list[Total], standings: Standings, contest: Contest, provisional: bool) -> Iterator[StandingsRow]:
    def has_place(total: Total) -> bool:
        return len(total.by_event) >= standings.min_events

    placed = [total.points for total in totals if has_place(total)]
    places = ranks(placed, contest.rules)
    for total in sorted(totals, key=lambda total: (not has_place(total), -total.points, total.competitor.name)):
        place = places[total.points] if has_place(total) else None
        is_high_enough = contest.rules.gives_certificate(place)
        yield StandingsRow(total, place, len(placed), certificate=is_high_enough and total.may_win and not provisional)
