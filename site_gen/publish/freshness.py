"""Which jobs a rebuild can skip."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.render.context import SiteContext
from site_gen.render.jobs import Job


class Task(NamedTuple):
    job: Job
    key: str
    paths: Sequence[str]
    published: Sequence[str] = ()  # Those of the paths that an earlier build finished writing.


def tasks_of(jobs: Sequence[Job], context: SiteContext) -> list[Task]:
    fingerprint = manifest.fingerprint(context)
    return [Task(job, manifest.key_of(job, fingerprint), job.paths(context)) for job in jobs]


def stale_tasks(tasks: list[Task], before: Manifest, output: Path) -> list[Task]:
    """Those whose input has changed, or whose files were deleted or edited since."""

    def is_fresh(path: str, key: str) -> bool:
        # Sizes and times would be quicker to compare, but a restored file can match in both.
        content = read_published(output, path) if manifest.has_key(before, path, key) else None
        return content is not None and manifest.has_content(before[path], content)

    if not before:
        return tasks
    return [
        task._replace(published=[path for path in task.paths if before.get(path)])
        for task in tasks
        if not all(is_fresh(path, task.key) for path in task.paths)
    ]


def read_published(output: Path, path: str) -> bytes | None:
    try:
        with open(f"{output}/{path}", "rb", buffering=0) as file:  # noqa: PTH123 - pathlib's overhead adds up here.
            return file.read()
    except OSError:
        return None
