"""The files of a new project."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from string import Template
from typing import NamedTuple

from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.proposing.contests import LOGS, ContestProposal
from site_gen.proposing.proposal import Setting, SourceProposal

_STARTER = Path(__file__).with_name("starter")


class NewProject(NamedTuple):
    files: dict[str, bytes]  # By path.
    notes: list[str]  # What the user should know about them.


def example_project() -> NewProject:
    tables = {path.name: path.read_bytes() for path in _STARTER.glob("example/*.csv")}
    events = {"main": [SourceProposal("", [Setting("file", "results.csv")], [])]}
    example = ContestProposal(2025, date(2025, 11, 29), "cqww-2025", events, False, tables, [])
    files = {
        **common_files(),
        **contest_files("example", example, "Example Contest (invented)", None),
        "content/pages/about.en.md": (_STARTER / "about.en.md").read_bytes(),
    }
    note = "Its contest is invented: replace the files in content/contests/example, and its one page, with yours."
    return NewProject(files, [note])


def project_of(contests: Sequence[ContestProposal], rules: str | None, encoding: str | None) -> NewProject:
    files = common_files()
    notes = ["Set `title` and `series` in each contest.toml, and the site's title in content/site.toml."]
    for contest in contests:
        name = str(contest.year or "contest")
        files |= contest_files(name, contest._replace(rules=rules or contest.rules), "Our contest", encoding)
        notes += ["", f"content/contests/{name}/contest.toml:", *(f"  {note}" for note in _notes(contest, rules))]
    return NewProject(files, notes)


def _notes(contest: ContestProposal, rules: str | None) -> Iterator[str]:
    if rules is None:
        clues = "the date and your categories" if contest.start else "your categories"
        yield f'It has rules = "{contest.rules}", going by {clues}. Change that if it is wrong.'
    if contest.start is None:
        yield "It is provisional, with no certificates, until you set `start` and provisional = false there."
    yield from contest.notes
    settings = (setting for sources in contest.events.values() for source in sources for setting in source.settings)
    lines: defaultdict[str, list[str]] = defaultdict(list)
    for setting in settings:
        if setting.evidence and setting.line not in lines[setting.evidence]:
            lines[setting.evidence].append(setting.line)
    for evidence, some in lines.items():
        yield f"{'; '.join(some[:3])}{'; ...' if some[3:] else ''}  # {evidence}"


def common_files() -> dict[str, bytes]:
    sources = {".gitignore": "gitignore.in", "README.md": "README.md.in", "content/site.toml": "site.toml"}
    return {name: (_STARTER / source).read_bytes() for name, source in sources.items()}


def contest_files(name: str, contest: ContestProposal, series: str, encoding: str | None) -> dict[str, bytes]:
    unknown_day = date(contest.year, 1, 1) if contest.year else datetime.now(UTC).date()
    start = str(contest.start or f"{unknown_day}  # This is not known. Put the contest's first day here.")
    events = (line for item in contest.events.items() for line in event_lines(*item, start, contest.has_logs))
    settings = Template((_STARTER / "contest.toml.in").read_text("utf-8")).substitute(
        rule_sets=", ".join(packaged_names()),
        rules=contest.rules,
        title=f"{series} {contest.year}" if contest.year else series,
        series=series,
        provisional=json.dumps(contest.start is None),
        encoding=Setting("encoding", encoding).line if encoding else '# encoding = "cp1252"',
        events="\n".join(events),
    )
    files = {"contest.toml": settings.encode(), **contest.copies}
    return {f"content/contests/{name}/{path}": content for path, content in files.items()}


def event_lines(name: str, sources: Sequence[SourceProposal], start: str, has_logs: bool) -> Iterator[str]:
    yield from (f"[events.{name}]", f"start = {start}")
    if has_logs:
        yield Setting("logs", LOGS).line
    if [len(list(source.toml_lines())) for source in sources] == [1]:
        yield sources[0].settings[0]._replace(key="results").line
    else:
        for source in sources:
            yield from ("", f"[[events.{name}.results]]", *source.toml_lines())
    yield ""
