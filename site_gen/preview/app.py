"""The preview: the last good site, with a script that reloads its pages and shows errors over them."""

import gc
import mimetypes
import time
from pathlib import Path
from urllib.parse import unquote

from flask import Flask, Response, redirect
from flask.typing import ResponseReturnValue

from site_gen.findings import Findings, Problem
from site_gen.pipeline import plan_site
from site_gen.preview.site import LazySite
from site_gen.preview.watching import Watcher

_HERE = Path(__file__).parent
# Windows takes types from its registry, where these are often wrong.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def media_type(suffix: str) -> str:
    return _TYPES.get(suffix) or mimetypes.types_map.get(suffix, "application/octet-stream")


class Preview:
    def __init__(self, project: Path) -> None:
        self._watcher, self._build = Watcher(project), "0"
        self._site: LazySite | None = None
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
        if (examined := self._watcher.examined_if_changed()) is None:
            return None
        self._watcher.catch_up()
        try:
            if not examined.findings.errors:
                self._site, self._build = LazySite(plan_site(examined), examined.context), str(time.time_ns())
        except Problem as problem:
            examined.findings.report(problem)
        gc.collect()  # The last site may be large, and the collector seldom runs by itself.
        return examined.findings

    def _file(self, path: str = "") -> ResponseReturnValue:
        build, site = self._build, self._site  # Taken first, so that a page is never marked as newer than it is.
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
