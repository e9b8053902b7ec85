from pathlib import Path

import click

from site_gen.cli.common import chosen_contests, examine_sound, project_argument, refuse_public
from site_gen.committee.club_sheets import club_sheets
from site_gen.findings import Problem, Source, counted
from site_gen.publish.writing import write_file


@click.command()
@project_argument
@click.option(
    "--to",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder for the sheets.",
)
@click.option("--contest", "contest_id", metavar="ID", help="Default: the newest with clubs.")
def rosters(project: Path, folder: Path, contest_id: str | None) -> None:
    """Write a private spreadsheet for each club's secretary to fill in."""
    examined = examine_sound(project)
    loaded = examined.project
    with_clubs = [contest for contest in chosen_contests(examined, contest_id) if contest.read.info.has_clubs]
    if not with_clubs:
        raise click.ClickException("There is no club register. `site-gen clubs --draft FILE` starts one from the logs.")
    judgement = with_clubs[-1].judgement()
    sheets = {
        folder / sheet.file_name: sheet for sheet in club_sheets(judgement, loaded.countries, loaded.postal_codes)
    }
    for path in sheets:
        refuse_public(path, project)
        if path.exists():
            raise Problem(Source(str(path)), "This exists already, so nothing was written.", "Name a new folder.")
    for path, sheet in sheets.items():
        write_file(path, sheet.content)
        click.echo(f"{path}: {counted(sheet.people, 'claimant')}, {counted(sheet.gaps, 'cell')} to fill in")
    members = project / "content" / "contests" / judgement.contest.id / "members"
    advice = f"Send each roster only to its own club. Put the rosters that come back into {members}." if sheets else ""
    click.echo(f"Wrote {counted(len(sheets), 'sheet')} for {judgement.contest.id}. {advice}".strip(), err=True)
