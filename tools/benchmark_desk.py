"""The benchmark's part for the desk: from a click in Chromium until the page shows its effect."""

import random
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from playwright.sync_api import Locator, Page

from tools.benchmark_browser import new_page
from tools.invent import Plan, invent_world, write_contest
from tools.measuring import OURS, ROUNDS


@contextmanager
def _desk(project: Path, entries: int) -> Iterator[Page]:
    """On the Files of an invented contest, where the first club's name is misspelt in the results."""
    rng, folder = random.Random(5), project / "content/contests/y2021"
    world = invent_world(rng, hams=entries * 8 // 7, clubs=entries // 50, members=entries * 5 // 7)
    write_contest(folder, Plan("y2021", "cqww-2021", "Invented", {"cw": date(2021, 11, 27)}, entries, 9, 8), world, rng)
    name, results = str(world.clubs[0]["name"]), folder / "cw.csv"
    results.write_text(results.read_text("utf-8").replace(name, f"{name}s"), "utf-8")
    with subprocess.Popen(OURS.command("desk", project, "--no-browser"), stdout=subprocess.PIPE, text=True) as desk:
        try:
            with new_page() as page:
                page.goto(desk.stdout.readline().split()[-1])
                page.get_by_role("link", name="Invented 2021").click()
                yield page
        finally:
            desk.terminate()


def _seconds(control: Locator) -> float:
    control.hover()
    started = time.perf_counter()
    with control.page.expect_navigation():
        control.dispatch_event("click")
    return time.perf_counter() - started


def _report(name: str, seconds: list[float]) -> None:
    print(f"desk, {name}: {min(seconds):.2f} to {max(seconds):.2f} s")


def measure_desk(scratch: Path) -> None:
    with _desk(scratch / "small", 3_000) as page:
        page.get_by_role("link", name="cw.csv").click()
        columns, aliases = [], []
        for role in ("", "qsos") * ROUNDS:
            page.locator("thead").get_by_label(", qsos").select_option(role)
            columns.append(_seconds(page.get_by_role("button", name="Save the columns")))
        page.get_by_role("link", name="5 Clubs").click()
        for label in ("Accept", "Undo") * ROUNDS:
            aliases.append(_seconds(page.locator("button", has_text=label).first))
    _report("a changed column of 3,000 entries", columns)
    _report("an alias accepted or undone", aliases)
    with _desk(scratch / "large", 20_000) as page:
        opened = _seconds(page.get_by_role("link", name="cw.csv"))
        turned = [_seconds(page.locator(".pager a", has_text="Next")) for _ in range(ROUNDS)]
    _report("opening a grid of 20,000 rows", [opened])
    _report("its next page", turned)
