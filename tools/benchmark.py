"""Builds one and ten invented CQ WW years, beside a release. docs/performance.md has the method.

    python -m tools.benchmark [decade] [year] [certificate] [preview] [season] [desk] [corrections] [web-space]

With no argument it runs them all. It needs the `benchmark` extra, git, Chromium, 5 GB of disk and an hour.
"""

import csv
import os
import platform
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from site_gen import private_folders
from tools.benchmark_browser import measure_finder, measure_preview
from tools.benchmark_desk import measure_pages, measure_steps
from tools.benchmark_web_space import measure_web_space
from tools.invent import write_full_years
from tools.invent_season import write_long_season
from tools.measuring import OURS, ROUNDS, Program, Run, installed_release, sizes_in

RELEASE = "a0627f3"
SITE = 'title = "Invented"\nbase_url = "https://example.org/results/"\n'
SHARED = 'certificate_languages = "home"\ncertificate_files = "shared"\n'


Pair = dict[Program, Path]  # Ours and then the release, each with a project of its own.


class Runs(NamedTuple):
    ours: Run
    release: Run


class Projects:
    """Each is a copy of some of the same invented years."""

    def __init__(self, scratch: Path, years: int) -> None:
        self._scratch = scratch
        write_full_years(scratch / "years", years)
        self._years = sorted((scratch / "years").iterdir())

    def new(self, years: int, settings: str) -> Path:
        project = Path(tempfile.mkdtemp(dir=self._scratch))
        for _ in range(years):
            self.add_year(project)
        (project / "content/site.toml").write_text(SITE + settings)
        return project

    def add_year(self, project: Path) -> None:
        year = self._years[len(list(project.glob("content/contests/*")))]
        shutil.copytree(year, project / "content/contests" / year.name)


def correct_a_score(project: Path) -> None:
    """In the newest year, the median of a large category rises by a tenth, which moves other entries too."""
    path = max(project.glob("content/contests/*/cw.csv"))
    rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    field = sorted((row for row in rows if row["category"] == "SA-LP-ALL"), key=lambda row: int(row["score"]))
    field[len(field) // 2]["score"] = str(int(field[len(field) // 2]["score"]) * 11 // 10)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def report_output(name: str, project: Path) -> None:
    sizes = sizes_in(project / "output")
    page = max(size for path, size in sizes.items() if path.endswith(".html"))
    print(f"{name}: {sum(sizes.values()) / 1e6:,.0f} MB in {len(sizes):,} files; the largest page has {page:,} bytes")
    certificates = [size for path, size in sizes.items() if path.startswith("certificates/")]
    print(f"  certificates: {sum(certificates):,} bytes in {len(certificates):,} files, at most {max(certificates):,}")


def delete_output(project: Path) -> None:
    for name in ("output", private_folders.CACHE):
        shutil.rmtree(project / name, ignore_errors=True)


def unchanged(project: Path) -> None:
    """For a run on the project as it is."""


def compare(name: str, prepare: Callable[[Path], None], pair: Pair, *command: object, rounds: int = ROUNDS) -> Runs:
    """Each one's best time and highest memory. They take turns, since a machine's speed drifts."""
    runs: dict[Program, list[Run]] = {program: [] for program in pair}
    for _ in range(rounds):
        for program, project in pair.items():
            prepare(project)
            runs[program].append(program(*command[:1], project, *command[1:]))
    best = Runs(*(Run(min(one.seconds for one in own), max(one.megabytes for one in own)) for own in runs.values()))
    print(f"{name}: {best.ours} against {best.release}: {best.ours.seconds / best.release.seconds:.2f} of the time")
    return best


def measure_year(projects: Projects, release: Program) -> None:
    pair = {program: projects.new(1, SHARED) for program in (OURS, release)}
    compare("one year, cold", delete_output, pair, "build")
    compare("one year, nothing changed", unchanged, pair, "build")
    compare("one year, a correction", correct_a_score, pair, "build")
    compare("--help", unchanged, pair, "--help")
    report_output("our year", pair[OURS])
    measure_finder(pair[OURS] / "output", "2021")


def measure_certificate(projects: Projects, release: Program) -> None:
    """On one core: what a build of 2,000 entries takes beyond the same one marked provisional, which issues none."""

    def small(provisional: str) -> Path:
        project = projects.new(1, "")
        for table in project.glob("content/contests/*/*.csv"):
            table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:1001]))
        (settings,) = project.glob("content/contests/*/contest.toml")
        settings.write_bytes(f"provisional = {provisional}\n".encode() + settings.read_bytes())
        return project

    final, drafts = ({program: small(flag) for program in (OURS, release)} for flag in ("false", "true"))
    with_them = compare("with certificates", delete_output, final, "build", "--jobs", 1)
    without = compare("without", delete_output, drafts, "build", "--jobs", 1)
    count = len(list(final[OURS].rglob("*.pdf")))
    for name, longer, shorter in zip(Runs._fields, with_them, without, strict=True):
        print(f"a certificate, {name}: {(longer.seconds - shorter.seconds) / count * 1000:.2f} ms, over {count:,}")


