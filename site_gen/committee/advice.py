"""Findings that only adjudication can bring out: dropped overlays, gaps in the rosters, tied plaques."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from site_gen.changes import Added
from site_gen.committee.likeness import Suggester
from site_gen.committee.standings_advice import advise_on_standings
from site_gen.findings import Findings, fix, settings_of
from site_gen.i18n.wording import english
from site_gen.judging import shares
from site_gen.judging.eligibility import contradicts_overlay, hours_needed
from site_gen.judging.residency import POSTAL_DOUBT_KM
from site_gen.model.contest import Basis, Contest, Entry, Plaque, Status, default_title
from site_gen.model.rules import Rules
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
from site_gen.names import name_key
from site_gen.render.machinery.context import ContestInfo

_OVERLAY_CELLS = {
    OverlayDrop.HOURS: "Fill in `overlay_score`",
    OverlayDrop.LICENSED: "Check `licensed`",
    OverlayDrop.AGE: "Check `age`",
}
_ANOTHER_WINNER = "Name another winner."
_CANNOT_WIN = {  # Each outcome's fault and remedy.
    Outcome.NOT_ENTERED: ("has no entry in {event}.", "Correct `winner`, or name the `event`."),
    Outcome.NO_AWARDS: ("cannot win awards in {event}.", "Name another winner, or correct the entry."),
    Outcome.ZERO_SCORE: ("has a score of zero, which wins nothing.", _ANOTHER_WINNER),
    Outcome.PAST_ROOKIE_WINNER: ("has won a Rookie plaque before.", _ANOTHER_WINNER),
    Outcome.HOLDS_ANOTHER: (
        "is already named for another plaque, and an entry wins only one.",
        "Remove one of the two.",
    ),
}
_TRUST_CLAIMS = fix("count the logs of every club that has no roster", ("overrides", "clubs_without_roster"), "trust")


def advise(judgement: Judgement, findings: Findings) -> None:
    rules = judgement.contest.rules
    suggester = Suggester(judgement.contest.clubs or ())
    wording = english({})
    for result in judgement.results:
        entry = result.entry
        if result.overlay_drop:
            why = wording.overlay_drop(result.overlay_drop, entry.overlay, rules)
            remedy = _OVERLAY_CELLS.get(result.overlay_drop, "Check the category")
            findings.warn(
                entry.source_of("overlay", "category", "hours", "licensed", "age"),
                "overlay",
                f"{entry.call}: {why}",
                f"{remedy}, or put - as the `overlay`.",
            )
        if result.status is Status.OK and entry.hours is None and (needed := hours_needed(entry, rules)):
            fault = f"hours is empty, so {entry.call} is taken to have the {needed:g} that an award needs."
            findings.warn(entry.source_of("hours"), "no-hours", fault, "Fill it in.")
        _check_statement(result, judgement.contest, findings)
        _check_score(entry, rules, findings)
        _check_claims(result, suggester, findings)
    for total in judgement.clubs:
        _check_addresses_on_trust(total, findings)
    for standings in judgement.standings:
        advise_on_standings(standings, judgement.contest, findings)
    for plaque in judgement.plaques:
        _check_plaque(plaque, judgement.contest.intact, findings)


def note_twins(contests: Sequence[ContestInfo], findings: Findings) -> None:
    """Notes contests that share a start or a title, since a copied folder keeps those of last year by mistake."""
    for earlier, later in combinations(contests, 2):
        source = settings_of(later.id)
        if earlier.series and (earlier.series, earlier.start) == (later.series, later.start):
            findings.note(
                source, "twins", f"It starts when {earlier.id} does, so they count as one year.", "Check its first day."
            )
        if earlier.title == later.title:
            findings.note(source, "twins", f"It has the same title as {earlier.id}.", "Put the year in its title.")


def note_unshared_events(contests: Sequence[ContestInfo], findings: Findings) -> None:
    """Records go by an event's id, so a year whose events are all new can set none."""
    earlier: defaultdict[str, dict[str, int]] = defaultdict(dict)  # The first year of each event of a series.
    for contest in (contest for contest in contests if contest.series):
        known = earlier[name_key(contest.series)]
        before = [event for event, year in known.items() if year < contest.year]
        if before and all(event.lower() not in known for event in contest.events):
            fact = f"No event of this year has the id of an earlier year's, such as {before[-1]}, so it sets no record."
            remedy = f"If they are the same events, give them the same ids in contest.toml: [events.{before[-1]}]."
            findings.note(settings_of(contest.id), "unshared-events", fact, remedy)
        for event in contest.events:
            known.setdefault(event.lower(), contest.year)


