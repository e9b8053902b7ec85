"""The committee's private report, as one HTML file."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from site_gen.committee.explain import describe_check
from site_gen.committee.explain_corrections import describe_change, describe_effect
from site_gen.findings import Findings
from site_gen.i18n.wording import Wording
from site_gen.model.contest import Entry
from site_gen.model.verdicts import Archive, ClaimVerdict, ClubResult, Judgement, Listing, OperatorCheck, Result
from site_gen.publish.private_files import REPORT_MARK

NEAR_EDGE_KM = 10


class ClubCheck(NamedTuple):
    club: str
    check: OperatorCheck


class ContestReport(NamedTuple):
    judgement: Judgement
    claims: list[tuple[Entry, ClaimVerdict]]
    near_edge: list[ClubCheck]
    assumed: list[ClubCheck]
    one_short: list[ClubResult]
    ties: list[list[Listing]]
    rookies_and_youths: list[Result]


def render_report(archive: Archive, findings: Findings, wording: Wording) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    return environment.get_template("report.html").render(
        findings=list(findings),
        contests=[_contest_report(judgement) for judgement in reversed(archive)],
        t=wording,
        describe=describe_check,
        describe_change=describe_change,
        describe_effect=describe_effect,
        near_edge_km=NEAR_EDGE_KM,
        mark=REPORT_MARK,
    )


def _contest_report(judgement: Judgement) -> ContestReport:
    claims = [(result.entry, verdict) for result in judgement.results for verdict in result.claims]
    checks = (ClubCheck(verdict.claim.name, check) for _, verdict in claims for check in verdict.operators)
    homes = {(one.club, one.check.call): one for one in checks if one.check.residence}.values()
    return ContestReport(
        judgement,
        sorted(claims, key=lambda claim: claim[1].claim.name.casefold()),
        near_edge=[one for one in homes if _is_near_edge(one.check)],
        assumed=[one for one in homes if _rests_on_the_call(one.check)],
        one_short=[club for club in judgement.clubs if 0 < len(club.logs) == judgement.contest.rules.min_logs - 1],
        ties=ties_in(judgement),
        rookies_and_youths=[result for result in judgement.results if result.entry.overlay in ("ROOKIE", "YOUTH")],
    )


def ties_in(judgement: Judgement) -> list[list[Listing]]:
    """Returns each group of listings that share a place in the world."""
    places = defaultdict(list)
    for listing in (listing for result in judgement.results for listing in result.listings if listing.places):
        places[listing.entry.event, listing.category, listing.places[0].rank].append(listing)
    return [tied for tied in places.values() if len(tied) > 1]


def _rests_on_the_call(check: OperatorCheck) -> bool:
    return check.in_entity and check.residence is not None and check.residence.country_assumed


def _is_near_edge(check: OperatorCheck) -> bool:
    return (
        check.home is not None and not check.in_entity and (check.home.doubtful or check.home.margin_km <= NEAR_EDGE_KM)
    )
