from datetime import datetime
from pathlib import Path

import click

from site_gen.cli.common import counted, show, show_notes, write_file
from site_gen.cli.starter import example_project, project_from_results
from site_gen.findings import Problem, Source
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.model.contest import Contest
from site_gen.pipeline import examine

_TABLE = click.Path(exists=True, path_type=Path)
_SHOWN_ENTRIES, _SHOWN_CATEGORIES = 3, 20


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.argument("more", metavar="", nargs=-1, type=_TABLE)
@click.option("--results", multiple=True, type=_TABLE, help="Start from your own tables, or a folder of Cabrillo logs.")
@click.option(
    "--rules", type=click.Choice(packaged_names()), help="Default: the set that fits the date and categories."
)
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The contest's first day.")
def init(
    folder: Path, more: tuple[Path, ...], results: tuple[Path, ...], rules: str | None, start: datetime | None
) -> None:
    """Start a project in DIR. Nothing is overwritten."""
    if not results and (more or rules or start):
        raise click.UsageError("--rules, --start and further files go with --results.")
    files, notes = (
        project_from_results(results + more, rules, start.date() if start else None) if results else example_project()
    )
    if taken := [name for name in files if (folder / name).exists()]:
        remedy = "Name a new folder or, for another year of this site, copy a folder in content/contests."
        raise Problem(Source(str(folder / taken[0])), f"This exists already, so nothing was written. {remedy}")
    for name, content in files.items():
        write_file(folder / name, content)
    click.echo("\n".join([f"Started a project in {folder}.", *notes]), err=True)
    _, archive, findings = examine(folder)
    if results:
        for contest in (standings.contest for standings in archive):
            _show_first_entries(contest)
    show_notes(findings)
    show(findings)
    click.echo(f"{'Correct the errors, then' if findings.errors else 'Next'}: site-gen build {folder}", err=True)


def _show_first_entries(contest: Contest) -> None:
    for event in contest.events:
        entries = [entry for entry in contest.entries if entry.event == event]
        codes = list(dict.fromkeys(entry.category.code for entry in entries if entry.category))
        if entries:
            named = "; ".join(codes[:_SHOWN_CATEGORIES]) + ("; ..." if codes[_SHOWN_CATEGORIES:] else "")
            size = f"{counted(len(entries), 'entry', 'entries')} in {counted(len(codes), 'category', 'categories')}"
            click.echo(f"{event} has {size} ({named}). The first, as read:", err=True)
        for entry in entries[:_SHOWN_ENTRIES]:
            score = "" if entry.score is None else f"{entry.score:,}"
            click.echo(
                f"  {entry.call:<12} {score:>10}  {entry.category.code if entry.category else entry.status}", err=True
            )
