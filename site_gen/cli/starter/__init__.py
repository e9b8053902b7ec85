"""The files of a new project."""

from datetime import UTC, date, datetime
from pathlib import Path
from string import Template

from site_gen.cli.starter.rule_choice import fitting_rules
from site_gen.findings import Findings
from site_gen.inputs.contest.rulesets import packaged_names
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.reader import Tables, Wanted
from site_gen.inputs.tables.rows import Row
from site_gen.names import slug

_HERE = Path(__file__).parent
NewProject = tuple[dict[str, bytes], list[str]]  # Files by path, and what the user should know about them.


def example_project() -> NewProject:
    tables = {f"content/contests/example/{path.name}": path.read_bytes() for path in _HERE.glob("example/*.csv")}
    contest = _contest_toml("cqww-2025", "Example Contest (invented)", "results.csv", date(2025, 11, 29))
    page = {"content/pages/about.en.md": (_HERE / "about.en.md").read_bytes()}
    notes = ["Its contest is invented: replace the files in content/contests/example, and its one page, with yours."]
    return {**_common_files(), "content/contests/example/contest.toml": contest, **tables, **page}, notes


def project_from_results(results: Path, rules: str | None, start: date | None) -> NewProject:
    name = "results" + (f".{slug(results.suffix)}" if results.suffix else "")
    folder = f"content/contests/{start.year if start else 'contest'}"
    chosen = rules or fitting_rules(_rows(results), start)
    notes = [f"Set `title` and `series` in {folder}/contest.toml, and the site's title in content/site.toml."]
    if rules is None:
        clues = "the date and your file's categories" if start else "your file's categories"
        notes.append(f'It has rules = "{chosen}", going by {clues}. Change that if it is wrong.')
    if start is None:
        notes.append("It is provisional, with no certificates, until you set `start` and provisional = false there.")
    contest = _contest_toml(chosen, "Our contest", name, start)
    return {**_common_files(), f"{folder}/contest.toml": contest, f"{folder}/{name}": results.read_bytes()}, notes


def _common_files() -> dict[str, bytes]:
    sources = {
        ".gitignore": "gitignore.in",
        "README.md": "README.md.in",
        "content/site.toml": "site.toml",
    }
    return {name: (_HERE / source).read_bytes() for name, source in sources.items()}


def _contest_toml(rules: str, title: str, results: str, start: date | None) -> bytes:
    text = Template((_HERE / "contest.toml.in").read_text("utf-8")).substitute(
        rule_sets=", ".join(packaged_names()),
        rules=rules,
        title=title,
        provisional="false" if start else "true",
        results=results,
        start=start or datetime.now(UTC).date(),
        start_note="" if start else "  # The day that this file was made. Put the contest's first day here.",
    )
    return text.encode()


def _rows(results: Path) -> list[Row]:
    tables = Tables(results.parent, Files(results.parent, Findings()))
    wanted = Wanted("results", [("category", "category_operator")])
    return tables.read(wanted, TableSettings(file=results.name)).rows
