"""All that a contest's standings add to the site."""

from dataclasses import dataclass, field

from site_gen.model.settings import SiteSettings
from site_gen.model.verdicts import Judgement
from site_gen.render.certificates.facts import standings_certificates
from site_gen.render.downloads.certificates import IssuedCertificates
from site_gen.render.downloads.exports import standings_spreadsheet
from site_gen.render.machinery.jobs import Job, Page
from site_gen.render.pages.standings import Leaders, StandingsLine, StandingsTables


@dataclass
class StandingsPlan:
    pages: list[Page] = field(default_factory=list)
    downloads: list[Job] = field(default_factory=list)
    certificates: int = 0
    leaders: list[Leaders] = field(default_factory=list)
    call_lines: dict[str, list[StandingsLine]] = field(default_factory=dict)
    club_lines: dict[str, list[StandingsLine]] = field(default_factory=dict)


def plan_standings(judgement: Judgement, settings: SiteSettings) -> StandingsPlan:
    plan = StandingsPlan()
    for result in judgement.standings:
        issued = IssuedCertificates(standings_certificates(result, judgement, settings), settings)
        tables = StandingsTables(result, judgement, issued)
        plan.pages += tables.pages()
        plan.downloads += [*issued.jobs, standings_spreadsheet(judgement.contest.id, result)]
        plan.certificates += issued.count
        plan.leaders.append(tables.leaders())
        by_name = plan.club_lines if result.standings.of == "club" else plan.call_lines
        for name, line in tables.lines():
            by_name.setdefault(name, []).append(line)
    return plan
