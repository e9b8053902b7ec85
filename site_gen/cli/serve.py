import gc
import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

import click

from site_gen.cli.common import grouped, project_argument, show
from site_gen.cli.preview import PreviewServer, snapshot
from site_gen.cli.preview.site import LazySite
from site_gen.findings import Findings, Problem
from site_gen.planning.site import plan_site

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
    seen = None
    with suppress(KeyboardInterrupt):
        while True:
            if (now := snapshot(project)) != seen:
                seen = now
                _rebuild(project, server)
            time.sleep(_POLL_SECONDS)


def _rebuild(project: Path, server: PreviewServer) -> None:
    findings = Findings()
    try:
        plan, findings = plan_site(project)
        if plan:
            server.replace_site(LazySite(plan))
    except Problem as problem:
        findings.report(problem)
    show(findings)
    server.errors = grouped(finding for finding in findings if finding.level == "error")
    state = "Keeping the last good site" if findings.errors else "Serving the site"
    click.echo(f"{state} at http://127.0.0.1:{server.server_port}{server.prefix} (Ctrl-C stops)", err=True)
    gc.collect()  # The last site may be large, and the collector seldom runs by itself.
