from pathlib import Path

import click

from site_gen.cli.common import chosen_contests, examine_sound, project_argument, refuse_public, say
from site_gen.committee.club_sheets import club_sheets
from site_gen.findings import BadValue, Problem, Source, counted
from site_gen.i18n.language import Language
from site_gen.inputs.formats.files import Files
from site_gen.inputs.site.catalogs import read_catalog
from site_gen.model.languages import language_code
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
@click.option(
    "--language", metavar="CODE", help="Default: that of each club's country if the site has it, else English."
)
def rosters(project: Path, folder: Path, contest_id: str | None, language: str | None) -> None:
    """Write a private spreadsheet for each club's secretary to fill in."""
    examined = examine_sound(project)
    chosen = None if language is None else _language(language, examined.files)
    with_clubs = [contest for contest in chosen_contests(examined, contest_id) if contest.read.info.has_clubs]
    if not with_clubs:
        raise click.ClickException("There is no club register. `site-gen clubs --draft FILE` starts one from the logs.")
    judgement = with_clubs[-1].judgement()
    sheets = {folder / sheet.file_name: sheet for sheet in club_sheets(judgement, examined.project, chosen)}
    for path in sheets:
        refuse_public(path, project)
        if path.exists():
            raise Problem(Source(str(path)), "This exists already, so nothing was written.", "Name a new folder.")
    for path, sheet in sheets.items():
        write_file(path, sheet.content)
        click.echo(f"{path}: {counted(sheet.people, 'claimant')}, {counted(sheet.gaps, 'cell')} to fill in")
    members = project / "content" / "contests" / judgement.contest.id / "members"
    advice = f"Send each roster only to its own club. Put the rosters that come back into {members}." if sheets else ""
    say(f"Wrote {counted(len(sheets), 'sheet')} for {judgement.contest.id}. {advice}".strip())


def _language(text: str, files: Files) -> Language:
    """Any language with a catalog will do, also one that the site does not have."""
    try:
        code = language_code(text)
    except BadValue as bad:
        raise click.BadParameter(f'"{text}" {bad}', param_hint="--language") from None
    catalog = read_catalog(code, files)
    if catalog is None and code.partition("_")[0] != "en":
        remedy = f"Start one with `site-gen locales add {code}`."
        raise click.BadParameter(f'There is no catalog for "{code}". {remedy}', param_hint="--language")
    if error := next(iter(files.findings.shown_errors()), None):
        raise Problem(error.source, error.fault, error.remedy)
    return Language(code, catalog or {})
