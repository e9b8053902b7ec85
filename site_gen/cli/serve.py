import gc
import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

import click

from site_gen.cache import Cache
from site_gen.cli.common import grouped, project_argument, show
from site_gen.cli.preview import PreviewServer, snapshot
from site_gen.cli.preview.site import LazySite
from site_gen.findings import Problem
from site_gen.pipeline import examine, plan_site

_POLL_SECONDS = 0.2


@click.command()
@project_argument
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one.")
def serve(project: Path, port: int) -> None:
    """Preview the site on this computer, and rebuild it as you edit."""
    try:
        server = PreviewServer(port)
    except OSError as error:
        raise click.ClickException(f"Port {port} is not free ({error.strerror}). Name another with --port.") from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    seen: dict[str, object] = {}
    read: list[str] = []
    with suppress(KeyboardInterrupt):
        while True:
            if (now := snapshot(project, read)) != seen:
                read += [path for path in _rebuild(project, server) if path not in now]
                seen = snapshot(project, read) | now  # A file that was saved meanwhile still counts as changed.
            time.sleep(_POLL_SECONDS)


def _rebuild(project: Path, server: PreviewServer) -> list[str]:
    """Returns the files and folders that it has read."""
    examined = examine(project, Cache(project, may_create=True))
    findings = examined.findings
    try:
        if not findings.errors:
            server.replace_site(LazySite(plan_site(examined), examined.context))
    except Problem as problem:
        findings.report(problem)
    show(findings)
    server.errors = grouped(finding for finding in findings if finding.level == "error")
    state = "Keeping the last good site" if findings.errors else "Serving the site"
    click.echo(f"{state} at http://127.0.0.1:{server.server_port}{server.prefix} (Ctrl-C stops)", err=True)
    gc.collect()  # The last site may be large, and the collector seldom runs by itself.
    return list(examined.files.inputs)