def _check_addresses_on_trust(total: ClubResult, findings: Findings) -> None:
    club = total.club
    for entry, verdict in total.logs:
        if entry.residence is None or verdict.operators:
            continue
        if club.centre is None:
            fault = f'"{club.name}" has no centre, so addresses cannot be checked.'
            findings.warn(club.source, "no-centre", fault, "Give `postal_code` or `grid`.")
        elif entry.residence.country != club.country:
            fault = (
                f'{entry.call} counts for "{club.name}" without a check of its home. '
                "Its address is abroad, and its position is not known."
            )
            remedy = "Give `home_postal_code` in the results, or that country's codes as `postal_file` in site.toml."
            findings.warn(entry.residence.source, "address", fault, remedy)


def _check_statement(result: Result, contest: Contest, findings: Findings) -> None:
    entry, statement = result.entry, result.entry.statement
    if not (statement and result.overlay) or entry.licensed or entry.age is not None:
        return
    if contradicts_overlay(statement, entry, contest.events[entry.event], contest.rules):
        cell = "licensed" if entry.overlay == "ROOKIE" else "age"
        fault = (
            f'{entry.call} is in the {entry.overlay} overlay, but the soapbox says "{statement.words}". '
            "The entry stays in the overlay for now."
        )
        remedy = f"In the results, fill in `{cell}`, or put - as the `overlay`."
        findings.warn(statement.source, "soapbox", fault, remedy)


def _check_score(entry: Entry, rules: Rules, findings: Findings) -> None:
    counts = {name: count for name, count in entry.figures.items() if isinstance(count, int)}
    if rules.check_scores and entry.score is not None and {"points", *rules.multipliers} <= counts.keys():
        points, multipliers = counts["points"], sum(counts[name] for name in rules.multipliers)
        if points * multipliers != entry.score:
            fault = (
                f"score {entry.score} is not {points} points times {multipliers} multipliers "
                f"({points * multipliers}). The score is used as it is written."
            )
            findings.warn(
                entry.source_of("score", "points", *rules.multipliers), "score-product", fault, "Check the row."
            )


def _check_claims(result: Result, suggester: Suggester, findings: Findings) -> None:
    entry = result.entry
    if result.claims and entry.multi_op and (total := shares.stated_total(entry.claims)) > 1:
        fault = f"{entry.call}'s club shares add up to {total}, so they were reduced to 100% in total."
        findings.warn(entry.source_of("club"), "over-claimed", fault, "Check them.")
    for verdict in result.claims:
        _check_reason(entry, verdict, suggester, findings)
        for check in verdict.operators:
            _check_edge(entry, check, verdict.claim.name, findings)
            # A team can count and still lose a share to a gap in the roster.
            loses_a_share = verdict.reason is not check.reason and verdict.share < verdict.claimed
            if check.reason is ClaimReason.NO_HOME and loses_a_share:
                _warn_of_no_home(entry, verdict, findings)


def _check_edge(entry: Entry, check: OperatorCheck, club: str, findings: Findings) -> None:
    residence = check.residence
    if residence and residence.home and check.home and check.home.doubtful and not check.in_entity:
        if residence.home.basis is Basis.POSTAL_CODE:
            fault = (
                f"{check.call}'s postal code is within {POSTAL_DOUBT_KM} km of the edge of the area of {club}, and its "
                "centre decided."
            )
            remedy = "Give a six-character `grid`, or `lat` and `lon`, on the club's roster."
        else:
            fault, remedy = _across_the_edge(check.call, club), "Give `lat` and `lon`."
        findings.warn(residence.source, "edge", fault, remedy)
    if check.station and check.station.doubtful:
        findings.warn(entry.source_of("grid"), "edge", _across_the_edge(entry.call, club), "Give a longer locator.")


def _across_the_edge(call: str, club: str) -> str:
    return f"{call}'s square lies on both sides of the edge of the area of {club}, and its middle decided."


