"""The benchmark's part in Chromium: the score finder, and the preview's reload."""

import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tools.measuring import CHECKOUT, ROUNDS, Program

# From the change of a field until the frame that shows the new rows has been drawn.
_TIMED_CHANGE = """async ([name, value]) => {
    const field = document.querySelector("#finder form").elements[name];
    const started = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - started;
}"""
_CHANGES = (("category", "SA-LP-ALL"), ("area", "continent-eu"), ("call", "dl1"), ("sort", "qsos"), ("sort", "call"))


@contextmanager
def new_page() -> Iterator[Page]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()


def measure_finder(site: Path, year: str) -> None:
    """For one event. Each change is made and then taken back, which sorts the whole list."""
    largest = max(path.stat().st_size for path in site.glob("finder/*/*.js"))
    with new_page() as page:
        started = time.perf_counter()
        page.goto(f"{next(site.glob('en/history/*/finder.html')).as_uri()}?year={year}&event=cw")
        page.locator("#scores tbody tr").first.wait_for()
        opened = time.perf_counter() - started
        steps = [
            step for name, value in _CHANGES for step in ([name, value], [name, "score" if name == "sort" else ""])
        ]
        slowest = max(page.evaluate(_TIMED_CHANGE, step) for step in steps)
        rows = page.locator("output").inner_text()
    print(f"finder ({rows}): files of up to {largest:,} bytes, open in {opened:.1f} s, slowest change {slowest:.0f} ms")


def measure_preview(demo: Path, program: Program) -> None:
    shutil.copytree(CHECKOUT / "content", demo / "content")
    catalog, results = demo / "locales/en/LC_MESSAGES/messages.po", demo / "content/contests/harbour-2021/cw.csv"
    catalog.parent.mkdir(parents=True)
    saves = []
    for number in range(ROUNDS):
        corrected = re.sub(r"(?m)^(DL8QEC,[^,]*),\d+", rf"\1,123456{number}", results.read_text("utf-8"))
        saves.append((catalog, f'msgid "Hours"\nmsgstr "Time {number}"\n', f"Time {number}"))
        saves.append((results, corrected, f"1,234,56{number}"))
    with subprocess.Popen(program.command("serve", demo, "--port", 0), stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://\S+", server.stderr.readline())[0]
            with new_page() as page:
                page.goto(f"{url}en/calls/dl8qec.html")
                for path, text, shown in saves:
                    started = time.perf_counter()
                    path.write_text(text, "utf-8")
                    page.get_by_text(shown).first.wait_for()
                    print(f"serve, {program.name}, after saving {path.name}: {time.perf_counter() - started:.2f} s")
        finally:
            server.terminate()
