"""Measures site-gen on invented contests. docs/performance.md has the method.

With no part named, it runs them all. That needs the `benchmark` extra, Chromium, 5 GB of disk and an hour.
"""

import compileall
import csv
import os
import platform
import shutil
import statistics
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from site_gen import private_folders
from tools.benchmark_baselines import measure_copying, measure_pelican
from tools.benchmark_browser import measure_finder, measure_preview
from tools.benchmark_desk import measure_pages, measure_steps
from tools.benchmark_web_space import measure_web_space
from tools.invent import write_full_years, write_one_event
from tools.invent_season import write_long_season
from tools.measuring import CHECKOUT, OURS, ROUNDS, Program, Run, installed_commit, sizes_in

SITE = 'title = "Invented"\nbase_url = "https://example.org/results/"\n'
SHARED = 'certificate_languages = "home"\ncertificate_files = "shared"\n'
Copies = dict[Program, Path]  # Each program has a project of its own. Ours comes first.


def new_project(scratch: Path, contests: Path, settings: str = "") -> Path:
    project = Path(tempfile.mkdtemp(dir=scratch))
    shutil.copytree(contests, project / "content/contests")
    (project / "content/site.toml").write_text(SITE + settings)
    return project


def full_years(scratch: Path, years: int) -> Path:
    write_full_years(scratch / "years", years)
    return scratch / "years"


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


def compare(
    name: str, prepare: Callable[[Path], None], copies: Copies, *command: object, rounds: int = ROUNDS
) -> list[Run]:
    """Returns each program's best time and highest memory. They take turns, since a machine's speed drifts."""
    runs: dict[Program, list[Run]] = {program: [] for program in copies}
    for _ in range(rounds):
        for program, project in copies.items():
            prepare(project)
            runs[program].append(program(*command[:1], project, *command[1:]))
    best = [Run(min(one.seconds for one in own), max(one.megabytes for one in own)) for own in runs.values()]
    for (program, own), run in zip(runs.items(), best, strict=True):
        share = "" if program is OURS else f"; this code takes {best[0].seconds / run.seconds:.2f} of that time"
        print(f"{name}, {program.name}: {run} (all runs: {' '.join(f'{one.seconds:.1f}' for one in own)}){share}")
    return best


def measure_builds(name: str, copies: Copies) -> None:
    compare(f"{name}, cold", delete_output, copies, "build")
    compare(f"{name}, nothing changed", unchanged, copies, "build")
    compare(f"{name}, a correction", correct_a_score, copies, "build")
    report_output(name, copies[OURS])


def measure_sizes(scratch: Path, programs: Sequence[Program]) -> None:
    for entries in (200, 3_000):
        write_one_event(contests := scratch / str(entries), entries)
        measure_builds(f"{entries:,} entries", {program: new_project(scratch, contests) for program in programs})


def measure_year(scratch: Path, programs: Sequence[Program]) -> None:
    year = full_years(scratch, 1)
    copies = {program: new_project(scratch, year, SHARED) for program in programs}
    measure_builds("one year", copies)
    site = copies[OURS] / "output"
    measure_copying(site, scratch / "copy")
    measure_pelican(len(list(site.rglob("*.html"))), scratch / "pelican")
    compare("--help", unchanged, copies, "--help")
    measure_finder(site, "2021")


def measure_certificate(scratch: Path, programs: Sequence[Program]) -> None:
    """On one core: what a build of 2,000 entries takes beyond the same one marked provisional, which issues none."""
    year = full_years(scratch, 1)

    def small(provisional: str) -> Path:
        project = new_project(scratch, year)
        for table in project.glob("content/contests/*/*.csv"):
            table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:1001]))
        (settings,) = project.glob("content/contests/*/contest.toml")
        settings.write_bytes(f"provisional = {provisional}\n".encode() + settings.read_bytes())
        return project

    final, drafts = ({program: small(flag) for program in programs} for flag in ("false", "true"))
    with_them = compare("with certificates", delete_output, final, "build", "--jobs", 1)
    without = compare("without", delete_output, drafts, "build", "--jobs", 1)
    count = len(list(final[OURS].rglob("*.pdf")))
    for program, longer, shorter in zip(programs, with_them, without, strict=True):
        print(f"a certificate, {program.name}: {(longer.seconds - shorter.seconds) / count * 1000:.2f} ms")


def measure_decade(scratch: Path, programs: Sequence[Program]) -> None:
    years = full_years(scratch, 10)
    copies = {program: new_project(scratch, years, SHARED) for program in programs}
    compare("ten years, cold", unchanged, copies, "build", rounds=1)
    report_output("ten years", copies[OURS])
    compare("ten years, a correction", correct_a_score, copies, "build")
    compare("ten years, check", unchanged, copies, "check")
    newest = max(copies[OURS].glob("content/contests/*"))
    call = next(csv.DictReader((newest / "cw.csv").read_text("utf-8").splitlines()))["call"]
    options = ("--call", call, "--contest", newest.name, "--to", scratch / "one.pdf")
    compare("ten years, one certificate", unchanged, copies, "certificates", *options)
    measure_finder(copies[OURS] / "output", "all")


def measure_previews(scratch: Path, programs: Sequence[Program]) -> None:
    for number, program in enumerate(programs):
        measure_preview(scratch / str(number), program)


def measure_season(scratch: Path, programs: Sequence[Program]) -> None:
    """With and without standings take turns too, so that their share does not drift."""
    copies: Copies = {}
    for has_standings in (True, False):
        write_long_season((contests := scratch / str(has_standings)) / "season", has_standings)
        for program in programs:
            named = program if has_standings else program._replace(name=f"{program.name} without standings")
            copies[named] = new_project(scratch, contests)
    compare("check of 100 events", delete_output, copies, "check")


def measure_desk(scratch: Path, _: Sequence[Program]) -> None:
    measure_steps(scratch / "desk")
    OURS("build", year := new_project(scratch, full_years(scratch, 1), SHARED))
    measure_pages(year)


def measure_sending(scratch: Path, _: Sequence[Program]) -> None:
    write_one_event(scratch / "contests", 3_000)
    OURS("build", project := new_project(scratch, scratch / "contests"))
    measure_web_space(project, scratch / "servers", correct_a_score)


def measure_corrections(scratch: Path, _: Sequence[Program]) -> None:
    """The cache is deleted before each run, so that all is read."""
    year = full_years(scratch, 1)
    pair = [new_project(scratch, year), new_project(scratch, year)]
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


PARTS = {
    "year": measure_year,
    "sizes": measure_sizes,
    "certificate": measure_certificate,
    "preview": measure_previews,
    "season": measure_season,
    "decade": measure_decade,
    "desk": measure_desk,
    "corrections": measure_corrections,
    "web-space": measure_sending,
}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--against", metavar="COMMIT", help="Run this commit in turn with ours, in all but the last three parts.")
def main(parts: Sequence[str], against: str | None) -> None:
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    compileall.compile_dir(CHECKOUT / "site_gen", quiet=1)  # Installing does this too, and Python may be set not to.
    with tempfile.TemporaryDirectory() as installed:
        programs = [OURS, installed_commit(against, Path(installed))] if against else [OURS]
        for part in parts or PARTS:
            with tempfile.TemporaryDirectory() as scratch:
                PARTS[part](Path(scratch), programs)


if __name__ == "__main__":
    main()
