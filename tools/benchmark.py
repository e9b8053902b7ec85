"""Builds one and ten invented CQ WW years, beside a release. docs/performance.md has the method.

    python -m tools.benchmark [decade] [year] [certificate] [preview]

With no argument it runs them all. It needs the `benchmark` extra, git, Chromium, 12 GB of disk and up to an hour.
"""

import csv
import json
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable
from itertools import product
from pathlib import Path

from site_gen import cache
from tools.benchmark_browser import measure_finder, measure_preview
from tools.invent import write_full_years
from tools.measuring import OURS, ROUNDS, Program, Run, installed_release, sizes_in

RELEASE = "fe6b94f"
SITE = 'title = "Invented"\nbase_url = "https://example.org/results/"\n'
HOME = 'certificate_languages = "home"\n'
SHARED = 'certificate_files = "shared"\n'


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
    for name in ("output", cache.FOLDER):
        shutil.rmtree(project / name, ignore_errors=True)


def quickest(prepare: Callable[[Path], None], *builds: tuple[Program, Path], options: tuple = ()) -> list[Run]:
    """Each build's best time and highest memory. They take turns, since a machine's speed drifts."""
    runs: list[list[Run]] = [[] for _ in builds]
    for _ in range(ROUNDS):
        for (program, project), own in zip(builds, runs, strict=True):
            prepare(project)
            own.append(program("build", project, *options))
    print("  seconds:", " | ".join(" ".join(f"{run.seconds:.1f}" for run in own) for own in runs))
    return [Run(min(run.seconds for run in own), max(run.megabytes for run in own)) for own in runs]


def compare(name: str, one: Run, other: Run) -> None:
    print(f"{name}: {one} against {other}: {one.seconds / other.seconds:.2f} of the time")


def measure_year(projects: Projects, release: Program) -> None:
    theirs, ours, each = projects.new(1, HOME), projects.new(1, HOME + SHARED), projects.new(1, HOME)
    before, now, with_each = quickest(delete_output, (release, theirs), (OURS, ours), (OURS, each))
    compare("one year, cold", now, before)
    compare('one year, cold, "each"', with_each, before)
    report_output("the release's year", theirs)
    report_output("our year", ours)
    report_output('our year with "each"', each)
    shutil.rmtree(each)

    before, now = quickest(correct_a_score, (release, theirs), (OURS, ours))
    compare("one year, a correction", now, before)
    print(f"check: {OURS('check', ours)}")
    measure_finder(ours / "output", "2021")
    for project in (theirs, ours):
        shutil.rmtree(project)

    OURS("build", everyone := projects.new(1, SHARED))
    report_output("our year with certificates in all languages", everyone)
    shutil.rmtree(everyone)


def measure_certificate(projects: Projects, release: Program) -> None:
    """On one core: what a build of 2,000 entries takes beyond the same one marked provisional, which issues none."""
    builds = []
    for program, is_provisional in product((OURS, release), (False, True)):
        project = projects.new(1, "")
        for table in project.glob("content/contests/*/*.csv"):
            table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:1001]))
        if is_provisional:
            (settings,) = project.glob("content/contests/*/contest.toml")
            settings.write_bytes(b"provisional = true\n" + settings.read_bytes())
        builds.append((program, project))
    runs = quickest(delete_output, *builds, options=("--jobs", 1))
    for name, at in (("ours", 0), ("the release's", 2)):
        count = len(list(builds[at][1].rglob("*.pdf")))
        print(
            f"a certificate, {name}: {(runs[at].seconds - runs[at + 1].seconds) / count * 1000:.2f} ms, over {count:,}"
        )


def measure_decade(projects: Projects, release: Program) -> None:
    theirs, ours, half = projects.new(10, HOME), projects.new(10, HOME + SHARED), projects.new(5, HOME + SHARED)
    print(f"the release's ten years, cold: {release('build', theirs)}")
    compare("ten years against five, cold", OURS("build", ours), OURS("build", half))
    report_output("the release's ten years", theirs)
    report_output("our ten years", ours)
    before, now, with_five = quickest(correct_a_score, (release, theirs), (OURS, ours), (OURS, half))
    compare("ten years, a correction", now, before)
    compare("ten years against five, a correction", now, with_five)
    shutil.rmtree(theirs)
    print(f"ten years, nothing changed: {OURS('build', ours)}")
    measure_finder(ours / "output", "all")
    measure_new_year(projects, half)


def measure_new_year(projects: Projects, project: Path) -> None:
    """A file is rendered again if its key in the list of files changes."""
    listing = project / "output/.site-gen.json"
    before = json.loads(listing.read_bytes())["files"]
    projects.add_year(project)
    run = OURS("build", project)
    after = json.loads(listing.read_bytes())["files"]
    earlier = [path for path in before if "/y20" in path]
    again = sum(before[path] != after.get(path) for path in earlier)
    print(f"adding a year: {run}; of the earlier years' {len(earlier):,} files, {again} were rendered again")


def main(parts: list[str]) -> None:
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if "preview" in parts:
            measure_preview(scratch / "demo")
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
    main(sys.argv[1:] or ["decade", "year", "certificate", "preview"])
