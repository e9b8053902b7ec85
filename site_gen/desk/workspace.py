"""The project that the desk is open on."""

from contextlib import suppress
from pathlib import Path

from site_gen.cache import Cache
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.settings_file import SettingsFile
from site_gen.desk.task import Task
from site_gen.findings import Problem, Source, counted
from site_gen.inputs.formats.files import visible_files
from site_gen.model.contest import Contest
from site_gen.model.verdicts import Judgement
from site_gen.pipeline import Examined, JudgedContest, examine
from site_gen.preview.app import Preview, snapshot


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.output = self.root / "output"
        self.preview, self.preview_port = Preview(self.root), 0
        self.preview.app.before_request(self._refresh_preview)
        self.task: Task | None = None  # The last build or deploy.
        self._examined: Examined | None = None
        self._seen: dict[str, object] = {}

    def _refresh_preview(self) -> None:
        """It has no key, so it does not show the findings, which may be private."""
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
        """Again if a file has changed, whoever has changed it."""
        now = snapshot(self.root, self._examined.files.inputs if self._examined else ())
        if self._examined is None or now != self._seen:
            self._examined = examine(self.root, Cache(self.root, may_create=bool(self.contests)))
            self._seen = snapshot(self.root, self._examined.files.inputs) | now
        return self._examined

    @property
    def is_readable(self) -> bool:
        with suppress(Exception):  # The page that reports a failure must not fail in the same way.
            return bool(self.examined())
        return False

    def forget(self) -> None:
        """After our own writing, which may be quicker than the disk's clock."""
        self._examined = None

    def sound(self) -> Examined:
        examined = self.examined()
        if errors := sum(finding.level == "error" for finding in examined.findings):
            message = f"This cannot be done yet, because the project has {counted(errors, 'error')}."
            raise Problem(Source(""), f"{message} See the step Problems.")
        return examined

    def judged(self, contest: str) -> JudgedContest | None:
        """None if its settings cannot be read."""
        return next((one for one in self.examined().contests if one.read.info.id == contest), None)

    def as_read(self, contest: str) -> Contest:
        return self._readable(contest).read.whole.get()

    def judgement(self, contest: str) -> Judgement:
        return self._readable(contest).judgement()

    def _readable(self, contest: str) -> JudgedContest:
        if judged := self.judged(contest):
            return judged
        raise Problem(Source(""), "The contest's settings cannot be read. See the step Problems.")
