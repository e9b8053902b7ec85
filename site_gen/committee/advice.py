"""Findings that only adjudication can bring out: dropped overlays, gaps in the rosters, tied plaques."""

from collections.abc import Sequence
from itertools import combinations

from site_gen.committee.likeness import Suggester
from site_gen.findings import Findings, Source
from site_gen.i18n.wording import english
from site_gen.judging import shares
from site_gen.judging.eligibility import contradicts_overlay, hours_needed
from site_gen.judging.residency import POSTAL_DOUBT_KM
from site_gen.model.contest import Basis, Contest, Entry, Status, default_title
from site_gen.model.rules import Rules
from site_gen.model.standings import StandingsResult
from site_gen.model.verdicts import (
    ClaimReason,
    ClaimVerdict,
    ClubResult,
    Judgement,
    OperatorCheck,
    Outcome,
    OverlayDrop,
    PlaqueResult,
    Result,
)
from site_gen.render.machinery.context import ContestInfo

_OVERLAY_CELLS = {
    OverlayDrop.HOURS: "Fill in `overlay_score`",
    OverlayDrop.LICENSED: "Check `licensed`",
    OverlayDrop.AGE: "Check `age`",
}
_CANNOT_WIN = {
    Outcome.NOT_ENTERED: "has no entry in {event}. Correct `winner`, or name the `event`",
    Outcome.NO_AWARDS: "cannot win awards in {event}. Name another winner, or correct the entry",
    Outcome.ZERO_SCORE: "has a score of zero, which wins nothing. Name another winner",
    Outcome.PAST_ROOKIE_WINNER: "has won a Rookie plaque before. Name another winner",
    Outcome.HOLDS_ANOTHER: "is already named for another plaque, and an entry wins only one. Remove one of the two",
}


def advise(judgement: Judgement, findings: Findings) -> None:
    rules = judgement.contest.rules
    suggester = Suggester(judgement.contest.clubs or ())
    wording = english({})
    for result in judgement.results:
        entry = result.entry
        if result.overlay_drop:
            why = wording.overlay_drop(result.overlay_drop, entry.overlay, rules)
            remedy = _OVERLAY_CELLS.get(result.overlay_drop, "Check the category")
            findings.warn(entry.source, "overlay", f"{entry.call}: {why} {remedy}, or put - as the `overlay`.")
        if result.status is Status.OK and entry.hours is None and (needed := hours_needed(entry, rules)):
            message = (
                f"hours is empty, so {entry.call} is taken to have the {needed:g} that an award needs. Fill it in."
            )
            findings.warn(entry.source, "no-hours", message)
        _check_statement(result, judgement.contest, findings)
        _check_score(entry, rules, findings)
        _check_claims(result, suggester, findings)
    for total in judgement.clubs:
        _check_addresses_on_trust(total, findings)
    for standings in judgement.standings:
        _check_twice_in_a_round(standings, findings)
    for plaque in judgement.plaques:
        _check_plaque(plaque, judgement.contest.intact, findings)


def note_twins(contests: Sequence[ContestInfo], findings: Findings) -> None:
    """What a copied folder keeps of last year by mistake."""
    for earlier, later in combinations(contests, 2):
        source = Source(f"content/contests/{later.id}/contest.toml")
        if earlier.series and (earlier.series, earlier.start) == (later.series, later.start):
            findings.note(
                source, "twins", f"It starts when {earlier.id} does, so they count as one year.", "Check its first day."
            )
        if earlier.title == later.title:
            findings.note(source, "twins", f"It has the same title as {earlier.id}.", "Put the year in its title.")


