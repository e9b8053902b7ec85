from pathlib import Path

import click

from site_gen.cli.common import chosen_contests, examine_sound, project_argument, say, show_grouped, write_private
from site_gen.committee.printing import as_one_pdf, is_for, with_drafts
from site_gen.findings import counted
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.pdf import MARK


@click.command()
@project_argument
@click.option("--to", "path", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The PDF to write.")
@click.option("--call", "calls", multiple=True, metavar="CALL", help="Only this call or club. It may be repeated.")
@click.option("--contest", "contest_id", metavar="ID", help="Only this contest.")
@click.option("--first-places", is_flag=True, help="Only those that show a first place.")
@click.option("--language", metavar="CODE", help="Default: each entrant's own, if the site has it.")
def certificates(
    project: Path, path: Path, calls: tuple[str, ...], contest_id: str | None, first_places: bool, language: str | None
) -> None:
    """Write certificates as one PDF, to print or to look at a design."""
    examined = examine_sound(project)
    settings, findings = examined.project.settings, examined.findings
    language = language and _among(settings.languages, language)
    newest_first = reversed(chosen_contests(examined, contest_id))
    chosen = [one for contest in newest_first for one in with_drafts(contest.judgement(), contest.past, settings)]
    if calls:
        chosen = _of_calls(chosen, calls)
    if first_places:
        chosen = [one for one in chosen if any(place.rank == 1 for place in one.places)]
    if not chosen:
        raise click.ClickException("No certificate fits, so nothing was written.")
    show_grouped(finding for finding in findings if finding.kind in ("font", "layout"))
    write_private(path, as_one_pdf(examined.context, chosen, language), MARK, project)
    say(f"Wrote {counted(len(chosen), 'certificate')} to {path.resolve()}")


def _among(languages: tuple[str, ...], typed: str) -> str:
    code = typed.replace("-", "_")
    if code not in languages:
        raise click.BadParameter(f"The site has {', '.join(languages)}.", param_hint="--language")
    return code


def _of_calls(issued: list[Certificate], calls: tuple[str, ...]) -> list[Certificate]:
    for call in calls:
        if not any(is_for(one, call) for one in issued):
            raise click.ClickException(f"{call} has no certificate. `site-gen explain {call}` says why.")
    return [one for one in issued if any(is_for(one, call) for call in calls)]
