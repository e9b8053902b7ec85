from pathlib import Path

import click

from site_gen.cli.common import examine_sound, project_argument
from site_gen.committee import explain as reasoning
from site_gen.i18n.wording import english


@click.command()
@click.argument("subject", metavar="CALL|CLUB|PLAQUE|STANDINGS")
@project_argument
def explain(subject: str, project: Path) -> None:
    """Print the reasoning behind a call, club, plaque or standings.

    It shows how far members live from their clubs, which is private.
    """
    examined = examine_sound(project)
    archive = examined.archive
    lines = list(reasoning.explain(subject, archive, english(examined.project.countries.names())))
    if not lines:
        hint = reasoning.nearest_subject(subject, archive)
        raise click.ClickException(
            f'"{subject}" is not a call, registered club, plaque title or standings in this project.{hint}'
        )
    click.echo("\n".join(lines).rstrip())
