"""Read, then adjudicate: the part that every command shares."""

from pathlib import Path
from typing import NamedTuple

from site_gen.committee.advice import advise, note_twins
from site_gen.findings import Findings
from site_gen.inputs.project import ProjectReader
from site_gen.judging.history import judge_all
from site_gen.model.project import Project
from site_gen.model.standings import Archive, Standings
from site_gen.render.certificates.coverage import warn_of_unprintable
from site_gen.render.machinery.context import SiteContext, context_of, info_of


class Examined(NamedTuple):
    project: Project
    archive: Archive
    findings: Findings

    @property
    def context(self) -> SiteContext:
        return context_of(self.project, (info_of(standings.contest) for standings in self.archive))


def examine(root: Path) -> Examined:
    findings = Findings()
    reader = ProjectReader(root, findings)
    contests = [contest for folder in reader.folders if (contest := reader.contest(folder, reader.files))]
    project = reader.project({contest.id: contest.certificate for contest in contests})
    archive = judge_all(contests)
    for standings in archive:
        review(standings, project, findings)
    note_twins(archive, findings)
    return Examined(project, archive, findings)


def review(standings: Standings, project: Project, findings: Findings) -> None:
    """Adds the warnings that reading alone cannot give."""
    advise(standings, findings)
    warn_of_unprintable(project, standings, findings)
