"""The plan of a whole site."""

from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Findings
from site_gen.inputs.project import ProjectReader
from site_gen.judging.history import past_of
from site_gen.model.history import Legacy
from site_gen.model.project import Project
from site_gen.planning.cache import Cache
from site_gen.planning.contest import ContestPlanner
from site_gen.publish.freshness import StampedPart, stamped
from site_gen.render.machinery.context import SiteContext, context_of
from site_gen.render.site import plan_rest


class Plan(NamedTuple):
    project: Project
    context: SiteContext
    parts: list[StampedPart]  # Each contest's, oldest first, and then the rest.
    certificates: int


def plan_site(root: Path) -> tuple[Plan | None, Findings]:
    """Takes the steps of `pipeline.examine`, and goes on from there. There is no plan if the input has errors."""
    findings = Findings()
    reader = ProjectReader(root, findings)
    cache = Cache(reader.files.root, reader.files.watched)
    # A lone contest is the one that has changed.
    cached = [folder.name for folder in reader.folders] if len(reader.folders) > 1 else []
    cache.keep_only(cached)
    planners = [ContestPlanner(reader, folder, cache if cached else None) for folder in reader.folders]
    outlines = {planner: planner.outline for planner in planners if planner.outline}
    in_order = sorted(outlines.items(), key=lambda item: item[1].edition)
    project = reader.project({outline.info.id: outline.certificate for _, outline in in_order})
    context = context_of(project, (outline.info for _, outline in in_order))

    editions = [outline.edition for _, outline in in_order]
    legacies: list[Legacy] = []
    for planner, outline in in_order:
        legacies.append(planner.judge(past_of(outline.edition, editions, legacies), project, context))
    for planner in planners:
        findings.extend(planner.findings)
    if findings.errors:
        return None, findings

    own, summaries = zip(*(planner.plan(project, context) for planner, _ in in_order), strict=True)
    parts = [*own, *(stamped(part, context) for part in plan_rest(project, summaries))]
    return Plan(project, context, parts, sum(summary.certificates for summary in summaries)), findings
