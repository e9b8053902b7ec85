"""The files of a new project."""

import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from string import Template
from typing import NamedTuple

from site_gen.changes import Change, under
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.proposing.contests import ContestProposal
from site_gen.proposing.event_changes import event_changes
from site_gen.proposing.proposal import SourceProposal
from site_gen.toml_writer import dotted, line_of, written

DESK_OPENER = "Open the desk.bat"
_STARTER = Path(__file__).with_name("starter")
_ROUNDS_OF_A_SEASON = 3
_STANDINGS_HINT = """\
# For a table that adds up each call's rounds, take the # from the next line. The manual has more ways to count.
# [standings.season]

"""


class NewProject(NamedTuple):
    files: dict[str, bytes]  # By path.
    notes: list[str]  # What the user should know about them.


def example_project() -> NewProject:
    tables = {path.name: path.read_bytes() for path in _STARTER.glob("example/*.csv")}
    events = {"main": [SourceProposal("", [Change(("file",), "results.csv")], [])]}
    example = ContestProposal(2025, date(2025, 11, 29), "cqww-2025", events, "", tables, [])
    files = {
        **common_files(),
        **_contest_files("example", example, "Example Contest (invented)", None),
        "content/pages/about.en.md": (_STARTER / "about.en.md").read_bytes(),
    }
    note = "Its contest is invented: replace the files in content/contests/example, and its one page, with yours."
    return NewProject(files, [note])


def project_of(contests: Sequence[ContestProposal], rules: str | None, encoding: str | None) -> NewProject:
    files = common_files()
    notes = ["Set `title` and `series` in each contest.toml, and the site's title in content/site.toml."]
    for contest in contests:
        name = str(contest.year or "contest")
        files |= _contest_files(name, contest._replace(rules=rules or contest.rules), "Our contest", encoding)
        notes += ["", f"content/contests/{name}/contest.toml:", *(f"  {note}" for note in _notes(contest, rules))]
    return NewProject(files, notes)


def _notes(contest: ContestProposal, rules: str | None) -> Iterator[str]:
    if rules is None:
        clues = "the date and your categories" if contest.start else "your categories"
        yield f'It has rules = "{contest.rules}", chosen to fit {clues}. Change that if it is wrong.'
    if not contest.is_dated:
        yield "It is provisional, with no certificates, until you set `start` and provisional = false there."
    yield from contest.notes
    lines: defaultdict[str, list[str]] = defaultdict(list)
    for change in (*contest.overrides, *(change for source in contest.sources for change in source.changes)):
        if change.evidence and line_of(change) not in lines[change.evidence]:
            lines[change.evidence].append(line_of(change))
    for evidence, some in lines.items():
        yield f"{'; '.join(some[:3])}{'; ...' if some[3:] else ''}  # {evidence}"


def common_files() -> dict[str, bytes]:
    sources = {".gitignore": "gitignore.in", "README.md": "README.md.in", "content/site.toml": "site.toml"}
    files = {name: (_STARTER / source).read_bytes() for name, source in sources.items()}
    return files | {DESK_OPENER: _desk_opener()}


def _desk_opener() -> bytes:
    """A double click does not activate a virtual environment, so the file also knows this installation."""
    python = sys.executable.replace("%", "%%") if os.name == "nt" else r"%~dp0.venv\Scripts\python.exe"
    text = (_STARTER / "desk.bat.in").read_text("utf-8").replace("$python", python)
    return text.replace("\n", "\r\n").encode()


def _contest_files(name: str, contest: ContestProposal, series: str, encoding: str | None) -> dict[str, bytes]:
    settings = written(starter_text(contest, encoding), contest_changes(contest, series))
    files = {"contest.toml": settings.encode(), **contest.copies}
    return {f"content/contests/{name}/{path}": content for path, content in files.items()}


def starter_text(contest: ContestProposal, encoding: str | None) -> str:
    """Returns the contest.toml into which `contest_changes` are written, with the comments that suit this contest."""
    return Template((_STARTER / "contest.toml.in").read_text("utf-8")).substitute(
        rule_sets=", ".join(packaged_names()),
        encoding=line_of(Change(("encoding",), encoding)) if encoding else '# encoding = "cp1252"',
        rounds="".join(f"# {line}\n" for line in _comments_on_rounds(contest)),
        first_event=dotted(("events", next(iter(contest.events)))),  # The writer puts the others below it.
        standings=_STANDINGS_HINT if len(contest.rounds) >= _ROUNDS_OF_A_SEASON else "",
    )


def contest_changes(contest: ContestProposal, series: str) -> Iterator[Change]:
    yield Change(("rules",), contest.rules)
    yield Change(("title",), f"{series} {contest.year}" if contest.year else series)
    yield Change(("series",), series)
    yield Change(("provisional",), not contest.is_dated)
    contest, shared_columns = _with_shared_columns_apart(contest)
    for event in contest.events:
        yield from event_changes(contest, event, in_one_line=_is_plain_round(contest, event))
    yield from under(("overrides",), contest.overrides)
    yield from shared_columns


def _with_shared_columns_apart(contest: ContestProposal) -> tuple[ContestProposal, list[Change]]:
    """What holds for all rounds is written once, under [columns], so that a further round is a short block."""
    if len(contest.rounds) < 2:
        return contest, []
    values = [{change.keys: change.value for change in source.changes} for source in contest.sources]
    columns = [change for change in contest.sources[0].changes if change.keys[0] == "columns"]
    shared = [change for change in columns if all(own.get(change.keys) == change.value for own in values)]
    return contest.with_sources(lambda source: source.without(*(change.keys for change in shared))), shared


def _is_plain_round(contest: ContestProposal, event: str) -> bool:
    sources = contest.events[event]
    return event in contest.rounds and len(contest.rounds) > 1 and len(sources) == 1 and not sources[0].questions


def _comments_on_rounds(contest: ContestProposal) -> list[str]:
    """A round's results stand in one line, so their evidence is given once, above all rounds."""
    contest, _ = _with_shared_columns_apart(contest)
    plain = [sources[0] for event, sources in contest.events.items() if _is_plain_round(contest, event)]
    lines = dict.fromkeys(
        f"{one.keys[0]}: {one.evidence}" for source in plain for one in source.changes if one.evidence
    )
    return [*lines, "For a further round, copy a block and change it."] if plain else []
