"""Which jobs a rebuild can skip."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.cache import Lazy, digest
from site_gen.findings import Problem, Source
from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.jobs import Job, Part

Signature = tuple[str, int, int, int, int]  # A file's entry in the manifest, its size, two times and its inode.


class Stamp(NamedTuple):
    """All that must be known of a job to tell whether its files are fresh."""

    key: str
    paths: Sequence[str]


class StampedPart(NamedTuple):
    stamps: Sequence[Stamp]
    jobs: Lazy[Sequence[Job]]  # One for each stamp. They are needed only if a file is stale.


class StaleJob(NamedTuple):
    """A job whose files must be rendered in this build."""

    job: Job
    key: str
    paths: Sequence[str]
    published: Sequence[str] = ()  # Those of the paths that an earlier build finished writing.


def stamped(part: Part, context: SiteContext) -> StampedPart:
    seen = digest(context.seen_by(part.contests))
    stamps = [Stamp(manifest.key_of(job, seen), job.paths(context)) for job in part.jobs]
    return StampedPart(stamps, Lazy(part.jobs))


def distinct_paths(parts: Iterable[StampedPart]) -> list[str]:
    paths: dict[str, str] = {}
    for part in parts:
        for path in (path for stamp in part.stamps for path in stamp.paths):
            if path.lower() in paths:
                remedy = "Rename one of the contests, events or files."
                raise Problem(Source(path), "Two files of the site would get this name.", remedy)
            paths[path.lower()] = path
    return list(paths.values())


class PublishedFiles:
    """The files of the last build. Like git, it trusts one whose size, times and inode are as they were recorded."""

    def __init__(self, output: Path, listed: Manifest, recorded: Mapping[str, Signature]) -> None:
        self._output, self._listed, self._recorded = output, listed, recorded
        self.verified: dict[str, Signature] = {}

    def are_fresh(self, stamp: Stamp) -> bool:
        """Tells whether a job's files were made from today's input, and none has been deleted or edited since."""
        return all(manifest.has_key(self._listed, path, stamp.key) and self._is_intact(path) for path in stamp.paths)

    def _is_intact(self, path: str) -> bool:
        signature = signature_of(self._output, path, self._listed[path])
        if signature is None:
            return False
        if signature != self._recorded.get(path):
            content = read_published(self._output, path)
            if content is None or not manifest.has_content(self._listed[path], content):
                return False
        self.verified[path] = signature
        return True

    def stale_jobs(self, parts: Iterable[StampedPart], left_alone: Collection[str]) -> Iterator[StaleJob]:
        for part in parts:
            for number, stamp in enumerate(part.stamps):
                if stamp.paths[0] not in left_alone and not self.are_fresh(stamp):
                    published = [path for path in stamp.paths if self._listed.get(path)]
                    yield StaleJob(part.jobs.get()[number], stamp.key, stamp.paths, published)


def signature_of(output: Path, path: str, entry: str) -> Signature | None:
    try:
        status = os.stat(f"{output}/{path}")  # noqa: PTH116 - pathlib would add a fifth to a rebuild.
    except OSError:
        return None
    return entry, status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def read_published(output: Path, path: str) -> bytes | None:
    try:
        return (output / path).read_bytes()
    except OSError:
        return None
