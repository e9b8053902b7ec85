"""Which jobs a rebuild can skip."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.publish import manifest
from site_gen.publish.manifest import Manifest
from site_gen.render.jobs import Job
from site_gen.render.kit import Kit


class Task(NamedTuple):
    job: Job
    key: str
    paths: Sequence[str]


def tasks_of(jobs: Sequence[Job], kit: Kit) -> list[Task]:
    fingerprint = manifest.fingerprint(kit)
    return [Task(job, manifest.key_of(job, fingerprint), job.paths(kit)) for job in jobs]


def stale_tasks(tasks: list[Task], before: Manifest, output: Path) -> list[Task]:
    """Those whose input has changed, or whose files were deleted or edited since."""
    if not before:
        return tasks
    built_at = _touched_at((output / manifest.NAME).stat())

    def is_fresh(path: str, key: str) -> bool:
        recorded = before.get(path, manifest.UNVERIFIED)
        if not recorded.startswith(key):
            return False
        try:
            status = os.stat(f"{output}/{path}")  # noqa: PTH116 - pathlib's overhead adds up here.
            if _touched_at(status) < built_at:  # The manifest is written last, so only a later file needs reading.
                return status.st_size == manifest.size_of(recorded)
            return manifest.has_content(recorded, (output / path).read_bytes())
        except OSError:
            return False

    return [task for task in tasks if not all(is_fresh(path, task.key) for path in task.paths)]


def _touched_at(status: os.stat_result) -> int:
    return max(status.st_mtime_ns, status.st_ctime_ns)
