"""The preview: the last good site, with a script that reloads its pages and shows errors over them."""

import gc
import mimetypes
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from flask import Flask, Response, redirect
from flask.typing import ResponseReturnValue

from site_gen.cache import Cache
from site_gen.findings import Findings, Problem
from site_gen.inputs.formats.files import visible_files
from site_gen.pipeline import examine, plan_site
from site_gen.preview.site import LazySite

_HERE = Path(__file__).parent
_DEEPEST = 40  # Folders. A link may lead in a circle.
# Windows takes types from its registry, where these are often wrong.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def media_type(suffix: str) -> str:
    return _TYPES.get(suffix) or mimetypes.types_map.get(suffix, "application/octet-stream")


def snapshot(project: Path, read: Iterable[str] = ()) -> dict[str, object]:
    """The state of each file in the project's folders, and of those elsewhere that were read."""
    paths = [*map(Path, read), *(project.resolve() / name for name in ("content", "templates", "locales"))]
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


class Preview:
    def __init__(self, project: Path) -> None:
        self._project, self._build = project, "0"
        self._site: LazySite | None = None
        self._seen: dict[str, object] = {}
        self._read: set[str] = set()
        self.errors: list[str] = []
        self.app = Flask(__name__, static_folder=None)
        self.app.add_url_rule("/__site-gen/state", "state", lambda: {"build": self._build, "errors": self.errors})
        self.app.add_url_rule(
            "/__site-gen/reload.js", "script", lambda: self._sent((_HERE / "reload.js").read_bytes(), ".js")
        )
        self.app.add_url_rule("/", "home", self._file)
        self.app.add_url_rule("/<path:path>", "file", self._file)

    @property
    def prefix(self) -> str:
        return self._site.prefix if self._site else "/"

    def refresh(self) -> Findings | None:
        """Plans the site again if a file has changed, and then returns the findings."""
        if (now := snapshot(self._project, self._read)) == self._seen:
            return None
        examined = examine(self._project, Cache(self._project, may_create=True))
        try:
            if not examined.findings.errors:
                self._site, self._build = LazySite(plan_site(examined), examined.context), str(time.time_ns())
        except Problem as problem:
            examined.findings.report(problem)
        self._read.update(examined.files.inputs)
        self._seen = snapshot(self._project, self._read) | now  # A file that was saved meanwhile counts as changed.
        gc.collect()  # The last site may be large, and the collector seldom runs by itself.
        return examined.findings

    def _file(self, path: str = "") -> ResponseReturnValue:
        build, site = self._build, self._site  # Before rendering, so that a page is never taken for newer than it is.
        if not f"/{path}".startswith(unquote(self.prefix)):
            return redirect(self.prefix)
        name = f"/{path}".removeprefix(unquote(self.prefix))
        if site and name in site.folders:
            return redirect(f"{site.prefix}{name}/")
        name += "index.html" if name.endswith("/") or not name else ""
        try:
            if site and (content := site.file(name)) is not None:
                return self._sent(content, Path(name).suffix, build)
            missing = site and site.file("404.html")
        except Problem as problem:
            self.errors, missing = [f"error: {problem.source}: {problem.message}"], None
        return self._sent(missing or (_HERE / "waiting.html").read_bytes(), ".html", build), 404

    def _sent(self, content: bytes, suffix: str, build: str = "") -> Response:
        if suffix == ".html":
            content += f'<script src="/__site-gen/reload.js" data-build="{build}"></script>'.encode()
        return Response(content, mimetype=media_type(suffix), headers={"Cache-Control": "no-store"})
