"""Rendering into a staging folder, on several cores, and only what has changed."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path

from site_gen.publish import manifest
from site_gen.publish.guard import stranger_in_the_way
from site_gen.publish.manifest import Manifest
from site_gen.render.jobs import Job
from site_gen.render.kit import Kit
from site_gen.render.studio import Studio

_JOBS_PER_BATCH = 64
_JOBS_PER_WORKER = 400  # With fewer, starting a process takes longer than it saves.
_MOST_WORKERS = 61  # The limit on Windows.
Batch = tuple[Sequence[Job], Manifest]  # Jobs, and what the last build recorded for their files.
Staged = tuple[int, Manifest, int]  # Jobs done, their files' new entries, and files written.


class Stager:
    def __init__(self, kit: Kit, fingerprint: bytes, output: Path, staging: Path) -> None:
        self._studio = Studio(kit)
        self._fingerprint = fingerprint
        self._output, self._staging = output, staging
        self._folders: set[str] = set()

    def stage(self, batch: Batch) -> Staged:
        jobs, before = batch
        entries: Manifest = {}
        written = 0
        for job in jobs:
            key = manifest.key_of(job, self._fingerprint)
            present = {path: _read(f"{self._output}/{path}") for path in job.paths(self._studio.kit)}
            current = {path: manifest.entry(key, content) for path, content in present.items() if content is not None}
            if len(current) == len(present) and current.items() <= before.items():
                entries |= current
                continue
            for (path, old), content in zip(present.items(), job.render(self._studio), strict=True):
                entries[path] = manifest.entry(key, content)
                if content != old:
                    self._write(path, content)
                    written += 1
        return len(jobs), entries, written

    def _write(self, path: str, content: bytes) -> None:
        folder = path.rpartition("/")[0]
        if folder not in self._folders:
            (self._staging / folder).mkdir(parents=True, exist_ok=True)
            self._folders.add(folder)
        with open(f"{self._staging}/{path}", "wb") as file:  # noqa: PTH123 - pathlib's overhead adds up here.
            file.write(content)


def _read(path: str) -> bytes | None:
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            return file.read()
    except FileNotFoundError:
        return None
    except (IsADirectoryError, NotADirectoryError):
        raise stranger_in_the_way(Path(path)) from None


def stage_all(
    jobs: Sequence[Job], before: Manifest, kit: Kit, output: Path, staging: Path, workers: int | None
) -> Generator[Staged, None, None]:
    setup = (kit, manifest.fingerprint(kit), output, staging)
    batches = _batches(jobs, before, kit)
    workers = min(workers or min(_cores(), len(jobs) // _JOBS_PER_WORKER), _MOST_WORKERS)
    if workers <= 1:
        yield from map(Stager(*setup).stage, batches)
        return
    # Spawned workers behave the same on Windows, macOS and Linux.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker, setup)
    try:
        running: deque[Future[Staged]] = deque()
        for batch in batches:
            running.append(pool.submit(_stage_in_worker, batch))
            if len(running) > 8 * workers:
                yield running.popleft().result()
        yield from (future.result() for future in running)
    finally:
        pool.shutdown(cancel_futures=True)


def _batches(jobs: Sequence[Job], before: Manifest, kit: Kit) -> Iterator[Batch]:
    for start in range(0, len(jobs), _JOBS_PER_BATCH):
        part = jobs[start : start + _JOBS_PER_BATCH]
        yield part, {path: before[path] for job in part for path in job.paths(kit) if path in before} if before else {}


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_stager: Stager


def _start_worker(kit: Kit, fingerprint: bytes, output: Path, staging: Path) -> None:
    global _stager
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main process answers Ctrl-C.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.set_threshold(20_000)
    _stager = Stager(kit, fingerprint, output, staging)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stage_in_worker(batch: Batch) -> Staged:
    return _stager.stage(batch)
