"""Takes the manual's pictures of the desk, by going through docs/tutorial.md with its invented list.

    python -m tools.make_pictures

It needs the `benchmark` extra and Chromium.
"""

import io
import subprocess
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from tools.benchmark_browser import new_page
from tools.measuring import CHECKOUT, OURS

DOCS = CHECKOUT / "docs"


def _save(page: Page, name: str, height: int) -> None:
    page.wait_for_load_state("networkidle")
    page.set_viewport_size({"width": 1200, "height": height})
    Image.open(io.BytesIO(page.screenshot())).convert("RGB").quantize(256).save(DOCS / f"{name}.png", optimize=True)


def _step(page: Page, name: str) -> None:
    page.get_by_role("navigation", name="Steps").get_by_role("link", name=name).click()


def _follow_the_tutorial(page: Page) -> None:
    page.get_by_label("Files with the results").set_input_files(DOCS / "example-results.csv")
    page.get_by_label("Name of the contest").fill("Harbour Sprint")
    page.get_by_label("First day").fill("2026-03-14")
    _save(page, "desk-start", 680)
    page.get_by_role("button", name="Read the files").click()
    _save(page, "desk-question", 940)
    page.get_by_role("button", name="Checked").click()
    _save(page, "desk", 1000)
    _step(page, "Categories")
    _save(page, "desk-categories", 680)
    page.get_by_role("button", name="Confirm the categories").click()
    _step(page, "Details")
    page.get_by_label("Length of an event").fill("4")
    page.get_by_label("The site's name").fill("Harbour Sprint")
    page.get_by_role("button", name="Save the details").click()
    _step(page, "Awards")
    _save(page, "desk-awards", 1080)
    _step(page, "Publish")
    page.get_by_role("button", name="Build the site").click()
    page.get_by_role("link", name="as a zip").wait_for()
    for name, text in {"server": "ssh.example.org", "user": "harbour", "folder": "public_html/results"}.items():
        page.locator(f"input[name={name}]").fill(text)
    page.get_by_text("Its folder is").evaluate("note => note.remove()")  # It is a temporary one.
    _save(page, "desk-publish", 1240)
    _step(page, "Files")
    page.get_by_role("link", name="example-results.csv").click()
    page.get_by_label("Correct, status in row").first.select_option("disqualified")
    page.get_by_label("Reason for the corrections").fill("Too much power")
    page.get_by_role("button", name="Save marks and corrections").click()
    _save(page, "desk-undo", 940)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        command = OURS.command("desk", Path(scratch, "our-contest"), "--no-browser")
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk, new_page() as page:
            try:
                page.goto(desk.stdout.readline().split()[-1])
                page.get_by_text("The project's folder").evaluate("note => note.remove()")
                _follow_the_tutorial(page)
            finally:
                desk.terminate()


if __name__ == "__main__":
    main()
