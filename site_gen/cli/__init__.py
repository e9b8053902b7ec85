"""The command line: one thin module for each verb."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from site_gen.cli import build, certificates, check, clubs, deploy, diff, explain, init, locales, rosters, serve
from site_gen.findings import Problem


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except Problem as problem:
            click.echo(f"error: {problem.source}: {problem.message}", err=True)
            ctx.exit(1)


@click.group(
    cls=_Commands,
    commands=[
        init.init,
        check.check,
        build.build,
        serve.serve,
        deploy.deploy,
        explain.explain,
        clubs.clubs,
        rosters.rosters,
        certificates.certificates,
        diff.diff,
        locales.locales,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="site-gen", prog_name="site-gen")
def cli() -> None:
    """Make a static results site for an amateur-radio contest."""


def main() -> None:
    # Nearly all objects live to the end, so collecting them often, or at the exit, only costs time.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A Windows code page cannot show every name.
    cli(prog_name="site-gen")
