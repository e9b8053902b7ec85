"""Rendering into a staging folder, on several cores."""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import chain, islice, tee
from pathlib import Path
from typing import NamedTuple

from site_gen.publish import manifest
from site_gen.publish.freshness import StaleJob, read_published
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer

_JOBS_PER_BATCH = 48
_JOBS_PER_WORKER = 300  # With fewer, starting a process takes longer than it saves.
_MOST_WORKERS = 61  # The limit on Windows.


class StagedFile(NamedTuple):
    path: str
    entry: str
    written: bool  # It is False if the published file has these bytes already.


class Stager:
    def __init__(self, context: SiteContext, output: Path, staging: Path) -> None:
        self._renderer = Renderer(context)
        self._output, self._staging = output, staging
        self._folders: set[str] = set()  # Those that this process has made.

    def stage(self, batch: Sequence[StaleJob]) -> list[StagedFile]:
        files = []
        for job, key, paths, published in batch:
            for path, content in zip(paths, job.render(self._renderer), strict=True):
                differs = path not in published or content != read_published(self._output, path)
                if differs:
                    self._write(path, content)
                files.append(StagedFile(path, manifest.entry(key, content), differs))
        return files

    def _write(self, path: str, content: bytes) -> None:
        folder = path.rpartition("/")[0]
        if folder not in self._folders:
            (self._staging / folder).mkdir(parents=True, exist_ok=True)
            self._folders.add(folder)
        with open(f"{self._staging}/{path}", "wb") as file:  # noqa: PTH123 - pathlib takes longer than the writing.
            file.write(content)


class Work(NamedTuple):
    file_count: int
    batches: Iterator[list[StagedFile]]  # Each comes when its files are rendered.


@contextmanager
def staging_of(
    jobs: Iterator[StaleJob], context: SiteContext, output: Path, staging: Path, workers: int | None
) -> Iterator[Work]:
    """Hands the jobs to workers as they come, so that the first are rendered while the later ones are planned."""
    first = list(islice(jobs, (workers or _cores()) * _JOBS_PER_WORKER))  # Enough to tell how many workers it takes.
    workers = min(workers or len(first) // _JOBS_PER_WORKER, _MOST_WORKERS)
    to_stage, to_count = tee(chain(first, jobs))
    with ExitStack() as stack:
        if workers > 1 and len(first) > _JOBS_PER_BATCH:
            pool = stack.enter_context(_pool(workers, context, output, staging))
            staged = pool.map(_stage_in_worker, _in_batches(to_stage))
        else:
            staged = map(Stager(context, output, staging).stage, _in_batches(to_stage))
        yield Work(sum(len(job.paths) for job in to_count), staged)


def _in_batches(jobs: Iterator[StaleJob]) -> Iterator[list[StaleJob]]:
    while batch := list(islice(jobs, _JOBS_PER_BATCH)):
        yield batch


@contextmanager
def _pool(workers: int, context: SiteContext, output: Path, staging: Path) -> Iterator[ProcessPoolExecutor]:
    # The context goes through a file. As an argument, it would hold up each worker's start,
    # and Ctrl-C meanwhile gives a traceback.
    (handover := staging.with_name("context")).write_bytes(pickle.dumps(context))
    # Spawned workers behave the same on Windows, macOS and Linux.
    pool = ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn"), _start_worker, (handover, output, staging)
    )
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_stager: Stager


def _start_worker(handover: Path, output: Path, staging: Path) -> None:
    global _stager
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main process answers Ctrl-C.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.set_threshold(20_000)
    _stager = Stager(pickle.loads(handover.read_bytes()), output, staging)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _stage_in_worker(batch: Sequence[StaleJob]) -> list[StagedFile]:
    return _stager.stage(batch)
