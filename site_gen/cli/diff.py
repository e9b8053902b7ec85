from pathlib import Path

import click

from site_gen.cli.common import examine_sound, output_option, project_argument
from site_gen.committee.differences import differences
from site_gen.pipeline import plan_site


@click.command()
@project_argument
@output_option
def diff(project: Path, output: Path | None) -> None:
    """Say what a build would change on the published site."""
    examined = examine_sound(project)
    found = differences(examined.context, examined.archive, plan_site(examined), output or project / "output")
    for heading, lines in found.items():
        click.echo("\n  ".join([f"{heading} ({len(lines):,})", *lines]))
    if not found:
        click.echo("No place, club total, plaque or certificate would change. Other content is not compared.")
