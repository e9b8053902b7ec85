"""The project's history: a folder for each step, with its words and its journal."""

import json
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import msgspec
from filelock import FileLock

from site_gen import private_folders
from site_gen.committee.effects import Statement
from site_gen.desk.history.journal import Journal
from site_gen.findings import Problem, Source
from site_gen.publish.writing import patiently

MOST_STEPS, MOST_BYTES = 200, 500_000_000
_WORDS = "step.json"
_BEFORE_ERRORS = ".before-errors.json"
_UNFINISHED = "unfinished"  # A step is finished by renaming this folder, which happens whole or not at all.
_UNDONE = "undone-"  # With a step's id after it, it names the folder of a finished undo.


class Step(NamedTuple):
    id: str  # Ids sort by age, and none is used twice.
    time: str
    contest: str  # It is empty for a step that was made on the page of all contests.
    title: str
    effect: list[Statement]
    size: int


class History:
    """All of the desk's changes to a project's files go through here."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / private_folders.HISTORY
        self._open: ExitStack | None = None
        self._journal: Journal | None = None

    def steps(self) -> list[Step]:
        """Returns the steps that can be undone, newest first."""
        found = []
        for path in () if private_folders.leads_elsewhere(self.folder) else self.folder.glob(f"[0-9]*/{_WORDS}"):
            with suppress(FileNotFoundError, ValueError, msgspec.ValidationError):
                step = msgspec.convert(json.loads(path.read_bytes()), Step)
                if step.id == path.parent.name and not (self.folder / f"{_UNDONE}{step.id}").exists():
                    found.append(step)
        return sorted(found, reverse=True)

    @contextmanager
    def step(self) -> Iterator[None]:
        """Files can be changed only in here. Unless `finish` or `undo` is called at the end, all is taken back."""
        try:
            with ExitStack() as self._open:
                yield
        finally:
            self._open = self._journal = None

    @property
    def has_changed_files(self) -> bool:
        return bool(self._journal and self._journal.touches)

    def write(self, path: Path, content: bytes) -> None:
        self._begun().write(path, content)

    def remove(self, path: Path) -> None:
        self._begun().remove(path)

    def finish(self, contest: str, title: str, effect: Sequence[Statement]) -> Step:
        folder, earlier = self._begun().folder, self.steps()
        number = int(earlier[0].id.partition("-")[0]) + 1 if earlier else 1
        size = sum(path.stat().st_size for path in folder.iterdir())
        time = f"{datetime.now():%Y-%m-%d %H:%M}"
        step = Step(f"{number:06}-{secrets.token_hex(3)}", time, contest, title, [*effect], size)
        (folder / _WORDS).write_text(json.dumps(step), "ascii")
        patiently(folder.rename, self.folder / step.id)
        steps = [step, *earlier]
        self._clean_up(old.id for old in steps[_within_the_limits(steps) :])
        return step

    def undo(self, step_id: str) -> Step:
        """Undoes the newest step. The caller names it, since another tab may have made a newer one."""
        journal, steps = self._begun(), self.steps()
        if all(step.id != step_id for step in steps):
            raise Problem(Source(""), "Nothing was undone, because this change is no longer in the history.")
        if steps[0].id != step_id:
            fault = "Nothing was undone, because there are newer changes."
            raise Problem(Source(""), fault, "Undo those first, on the page History.")
        done = Journal(self.folder / step_id, self.root)
        if path := done.changed_since():
            fault = "This was changed outside the desk later. Nothing was undone, since that edit would be lost."
            remedy = (
                f"Take that edit back first, or correct your files by hand. The earlier files are in {done.folder}."
            )
            raise Problem(Source(path), fault, remedy)
        journal.reverse(done)
        patiently(journal.folder.rename, self.folder / f"{_UNDONE}{step_id}")
        self._clean_up([])
        return steps[0]

    def forget(self) -> None:
        with self._locked():
            self._roll_back()
            for folder in sorted(filter(Path.is_dir, self.folder.iterdir())):
                shutil.rmtree(folder)
            for contest in self.contests_with_errors():
                self.results_before_errors(contest).unlink()

    def results_before_errors(self, contest: str) -> Path:
        return self.folder / f"{contest}{_BEFORE_ERRORS}"

    def contests_with_errors(self) -> list[str]:
        """Lists the contests that a step has left with errors."""
        return [path.name.removesuffix(_BEFORE_ERRORS) for path in self.folder.glob(f"*{_BEFORE_ERRORS}")]

    def settle(self) -> None:
        """Takes back a step in whose middle a desk was ended. If a desk is in one now, this waits for its end."""
        if os.path.lexists(self.folder / _UNFINISHED) and not private_folders.leads_elsewhere(self.folder):
            with self._locked():
                self._roll_back()

    def _begun(self) -> Journal:
        """The history's folder is made only when a step really changes something."""
        assert self._open, "Files can be changed only inside a step."
        if self._journal is None:
            self._open.enter_context(self._locked())
            self._roll_back()
            self._open.callback(self._roll_back)
            (self.folder / _UNFINISHED).mkdir()
            self._journal = Journal(self.folder / _UNFINISHED, self.root)
        return self._journal

    @contextmanager
    def _locked(self) -> Iterator[None]:
        source = Source(self.folder.name)
        if private_folders.leads_elsewhere(self.folder):
            raise Problem(source, "This is a link, so the desk cannot keep its history here.", "Remove the link.")
        try:
            private_folders.make(self.folder)
            held = FileLock(self.folder / "lock").acquire()
        except OSError as error:
            fault = f"Nothing was changed, because the desk cannot write in the project's folder ({error.strerror})."
            raise Problem(Source(""), fault, "Check that the folder is not read-only, and the disk not full.") from None
        with held:
            yield

    def _roll_back(self) -> None:
        if (folder := self.folder / _UNFINISHED).is_dir():
            Journal(folder, self.root).roll_back()
            patiently(folder.rename, discarded := self.folder / f"discarded-{secrets.token_hex(3)}")
            shutil.rmtree(discarded, ignore_errors=True)

    def _clean_up(self, too_old: Iterable[str]) -> None:
        """Deletes those steps, and all that are undone. If a file is held open, the rest is deleted next time."""
        marks = [path.name for path in self.folder.glob(f"{_UNDONE}*")]
        remains = [path.name for path in self.folder.iterdir() if path.is_dir() and not (path / _WORDS).exists()]
        with suppress(OSError):
            # The marks are among the remains. They go last, or an undone step could be listed again.
            for name in (*too_old, *(mark.removeprefix(_UNDONE) for mark in marks), *remains):
                (self.folder / name / _WORDS).unlink(missing_ok=True)
                shutil.rmtree(self.folder / name, ignore_errors=True)


def _within_the_limits(steps: list[Step]) -> int:
    """Returns how many of the newest steps stay. The newest does, however large it is."""
    fitting = sum(total <= MOST_BYTES for total in accumulate(step.size for step in steps))
    return max(1, min(fitting, MOST_STEPS))
