import re
from collections.abc import Iterable
from datetime import datetime
from functools import partial
from pathlib import Path

import click

from site_gen.cli.common import examined_for_a_question, is_terminal, say, show, show_notes
from site_gen.committee.category_summaries import category_summaries
from site_gen.committee.winners import winners_by_file
from site_gen.desk.editing.contest_folder import read_settings
from site_gen.findings import Fix, Problem, Source, counted, settings_of
from site_gen.inputs.contest.category_list import confirming, read_spellings
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.inputs.formats.encodings import codec_named
from site_gen.model.verdicts import Judgement
from site_gen.proposing.contests import propose_contests
from site_gen.proposing.evident import write_evident_settings
from site_gen.proposing.new_project import example_project, project_of
from site_gen.proposing.proposal import Option, Question
from site_gen.publish.writing import write_file
from site_gen.toml_writer import line_of

_TABLE = click.Path(exists=True, path_type=Path)
_SHOWN_WINNERS = 30


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.argument("more", metavar="", nargs=-1, type=_TABLE)
@click.option("--results", multiple=True, type=_TABLE, help="Start from your own tables, or a folder of logs.")
@click.option(
    "--rules", type=click.Choice(packaged_names()), help="Default: the set that fits the date and categories."
)
@click.option("--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The contest's first day.")
@click.option("--encoding", metavar="NAME", help="The code page of tables that are not in UTF-8, such as cp1250.")
def init(
    folder: Path,
    more: tuple[Path, ...],
    results: tuple[Path, ...],
    rules: str | None,
    start: datetime | None,
    encoding: str | None,
) -> None:
    """Start a project in DIR. Nothing is overwritten."""
    if not results and (more or rules or start or encoding):
        raise click.UsageError("--rules, --start, --encoding and further files go with --results.")
    if encoding and not codec_named(encoding):
        raise click.BadParameter("Write a name such as cp1250, cp1251 or shift_jis.", param_hint="--encoding")
    if results:
        contests = propose_contests(results + more, start.date() if start else None, encoding, _ask)
        files, notes = project_of(contests, rules, encoding)
    else:
        files, notes = example_project()
    _write_new(folder, files)
    for name in _contests_among(files) if results else ():
        changes = write_evident_settings(folder.resolve(), name, partial(write_file, replace=True))
        notes += [f"  {line_of(change)}  # {change.evidence}" for change in changes]
    say("\n".join([f"Started a project in {folder}.", *notes, ""]))
    examined = examined_for_a_question(folder)
    findings = examined.findings
    for judgement in examined.archive if results else ():
        _show_winners(judgement)
        _show_categories(judgement, folder)
    show_notes(findings)
    show(findings)
    lead = "Correct the errors, then" if findings.errors else "Next"
    say(f"{lead}: site-gen build {_as_typed(folder)}")


def _contests_among(files: Iterable[str]) -> list[str]:
    return [Path(name).parent.name for name in files if Path(name).name == "contest.toml"]


def _show_categories(judgement: Judgement, project: Path) -> None:
    contest = judgement.contest
    if not contest.rules.open_categories:
        return
    settings = read_settings(project / settings_of(contest.id).file, project)
    if summaries := category_summaries(judgement, read_spellings(settings)):
        say(f"The categories of {contest.id}, each with its first entry:")
        for one in summaries:
            say(f"  {one.code} ({counted(one.entries, 'entry', 'entries')}): {one.first}")
        say(f"Confirm them in the desk: site-gen desk {_as_typed(project)}")
        changes = confirming((one.code for one in summaries), settings)
        sentence, lines = Fix("confirm them by hand", tuple(changes)).instructions()
        say("\n  ".join([sentence, *lines]))


def _write_new(folder: Path, files: dict[str, bytes]) -> None:
    if taken := [name for name in files if (folder / name).exists()]:
        remedy = "Name a new folder or, for another year of this site, copy a folder in content/contests."
        raise Problem(Source(str(folder / taken[0])), "This exists already, so nothing was written.", remedy)
    for name, content in files.items():
        write_file(folder / name, content)


def _as_typed(folder: Path) -> str:
    """Puts double quotes around a name such as My Contest. They work in the shells of Windows, macOS and Linux."""
    return str(folder) if re.fullmatch(r"[\w.:/\\-]+", str(folder)) else f'"{folder}"'


def _ask(name: str, question: Question) -> Option | None:
    if not is_terminal():
        return None
    say(f"{name}: {question.text}")
    for number, option in enumerate(question.options, 1):
        say(f"  {number}  {option.label}")
    say("  0  I do not know yet")
    number = click.prompt("Type a number", type=click.IntRange(0, len(question.options)), err=True)
    return question.options[number - 1] if number else None


def _show_winners(judgement: Judgement) -> None:
    for file, winners in winners_by_file(judgement).items():
        say(f"The winners in {file}, as it is read now:")
        for one in winners[:_SHOWN_WINNERS]:
            category = f"{one.event} {one.category.code}" if len(judgement.contest.events) > 1 else one.category.code
            size = counted(one.entries, "entry", "entries")
            say(f"  {one.call:<12} {one.score:>10,}  {category} ({size})")
        if len(winners) > _SHOWN_WINNERS:
            say(f"  ... and {len(winners) - _SHOWN_WINNERS:,} more categories.")