def measure_decade(projects: Projects, release: Program) -> None:
    pair = {program: projects.new(10, SHARED) for program in (OURS, release)}
    compare("ten years, cold", unchanged, pair, "build", rounds=1)
    report_output("our ten years", pair[OURS])
    compare("ten years, a correction", correct_a_score, pair, "build", rounds=2)
    compare("ten years, check", unchanged, pair, "check", rounds=1)
    newest = max(pair[OURS].glob("content/contests/*"))
    call = next(csv.DictReader((newest / "cw.csv").read_text("utf-8").splitlines()))["call"]
    options = ("--call", call, "--contest", newest.name, "--to", pair[OURS] / "one.pdf")
    compare("ten years, one certificate", unchanged, pair, "certificates", *options, rounds=1)
    measure_finder(pair[OURS] / "output", "all")
    for project in pair.values():
        shutil.rmtree(project)


def measure_season(scratch: Path) -> None:
    """No project here has been built, so `check` has no cache to use."""
    projects = {has_standings: scratch / str(has_standings) for has_standings in (False, True)}
    for has_standings, project in projects.items():
        write_long_season(project / "content/contests/season", has_standings)
    turns = [[OURS("check", project).seconds for project in projects.values()] for _ in range(ROUNDS)]
    without, with_them = map(min, zip(*turns, strict=True))
    print(f"check of 100 events: {with_them:.1f} s with standings, {without:.1f} s without: {with_them / without:.2f}")


def measure_corrections(projects: Projects) -> None:
    """The cache is deleted before each run, so that all is read."""
    pair = [projects.new(1, "") for _ in range(2)]
    (settings,) = pair[1].glob("content/contests/*/contest.toml")
    rows = list(csv.DictReader(settings.with_name("cw.csv").read_text("utf-8").splitlines()))
    lines = [f"cw,{row['call']},name,{row['name']},Other {number},Asked" for number, row in enumerate(rows[:1000])]
    settings.with_name("fixes.csv").write_text("\n".join(["event,call,column,old,new,reason", *lines]), "utf-8")
    settings.write_bytes(b'corrections = "fixes.csv"\n' + settings.read_bytes())

    def seconds(project: Path) -> float:
        delete_output(project)
        return OURS("check", project).seconds

    # The difference is smaller than the machine's drift, so each run is held against its neighbour, in both orders.
    shares = []
    for number in range(20):
        taken = {project: seconds(project) for project in (pair[::-1] if number % 2 else pair)}
        shares.append(taken[pair[1]] / taken[pair[0]])
    low, middle, high = statistics.quantiles(shares)
    print(f"check of a year with 1,000 corrections: {middle:.2f} of the time without (quartiles {low:.2f}, {high:.2f})")


def main(parts: list[str]) -> None:
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if "preview" in parts:
            measure_preview(scratch / "demo")
        if "desk" in parts:
            measure_steps(scratch / "desk")
            OURS("build", year := Projects(scratch / "pages", 1).new(1, SHARED))
            measure_pages(year)
        if "web-space" in parts:
            OURS("build", year := Projects(scratch / "sent", 1).new(1, SHARED))
            measure_web_space(year, scratch / "servers", correct_a_score)
        if "season" in parts:
            measure_season(scratch / "season")
        if "corrections" in parts:
            measure_corrections(Projects(scratch / "corrections", 1))
        if {"decade", "year", "certificate"}.intersection(parts):
            release = installed_release(RELEASE, scratch / "release")
            projects = Projects(scratch, 10 if "decade" in parts else 1)
            if "decade" in parts:
                measure_decade(projects, release)
            if "year" in parts:
                measure_year(projects, release)
            if "certificate" in parts:
                measure_certificate(projects, release)


if __name__ == "__main__":
    main(sys.argv[1:] or ["decade", "year", "certificate", "preview", "season", "desk", "corrections", "web-space"])
