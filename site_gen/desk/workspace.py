"""The project that the desk is open on."""

from contextlib import suppress
from pathlib import Path

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.settings_file import SettingsFile
from site_gen.desk.grid import Grid, read_grid
from site_gen.desk.task import Task
from site_gen.findings import Problem, Source, counted
from site_gen.inputs.formats.files import visible_files
from site_gen.model.contest import Contest
from site_gen.model.verdicts import Judgement
from site_gen.pipeline import Examined, JudgedContest
from site_gen.preview.app import Preview
from site_gen.preview.watching import Watcher


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.output = self.root / "output"
        self.preview, self.preview_port = Preview(self.root), 0
        self.preview.app.before_request(self._refresh_preview)
        self.task: Task | None = None  # The last build or deploy.
        self._is_checked = False
        self.forget()

    def forget(self) -> None:
        """Drops all that was read. Our own writing may be quicker than the disk's clock, and so go unnoticed."""
        self._watcher = Watcher(self.root)
        self._examined: Examined | None = None
        self._grids: dict[tuple[str, str], Grid] = {}

    def begin_request(self) -> None:
        self._is_checked = False

    def _refresh_preview(self) -> None:
        """The preview asks for no key, so it does not show the findings, which may be private."""
        if self.contests and (findings := self.preview.refresh()) is not None:
            self.preview.errors = ["This preview is old, because there are errors. See the desk."] * bool(
                findings.errors
            )

    @property
    def contests(self) -> dict[str, ContestFolder]:
        folders = visible_files(self.root / "content" / "contests")
        return {path.name: ContestFolder(path, self.root) for path in folders if path.is_dir()}

    def site_settings(self) -> SettingsFile:
        return SettingsFile(self.root / "content" / "site.toml", self.root)

    def examined(self) -> Examined:
        """Returns the project as it is now. Its files are looked at once in each request."""
        if not (self._examined and self._is_checked) and (fresh := self._watcher.examined_if_changed()):
            self._examined, self._grids = fresh, {}
        self._is_checked = True
        assert self._examined
        return self._examined

    def grid(self, folder: ContestFolder, table: NamedTable) -> Grid:
        """The last grid is kept, so that turning its pages does not read the file again."""
        judged, key = self.judged(folder.id), (folder.id, table.id)
        if key not in self._grids:
            self._grids = {key: read_grid(folder, table, judged.read.whole.get() if judged else None)}
        return self._grids[key]

    @property
    def is_readable(self) -> bool:
        with suppress(Exception):  # The page that reports a failure must not fail in the same way.
            return bool(self.examined())
        return False

    def sound(self) -> Examined:
        examined = self.examined()
        if errors := sum(finding.level == "error" for finding in examined.findings):
            fault = f"This cannot be done yet, because the project has {counted(errors, 'error')}."
            raise Problem(Source(""), fault, "See the step Problems.")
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