def _check_reason(entry: Entry, verdict: ClaimVerdict, suggester: Suggester, findings: Findings) -> None:
    """Warns of a claim that does not count for a reason that the committee can mend."""
    name, kind = verdict.claim.name, verdict.reason
    match verdict.reason:
        case ClaimReason.UNKNOWN_CLUB:
            fault = f'club "{name}" is not in the register, so {entry.call} does not count for it.'
            fixes = [
                fix(f'read "{name}" as "{club.name}"', ("club_aliases", club.name), Added((name,)))
                for club in suggester.nearest(name)
            ]
            remedy = "Add it if it is a new club." if fixes else "Add it if it is a club."
            findings.warn(entry.source_of("club"), kind, fault, remedy, *fixes)
        case ClaimReason.NATIONAL if verdict.claim.doubtful:
            fault = f'club "{name}" is taken as a national society, although {entry.call} is in another country.'
            findings.warn(entry.source_of("club"), kind, fault, "If it means a local club, add it as an alias.")
        case ClaimReason.SEVERAL_CLUBS:
            fault = f"{entry.call} is a single operator who names several clubs, so the log counts for none."
            findings.warn(entry.source_of("club"), kind, fault, "Keep one.")
        case ClaimReason.NO_ROSTER:
            fault = f'club "{name}" has no members on file, so {entry.call} does not count for it.'
            findings.warn(entry.source_of("club"), kind, fault, "Add its roster.", _TRUST_CLAIMS)
        case ClaimReason.NO_OPERATORS:
            what = "lists no operators" if entry.multi_op else "is a single operator but lists several"
            fault = f'{entry.call} {what}, so the log does not count for "{name}".'
            findings.warn(entry.source_of("operators"), kind, fault, "Correct `operators`.")
        case ClaimReason.NO_HOME:
            _warn_of_no_home(entry, verdict, findings)


def _warn_of_no_home(entry: Entry, verdict: ClaimVerdict, findings: Findings) -> None:
    members = [check.member for check in verdict.operators if check.reason is ClaimReason.NO_HOME and check.member]
    club = members[0].club
    lacking = [f"the centre of the club ({club.source})"] if club.centre is None else []
    lacking += [
        f"the home of {member.calls[0]} ({member.source})" for member in members if member.residence.home is None
    ]
    fault = f'{entry.call} loses points for "{club.name}", because a distance cannot be measured.'
    remedy = f"Give `postal_code`, `grid`, or `lat` and `lon`, for {' and '.join(lacking)}."
    findings.warn(entry.source, ClaimReason.NO_HOME, fault, remedy)


def _check_plaque(result: PlaqueResult, intact: bool, findings: Findings) -> None:
    plaque = result.plaque
    title, event = default_title(plaque.title), plaque.standings or "+".join(plaque.events)
    if plaque.winner and result.steps and not result.winners:
        outcome = result.steps[0].outcome
        if intact or outcome is Outcome.HOLDS_ANOTHER:  # Otherwise the cause may be an error already reported.
            fault, remedy = _why_cannot_win(plaque, outcome, event)
            findings.error(plaque.source, "winner", f'winner "{plaque.winner}" {fault}', remedy)
    elif len(result.winners) > 1:
        names = " and ".join(winner.name for winner in result.winners)
        fault = f'{names} tie for "{title}" {f"in {event} " if event else ""}and all win.'
        findings.warn(plaque.source, "tie", fault, "Name a `winner` to decide it.")
    if result.unmeasured:
        needed = " or ".join(filter(None, (plaque.by and plaque.by.column, "qsos" if plaque.min_qsos else "")))
        calls = ", ".join(result.unmeasured[:5]) + (" and others" if result.unmeasured[5:] else "")
        fault = f'{calls} cannot compete for "{title}" in {event}, because {needed} is missing in the results.'
        findings.warn(plaque.source, "unmeasured", fault, "Fill that in.")


def _why_cannot_win(plaque: Plaque, outcome: Outcome, event: str) -> tuple[str, str]:
    """Returns the fault and the remedy for a named winner who does not get the plaque."""
    if plaque.category.club_class and outcome is Outcome.NOT_ENTERED:
        return "is not a listed club of this class and area.", _ANOTHER_WINNER
    if plaque.standings and outcome is Outcome.NOT_ENTERED:
        return f"has no place in the standings {plaque.standings}.", _ANOTHER_WINNER
    fault, remedy = _CANNOT_WIN[outcome]
    return fault.format(event=event), remedy
