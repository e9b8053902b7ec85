from datetime import datetime
from pathlib import Path

import click

from site_gen.cli.common import show, show_notes, write_file
from site_gen.cli.starter import example_project, project_from_results
from site_gen.findings import Problem, Source
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.pipeline import examine


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--results", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Start from your own table."
)
@click.option(
    "--rules", type=click.Choice(packaged_names()), help="Default: the set that fits the date and categories."
)
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The contest's first day.")
def init(folder: Path, results: Path | None, rules: str | None, start: datetime | None) -> None:
    """Start a project in DIR. Nothing is overwritten."""
    if not results and (rules or start):
        raise click.UsageError("--rules and --start describe the file that --results names.")
    files, notes = (
        project_from_results(results, rules, start.date() if start else None) if results else example_project()
    )
    if taken := [name for name in files if (folder / name).exists()]:
        raise Problem(Source(str(folder / taken[0])), "This exists already, so nothing was written. Name a new folder.")
    for name, content in files.items():
        write_file(folder / name, content)
    click.echo("\n".join([f"Started a project in {folder}.", *notes]), err=True)
    findings = examine(folder).findings
    show_notes(findings)
    show(findings)
    click.echo(f"{'Correct the errors, then' if findings.errors else 'Next'}: site-gen build {folder}", err=True)
