"""Which jobs a rebuild can skip."""

from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Problem, Source
from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.jobs import Job, Part


class Stamp(NamedTuple):
    """All that must be known of a job to tell whether its files are fresh."""

    key: str
    paths: Sequence[str]


class StampedPart(NamedTuple):
    stamps: Sequence[Stamp]
    jobs: Callable[[], Sequence[Job]]  # One for each stamp. Asked for only if a file is stale, as it may take long.


class Task(NamedTuple):
    job: Job
    key: str
    paths: Sequence[str]
    published: Sequence[str] = ()  # Those of the paths that an earlier build finished writing.


def stamped(part: Part, context: SiteContext) -> StampedPart:
    fingerprint = manifest.fingerprint(context.seen_by(part.contests))
    stamps = [Stamp(manifest.key_of(job, fingerprint), job.paths(context)) for job in part.jobs]
    return StampedPart(stamps, lambda: part.jobs)


def distinct_paths(parts: Sequence[StampedPart]) -> list[str]:
    paths: dict[str, str] = {}
    for part in parts:
        for path in (path for stamp in part.stamps for path in stamp.paths):
            if path.lower() in paths:
                message = "Two files of the site would get this name. Rename one of the contests, events or files."
                raise Problem(Source(path), message)
            paths[path.lower()] = path
    return list(paths.values())


def is_fresh(stamp: Stamp, before: Manifest, output: Path) -> bool:
    """Not if its input has changed, or if a file was deleted or edited since."""
    for path in stamp.paths:
        # Sizes and times would be quicker to compare, but a restored file can match in both.
        content = read_published(output, path) if manifest.has_key(before, path, stamp.key) else None
        if content is None or not manifest.has_content(before[path], content):
            return False
    return True


def stale_tasks(
    parts: Iterable[StampedPart], before: Manifest, output: Path, left_alone: Collection[str]
) -> list[Task]:
    tasks = []
    for part in parts:
        stale = {
            number: stamp
            for number, stamp in enumerate(part.stamps)
            if stamp.paths[0] not in left_alone and not is_fresh(stamp, before, output)
        }
        jobs = part.jobs() if stale else ()
        for number, (key, paths) in stale.items():
            tasks.append(Task(jobs[number], key, paths, [path for path in paths if before.get(path)]))
    return tasks


def read_published(output: Path, path: str) -> bytes | None:
    try:
        with open(f"{output}/{path}", "rb", buffering=0) as file:  # noqa: PTH123 - pathlib's overhead adds up here.
            return file.read()
    except OSError:
        return None
