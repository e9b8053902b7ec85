"""What the desk does while someone reads a page."""

import pytest
from desks import Desk
from projects import run, tree

from site_gen.desk import workspace
from site_gen.desk.pages import publishing

RESULTS = "call,category,score\nG4QAA,A,500\nG4QAB,A,300\n"


@pytest.fixture
def desk(project):
    project.contest(rules="open").results(RESULTS).site('languages = ["en"]')
    assert run("build", project.root).exit_code == 0
    return Desk(project.root).open("/contests/demo/")


def test_a_step_is_answered_before_the_cache_is_written(desk):
    desk.stay()
    before = tree(desk.root / ".site-gen-cache")
    desk.press("Replace: cw", files={"cw.csv": RESULTS.replace("300", "900")})
    assert tree(desk.root / ".site-gen-cache") == before
    desk.stay()
    assert tree(desk.root / ".site-gen-cache") != before


def test_the_slow_pages_find_their_work_done(desk, monkeypatch):
    desk.follow("Details").press("Save", {"provisional": "True"}).open("/contests/demo/")
    desk.stay()
    monkeypatch.delattr(workspace, "read_grid")
    monkeypatch.delattr(publishing, "read_document")
    assert "G4QAB" in desk.follow("cw.csv").page
    assert "The results are now provisional" in desk.open("/contests/demo/publish?changes").text


@pytest.mark.parametrize("file", ["contest.toml", "cw.csv"])
def test_a_file_that_has_broken_meanwhile_is_left_to_the_next_page(desk, file):
    (desk.root / "content/contests/demo" / file).write_bytes(b"\0[")
    desk.stay()
    assert desk.open("/").failure is None
    assert "error" in desk.open("/contests/demo/problems").text
