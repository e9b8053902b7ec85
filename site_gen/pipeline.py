"""Read, then adjudicate: the part that every command shares."""

from pathlib import Path
from typing import NamedTuple

from site_gen.committee.advice import advise
from site_gen.findings import Findings
from site_gen.inputs.project import read_project
from site_gen.judging.history import judge_all
from site_gen.model.project import Project
from site_gen.model.standings import Archive
from site_gen.render.certificates.coverage import warn_of_unprintable


class Examined(NamedTuple):
    project: Project
    archive: Archive
    findings: Findings


def examine(root: Path) -> Examined:
    findings = Findings()
    project = read_project(root, findings)
    archive = judge_all(project.contests)
    for standings in archive.contests:
        advise(standings, findings)
    warn_of_unprintable(project, archive, findings)
    return Examined(project, archive, findings)
