"""Small projects for tests, and the commands run on them."""

import json
import os
import shutil
import subprocess
import sys
import textwrap
from contextlib import suppress
from pathlib import Path

import pypdfium2
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from site_gen.cli import cli

ROOT = Path(__file__).parent.parent
CONTEST = "content/contests/demo"
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


def run(*arguments, typed=None):
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], typed, catch_exceptions=False)


def contest_toml(rules="cqww-2021", top="", bottom="", start="2021-11-27", results='"cw.csv"'):
    return f'rules = "{rules}"\n{top}\n[events.cw]\nresults = {results}\nstart = {start}\n{bottom}\n'


def season(project, rows, definition="", more_columns=""):
    """A contest with the standings `year`, and a round for each month that starts one of the rows."""
    events = [
        f"[events.{month}]\nstart = 2025-{number:02}-07\n"
        f'results = {{ file = "all.csv", where = {{ round = "{month}" }} }}'
        for number, month in enumerate(MONTHS, 1)
        if f"{month}," in rows
    ]
    project.table("contest.toml", "\n".join(['rules = "open"', *events, "[standings.year]", definition]))
    return project.table("all.csv", f"round,call,category,score,{more_columns}".rstrip(",") + f"\n{rows}")


def tree(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in sorted(folder.rglob("*")) if p.is_file()}


def trimmed(actual, expected):
    """The actual value without the keys that the expectation does not mention."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        return {key: trimmed(actual.get(key), value) for key, value in expected.items()}
    if isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        return [trimmed(*pair) for pair in zip(actual, expected, strict=True)]
    return actual


def pdf_text(path):
    return " ".join(PdfReader(path).pages[0].extract_text().split())


def pdf_picture(path, scale=3):
    return pypdfium2.PdfDocument(path)[0].render(scale=scale).to_pil().convert("RGB")


def needed(found, what):
    """A tool or file from outside Python. Without it a test is skipped, but never in CI."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return found


def link(path, folder):
    with suppress(OSError):  # Windows lets only some accounts make links.
        path.symlink_to(folder, target_is_directory=True)
    needed(path.is_symlink(), "symbolic links")


def assert_sound_pdf(path):
    checked = subprocess.run([needed(shutil.which("qpdf"), "qpdf"), "--check", path], capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr


class Project:
    def __init__(self, root):
        self.root = root
        self.output = root / "output"
        self.folder = root / CONTEST
        self.contest()
        self.results("call,category,score\nDL1QAA,SO-LP-ALL,100")

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else (textwrap.dedent(content).strip() + "\n").encode())
        return self

    def table(self, name, content):
        return self.write(f"{CONTEST}/{name}", content)

    def results(self, content):
        return self.table("cw.csv", content)

    def contest(self, **settings):
        return self.table("contest.toml", contest_toml(**settings))

    def site(self, content):
        return self.write("content/site.toml", content)

    def year(self, year, results, plaques=None, **settings):
        folder = f"content/contests/y{year}"
        self.write(f"{folder}/contest.toml", contest_toml(start=f"{year}-11-27", **settings))
        if plaques:
            self.write(f"{folder}/plaques.csv", plaques)
        return self.write(f"{folder}/cw.csv", results)

    def check(self):
        return json.loads(run("check", self.root, "--json").stdout)

    def check_within_a_gigabyte(self):
        limited = [needed(shutil.which("prlimit"), "prlimit"), "--as=1024000000"]
        command = [*limited, sys.executable, "-m", "site_gen", "check", self.root]
        return subprocess.run(command, capture_output=True, encoding="utf-8").stderr

    def findings(self, level):
        return [finding for finding in self.check()["findings"] if finding["level"] == level]

    def error(self):
        (only,) = self.findings("error")
        return only

    def document(self, contest="demo"):
        report = self.check()
        assert [finding for finding in report["findings"] if finding["level"] == "error"] == []
        return report["contests"][contest]

    def entries(self, contest="demo"):
        return {entry["call"]: entry for entry in self.document(contest)["entries"]}

    def winners(self, contest="demo"):
        return {plaque["title"]: plaque["winners"] for plaque in self.document(contest)["plaques"]}

    def build(self, *options):
        result = run("build", self.root, *options)
        assert result.exit_code == 0, result.stderr
        return result

    def page(self, path):
        return (self.output / path).read_text("utf-8")
