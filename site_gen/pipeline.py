"""Read, adjudicate, plan: the steps that every command shares. A step whose input is unchanged comes from the cache."""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from site_gen.cache import Cache, Lazy, digest
from site_gen.committee.advice import advise, note_twins, note_unshared_events
from site_gen.committee.renamed import warn_of_renamed
from site_gen.findings import Findings
from site_gen.inputs.formats.files import Files, digest_of
from site_gen.inputs.project import ProjectReader
from site_gen.judging.contest import judge
from site_gen.judging.history import edition_of, legacy_of, past_of
from site_gen.model.contest import Contest
from site_gen.model.history import Edition, Legacy, Past
from site_gen.model.project import Project
from site_gen.model.settings import CertificateSettings
from site_gen.model.verdicts import Archive, Judgement
from site_gen.publish import manifest
from site_gen.publish.freshness import StampedPart, stamped
from site_gen.publish.manifest import Manifest
from site_gen.publish.private_files import warn_of_private_copies
from site_gen.publish.site import is_built_from
from site_gen.recent import Recent
from site_gen.render.archive.summary import EventSummary, Summary
from site_gen.render.certificates.coverage import warn_of_unprintable
from site_gen.render.downloads.exports import Json, document
from site_gen.render.event_results import by_event
from site_gen.render.machinery.context import ContestInfo, SiteContext, context_of, info_of
from site_gen.render.pages.front import Turnout, turnout
from site_gen.render.site import plan_contest, plan_event, plan_rest


class ReadContest(NamedTuple):
    """A contest as it was read. The small fields are what others need before it is judged."""

    edition: Edition
    info: ContestInfo
    certificate: CertificateSettings
    inputs: Mapping[str, str]  # The digest of each file that it was read from.
    whole: Lazy[Contest]

    def judged(self, past: Past) -> Judgement:
        return judge(self.whole.get(), past)


class JudgedContest(NamedTuple):
    read: ReadContest
    past: Past
    turnout: Turnout
    key: bytes  # It changes when anything does that the results depend on.
    judgement: Callable[[], Judgement]  # The cache does not keep this, so the first call may have to judge.
    document: Callable[[], Json]  # The judgement as its JSON document. It too is worked out at the first call.


class Examined(NamedTuple):
    project: Project
    context: SiteContext
    contests: list[JudgedContest]  # Oldest first.
    files: Files  # It has the findings, and knows all that was read.

    @property
    def findings(self) -> Findings:
        return self.files.findings

    @property
    def archive(self) -> Archive:
        return tuple(contest.judgement() for contest in self.contests)

    def note_as_built(self, output: Path) -> None:
        if self.files.cache:
            self.files.cache.store("/built", digest_of(output / manifest.NAME), self._state)

    def is_built(self, output: Path, built: Manifest) -> bool:
        """Tells whether the site there was built from today's files. A note of that build saves planning the site."""
        noted = self.files.cache and self.files.cache.load("/built", digest_of(output / manifest.NAME))
        return noted == self._state if noted else is_built_from(plan_site(self), built, output)

    @property
    def _state(self) -> bytes:
        return digest(sorted(self.files.inputs.items()))


def examine(root: Path, cache: Cache, memory: Recent | None = None) -> Examined:
    files = Files(root.resolve(), Findings(), cache, memory)
    reader = ProjectReader(files)
    cache.forget_all_but([folder.name for folder in reader.folders if not cache.has_lost_a_source(folder.name)])
    read = [files.reused(f"{one.name}/read", reader.key, partial(_read, reader, one, cache)) for one in reader.folders]
    contests = sorted(filter(None, read), key=lambda contest: contest.edition)
    project = reader.project({contest.info.id: contest.certificate for contest in contests})
    context = context_of(project, (contest.info for contest in contests))
    warn_of_private_copies(project, files)
    note_twins([contest.info for contest in contests], files.findings)
    note_unshared_events([contest.info for contest in contests], files.findings)
    return Examined(project, context, list(_judged(contests, reader.key, project, context, files)), files)


def _read(reader: ProjectReader, folder: Path, cache: Cache, files: Files) -> ReadContest | None:
    contest = reader.contest(folder, files)
    cache.note_sources(folder.name, files.present_inputs)
    files.findings.assign_fixes_to(folder.name)
    if contest is None:
        return None
    return ReadContest(edition_of(contest), info_of(contest), contest.certificate, files.inputs, Lazy(contest))


def _judged(
    contests: Sequence[ReadContest], site_key: object, project: Project, context: SiteContext, files: Files
) -> Iterator[JudgedContest]:
    legacies: list[Legacy] = []
    for read in contests:
        past = past_of(read.edition, (contest.edition for contest in contests), legacies)
        key = digest(site_key, read.inputs, past, context.seen_by([read.info.id]))
        judgement = cache(partial(read.judged, past))
        legacy, counted = files.reused(f"{read.info.id}/verdict", key, partial(_verdict, judgement, past, project))
        legacies.append(legacy)
        yield JudgedContest(read, past, counted, key, judgement, cache(partial(_document, judgement)))


def _document(judged: Callable[[], Judgement]) -> Json:
    return document(judged())


def _verdict(judged: Callable[[], Judgement], past: Past, project: Project, files: Files) -> tuple[Legacy, Turnout]:
    """Judges the contest, and reports what reading alone cannot find."""
    judgement = judged()
    advise(judgement, files.findings)
    warn_of_renamed(judgement.contest, past, files.findings)
    warn_of_unprintable(project, judgement, files.findings)
    files.findings.assign_fixes_to(judgement.contest.id)
    return legacy_of(judgement), turnout(judgement)


class Plan:
    """The jobs that make the site of a project without errors. Each part is planned when it is asked for."""

    def __init__(self, examined: Examined) -> None:
        self._examined = examined
        self.certificates = 0  # They are counted once all parts have been asked for.

    def __iter__(self) -> Iterator[StampedPart]:
        project, context, contests, files = self._examined
        summaries = []
        for contest in contests:
            summary = yield from _contest_parts(contest, context, files)
            summaries.append(summary)
        self.certificates = sum(summary.certificates for summary in summaries)
        yield from (stamped(part, context) for part in plan_rest(project, summaries))


def plan_site(examined: Examined) -> list[StampedPart]:
    return list(Plan(examined))


def _contest_parts(contest: JudgedContest, context: SiteContext, files: Files) -> Generator[StampedPart, None, Summary]:
    """Yields one contest's parts, and returns its summary.

    An event is planned again only if its results or the site's settings have changed.
    """
    name = contest.read.info.id
    events = cache(lambda: by_event(contest.judgement()))

    def event_keys(_: Files) -> dict[str, bytes]:
        seen = digest(context.seen_by([name]))
        return {event: digest(seen, results) for event, results in events().items()}

    def event_plan(event: str, _: Files) -> tuple[StampedPart, EventSummary]:
        part, summary = plan_event(events()[event], context.settings)
        return stamped(part, context), summary

    def own_plan(_: Files) -> tuple[StampedPart, Summary]:
        part, summary = plan_contest(contest.judgement(), summaries, context.settings)
        return stamped(part, context), summary

    summaries: list[EventSummary] = []
    for event, key in files.reused(f"{name}/events", contest.key, event_keys).items():
        part, event_summary = files.reused(f"{name}/plan of {event}", key, partial(event_plan, event))
        summaries.append(event_summary)
        yield part
    part, summary = files.reused(f"{name}/plan", contest.key, own_plan)
    yield part
    return summary._replace(events=summaries)
