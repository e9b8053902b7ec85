"""From a project folder to the jobs that make its site."""

from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Findings
from site_gen.model.project import Project
from site_gen.pipeline import examine
from site_gen.publish.freshness import StampedPart, stamped
from site_gen.render.context import SiteContext
from site_gen.render.site import plan_contest, plan_rest


class Plan(NamedTuple):
    project: Project
    context: SiteContext
    parts: list[StampedPart]
    certificates: int


def plan_site(root: Path) -> tuple[Plan | None, Findings]:
    """There is no plan if the input has errors."""
    examined = examine(root)
    project, archive, findings = examined
    if findings.errors:
        return None, findings
    own, summaries = zip(*(plan_contest(standings, project.settings) for standings in archive), strict=True)
    context = examined.context
    parts = [stamped(part, context) for part in (*own, *plan_rest(project, summaries))]
    return Plan(project, context, parts, sum(summary.certificates for summary in summaries)), findings