def _check_twice_in_a_round(result: StandingsResult, findings: Findings) -> None:
    """A call and its portable form could together get more than the round's winner."""
    standings = result.standings
    if standings.of != "call" or standings.points == "score" or standings.best_entries:
        return
    for contributions in (some for row in result.rows for some in row.total.contributions.values() if len(some) > 1):
        for one, other in combinations((contribution.entry for contribution in contributions), 2):
            if one.call != other.call and (one.category, one.variant) == (other.category, other.variant):
                message = (
                    f"{one.call} and {other.call} are one call in these standings, so it gets the points of both in "
                    f"{one.event}. Under [standings.{standings.id}], write best_entries = 1 to count only the better "
                    f"one, or best_entries = {len(contributions)} if this is right."
                )
                findings.warn(other.source, "twice-in-a-round", message)


def _check_addresses_on_trust(total: ClubResult, findings: Findings) -> None:
    club = total.club
    for entry, verdict in total.logs:
        if entry.residence is None or verdict.operators:
            continue
        if club.centre is None:
            message = f'"{club.name}" has no centre, so addresses cannot be checked. Give `postal_code` or `grid`.'
            findings.warn(club.source, "no-centre", message)
        elif entry.residence.country != club.country:
            message = (
                f'{entry.call} counts for "{club.name}" without a check of its home. '
                "Its address is abroad, and its position is not known. "
                "Give `home_postal_code` in the results, or that country's codes as `postal_file` in site.toml."
            )
            findings.warn(entry.residence.source, "address", message)


def _check_statement(result: Result, contest: Contest, findings: Findings) -> None:
    entry, statement = result.entry, result.entry.statement
    if not (statement and result.overlay) or entry.licensed or entry.age is not None:
        return
    if contradicts_overlay(statement, entry, contest.events[entry.event], contest.rules):
        cell = "licensed" if entry.overlay == "ROOKIE" else "age"
        message = (
            f'{entry.call} is in the {entry.overlay} overlay, but the soapbox says "{statement.words}". '
            f"The entry stays in the overlay for now. In the results, fill in `{cell}`, or put - as the `overlay`."
        )
        findings.warn(statement.source, "soapbox", message)


def _check_score(entry: Entry, rules: Rules, findings: Findings) -> None:
    counts = {name: count for name, count in entry.figures.items() if isinstance(count, int)}
    if rules.check_scores and entry.score is not None and {"points", *rules.multipliers} <= counts.keys():
        points, multipliers = counts["points"], sum(counts[name] for name in rules.multipliers)
        if points * multipliers != entry.score:
            findings.warn(
                entry.source,
                "score-product",
                f"score {entry.score} is not {points} points times {multipliers} multipliers "
                f"({points * multipliers}). The score is used as it is written. Check the row.",
            )


def _check_claims(result: Result, suggester: Suggester, findings: Findings) -> None:
    entry = result.entry
    if result.claims and entry.multi_op and (total := shares.stated_total(entry.claims)) > 1:
        message = f"{entry.call}'s club shares add up to {total}, so they were reduced to 100% in total. Check them."
        findings.warn(entry.source, "over-claimed", message)
    for verdict in result.claims:
        if gap := _gap(entry, verdict, suggester):
            findings.warn(entry.source, verdict.reason, gap)
        for check in verdict.operators:
            _check_edge(entry, check, verdict.claim.name, findings)
            # A team can count and still lose a share to a gap in the roster.
            loses_a_share = verdict.reason is not check.reason and verdict.share < verdict.claimed
            if check.reason is ClaimReason.NO_HOME and loses_a_share:
                findings.warn(entry.source, check.reason, _no_home(entry, verdict))


def _check_edge(entry: Entry, check: OperatorCheck, club: str, findings: Findings) -> None:
    across = f"square lies on both sides of the edge of the area of {club}, and its middle decided."
    if check.residence and check.residence.home and check.home and check.home.doubtful and not check.in_entity:
        if check.residence.home.basis is Basis.POSTAL_CODE:
            message = (
                f"{check.call}'s postal code is within {POSTAL_DOUBT_KM} km of the edge of the area of {club}, and its "
                "centre decided. Give a six-character `grid`, or `lat` and `lon`, on the club's roster."
            )
        else:
            message = f"{check.call}'s {across} Give `lat` and `lon`."
        findings.warn(check.residence.source, "edge", message)
    if check.station and check.station.doubtful:
        findings.warn(entry.source, "edge", f"{entry.call}'s {across} Give a longer locator.")


