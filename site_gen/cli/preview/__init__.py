"""The preview server: the site on loopback, with a script that reloads pages and shows errors."""

import json
import mimetypes
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from site_gen.cli.preview.site import LazySite
from site_gen.findings import Problem
from site_gen.inputs.formats.files import visible_files

_DEEPEST = 40  # Folders. A link may lead in a circle.
_HERE = Path(__file__).parent
_STATE, _SCRIPT = "/__site-gen/state", "/__site-gen/reload.js"
# Windows takes types from its registry, where these are often wrong.
_TYPES = {".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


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


class PreviewServer(ThreadingHTTPServer):
    request_queue_size = 64  # A browser opens more connections at once than the default allows.
    allow_reuse_address = sys.platform != "win32"  # There it would let two servers share a port.

    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.site: LazySite | None = None
        self.build = "0"
        self.errors: list[str] = []

    @property
    def prefix(self) -> str:
        return self.site.prefix if self.site else "/"

    def replace_site(self, site: LazySite) -> None:
        self.site, self.errors = site, []
        self.build = str(time.time_ns())


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        self._build = self.server.build  # Before rendering, so that a page is never taken for newer than it is.
        path, prefix = unquote(urlsplit(self.path).path), unquote(self.server.prefix)
        # Errors quote private cells, so a page from elsewhere must not read them under a name of its own.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif path == _STATE:
            self._send(json.dumps({"build": self.server.build, "errors": self.server.errors}).encode(), ".json")
        elif path == _SCRIPT:
            self._send((_HERE / "reload.js").read_bytes(), ".js")
        elif not path.startswith(prefix):
            self._redirect(self.server.prefix)
        else:
            self._send_file(path.removeprefix(prefix))

    def _send_file(self, name: str) -> None:
        site = self.server.site
        if site and name in site.folders:
            return self._redirect(f"{site.prefix}{name}/")
        name += "index.html" if name.endswith("/") or not name else ""
        try:
            if site and (content := site.file(name)) is not None:
                return self._send(content, Path(name).suffix)
            missing = site and site.file("404.html")
        except Problem as problem:
            self.server.errors = [f"error: {problem.source}: {problem.message}"]
            missing = None
        return self._send(missing or (_HERE / "waiting.html").read_bytes(), ".html", HTTPStatus.NOT_FOUND)

    def _send(self, content: bytes, suffix: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        if suffix == ".html":
            content += f'<script src="{_SCRIPT}" data-build="{self._build}"></script>'.encode()
        self.send_response(status)
        self.send_header(
            "Content-Type", _TYPES.get(suffix) or mimetypes.types_map.get(suffix, "application/octet-stream")
        )
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(content)

    def _redirect(self, location: str) -> None:
        self.send_response(HTTPStatus.FOUND)
        self.send_header("Location", location)
        self.end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Requests would drown the findings."""
