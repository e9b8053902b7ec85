"""Standings: each entry's points, added up for calls, clubs or areas."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set

from site_gen.judging.places import ranks
from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Club, Contest, Standings
from site_gen.model.standings import Competitor, Contribution, StandingsResult, StandingsRow, Total
from site_gen.model.verdicts import ClubResult, Listing, Result


def add_up(
    standings: Standings, contest: Contest, results: Sequence[Result], clubs: Sequence[ClubResult]
) -> StandingsResult:
    """Works out the tables of one standings. The results must come in the order of the events."""
    listed = {total.club for total in clubs if total.place}
    taking_part = [(one, one.main) for one in results if one.main and _takes_part(one.main, standings)]
    best = {(main.entry.event, main.category): main.score or 0 for _, main in taking_part if main.places[0].rank == 1}
    found: defaultdict[Competitor, dict[str, list[Contribution]]] = defaultdict(dict)
    for result, main in taking_part:
        entry, world = result.entry, main.places[0]
        best_score = best.get((entry.event, main.category), 0)
        points = entry_points(standings, main.score or 0, best_score, world.rank, world.of)
        whole = Contribution(entry, world.rank, world.of, best_score, points, result.may_win)
        for competitor, contribution in _shared_out(whole, result, standings, listed):
            found[competitor].setdefault(entry.event, []).append(contribution)

    tables: defaultdict[Category | None, list[Total]] = defaultdict(list)
    for competitor, contributions in found.items():
        tables[competitor.category].append(_total(competitor, contributions, standings))
    provisional = standings.provisional or contest.provisional
    in_order = sorted(tables, key=lambda category: category_order(category) if category else ())
    rows = {category: tuple(_rows(tables[category], standings, contest, provisional)) for category in in_order}
    return StandingsResult(standings, provisional, rows)


def _takes_part(listing: Listing, standings: Standings) -> bool:
    return (
        bool(listing.places)
        and listing.entry.event in standings.events
        and (not standings.categories or listing.category.code in standings.categories)
        and (standings.by_category or not listing.entry.listener)
    )


def entry_points(standings: Standings, score: int, best_score: int, rank: int, field_size: int) -> int:
    match standings.points:
        case "score":
            return score
        case "share":
            return _rounded(standings.top * score, best_score) if best_score else 0
        case "place":
            return _rounded(standings.top * (field_size + 1 - rank), field_size)
        case by_place:
            return by_place[rank - 1] if rank <= len(by_place) else 0


def _rounded(numerator: int, denominator: int) -> int:
    """Halves go up. `round` would take them to the even number."""
    return (2 * numerator + denominator) // (2 * denominator)


def _shared_out(
    whole: Contribution, result: Result, standings: Standings, listed: Set[Club]
) -> Iterator[tuple[Competitor, Contribution]]:
    entry = result.entry
    if standings.level:
        areas = (area for area in entry.areas if area.level == standings.level.id)
        yield from ((Competitor(area.code, area=area), whole) for area in areas)
    elif standings.of == "club":
        for verdict in result.claims:
            if verdict.share and (club := verdict.claim.club) and club in listed:
                yield Competitor(club.name, club=club), whole._replace(share=verdict.share)
    else:
        yield Competitor(entry.home_call, entry.category if standings.by_category else None), whole


def _total(competitor: Competitor, contributions: dict[str, list[Contribution]], standings: Standings) -> Total:
    by_event = {}
    for event, some in contributions.items():
        some.sort(key=lambda one: (-one.points, not one.may_win))
        by_event[event] = sum(one.points for one in some[: standings.best_entries])
    counted = events_that_count(by_event, standings)
    dropped = tuple(event for event in by_event if event not in counted)
    able = [one.may_win for event in counted for one in contributions[event][: standings.best_entries]]
    # One barred member must not cost a whole club or country its award.
    may_win = all(able) if standings.of == "call" else any(able)
    return Total(competitor, sum(counted.values()), by_event, dropped, contributions, may_win)


def events_that_count(points: Mapping[str, int], standings: Standings) -> dict[str, int]:
    """Returns the best events. The sort keeps equal ones in their order, so the later one is dropped."""
    return dict(sorted(points.items(), key=lambda event: -event[1])[: standings.best_events])


def _rows(totals: list[Total], standings: Standings, contest: Contest, provisional: bool) -> Iterator[StandingsRow]:
    def has_place(total: Total) -> bool:
        return len(total.by_event) >= standings.min_events

    placed = [total.points for total in totals if has_place(total)]
    places = ranks(placed, contest.rules)
    for total in sorted(totals, key=lambda total: (not has_place(total), -total.points, total.competitor.name)):
        place = places[total.points] if has_place(total) else None
        is_high_enough = place is not None and (contest.rules.certificates == "all" or place == 1)
        yield StandingsRow(total, place, len(placed), certificate=is_high_enough and total.may_win and not provisional)
