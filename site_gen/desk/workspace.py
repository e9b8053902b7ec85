"""The project that the desk is open on."""

import gc
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from site_gen.cache import digest
from site_gen.committee.effects import Statement
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.settings_file import SettingsFile
from site_gen.desk.effect import effect_between
from site_gen.desk.grid import Grid, read_grid
from site_gen.desk.history.steps import History
from site_gen.desk.notices import Notices
from site_gen.desk.task import Task
from site_gen.findings import Problem, Source, counted
from site_gen.inputs.formats.files import digest_of, visible_files
from site_gen.model.contest import Contest
from site_gen.model.verdicts import Judgement
from site_gen.pipeline import Examined, JudgedContest
from site_gen.preview.app import Preview
from site_gen.preview.watching import Watcher
from site_gen.publish.sent import SentFolder
from site_gen.recent import Recent

T = TypeVar("T")
_MOST_KEPT, _MOST_GRIDS = 60, 4
_MOST_BYTES_OF_TABLES = 3_000_000  # That is the size of their files. A year of 21,000 entries fits.


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.output = self.root / "output"
        self.history, self.notices = History(self.root), Notices()
        self.preview, self.preview_port = Preview(self.root), 0
        self.preview.app.before_request(self._refresh_preview)
        self.task: Task | None = None  # The last build or deploy.
        self.addresses = SentFolder(self.root).addresses()  # Those that the forms show. They stay if sending fails.
        self._tables = Recent(_MOST_BYTES_OF_TABLES)  # Grids and results share them. That saves a tenth of a step.
        self._watcher, self._grids = Watcher(self.root, self._tables), Recent(_MOST_GRIDS)
        self._is_checked = False
        self._before_step: Examined | None = None  # Freeing it takes a twentieth of a step, so that is put off.
        self.forget()

    def forget(self) -> None:
        """Drops all that was read. Our own writing may be quicker than the disk's clock, and so go unnoticed."""
        self._watcher.forget()
        self._examined: Examined | None = None
        self._kept = Recent(_MOST_KEPT)

    def begin_request(self) -> None:
        self._is_checked = False
        self.history.settle()

    def catch_up(self) -> None:
        """Does what was put off while the project was last read, so that no answer had to wait for it."""
        self._before_step = None
        self.kept("collected", gc.collect)  # The earlier state is large, and the collector seldom runs by itself.
        self._watcher.catch_up()

    @property
    def is_busy(self) -> bool:
        return bool(self.task and self.task.is_running)

    def stop_task(self) -> None:
        if self.task:
            self.task.stop()

    @contextmanager
    def step(self) -> Iterator[Callable[[], list[Statement]]]:
        """Lets files be changed. It yields a function that says what the changes have done to the results."""
        before = self._before_step = self.examined()

        def effect() -> list[Statement]:
            self.forget()
            return effect_between(before, self.examined(), self.contests, self.history)

        try:
            with self.history.step():
                yield effect
        except BaseException:
            if self._examined is not before:  # What was read meanwhile has just been taken back.
                self.forget()
            raise

    def _refresh_preview(self) -> None:
        """The preview asks for no key, so it does not show the findings, which may be private."""
        if self.contests and (findings := self.preview.refresh()) is not None:
            self.preview.errors = ["This preview is old, because there are errors. See the desk."] * bool(
                findings.errors
            )

    @property
    def contests(self) -> dict[str, ContestFolder]:
        folders = visible_files(self.root / "content" / "contests")
        return {path.name: ContestFolder(path, self.history) for path in folders if path.is_dir()}

    def site_settings(self) -> SettingsFile:
        return SettingsFile(self.root / "content" / "site.toml", self.history)

    def examined(self) -> Examined:
        """Returns the project as it is now. Its files are looked at once in each request."""
        if not (self._examined and self._is_checked) and (fresh := self._watcher.examined_if_changed()):
            self._examined, self._kept = fresh, Recent(_MOST_KEPT)
        self._is_checked = True
        assert self._examined
        return self._examined

    def kept(self, name: Hashable, work_out: Callable[[], T]) -> T:
        """Works a value out only once for as long as the project stays the same, so that pages answer quickly."""
        self.examined()
        return self._kept.get_or_make(name, work_out)

    def grid(self, folder: ContestFolder, table: NamedTable) -> Grid:
        """A grid is kept for as long as its own file and settings stay the same, also from one step to the next."""
        judged = self.judged(folder.id)
        contest = judged.read.whole.get() if judged else None
        settings = (folder.file.version, table.mentions[0].keys, contest and (contest.levels, contest.figures))
        name = (folder.id, table.id, digest_of(table.path), digest(settings))
        return self._grids.get_or_make(name, lambda: read_grid(folder, table, contest, self._tables))

    @property
    def is_readable(self) -> bool:
        with suppress(Exception):  # The page that reports a failure must not fail in the same way.
            return bool(self.examined())
        return False

    def sound(self) -> Examined:
        examined = self.examined()
        if errors := len(examined.findings.shown_errors()):
            fault = f"This cannot be done yet, because the project has {counted(errors, 'error')}."
            raise Problem(Source(""), fault, "See the step Problems.")
        self._watcher.catch_up()  # A build stores much more, and from another thread.
        return examined

    def judged(self, contest: str) -> JudgedContest | None:
        """Returns None if the contest's settings cannot be read."""
        return next((one for one in self.examined().contests if one.read.info.id == contest), None)

    def as_read(self, contest: str) -> Contest:
        return self._readable(contest).read.whole.get()

    def judgement(self, contest: str) -> Judgement:
        return self._readable(contest).judgement()

    def _readable(self, contest: str) -> JudgedContest:
        if judged := self.judged(contest):
            return judged
        raise Problem(Source(""), "The contest's settings cannot be read.", "See the step Problems.")
