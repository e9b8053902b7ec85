"""The arithmetic behind standings, as lines of text."""

import re
from collections.abc import Iterator, Mapping

from site_gen.i18n.wording import Wording
from site_gen.model.contest import Standings
from site_gen.model.formula import Exact, Formula, as_decimal
from site_gen.model.standings import Contribution, NoPoints, StandingsResult, StandingsRow

_FAILURES: dict[NoPoints | None, str] = {
    NoPoints.DIVIDES_BY_ZERO: "divides by zero",
    NoPoints.BELOW_ZERO: "is below zero",
    NoPoints.TOO_LARGE: "has more than 15 digits",
}


def table_lines(result: StandingsResult, contest: str, t: Wording) -> Iterator[str]:
    yield f"Standings {result.standings.id} in {contest}"
    yield from _formula(result.standings)
    yield from (f"  {sentence}" for sentence in t.counting(result.standings))
    for category, rows in result.tables.items():
        yield from [f"  {category.code}:"] if category else []
        yield from (f"    {f'{row.place}.' if row.place else '-'} {row.name}: {_sum(row, t)}" for row in rows)


def row_lines(row: StandingsRow, result: StandingsResult, contest: str, t: Wording) -> Iterator[str]:
    standings, total = result.standings, row.total
    yield f"{row.name} in {contest}, standings {standings.id}" + (f", {row.category.code}" if row.category else "")
    yield from _formula(standings)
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


def _formula(standings: Standings) -> list[str]:
    return [f"  Formula: {standings.formula.text}"] if standings.points != "score" and standings.formula.text else []


def with_numbers(formula: Formula, values: Mapping[str, Exact]) -> str:
    """Writes the numbers as a formula has them, with no marks for thousands."""
    numbers = {name: f"{as_decimal(values[name]):f}" for name in formula.names}
    return re.sub(r"\b\w+\b(?! ?\()", lambda word: numbers.get(word[0], word[0]), formula.text)


def why_no_points(one: Contribution, standings: Standings) -> str:
    if one.no_points is NoPoints.LACKS_A_FIGURE:
        return f"it has no {' and no '.join(lacking_columns(one, standings))}"
    return f"{with_numbers(standings.formula, one.values)} {_FAILURES[one.no_points]}"


def lacking_columns(one: Contribution, standings: Standings) -> list[str]:
    return [figure.column for figure in standings.figures if figure.id not in one.entry.figures]


def _sum(row: StandingsRow, t: Wording) -> str:
    counted = [t.number(points) for event, points in row.total.by_event.items() if event not in row.total.dropped]
    return f"{' + '.join(counted)} = {t.number(row.total.points)}" if len(counted) > 1 else counted[0]


def _entry(one: Contribution, standings: Standings, t: Wording) -> str:
    entry, points = one.entry, t.number(one.entry_points)
    if one.no_points:
        arithmetic = f"{why_no_points(one, standings)}, so it gets {points}"
    elif standings.points == "score":
        arithmetic = f"score {t.number(entry.score)}"
    else:
        place = f"place {one.rank} of {one.field_size}"
        arithmetic = f"{': '.join(filter(None, (place, with_numbers(standings.formula, one.values))))} gives {points}"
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
