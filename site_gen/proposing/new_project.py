"""The files of a new project."""

import json
import os
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from string import Template
from typing import NamedTuple

from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.proposing.contests import LOGS, ContestProposal
from site_gen.proposing.proposal import Setting, SourceProposal, commented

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
    events = {"main": [SourceProposal("", [Setting("file", "results.csv")], [])]}
    example = ContestProposal(2025, date(2025, 11, 29), "cqww-2025", events, False, tables, [])
    files = {
        **common_files(),
        **_in_folder("example", contest_files(example, "Example Contest (invented)", None)),
        "content/pages/about.en.md": (_STARTER / "about.en.md").read_bytes(),
    }
    note = "Its contest is invented: replace the files in content/contests/example, and its one page, with yours."
    return NewProject(files, [note])


def project_of(contests: Sequence[ContestProposal], rules: str | None, encoding: str | None) -> NewProject:
    files = common_files()
    notes = ["Set `title` and `series` in each contest.toml, and the site's title in content/site.toml."]
    for contest in contests:
        name = str(contest.year or "contest")
        files |= _in_folder(
            name, contest_files(contest._replace(rules=rules or contest.rules), "Our contest", encoding)
        )
        notes += ["", f"content/contests/{name}/contest.toml:", *(f"  {note}" for note in _notes(contest, rules))]
    return NewProject(files, notes)


def _notes(contest: ContestProposal, rules: str | None) -> Iterator[str]:
    if rules is None:
        clues = "the date and your categories" if contest.start else "your categories"
        yield f'It has rules = "{contest.rules}", chosen to fit {clues}. Change that if it is wrong.'
    if not contest.is_dated:
        yield "It is provisional, with no certificates, until you set `start` and provisional = false there."
    yield from contest.notes
    yield from (f"{setting.line}  # {setting.evidence}" for setting in contest.overrides)
    settings = (setting for sources in contest.events.values() for source in sources for setting in source.settings)
    lines: defaultdict[str, list[str]] = defaultdict(list)
    for setting in settings:
        if setting.evidence and setting.line not in lines[setting.evidence]:
            lines[setting.evidence].append(setting.line)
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


def contest_files(contest: ContestProposal, series: str, encoding: str | None) -> dict[str, bytes]:
    columns = _shared_columns(contest)
    events = (line for event in contest.events for line in event_lines(event, contest, columns))
    settings = Template((_STARTER / "contest.toml.in").read_text("utf-8")).substitute(
        rule_sets=", ".join(packaged_names()),
        rules=contest.rules,
        title=Setting("title", f"{series} {contest.year}" if contest.year else series).line,
        series=Setting("series", series).line,
        provisional=json.dumps(not contest.is_dated),
        encoding=Setting("encoding", encoding).line if encoding else '# encoding = "cp1252"',
        events="\n".join([*_evidence_for_rounds(contest, columns), *events]),
        standings=_STANDINGS_HINT if len(contest.rounds) >= _ROUNDS_OF_A_SEASON else "",
        overrides="\n".join(["[overrides]", *commented(contest.overrides)]) if contest.overrides else "# [overrides]",
        columns="\n".join(commented(one._replace(key=one.key.removeprefix("columns.")) for one in columns))
        or '# score = "Claimed"',
    )
    return {"contest.toml": settings.encode(), **contest.copies}


def _in_folder(name: str, files: dict[str, bytes]) -> dict[str, bytes]:
    return {f"content/contests/{name}/{path}": content for path, content in files.items()}


def _shared_columns(contest: ContestProposal) -> list[Setting]:
    """What holds for all rounds is written once, so that a further round is a short block."""
    sources = [source for sources in contest.events.values() for source in sources]
    if len(contest.rounds) < 2:
        return []
    columns = [setting for setting in sources[0].settings if setting.key.startswith("columns.")]
    return [one for one in columns if all(one.line in (its.line for its in source.settings) for source in sources)]


def _plain_round(event: str, contest: ContestProposal, shared: Sequence[Setting]) -> list[Setting]:
    """The settings of a round's `results`, if they can stand in one line."""
    sources = contest.events[event]
    if event not in contest.rounds or len(contest.rounds) < 2 or len(sources) != 1 or sources[0].questions:
        return []
    return _without(sources[0], shared).settings


def _without(source: SourceProposal, shared: Sequence[Setting]) -> SourceProposal:
    keys = {setting.key for setting in shared}
    return source._replace(settings=[setting for setting in source.settings if setting.key not in keys])


def _evidence_for_rounds(contest: ContestProposal, shared: Sequence[Setting]) -> list[str]:
    settings = [setting for event in contest.events for setting in _plain_round(event, contest, shared)]
    lines = dict.fromkeys(f"# {one.key.partition('.')[0]}: {one.evidence}" for one in settings if one.evidence)
    return [*lines, "# For a further round, copy a block and change it."] if settings else []


def event_lines(event: str, contest: ContestProposal, shared: Sequence[Setting]) -> Iterator[str]:
    sources = [_without(source, shared) for source in contest.events[event]]
    yield f"[events.{event}]"
    if event in contest.rounds and contest.rounds[event].title:
        yield Setting("title", contest.rounds[event].title).line
    yield f"start = {_start(event, contest)}"
    if contest.has_logs:
        yield Setting("logs", LOGS).line
    if [len(list(source.toml_lines())) for source in sources] == [1]:
        yield sources[0].settings[0]._replace(key="results").line
    elif settings := _plain_round(event, contest, shared):
        yield f"results = {{ {', '.join(setting.line for setting in settings)} }}"
    else:
        for source in sources:
            yield from ("", f"[[events.{event}.results]]", *source.toml_lines())
    yield ""


def _start(event: str, contest: ContestProposal) -> str:
    if day := contest.day_of(event):
        return str(day)
    some_day = contest.start or (date(contest.year, 1, 1) if contest.year else datetime.now(UTC).date())
    if event not in contest.rounds:
        return f"{some_day}  # This is not known. Put the contest's first day here."
    return f"{contest.rounds[event].month or some_day}  # This is not known. Put the round's day here."
