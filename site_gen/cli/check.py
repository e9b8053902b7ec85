import json
from pathlib import Path

import click

from site_gen.cli.common import (
    examined_for_a_question,
    fails,
    project_argument,
    say,
    show,
    show_notes,
    strict_option,
    write_private,
)
from site_gen.committee.report import render_report
from site_gen.findings import Problem, counted
from site_gen.i18n.wording import english
from site_gen.pipeline import Examined
from site_gen.publish.private_files import REPORT_MARK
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
    examined = examined_for_a_question(project)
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
    for contest in examined.contests:
        logs, _, clubs, plaques = contest.turnout
        counts = f"{counted(logs, 'entry', 'entries')}, {counted(clubs, 'club')} listed, {counted(plaques, 'plaque')}"
        say(f"{contest.read.info.id}: {counts} awarded.")


def _write_report(path: Path, project: Path, examined: Examined) -> None:
    html = render_report(examined.archive, examined.findings, english(examined.project.countries.names()))
    write_private(path, html.encode(), REPORT_MARK.encode(), project)
    say(f"Wrote the private report to {path.resolve()}")


def _as_json(examined: Examined) -> str:
    archive, findings = examined.archive, examined.findings
    return json.dumps(
        {
            "findings": [
                {"level": f.level, "file": f.source.file, "row": f.source.row, "message": f.message} for f in findings
            ],
            "contests": {s.contest.id: document(s) for s in archive if s.contest.intact},
        }
    )
