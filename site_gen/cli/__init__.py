"""The command line: one thin module for each verb."""

import atexit
import gc
import io
import sys
from importlib import import_module
from typing import Any

import click

# Each verb has a module and a function of its name. The module is imported only when it runs, so that --help is quick.
VERBS = {
    "desk": "Go from your files to a published site, in the browser.",
    "init": "Start a project.",
    "check": "Check the input and adjudicate, without writing the site.",
    "build": "Check the input and write the site.",
    "serve": "Preview the site on this computer, and rebuild it as you edit.",
    "deploy": "Send the built site to web space or to a git remote.",
    "explain": "Print the reasoning behind a call, club, plaque or standings.",
    "clubs": "List the club names in logs and rosters that match no club.",
    "rosters": "Write a private spreadsheet for each club's secretary.",
    "certificates": "Write certificates as one PDF.",
    "diff": "Say what a build would change on the published site.",
    "locales": "Add and update translations.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(VERBS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name) if cmd_name in VERBS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(VERBS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        from site_gen.findings import Problem  # It brings libraries that --help does not need.

        try:
            return super().invoke(ctx)
        except Problem as problem:
            click.echo(f"error: {problem.source}: {problem.message}", err=True)
            ctx.exit(1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="site-gen", prog_name="site-gen")
def cli() -> None:
    """Make a static results site for an amateur-radio contest."""


def main() -> None:
    # Nearly all objects live to the end, so collecting them often, or at the exit, only costs time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Into a file or a pipe, Windows would write a code page that lacks many names' letters.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    cli(prog_name="site-gen")
