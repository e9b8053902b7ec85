"""Noticing that a file of a project has changed, whoever has changed it."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from site_gen.cache import PostponingCache
from site_gen.inputs.formats.files import visible_files
from site_gen.pipeline import Examined, examine
from site_gen.recent import Recent

_DEEPEST = 40  # A link may lead in a circle, so no more folders than this are followed.


class Watcher:
    def __init__(self, project: Path, memory: Recent | None = None) -> None:
        self._project, self._memory = project.resolve(), memory
        self._seen: dict[str, object] = {}
        self._read: set[str] = set()
        self._cache = PostponingCache(self._project, may_create=False)

    def forget(self) -> None:
        """Makes the next look count as the first."""
        self._seen = {}

    def catch_up(self) -> None:
        """Stores what the last examination has worked out. Until then, that is only in memory."""
        self._cache.catch_up()

    def examined_if_changed(self) -> Examined | None:
        """Examines the project the first time, and again when a file has changed. Otherwise it returns None."""
        if (now := _snapshot(self._project, self._read)) == self._seen:
            return None
        has_content = (self._project / "content").is_dir()  # A folder that is no project yet stays empty.
        self.catch_up()
        self._cache = PostponingCache(self._project, may_create=has_content)
        examined = examine(self._project, self._cache, self._memory)
        self._read.update(examined.files.inputs)
        self._seen = _snapshot(self._project, self._read) | now  # A file that was saved meanwhile counts as changed.
        return examined


def _snapshot(project: Path, read: Iterable[str]) -> dict[str, object]:
    """Returns the state of each file in the project's folders, and of those elsewhere that were read."""
    paths = [*map(Path, read), *(project / name for name in ("content", "templates", "locales"))]
    seen: dict[str, object] = {}
    while paths:
        if str(path := paths.pop()) not in seen and len(path.parts) < _DEEPEST:
            paths += (children := visible_files(path))
            # An open SQLite database keeps its newest rows beside it. Merely reading it leaves that file empty.
            seen[str(path)] = children or [_size_and_time(path), _size_and_time(Path(f"{path}-wal"))]
    return seen


def _size_and_time(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):  # An editor's temporary file may be gone again.
        return (status.st_size, status.st_mtime_ns) if (status := path.stat()).st_size else None
    return None
