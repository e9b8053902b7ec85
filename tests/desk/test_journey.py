"""The real command in real Chromium: from an empty folder to a published site."""

import re
import shutil
import subprocess
import sys
import zipfile
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsers import WCAG
from playwright.sync_api import expect
from projects import ROOT, Project, needed, season

RESULTS = """\
Znak;Skupina;Alfa;Beta;Spolek
OK1QAA;SO;31;900;Radioklub Alpha
OK1QAB;SO;47;800;Radioklub Alpah
DL1QAC;SO;12;70O;Radioklub Alpha
OK1QAD;MO;55;600;
"""


@pytest.fixture
def address(tmp_path):
    """Ask for it before `open_page`. Then the pages are closed first, and the desk cuts off none of their requests."""
    command = [sys.executable, "-m", "site_gen", "desk", tmp_path / "our contest", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as desk:
        yield desk.stdout.readline().split()[-1]
        desk.terminate()


def test_it_listens_only_here_and_only_under_its_own_name(address):
    assert (urlsplit(address).hostname, urlopen(address).status) == ("127.0.0.1", 200)
    for request in (Request(address.partition("?")[0]), Request(address, headers={"Host": "example.org"})):
        with pytest.raises(HTTPError, match="403"):
            urlopen(request)


def as_file(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def test_from_an_empty_folder_to_a_zip_and_a_push(address, open_page, tmp_path):
    git = needed(shutil.which("git"), "git")
    page = open_page(address)

    def arrives_at(text):
        # The progress of a build or a push may show the text too, just before its page loads again.
        final = page.locator("body:not(:has(#so-far))")
        expect(final.get_by_text(text).first).to_be_visible(timeout=60_000)
        page.wait_for_load_state()
        found = Axe().run(page, options=WCAG)
        assert found.violations_count == 0, found.generate_report()

    def press(label):
        page.get_by_role("button", name=label).press("Enter")

    def step(name):
        page.get_by_role("navigation", name="Steps").get_by_role("link", name=name).press("Enter")

    arrives_at("From your results to a website")
    page.get_by_label("Files with the results").set_input_files(as_file("vysledky.csv", RESULTS))
    page.get_by_label("Name of the contest").fill("Sprint")
    page.get_by_label("First day").fill("2025-06-14")
    press("Read the files")
    arrives_at("The contest was added")
    for header, role in (("Beta", "Final score"), ("Alfa", "Number of QSOs"), ("Spolek", "Club")):
        page.get_by_label(f", {header}").select_option(label=role)
    press("Save the columns")
    expect(page.locator(".winners")).to_contain_text("OK1QAA")

    step("Problems")
    arrives_at('score "70O"')
    page.get_by_role("link", name="vysledky.csv, row 4").click()
    expect(page.locator("tr:target").get_by_label("call in row 4")).to_have_value("DL1QAC")
    page.get_by_label("score in row 4").fill("700")
    expect(page.locator("#edits .unsaved")).to_contain_text("not saved")
    page.get_by_label("Reason for the corrections").fill("A letter for a digit")
    press("Save marks and corrections")
    arrives_at("were saved")
    page.get_by_label("Replace with a corrected file").set_input_files(as_file("v2.csv", RESULTS.replace("70O", "700")))
    arrives_at("was replaced")
    press("Undo")
    arrives_at("This was undone")
    page.get_by_label("Replace with a corrected file").set_input_files(as_file("v3.csv", RESULTS.replace("70O", "700")))
    arrives_at("by v3.csv")
    page.get_by_role("link", name="History").click()
    arrives_at("newest first")
    page.go_back()
    page.get_by_role("link", name="corrections", exact=True).click()
    arrives_at("Overtaken by a newer file")
    step("Categories")
    arrives_at("Each of these categories")
    press("Confirm the categories")
    arrives_at("This list is confirmed")

    for label, name, text in (
        ("Add the register", "kluby.csv", "name,country,grid\nRadioklub Alpha,OK,JO70FB"),
        ("Add rosters", "Radioklub Alpha.csv", "call,grid\nOK1QAA,JO70GC\nOK1QAB,JN89AA\nDL1QAC,JO31AA"),
    ):
        step("Files")
        arrives_at("Clubs and plaques")
        page.get_by_label(label).set_input_files(as_file(name, text))
        expect(page.get_by_text("was added as")).to_be_visible()

    step("Details")
    page.get_by_label("Logs that a club needs").fill("2")
    press("Save the details")
    arrives_at("details were saved")
    step("Clubs")
    arrives_at("Radioklub Alpah")
    press("Tick all suggestions")
    press("Save all that are ticked")
    expect(page.get_by_role("row", name="Radioklub Alpha")).to_contain_text("1,700")
    page.get_by_role("link", name="Radioklub Alpha").click()
    arrives_at("km outside")
    expect(page.locator(".map-marker.counted")).to_have_count(2)
    step("Awards")
    arrives_at("The certificate")
    assert page.locator("img.certificate").evaluate("async img => (await img.decode(), img.naturalWidth)") > 1000

    step("Publish")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open the preview").click()
    expect(opened.value.get_by_role("heading", name="Sprint 2025")).to_be_visible()
    assert urlsplit(opened.value.url).port != urlsplit(address).port
    step("Details")
    page.get_by_label("Title").fill("Dash 2025")
    press("Save the details")
    expect(page.get_by_text("details were saved")).to_be_visible()
    expect(opened.value.get_by_role("heading", name="Dash 2025")).to_be_visible(timeout=30_000)
    step("Publish")
    press("Build the site")
    arrives_at(re.compile(r"Built \d+ pages and 15 certificates"))
    with page.expect_download() as download:
        page.get_by_role("link", name="as a zip").click()
    site = zipfile.ZipFile(download.value.path())
    assert "1,700" in site.read("en/2025/clubs.html").decode()
    assert not any(b"JO70GC" in site.read(name) for name in site.namelist())

    subprocess.run([git, "init", "--quiet", "--bare", remote := tmp_path / "site.git"], check=True)
    page.get_by_label("Address of the repository").fill(str(remote))
    press("Send the site to the repository")
    arrives_at("Pushed.")
    shown = subprocess.run([git, "-C", remote, "show", "gh-pages:en/2025/clubs.html"], capture_output=True, check=True)
    assert shown.stdout == site.read("en/2025/clubs.html")


def test_the_form_for_standings_shows_what_the_chosen_points_need(address, open_page, tmp_path):
    season(Project(tmp_path / "our contest"), "jan,DL1QAA,A,9\njan,DL1QAB,A,5", 'points = "share"')
    page = open_page(address)
    with page.expect_response("**/ahead?of=demo") as worked_ahead:
        page.goto(f"{address.partition('?')[0]}contests/demo/standings/form?name=year")
    assert worked_ahead.value.status == 204
    expect(page.get_by_label("Factor for the round")).to_be_hidden()
    page.get_by_label("Points for the winner").fill("")
    page.get_by_label("An entry gets").select_option("darc-vhf")
    expect(page.get_by_label("Points for the winner")).to_be_hidden()
    page.get_by_label("Factor for the round").fill("1.5")
    page.get_by_role("button", name="Show the table").click()
    expect(page.get_by_role("row", name="DL1QAB")).to_contain_text("1.50")
    found = Axe().run(page, options=WCAG)
    assert found.violations_count == 0, found.generate_report()
    page.get_by_role("button", name="Save the standings").click()
    expect(page.get_by_text("The factor is 1.5 for JAN")).to_be_visible()


def test_a_slow_page_shows_that_the_desk_is_working_and_a_closed_desk_is_said_to_be(open_page, tmp_path):
    root = shutil.copytree(ROOT / "content", tmp_path / "demo/content").parent
    command = [sys.executable, "-m", "site_gen", "desk", root, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as desk:
        try:
            page = open_page(desk.stdout.readline().split()[-1])
            page.locator(".counts a").first.click()
            # An answer with no content leaves the browser on its page, as a slow answer does.
            page.route("**/details", lambda route: route.fulfill(status=204))
            page.get_by_role("link", name="3 Details").click(no_wait_after=True)
            expect(page.get_by_text("The desk is working")).to_be_visible()
            page.get_by_role("link", name="7 Publish").click()
            page.get_by_role("button", name="Build the site").click()
            page.wait_for_function("() => document.querySelector('progress[data-from]')?.value > 0", timeout=120_000)
        finally:
            desk.terminate()
    expect(page.get_by_text("The desk is closed")).to_be_visible()
    if sys.platform != "win32":  # There, terminate() leaves a program no time to clean up.
        assert [path.name for path in (root / "output").iterdir() if path.is_dir()] == []
