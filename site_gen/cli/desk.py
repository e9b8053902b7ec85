import gc
import secrets
import signal
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

import click

from site_gen.desk.app import create_app
from site_gen.desk.workspace import Workspace
from site_gen.preview import server


@click.command()
@click.argument("project", default=".", type=click.Path(file_okay=False, path_type=Path))
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Default: 0, which takes a free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def desk(project: Path, port: int, no_browser: bool) -> None:
    """Go from your files to a published site, in the browser. The folder may be empty or new."""
    workspace, key = Workspace(project), secrets.token_urlsafe(24)
    try:
        port = server.start(create_app(workspace, key), port)
        workspace.preview_port = server.start(workspace.preview.app, 0)
    except OSError as error:
        raise click.ClickException(f"Port {port} is not free ({error.strerror}). Name another with --port.") from None
    gc.freeze()  # What was imported lives to the end, so no collection need look at it.
    address = f"http://{server.HOST}:{port}/?key={key}"
    click.echo(f"The desk is open at {address}")
    click.echo("Leave this window open while you work. Ctrl-C closes the desk.", err=True)
    if not no_browser:
        webbrowser.open(address)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        while True:
            time.sleep(1)
    workspace.stop_task()
