"""Measures a whole invented CQ WW year. Needs the `benchmark` extra, Chromium, about 4 GB of disk and ten minutes.

python -m tools.benchmark
"""

import csv
import filecmp
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import sync_playwright

from site_gen.pipeline import examine
from site_gen.render.certificates.facts import certificates
from site_gen.render.certificates.layout import Layout
from site_gen.render.context import context_of
from site_gen.render.renderer import Renderer
from tools import baselines
from tools.invent import write_full_year

SITE = 'title = "Invented"\nbase_url = "https://example.org/results/"\ncertificate_languages = "home"\n'


class Run(NamedTuple):
    seconds: float
    megabytes: float  # The peak of resident memory, summed over all processes.


def timed(command: list[object]) -> Run:
    if hasattr(os, "sync"):
        os.sync()  # So that one run does not pay for the last one's writing.
    started, peak = time.perf_counter(), 0
    process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
            process.wait(0.5)
    if process.wait():
        raise SystemExit(f"Failed: {command}")
    return Run(time.perf_counter() - started, peak / 1e6)


def site_gen(*arguments: object) -> Run:
    return timed([sys.executable, "-m", "site_gen", *arguments])


def new_project(folder: Path, scale: float = 1) -> Path:
    write_full_year(folder, scale)
    (folder / "content" / "site.toml").write_text(SITE)
    return folder


def files_in(folder: Path) -> list[Path]:
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def measure_certificates(project: Path) -> None:
    loaded, archive, _ = examine(project)
    context = context_of(loaded)
    renderer = Renderer(context)
    english, fonts = renderer.wordings["en"], renderer.certificate_writer.fonts
    sample = list(certificates(archive, loaded.settings))[:1000]
    baselines.register_stock_fonts()
    started = time.perf_counter()
    ours = [len(renderer.certificate_writer.pdf(one, english)) for one in sample]
    between = time.perf_counter()
    theirs = [len(baselines.untuned_pdf(Layout(one, context, english, fonts).draw())) for one in sample]
    tuned, untuned = between - started, time.perf_counter() - between
    print(f"certificate: {tuned / len(sample) * 1e3:.2f} ms, {sum(ours) / len(sample):.0f} bytes on average")
    print(f"untuned: {untuned / len(sample) * 1e3:.2f} ms, {sum(theirs) / len(sample):.0f} bytes on average")
    print(f"a certificate takes {tuned / untuned:.2f} of the untuned time")


def measure_cold_builds(year: Path, tenth: Path, scratch: Path) -> Run:
    print(f"check: {site_gen('check', year).seconds:.1f} s")
    cold = site_gen("build", year, "--jobs", 2)
    sizes = {path: (year / "output" / path).stat().st_size for path in files_in(year / "output")}
    print(f"cold build: {cold.seconds:.1f} s, {cold.megabytes:.0f} MB of memory")
    print(
        f"output: {len(sizes)} files, {sum(sizes.values()) / 1e6:.0f} MB, largest {max(sizes.values()) / 2**20:.1f} MiB"
    )
    for suffix in (".pdf", ".html"):
        of_kind = [size for path, size in sizes.items() if path.suffix == suffix]
        print(f"{suffix}: {len(of_kind)} files, largest {max(of_kind)} bytes")
    alone = site_gen("build", year, "--jobs", 1, "-o", scratch / "alone")
    print(f"one job: {alone.seconds:.1f} s; two jobs are {alone.seconds / cold.seconds:.2f} times as fast")
    small = site_gen("build", tenth, "--jobs", 2)
    print(f"a tenth: {small.seconds:.1f} s, {small.megabytes:.0f} MB")
    longer, larger = cold.seconds / small.seconds, cold.megabytes / small.megabytes
    print(f"ten times the entries: {longer:.1f} times the time, {larger:.1f} times the memory")
    return cold


def measure_browser(site: Path) -> None:
    longest = max(site.glob("de/year/results/*/*.html"), key=lambda path: path.stat().st_size)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()

        def step(name: str, action: Callable[[], object], shows: str) -> None:
            started = time.perf_counter()
            action()
            page.locator(shows).first.wait_for()
            print(f"browser, {name}: {time.perf_counter() - started:.2f} s")

        page.goto((site / "de/index.html").as_uri())
        step("search", lambda: page.get_by_role("combobox").fill("dl1q"), "[role=option]")
        step("longest table", lambda: page.goto(longest.as_uri()), "th button")
        step("sorting it", lambda: page.locator("th button").nth(1).click(), "[aria-sort]")
        step("world map", lambda: page.goto((site / "de/year/map.html").as_uri()), ".map-marker")


def measure_rebuild(year: Path, cold: Run, scratch: Path) -> None:
    """Raises the median score of the largest category by a tenth, which moves other entries too."""
    path = year / "content/contests/year/cw.csv"
    rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    field = sorted((row for row in rows if row["category"] == "SA-LP-ALL"), key=lambda row: int(row["score"]))
    field[len(field) // 2]["score"] = str(int(field[len(field) // 2]["score"]) * 11 // 10)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    again = site_gen("build", year)
    site_gen("build", year, "-o", fresh := scratch / "fresh")
    names = files_in(fresh)
    same = (
        names == files_in(year / "output")
        and filecmp.cmpfiles(fresh, year / "output", names, shallow=False)[0] == names
    )
    print(f"rebuild: {again.seconds:.1f} s, {again.seconds / cold.seconds:.2f} of a cold build; same bytes: {same}")


def measure_pages(year: Path, scratch: Path) -> None:
    settings = year / "content/contests/year/contest.toml"
    settings.write_text("provisional = true\n" + settings.read_text("utf-8"), "utf-8")  # No certificates.
    rates = {}
    for name, command in (
        ("site-gen", [sys.executable, "-m", "site_gen", "build", year, "-o", scratch / "site-gen" / "out"]),
        ("Pelican", baselines.pelican_command(scratch / "Pelican")),
        ("Hugo", baselines.hugo_command(scratch / "Hugo")),
    ):
        seconds = timed(command).seconds
        pages = sum(1 for _ in (scratch / name / "out").rglob("*.html"))
        rates[name] = pages / seconds
        print(f"{name}: {pages} pages in {seconds:.1f} s, {rates[name]:.0f} a second")
    print(f"pages a second: {rates['site-gen'] / rates['Pelican']:.2f} times Pelican's")


def main() -> None:
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        year, tenth = new_project(scratch / "year"), new_project(scratch / "tenth", 0.1)
        measure_certificates(tenth)
        cold = measure_cold_builds(year, tenth, scratch)
        measure_browser(year / "output")
        measure_rebuild(year, cold, scratch)
        measure_pages(year, scratch)


if __name__ == "__main__":
    main()
