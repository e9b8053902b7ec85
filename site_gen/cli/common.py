"""Arguments and terminal output that several commands share."""

import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import click

from site_gen.cache import Cache
from site_gen.desk.history.steps import History
from site_gen.findings import Finding, Findings, Problem, Source, counted
from site_gen.pipeline import Examined, JudgedContest, examine
from site_gen.publish import guard, manifest
from site_gen.publish.writing import write_file

_SHOWN_OF_A_KIND = 5


def _settled(context: click.Context, parameter: click.Parameter, project: Path) -> Path:
    """No command may see half of a step, in whose middle the desk was ended."""
    History(project.resolve()).settle()
    return project


project_argument = click.argument(
    "project", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path), callback=_settled
)
output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="DIR", help="The site's folder. Default: PROJECT/output."
)
strict_option = click.option("--strict", is_flag=True, help="Treat warnings as errors.")


def _printed(finding: Finding) -> str:
    """Each line of TOML stands alone, so that it can be copied."""
    lines = [f"{finding.level}: {finding.source}: {finding.advice}"]
    for fix in finding.fixes:
        sentence, settings = fix.instructions()
        lines += [f"  {sentence}", *(f"    {line}" for line in settings)]
    return "\n".join(lines)


def grouped(findings: Iterable[Finding]) -> list[str]:
    """Shows only a few findings of each kind, so that none hides another. Errors come last, nearest the eye."""
    groups = defaultdict(list)
    for finding in findings:
        groups[finding.level == "error", finding.kind].append(finding)
    lines: list[str] = []
    for _, group in sorted(groups.items(), key=lambda item: item[0][0]):
        lines += map(_printed, group[:_SHOWN_OF_A_KIND])
        if rest := len(group[_SHOWN_OF_A_KIND:]):
            lines.append(
                f"  ... and {rest:,} more like this ({len(group):,} in all). `check --report FILE` lists them."
            )
    return lines


def show_grouped(findings: Iterable[Finding]) -> None:
    for line in grouped(findings):
        say(line)


def show(findings: Findings) -> None:
    show_grouped(findings)
    if findings:
        errors = len(findings.shown_errors())
        say(f"{counted(errors, 'error')}, {counted(len(findings) - errors, 'warning')}.")


def show_notes(findings: Findings) -> None:
    for note in findings.notes:
        say(_printed(note))


def fails(findings: Findings, strict: bool) -> bool:
    return bool(findings.errors or (strict and findings))


def is_terminal() -> bool:
    """Tells whether someone is there to answer a question."""
    return sys.stdin.isatty() and sys.stderr.isatty()


def say(message: str) -> None:
    click.echo(message, err=True)


def examined_for_a_question(project: Path) -> Examined:
    return examine(project, Cache(project, may_create=False))


def examine_sound(project: Path) -> Examined:
    """Ends the command on errors, which would make its answer wrong. Warnings are left to `check`."""
    examined = examined_for_a_question(project)
    if examined.findings.errors:
        show_grouped(examined.findings.shown_errors())
        raise SystemExit(1)
    return examined


def chosen_contests(examined: Examined, contest_id: str | None) -> list[JudgedContest]:
    chosen = [contest for contest in examined.contests if contest_id in (None, contest.read.info.id)]
    if not chosen:
        raise click.BadParameter(f"The contests are {', '.join(examined.context.contests)}.", param_hint="--contest")
    return chosen


def refuse_public(path: Path, project: Path) -> None:
    sites = [project / "output", *(folder for folder in path.resolve().parents if (folder / manifest.NAME).exists())]
    if any(guard.is_within(path, site) for site in (*sites, project / "templates" / "assets")):
        raise Problem(
            Source(str(path)), "This file is private, and there it would be published.", "Name another place."
        )


def write_private(path: Path, content: bytes, mark: bytes, project: Path) -> None:
    """Writes a private file. It replaces only an earlier file of its kind, which has the mark in it."""
    refuse_public(path, project)
    if path.is_file() and path.stat().st_size and mark not in path.read_bytes():
        fault = "This command did not write the file that is there, so it was left as it is."
        raise Problem(Source(str(path)), fault, "Name another.")
    write_file(path, content, replace=True)
