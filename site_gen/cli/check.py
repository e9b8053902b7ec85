import json
from pathlib import Path

import click

from site_gen.cli.common import (
    counted,
    fails,
    project_argument,
    show,
    show_notes,
    strict_option,
    write_private,
)
from site_gen.committee.report import MARK, render_report
from site_gen.findings import Problem
from site_gen.i18n.wording import english
from site_gen.pipeline import Examined, examine
from site_gen.render.downloads.exports import document


@click.command()
@project_argument
@click.option("--json", "as_json", is_flag=True, help="Print the findings and results as JSON.")
@strict_option
@click.option(
    "--report", type=click.Path(dir_okay=False, path_type=Path), help="Write the committee's private HTML report."
)
def check(project: Path, as_json: bool, strict: bool, report: Path | None) -> None:
    """Check the input and adjudicate, without writing the site."""
    examined = examine(project)
    findings = examined.findings
    if report:
        try:
            _write_report(report, project, examined)
        except Problem as problem:
            findings.report(problem)
    show_notes(findings)
    show(findings)
    if as_json:
        click.echo(_as_json(examined))
    if fails(findings, strict):
        raise SystemExit(1)
    for standings in examined.archive:
        click.echo(
            f"{standings.contest.id}: {counted(len(standings.results), 'entry', 'entries')}, "
            f"{counted(len(standings.listed_clubs), 'club')} listed, "
            f"{counted(standings.plaques_awarded, 'plaque')} awarded.",
            err=True,
        )


def _write_report(path: Path, project: Path, examined: Examined) -> None:
    html = render_report(examined.archive, examined.findings, english(examined.project.countries.names()))
    write_private(path, html.encode(), MARK.encode(), project)
    click.echo(f"Wrote the private report to {path.resolve()}", err=True)


def _as_json(examined: Examined) -> str:
    _, archive, findings = examined
    return json.dumps(
        {
            "findings": [
                {"level": f.level, "file": f.source.file, "row": f.source.row, "message": f.message} for f in findings
            ],
            "contests": {s.contest.id: document(s) for s in archive if s.contest.intact},
        }
    )
