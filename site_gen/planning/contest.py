"""One contest's way to its jobs: through the cache where that holds, and else by reading and judging."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Findings, Problem
from site_gen.inputs.formats.files import Files, digest_of
from site_gen.inputs.project import ProjectReader
from site_gen.judging.contest import judge
from site_gen.judging.history import edition_of, legacy_of
from site_gen.model.contest import Contest
from site_gen.model.history import Edition, Legacy, Past
from site_gen.model.project import Project
from site_gen.model.settings import CertificateSettings
from site_gen.model.standings import Standings
from site_gen.pipeline import review
from site_gen.planning.cache import Cache, Known
from site_gen.publish import manifest
from site_gen.publish.freshness import StampedPart, stamped
from site_gen.render.archive.summary import Summary
from site_gen.render.machinery.context import ContestInfo, SiteContext, info_of
from site_gen.render.machinery.jobs import Job
from site_gen.render.site import plan_contest


class Outline(NamedTuple):
    """What the other contests and the site need of this one before any is judged."""

    edition: Edition
    info: ContestInfo
    certificate: CertificateSettings


class ContestPlanner:
    """It has an outline at once, unless the contest cannot be read. Then call `judge`, and then `plan`."""

    def __init__(self, reader: ProjectReader, folder: Path, cache: Cache | None) -> None:
        self._reader, self._folder, self._cache = reader, folder, cache
        self._known = cache.load(folder.name) if cache else None
        self._inputs: dict[str, str] = {}
        self._contest: Contest | None = None
        self._standings: Standings | None = None
        self.findings = Findings()
        self.outline: Outline | None = None
        if known := self._known:
            self.outline = Outline(known.summary.legacy.edition, known.summary.info, known.certificate)
        elif contest := self._read():
            self._contest = contest
            self.outline = Outline(edition_of(contest), info_of(contest), contest.certificate)

    def judge(self, past: Past, project: Project, context: SiteContext) -> Legacy:
        self._past = past
        fingerprint = manifest.fingerprint(context.seen_by([self._folder.name]))
        self._surroundings = hashlib.sha256(fingerprint + manifest.packed(past)).digest()
        if self._known and self._known.surroundings == self._surroundings:
            self.findings.extend(self._known.findings)
            return self._known.summary.legacy
        self._standings = judge(self._contest or self._read_again(), past)
        review(self._standings, project, self.findings)
        return legacy_of(self._standings)

    def plan(self, project: Project, context: SiteContext) -> tuple[StampedPart, Summary]:
        if self._standings is None:
            assert self._known
            return StampedPart(self._known.stamps, cache(lambda: self._jobs_again(context))), self._known.summary
        standings, self._standings, self._contest = self._standings, None, None  # Ten years would fill the memory.
        part, summary = plan_contest(standings, project.settings)
        stamped_part = stamped(part, context)
        if self._cache:
            certificate, stamps = standings.contest.certificate, list(stamped_part.stamps)
            known = Known(self._inputs, self._surroundings, certificate, list(self.findings), summary, stamps)
            summary = self._cache.store(self._folder.name, known).summary
        return stamped_part, summary

    def _jobs_again(self, context: SiteContext) -> Sequence[Job]:
        """For files that are missing from the output, or were edited there."""
        return plan_contest(judge(self._read_again(), self._past), context.settings)[0].jobs

    def _read(self) -> Contest | None:
        # Digests are taken before reading, so a file that changes meanwhile is read again next time.
        self._inputs = {str(self._folder): digest_of(self._folder)} if self._cache else {}
        files = Files(self._reader.files.root, self.findings, self._inputs if self._cache else None)
        return self._reader.contest(self._folder, files)

    def _read_again(self) -> Contest:
        contest = self._read()
        if contest is None or self._known is None or self._inputs != self._known.inputs:
            source = self._reader.files.source(self._folder)
            raise Problem(source, "The contest's files changed while the site was being made. Try again.")
        return contest
