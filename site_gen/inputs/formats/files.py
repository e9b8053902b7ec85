"""A project's files. All that is read from them is recorded, so that a step can be reused while they stay the same."""

import hashlib
import os
from collections.abc import Callable, Container, Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from site_gen.cache import Cache
from site_gen.findings import Findings, Problem, Source, did_you_mean, fix
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.encodings import LOST_LETTER, decode
from site_gen.names import tidy
from site_gen.recent import Recent

T = TypeVar("T")
_MISSING = "missing"
_CLUTTER = ("thumbs.db", "desktop.ini", "__macosx", "__pycache__")
_DATABASE_SIDE_FILES = ("-wal", "-shm", "-journal")


class _Done(NamedTuple, Generic[T]):
    """What a step gave, with its findings and the digests of the files that it read."""

    value: T
    findings: Findings
    inputs: dict[str, str]

    @property
    def is_outdated(self) -> bool:
        return any(digest_of(Path(path)) != digest for path, digest in self.inputs.items())

    @property
    def bytes_read(self) -> int:
        return sum(Path(path).stat().st_size for path in self.inputs if Path(path).is_file())


@dataclass(frozen=True)
class Files:
    """Reads a project's files, and names them in findings relative to its root."""

    root: Path
    findings: Findings
    cache: Cache | None = None
    memory: Recent | None = None  # Only the desk has one, since it reads the same tables at each step.
    inputs: dict[str, str] = field(default_factory=dict)  # The digest of each file or folder that was looked at.

    def reused(self, name: str, key: object, step: Callable[["Files"], T]) -> T:
        """Runs a step, or takes its value and findings from the cache if the key and the files it read are the same."""
        done: _Done[T] | None = self.cache.load(name, key) if self.cache else None
        if done is None or done.is_outdated:
            done = self._run(step)
            if self.cache:
                self.cache.store(name, key, done)
        return self._taken_over(done)

    def remembered(self, key: Hashable, step: Callable[["Files"], T]) -> T:
        """Does the same as `reused`, for a value that is kept only in memory. It must not be changed later."""
        if self.memory is None:
            return step(self)
        done: _Done[T] | None = self.memory.get(key)
        if done is None or done.is_outdated:
            done = self._run(step)
        self.memory.put(key, done, done.bytes_read)
        return self._taken_over(done)

    def _run(self, step: Callable[["Files"], T]) -> _Done[T]:
        own = Files(self.root, Findings(), self.cache, self.memory)
        try:
            return _Done(step(own), own.findings, own.inputs)
        except Problem:
            self._taken_over(_Done(None, own.findings, own.inputs))
            raise

    def _taken_over(self, done: _Done[T]) -> T:
        self.findings.absorb(done.findings)
        for path, digest in done.inputs.items():
            if self.inputs.setdefault(path, digest) != digest:  # Two readings of one file have not seen the same.
                self.never_reuse(Path(path))
        return done.value

    def locate(self, folder: Path, name: str) -> Path:
        """Finds a path from a settings file. It may have backslashes, or accents that the disk stores otherwise."""
        for part in Path(name.replace("\\", "/")).parts:
            # macOS stores the accent of a letter as a character of its own.
            alike = [] if part.isascii() else [one for one in self.listing(folder) if tidy(one.name) == tidy(part)]
            folder = alike[0] if alike and folder / part not in alike else folder / part
        return self._recorded(folder)

    def listing(self, folder: Path) -> list[Path]:
        return visible_files(self._recorded(folder))

    def _recorded(self, path: Path) -> Path:
        """Notes a path's digest. Call it before reading, so that a file which changes meanwhile is read again."""
        if str(path) not in self.inputs:
            self.inputs[str(path)] = digest_of(path)
        return path

    @property
    def present_inputs(self) -> list[str]:
        return [path for path, digest in self.inputs.items() if digest != _MISSING]

    def never_reuse(self, path: Path) -> None:
        """Keeps the current step from being reused, because this file may give another answer each time."""
        self.inputs[str(path)] = os.urandom(16).hex()

    def source(self, path: Path) -> Source:
        path = Path(os.path.normpath(path))
        return Source((path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix())

    def read_bytes(self, path: Path) -> bytes:
        try:
            if self._recorded(path).stat().st_size > limits.FILE_BYTES:
                limit = limits.FILE_BYTES // limits.MEGABYTE
                raise Problem(self.source(path), f"The file is larger than {limit} MB.", "Export only what is needed.")
            return path.read_bytes()
        except FileNotFoundError:
            hint = did_you_mean(path.name, (other.name for other in visible_files(path.parent)))
            raise Problem(self.source(path), "There is no such file.", f"Add it, or correct its name.{hint}") from None
        except OSError as error:
            remedy = "Check that it is a file that you may read, and close it in other programs."
            raise Problem(self.source(path), f"The file cannot be read ({error.strerror}).", remedy) from None

    def read_text(self, path: Path) -> str:
        return self.text_of(self.read_bytes(path), self.source(path))

    def text_of(self, data: bytes, source: Source) -> str:
        text, guessed = decode(data, source)
        self.warn_of_guess(source, guessed, takes_encoding=False)
        return text

    def warn_of_guess(
        self, source: Source, guessed: dict[int, str], takes_encoding: bool, only: Container[int] | None = None
    ) -> None:
        """Warns once if any line, or any of the lines in `only`, was not UTF-8.

        `takes_encoding` says whether the setting `encoding` applies to the file, as it does to tables and logs.
        """
        numbers = [number for number in guessed if only is None or number in only]
        if not numbers:
            return
        remedy = "Save it as UTF-8, or set its encoding." if takes_encoding else "Save it as UTF-8."
        if lost := [number for number, line in guessed.items() if LOST_LETTER in line]:
            fault = "The file is neither UTF-8 nor Windows-1252, so a letter in this line cannot be read."
            hint = ' Files from DOS programs often have "cp850".' if takes_encoding else ""
            self.findings.warn(source.at(lost[0]), "encoding", fault, remedy + hint)
            return
        odd = next(character for character in guessed[numbers[0]] if not character.isascii())
        fault = f'The file is not UTF-8, so it was read as Windows-1252, which gives "{odd}" in this line.'
        fixes = [fix("confirm that Windows-1252 is right", ("encoding",), "cp1252")] if takes_encoding else []
        self.findings.warn(source.at(numbers[0]), "encoding", fault, remedy, *fixes)


def digest_of(path: Path) -> str:
    """Hashes a file's content, or the names in a folder. Sizes and times would miss a file that was swapped."""
    with suppress(OSError):
        if path.is_dir():
            names = "/".join(f"{child.name}:{child.is_dir()}" for child in visible_files(path))
            return hashlib.sha256(os.fsencode(names)).hexdigest()
        if path.is_file():
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256")
            # An SQLite database that is open elsewhere keeps its newest rows beside it.
            if (log := Path(f"{path.resolve()}-wal")).is_file():
                digest.update(log.read_bytes())
            return digest.hexdigest()
    return _MISSING


def files_below(folder: Path) -> Iterator[Path]:
    for path in visible_files(folder):
        yield from files_below(path) if path.is_dir() else [path]


def visible_files(folder: Path) -> list[Path]:
    """Lists a folder, without the files that editors, file managers and open databases leave in it."""
    paths = sorted(folder.iterdir(), key=lambda path: path.name) if folder.is_dir() else []
    side_files = {path.name + ending for path in paths if path.is_file() for ending in _DATABASE_SIDE_FILES}
    return [
        path
        for path in paths
        if not (path.name.startswith((".", "~$")) or path.name.lower() in _CLUTTER)
        and not (path.name in side_files and path.is_file())
    ]
