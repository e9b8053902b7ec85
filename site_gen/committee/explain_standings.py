"""The arithmetic behind standings, as lines of text."""

from collections.abc import Iterator

from site_gen.i18n.wording import Wording
from site_gen.model.contest import Standings
from site_gen.model.standings import Contribution, StandingsResult, StandingsRow


def table_lines(result: StandingsResult, contest: str, t: Wording) -> Iterator[str]:
    yield f"Standings {result.standings.id} in {contest}"
    yield from (f"  {sentence}" for sentence in t.counting(result.standings))
    for category, rows in result.tables.items():
        yield from [f"  {category.code}:"] if category else []
        yield from (f"    {f'{row.place}.' if row.place else '-'} {row.name}: {_sum(row, t)}" for row in rows)


def row_lines(row: StandingsRow, result: StandingsResult, contest: str, t: Wording) -> Iterator[str]:
    standings, total = result.standings, row.total
    yield f"{row.name} in {contest}, standings {standings.id}" + (f", {row.category.code}" if row.category else "")
    for event, contributions in total.contributions.items():
        yield f"  {event}: {t.number(total.by_event[event])}" + (", dropped" if event in total.dropped else "")
        for position, one in enumerate(contributions):
            is_left_out = standings.best_entries is not None and position >= standings.best_entries
            yield f"    {_entry(one, standings, t)}" + (f"; not among the best {standings.best_entries}" * is_left_out)
    yield f"  Total: {_sum(row, t)}."
    if row.place:
        yield f"  Place {row.place} of {row.of}. Certificate: {_certificate(row, result)}."
    else:
        yield f"  No place: that needs {standings.min_events} events, and it has {len(total.by_event)}."


def _sum(row: StandingsRow, t: Wording) -> str:
    counted = [t.number(points) for event, points in row.total.by_event.items() if event not in row.total.dropped]
    return f"{' + '.join(counted)} = {t.number(row.total.points)}" if len(counted) > 1 else counted[0]


def _entry(one: Contribution, standings: Standings, t: Wording) -> str:
    entry, points, top = one.entry, t.number(one.entry_points), t.number(standings.top)
    score, place = t.number(entry.score), f"place {one.rank} of {one.field_size}"
    match standings.points:
        case "score":
            arithmetic = f"score {score}"
        case "share" if one.best_score:
            arithmetic = f"{top} x {score} / {t.number(one.best_score)} (the best score) gives {points}"
        case "share":
            arithmetic = "the best score is 0, which gives 0"
        case "place":
            arithmetic = f"{place}: {top} x ({one.field_size} + 1 - {one.rank}) / {one.field_size} gives {points}"
        case _:
            arithmetic = f"{place} gives {points}"
    share = f"; {one.share} of that is {t.number(one.points)}" if one.share != 1 else ""
    bar = "" if one.may_win else "; it cannot win awards"
    return f"{entry.call} in {entry.category and entry.category.code}: {arithmetic}{share}{bar}"


def _certificate(row: StandingsRow, result: StandingsResult) -> str:
    if row.certificate:
        return "yes"
    if not row.total.may_win:
        which = (
            "an entry that counts in it cannot" if result.standings.of == "call" else "no entry that counts in it can"
        )
        return f"no, {which} win awards"
    return "no, the standings are provisional" if result.provisional else "no, only the first gets one"
