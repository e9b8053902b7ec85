"""The files of a new project."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from string import Template

from site_gen.cli.starter.events import Sources, as_toml, plan_events, table_settings
from site_gen.cli.starter.rule_choice import fitting_rules
from site_gen.cli.starter.shapes import Setting, shapes_of
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.inputs.formats.database import SQLITE, whole_copy
from site_gen.inputs.formats.detect import is_cabrillo
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.tables.block_reader import Wanted
from site_gen.inputs.tables.logs import read_log
from site_gen.inputs.tables.reader import Tables
from site_gen.inputs.tables.rows import Row
from site_gen.names import slug

_HERE = Path(__file__).parent
NewProject = tuple[dict[str, bytes], list[str]]  # Files by path, and what the user should know about them.


def example_project() -> NewProject:
    tables = {f"content/contests/example/{path.name}": path.read_bytes() for path in _HERE.glob("example/*.csv")}
    events = as_toml({"main": [[Setting("file", "results.csv", "")]]}, "2025-11-29")
    contest = _contest_toml("cqww-2025", "Example Contest (invented)", 2025, events, provisional=False)
    page = {"content/pages/about.en.md": (_HERE / "about.en.md").read_bytes()}
    notes = ["Its contest is invented: replace the files in content/contests/example, and its one page, with yours."]
    return {**_common_files(), "content/contests/example/contest.toml": contest, **tables, **page}, notes


def project_from_results(paths: Sequence[Path], rules: str | None, start: date | None) -> NewProject:
    folder = f"content/contests/{start.year if start else 'contest'}"
    logs = _logs_among(paths)
    paths = [path for path in paths if path.is_file() and path not in logs]
    names = _copy_names(paths)
    copies = {name: _copy(path) for name, path in zip(names, paths, strict=True)}
    copies |= {f"logs/{name}": _copy(path) for name, path in zip(_copy_names(logs, ""), logs, strict=True)}
    year = start.year if start else None
    plan = plan_events(
        [shape for name, path in zip(names, paths, strict=True) for shape in shapes_of(path, name, year)]
    )
    if logs and len(plan.events) > 1:
        raise Problem(
            Source(str(logs[0])), "The tables have several events. Add each one's `logs` to contest.toml later."
        )
    sources = [settings for event in plan.events.values() for settings in event]
    files = Files(Path.cwd(), Findings())
    rows = [row for path in logs if (row := read_log(path, files, None))] or _rows(
        sources, dict(zip(names, paths, strict=True))
    )
    chosen = rules or fitting_rules(rows, start)

    notes = [f"Set `title` and `series` in {folder}/contest.toml, and the site's title in content/site.toml."]
    if rules is None:
        clues = "the date and your categories" if start else "your categories"
        notes.append(f'It has rules = "{chosen}", going by {clues}. Change that if it is wrong.')
    if start is None:
        notes.append("It is provisional, with no certificates, until you set `start` and provisional = false there.")
    if assumed := [*plan.assumed, *_assumptions(sources)]:
        notes += ["It assumes the following, which you can change there:", *(f"  {line}" for line in assumed)]
    first_day = str(start or f"{datetime.now(UTC).date()}  # The day that this file was made. Put the first day here.")
    contest = _contest_toml(
        chosen,
        "Our contest",
        year,
        as_toml(plan.events or {"main": []}, first_day, "logs" if logs else ""),
        provisional=start is None,
    )
    tables = {f"{folder}/{name}": content for name, content in copies.items()}
    return {**_common_files(), f"{folder}/contest.toml": contest, **tables}, notes


def _logs_among(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the logs in it."""
    files = Files(Path.cwd(), Findings())
    named = [one for path in paths for one in (visible_files(path) if path.is_dir() else [path]) if one.is_file()]
    logs = [path for path in named if is_cabrillo(files.read_bytes(path))]
    if not logs and (folder := next(filter(Path.is_dir, paths), None)):
        raise Problem(Source(str(folder)), "This folder has no Cabrillo logs. Name the tables in it one by one.")
    return logs


def _copy_names(paths: Sequence[Path], kind: str = "results") -> list[str]:
    stems = [kind] if kind and len(paths) == 1 else [f"{kind}-{slug(path.stem)}".lstrip("-") for path in paths]
    times = Counter(stems)
    stems = [stem if times[stem] == 1 else f"{stem}-{number}" for number, stem in enumerate(stems, 1)]
    return [stem + (f".{slug(path.suffix)}" if path.suffix else "") for stem, path in zip(stems, paths, strict=True)]


def _copy(path: Path) -> bytes:
    files = Files(Path.cwd(), Findings())
    content = files.read_bytes(path)
    return whole_copy(path, files.source(path)) if content.startswith(SQLITE) else content


def _assumptions(sources: Sources) -> list[str]:
    chosen = (setting for settings in sources for setting in settings if setting.why and not setting.is_choice)
    return list(dict.fromkeys(f"{setting.why} ({setting.line})" for setting in chosen))


def _rows(sources: Sources, originals: Mapping[str, Path]) -> list[Row]:
    rows = []
    for settings in map(table_settings, sources):
        path = originals[settings.file]
        tables = Tables(path.parent, Files(path.parent, Findings()))
        wanted = Wanted("results", [("call",), ("score",)])
        rows += tables.read(wanted, settings.model_copy(update={"file": path.name})).rows
    return rows


def _common_files() -> dict[str, bytes]:
    sources = {
        ".gitignore": "gitignore.in",
        "README.md": "README.md.in",
        "content/site.toml": "site.toml",
    }
    return {name: (_HERE / source).read_bytes() for name, source in sources.items()}


def _contest_toml(rules: str, series: str, year: int | None, events: str, provisional: bool) -> bytes:
    text = Template((_HERE / "contest.toml.in").read_text("utf-8")).substitute(
        rule_sets=", ".join(packaged_names()),
        rules=rules,
        title=f"{series} {year}" if year else series,
        series=series,
        provisional=str(provisional).lower(),
        events=events,
    )
    return text.encode()
