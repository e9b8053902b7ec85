"""The benchmark's part for the desk: from a click in Chromium until the page shows its effect."""

import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Locator, Page

from tools.benchmark_browser import new_page
from tools.invent import write_one_event
from tools.measuring import OURS, ROUNDS

_PAGES = ("Files", "Categories", "Details", "Problems", "Clubs", "Awards", "Publish")
# The browser keeps the time itself, since Playwright needs a tenth of a second to hand a file over.
_STOPWATCH = """
    for (const kind of ["click", "change"]) addEventListener(kind, () => (sessionStorage.started = Date.now()), true);
    addEventListener("load", () => requestAnimationFrame(() => setTimeout(() => (window.drawn = Date.now()))));
"""
_READ_STOPWATCH = """() => {
    const answered = performance.timeOrigin + performance.getEntriesByType("navigation")[0].responseEnd;
    return window.drawn && [answered, window.drawn].map((time) => (time - sessionStorage.started) / 1000);
}"""


class _Seconds(NamedTuple):
    answered: float  # Until the browser has the whole of the next page.
    shown: float  # Until it has drawn that page, too.


def _write_small_contest(project: Path, entries: int) -> None:
    """The first club's name is misspelt in its results."""
    world = write_one_event(project / "content/contests", entries)
    name, results = str(world.clubs[0]["name"]), project / "content/contests/y2021/cw.csv"
    results.write_text(results.read_text("utf-8").replace(name, f"{name}s"), "utf-8")


@contextmanager
def _desk(project: Path) -> Iterator[Page]:
    """Yields the page Files of the project's contest."""
    with subprocess.Popen(OURS.command("desk", project, "--no-browser"), stdout=subprocess.PIPE, text=True) as desk:
        try:
            with new_page() as page:
                page.add_init_script(_STOPWATCH)
                page.goto(desk.stdout.readline().split()[-1])
                page.get_by_role("link", name="Invented").click()
                yield page
        finally:
            desk.terminate()


def _read_the_page(page: Page) -> None:
    """Stays on the page as a person would. Meanwhile the desk works ahead."""
    page.wait_for_function("() => performance.getEntriesByType('resource').some((one) => one.name.includes('/ahead'))")


def _timed(page: Page, act: Callable[[], object]) -> _Seconds:
    _read_the_page(page)
    with page.expect_navigation():
        act()
    return _Seconds(*page.wait_for_function(_READ_STOPWATCH).json_value())


def _seconds(control: Locator) -> _Seconds:
    control.hover()
    return _timed(control.page, partial(control.dispatch_event, "click"))


def _report(name: str, runs: list[_Seconds]) -> None:
    answered, shown = (f"{median(some):.2f} s ({min(some):.2f} to {max(some):.2f})" for some in zip(*runs, strict=True))
    print(f"desk, {name}: answered in {answered}, shown in {shown}")


def _tab(page: Page, name: str) -> Locator:
    return page.get_by_role("navigation", name="Steps").get_by_role("link", name=name)


def measure_steps(project: Path) -> None:
    _write_small_contest(project, 3_000)
    seconds = defaultdict(list)
    with _desk(project) as page:
        page.get_by_role("link", name="cw.csv").click()
        # Each step gives settings that the desk has not seen before, since it keeps what it has read.
        for column in ("qsos", "points", "zones", "countries", "location", "received"):
            page.locator("thead").get_by_label(f", {column}").select_option("")
            seconds["a changed column"].append(_seconds(page.get_by_role("button", name="Save the columns")))
        _tab(page, "Clubs").click()
        for label in ("Accept", "Undo") * ROUNDS:
            seconds["a club's spelling, accepted or undone"].append(
                _seconds(page.locator("button", has_text=label).first)
            )
        _tab(page, "Details").click()
        for logs in ("3", "4") * ROUNDS:
            page.get_by_label("Logs that a club needs").fill(logs)
            seconds["a club rule"].append(_seconds(page.get_by_role("button", name="Save the details")))
        lines = (project / "content/contests/y2021/cw.csv").read_bytes().splitlines(keepends=True)
        for left_out in range(1, 2 * ROUNDS + 1):
            _tab(page, "Files").click()
            file = {"name": "cw.csv", "mimeType": "text/csv", "buffer": b"".join(lines[:-left_out])}
            choose = partial(page.get_by_label("Replace: cw.csv").set_input_files, file)
            seconds["replacing the results"].append(_timed(page, choose))
    for name, some in seconds.items():
        _report(f"3,000 entries, {name}", some)


def measure_pages(project: Path) -> None:
    """The project must be a built year. Pages are timed from their first visit on."""
    seconds = defaultdict(list)
    with _desk(project) as page:
        for _ in range(ROUNDS + 1):
            for name in _PAGES:
                seconds[name].append(_seconds(_tab(page, name)))
            seconds["what will change"].append(_seconds(page.get_by_role("link", name="Show what will change")))
            _tab(page, "Files").click()
            seconds["a table"].append(_seconds(page.get_by_role("link", name="cw.csv")))
            seconds["its next page"].append(_seconds(page.locator(".pager a", has_text="Next")))
    for name, (first, *later) in seconds.items():
        _report(f"21,000 entries, {name}, first visit", [first])
        _report(f"21,000 entries, {name}, later", later)
