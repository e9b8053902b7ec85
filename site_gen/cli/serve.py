import signal
import time
from contextlib import suppress
from pathlib import Path

import click

from site_gen.cli.common import grouped, project_argument, say, show
from site_gen.preview import server
from site_gen.preview.app import Preview

_POLL_SECONDS = 0.2


@click.command()
@project_argument
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one.")
def serve(project: Path, port: int) -> None:
    """Preview the site on this computer, and rebuild it as you edit."""
    preview = Preview(project)
    try:
        port = server.start(preview.app, port)
    except OSError as error:
        raise click.ClickException(f"Port {port} is not free ({error.strerror}). Name another with --port.") from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        while True:
            if (findings := preview.refresh()) is not None:
                show(findings)
                preview.errors = grouped(findings.shown_errors())
                state = "Keeping the last good site" if findings.errors else "Serving the site"
                say(f"{state} at http://{server.HOST}:{port}{preview.prefix} (Ctrl-C stops)")
            time.sleep(_POLL_SECONDS)
