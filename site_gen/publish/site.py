"""Replacing the published site: lock, stage, then swap."""

import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import tee
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from site_gen.cache import Cache
from site_gen.findings import Problem, Source
from site_gen.publish import guard, manifest
from site_gen.publish.freshness import PublishedFiles, StampedPart, distinct_paths, signature_of
from site_gen.publish.manifest import Manifest
from site_gen.publish.staging import StagedFile, staging_of
from site_gen.publish.writing import patiently
from site_gen.render.machinery.context import SiteContext

_LOCK = ".site-gen.lock"
_NO_JEKYLL = ".nojekyll"
_STAGING = ".site-gen-staging-"


class Published(NamedTuple):
    sizes: dict[str, int]
    written: int
    removed: int


def publish(
    parts: Iterable[StampedPart],
    context: SiteContext,
    output: Path,
    cache: Cache,
    workers: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    approve: Callable[[dict[str, int]], None] = lambda sizes: None,
    say: Callable[[str], None] = lambda message: None,
) -> Published:
    """Brings the site in the output folder up to date. Rendering begins before the last part has come.

    `progress` is told how many of how many files are rendered. `approve` gets the size of each file before any is
    replaced, and may raise to leave the old site as it is.
    """
    guard.refuse_foreign_site(output)
    try:
        output.mkdir(parents=True, exist_ok=True)
        with locked(output, say), _staging_folder(output) as staging:
            before = manifest.read(output) or {}
            left_alone = left_to_the_committee(before, output)
            kept = PublishedFiles(output, before, recorded := cache.load("/output", str(output.resolve())) or {})
            to_render, to_check = tee(parts)
            staged: list[StagedFile] = []
            with staging_of(kept.stale_jobs(to_render, left_alone), context, output, staging / "site", workers) as work:
                # Only now are all paths known. So far, nothing was written outside the staging folder.
                paths = [path for path in distinct_paths(to_check) if path not in left_alone]
                guard.refuse_detours(output, (*paths, *before))
                guard.refuse_strangers(output, paths, before)
                for batch in work.batches:
                    staged += batch
                    progress(len(staged), work.file_count)
            after = {path: before[path] for path in paths if path in before} | {f.path: f.entry for f in staged}
            written = [file.path for file in staged if file.written]
            sizes = {path: manifest.size_of(entry) for path, entry in after.items()}
            approve(sizes)
            removed = _swap(staging, output, before, after, written)
            signatures = kept.verified | {file.path: signature_of(output, file.path, file.entry) for file in staged}
            if signatures != recorded:
                cache.store("/output", str(output.resolve()), signatures)
    except OSError as error:
        remedy = "Check the free space and your rights, close programs that hold the files, and build again."
        raise Problem(Source(str(output)), f"The site cannot be written ({error}).", remedy) from None
    except BrokenExecutor:
        fault = "A worker process was stopped, perhaps for lack of memory."
        raise Problem(Source(str(output)), fault, "Build again with --jobs 1.") from None
    return Published(sizes, len(written), removed)


def is_built_from(parts: Sequence[StampedPart], built: Manifest, output: Path) -> bool:
    """Tells quickly, by the manifest alone, whether the site is up to date. It misses a file that was edited."""
    keys = {path: stamp.key for part in parts for stamp in part.stamps for path in stamp.paths}
    for path in left_to_the_committee(built, output):
        keys.pop(path, None)
    return keys.keys() == built.keys() and all(manifest.has_key(built, path, key) for path, key in keys.items())


def left_to_the_committee(before: Manifest, output: Path) -> list[str]:
    """Returns the paths that we do not write, because the committee has put a file there that does the same job."""
    return [_NO_JEKYLL] if _NO_JEKYLL not in before and (output / _NO_JEKYLL).exists() else []


def locked(output: Path, say: Callable[[str], None]) -> AbstractContextManager[object]:
    lock = FileLock(output / _LOCK)
    try:
        return lock.acquire(blocking=False)
    except Timeout:
        say("Waiting for another build into this folder to end.")
        return lock.acquire()


@contextmanager
def _staging_folder(output: Path) -> Iterator[Path]:
    """Makes a temporary folder inside the output, so that a rename never crosses disks.

    Its name is new each time, in case a killed build still writes to the old one.
    """
    for leftover in output.glob(f"{_STAGING}*"):
        shutil.rmtree(leftover, ignore_errors=True)
    staging = output / f"{_STAGING}{secrets.token_hex(4)}"
    staging.mkdir()
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _swap(staging: Path, output: Path, before: Manifest, after: Manifest, written: list[str]) -> int:
    """Moves the staged files into the output, deletes those that the site no longer has, and returns their number.

    It only renames and deletes there, so each file is whole at all times, and the manifest always lists every file
    of ours. If this is cut short, the next build finishes the job.
    """
    if written or after != before:
        (staging / "final").write_bytes(manifest.encode(after))
    if written:
        (staging / "interim").write_bytes(manifest.encode(before | dict.fromkeys(written, manifest.UNVERIFIED)))
        patiently((staging / "interim").replace, output / manifest.NAME)
    # Deleting comes first, so that a name may change in case alone, or from a file to a folder.
    stale = before.keys() - after.keys()
    for path in stale:
        if not (output / path).is_dir():
            with suppress(FileNotFoundError, NotADirectoryError):
                patiently((output / path).unlink)
    for folder in sorted(guard.folders_of(stale), reverse=True):
        with suppress(OSError):  # It stays if anything is left in it.
            (output / folder).rmdir()
    if (staging / "site").exists():
        _move_into(staging / "site", output)
    if written or after != before:
        patiently((staging / "final").replace, output / manifest.NAME)
    return len(stale)


def _move_into(source: Path, target: Path) -> None:
    for item in list(source.iterdir()):
        if item.is_dir() and (target / item.name).is_dir():
            _move_into(item, target / item.name)
        else:
            patiently(item.replace, target / item.name)