def _gap(entry: Entry, verdict: ClaimVerdict, suggester: Suggester) -> str:
    name = verdict.claim.name
    match verdict.reason:
        case ClaimReason.UNKNOWN_CLUB:
            nearest = " or ".join(f'"{club.name}"' for club in suggester.nearest(name))
            as_alias = f"If it means {nearest}, add it as an alias (with | between aliases)."
            remedy = as_alias if nearest else "Add it if it is a club."
            return f'club "{name}" is not in the register, so {entry.call} does not count for it. {remedy}'
        case ClaimReason.NATIONAL if verdict.claim.doubtful:
            return (
                f'club "{name}" is taken as a national society, although {entry.call} is in another country. '
                "If it means a local club, add it as an alias."
            )
        case ClaimReason.SEVERAL_CLUBS:
            return f"{entry.call} is a single operator who names several clubs, so the log counts for none. Keep one."
        case ClaimReason.NO_ROSTER:
            return (
                f'club "{name}" has no members on file, so {entry.call} does not count for it. '
                'Add its roster, or set clubs_without_roster = "trust" under [overrides].'
            )
        case ClaimReason.NO_OPERATORS:
            fault = "lists no operators" if entry.multi_op else "is a single operator but lists several"
            return f'{entry.call} {fault}, so the log does not count for "{name}". Correct `operators`.'
        case ClaimReason.NO_HOME:
            return _no_home(entry, verdict)
    return ""


def _no_home(entry: Entry, verdict: ClaimVerdict) -> str:
    members = [check.member for check in verdict.operators if check.reason is ClaimReason.NO_HOME and check.member]
    club = members[0].club
    lacking = [f"the centre of the club ({club.source})"] if club.centre is None else []
    lacking += [
        f"the home of {member.calls[0]} ({member.source})" for member in members if member.residence.home is None
    ]
    return (
        f'{entry.call} loses points for "{club.name}", because a distance cannot be measured. '
        f"Give `postal_code`, `grid`, or `lat` and `lon`, for {' and '.join(lacking)}."
    )


def _check_plaque(result: PlaqueResult, intact: bool, findings: Findings) -> None:
    plaque = result.plaque
    title, event = default_title(plaque.title), plaque.standings or "+".join(plaque.events)
    if plaque.winner and result.steps and not result.winners:
        outcome = result.steps[0].outcome
        if plaque.category.club_class and outcome is Outcome.NOT_ENTERED:
            complaint = "is not a listed club of this class and area. Name another winner"
        elif plaque.standings and outcome is Outcome.NOT_ENTERED:
            complaint = f"has no place in the standings {plaque.standings}. Name another winner"
        else:
            complaint = _CANNOT_WIN[outcome].format(event=event)
        if intact or outcome is Outcome.HOLDS_ANOTHER:  # Otherwise the cause may be an error already reported.
            findings.error(plaque.source, "winner", f'winner "{plaque.winner}" {complaint}.')
    elif len(result.winners) > 1:
        names = " and ".join(winner.name for winner in result.winners)
        message = (
            f'{names} tie for "{title}" {f"in {event} " if event else ""}and all win. Name a `winner` to decide it.'
        )
        findings.warn(plaque.source, "tie", message)
    if result.unmeasured:
        needed = " or ".join(filter(None, (plaque.by and plaque.by.column, "qsos" if plaque.min_qsos else "")))
        calls = ", ".join(result.unmeasured[:5]) + (" and others" if result.unmeasured[5:] else "")
        message = (
            f'{calls} cannot compete for "{title}" in {event}, because {needed} is missing in the results. '
            "Fill that in."
        )
        findings.warn(plaque.source, "unmeasured", message)
