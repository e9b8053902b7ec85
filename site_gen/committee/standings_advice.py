"""Findings that only the adding up of standings can bring out."""

from collections import defaultdict
from itertools import combinations

from site_gen.committee.explain_standings import lacking_columns, why_no_points
from site_gen.findings import Findings, fix, settings_of
from site_gen.model.contest import Contest, Entry, Standings
from site_gen.model.standings import NoPoints, StandingsResult

_REMEDIES = {
    NoPoints.DIVIDES_BY_ZERO: 'Say in the formula what such an entry gets, as in "… if entries > 1 else 100".',
    NoPoints.BELOW_ZERO: 'If such an entry gets 0, write the formula as "max(0, …)".',
    NoPoints.TOO_LARGE: "Check the formula.",
}
_FEW = 5  # If more entries of an event lack a figure or a club, the whole column is probably missing.


def advise_on_standings(result: StandingsResult, contest: Contest, findings: Findings) -> None:
    _check_points(result, findings)
    _check_twice_in_a_round(result, findings)
    if result.standings.of == "club":
        _check_rounds_without_claims(result.standings, contest, findings)
        _note_second_table(result.standings, contest, findings)


def _check_points(result: StandingsResult, findings: Findings) -> None:
    standings = result.standings
    lacking: defaultdict[tuple[str, str], list[Entry]] = defaultdict(list)
    for one in result.without_points:
        entry = one.entry
        for column in lacking_columns(one, standings):
            lacking[entry.event, column].append(entry)
        if one.no_points in _REMEDIES:
            fault = f"The formula of the standings {standings.id} fails for {entry.call} in {entry.event}: "
            findings.error(
                entry.source, "formula", f"{fault}{why_no_points(one, standings)}.", _REMEDIES[one.no_points]
            )
    for (event, column), entries in lacking.items():
        if len(entries) > _FEW:
            fault = (
                f"{len(entries):,} entries of {event} have no {column}, so they get 0 in the standings {standings.id}."
            )
            first = min(entries, key=lambda entry: entry.source.row or 0)
            findings.warn(first.source, "no-figure", fault, "Check that this column is read, and fill it in.")
            continue
        for entry in entries:
            fault = f"{entry.call} has no {column} in {event}, so it gets 0 in the standings {standings.id}."
            findings.warn(entry.source_of(column), "no-figure", fault, "Fill it in.")


def _check_twice_in_a_round(result: StandingsResult, findings: Findings) -> None:
    """A call and its portable form could together get more than the round's winner."""
    standings = result.standings
    if standings.of != "call" or standings.points == "score" or standings.best_entries:
        return
    for contributions in (some for row in result.rows for some in row.total.contributions.values() if len(some) > 1):
        for one, other in combinations((contribution.entry for contribution in contributions), 2):
            if one.call != other.call and (one.category, one.variant) == (other.category, other.variant):
                keys, count = ("standings", standings.id, "best_entries"), len(contributions)
                findings.warn(
                    other.source,
                    "twice-in-a-round",
                    f"{one.call} and {other.call} are one call in these standings, so it gets the points of both in "
                    f"{one.event}.",
                    "",
                    fix("count only the best entry of a call in each event", keys, 1),
                    fix(f"count up to {count} entries of a call in each event", keys, count),
                )


def _check_rounds_without_claims(standings: Standings, contest: Contest, findings: Findings) -> None:
    with_claims = contest.events_with_claims
    without: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in contest.entries:
        if with_claims and entry.event not in with_claims and entry.event in standings.events:
            without[entry.event].append(entry)
    for event, entries in without.items():
        if len(entries) > _FEW:
            fault = f"No entry of {event} names a club, so that round gives no points in the standings {standings.id}."
            remedy = "Check that the column of clubs is read. If the round has none, take it out of the standings."
            findings.warn(entries[0].source.at(None), "no-claims", fault, remedy)


def _note_second_table(standings: Standings, contest: Contest, findings: Findings) -> None:
    """Some contests want both tables, so this is no warning."""
    if contest.rules.rank_clubs_by_score:
        findings.note(
            settings_of(contest.id),
            "two-club-tables",
            f"Clubs compete in two tables, each with its own winner and certificates: the standings {standings.id}, "
            "and the club competition, which adds up their scores.",
            "",
            fix("let clubs compete only in standings", ("overrides", "rank_clubs_by_score"), False),
        )
