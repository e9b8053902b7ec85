import signal
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import click

from site_gen.cli.common import grouped, project_argument, show
from site_gen.cli.preview import PreviewServer, snapshot
from site_gen.findings import Problem
from site_gen.planning.site import plan_site
from site_gen.publish.site import publish

_POLL_SECONDS = 0.4


@click.command()
@project_argument
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one.")
def serve(project: Path, port: int) -> None:
    """Preview the site on this computer, and rebuild it as you edit."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the temporary folder goes either way.
    with (
        tempfile.TemporaryDirectory(prefix="site-gen-", ignore_cleanup_errors=True) as folder,
        suppress(KeyboardInterrupt),
    ):
        try:
            server = PreviewServer(port, Path(folder))
        except OSError as error:
            raise click.ClickException(
                f"Port {port} is not free ({error.strerror}). Name another with --port."
            ) from None
        threading.Thread(target=server.serve_forever, daemon=True).start()
        seen = None
        while True:
            if (now := snapshot(project)) != seen:
                seen = now
                _rebuild(project, server)
            time.sleep(_POLL_SECONDS)


def _rebuild(project: Path, server: PreviewServer) -> None:
    plan, findings = plan_site(project)
    if plan:
        try:
            publish(plan.parts, plan.context, server.folder, project)
            server.prefix = urlsplit(plan.project.settings.base_url).path or "/"
        except Problem as problem:
            findings.report(problem)
    show(findings)
    server.announce(grouped(finding for finding in findings if finding.level == "error"))
    state = "Keeping the last good site" if findings.errors else "Serving the site"
    click.echo(f"{state} at http://127.0.0.1:{server.server_port}{server.prefix} (Ctrl-C stops)", err=True)
