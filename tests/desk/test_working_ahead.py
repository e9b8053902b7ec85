"""What the desk does while someone reads a page."""

import pytest
from desks import Desk
from projects import run, tree

from site_gen.desk import workspace
from site_gen.desk.pages import publishing
from site_gen.inputs.grid import reader
from site_gen.render.downloads.exports import document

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


def test_a_step_reads_a_new_table_once_and_the_others_not_at_all(desk, project, monkeypatch):
    project.contest(rules="open", bottom='[areas.dok]\ncolumn = "DOK"').table("clubs.csv", "name,country\nAlpha,G")
    project.results("call,category,score,DOK\nG4QAA,A,500,A01")
    desk.open("/contests/demo/").stay()
    read, read_sheets = [], reader.read_sheets
    monkeypatch.setattr(reader, "read_sheets", lambda path, *rest: read.append(path.name) or read_sheets(path, *rest))
    desk.press("Replace: cw", files={"cw.csv": "call,category,score,DOK\nG4QAB,A,500,A01"})
    assert read == ["cw.csv"] and "G4QAA is no longer in the contest" in desk.text


@pytest.mark.parametrize(
    "settings",
    [
        {"top": 'ignore_columns = ["status"]'},
        {"top": 'encoding = "cp1251"'},
        {"bottom": '[status_words]\nchecklog = ["Helpers"]'},
        {"results": '{ file = "cw.csv", headings = "category", skip_lines = ["Low"] }'},
    ],
    ids=str,
)
def test_a_table_that_was_read_before_follows_new_settings(project, settings):
    usual = {"rules": "open", "results": '{ file = "cw.csv", headings = "category" }'}
    rows = "call,score,status,name\n\nHigh\nG4QAA,5,late,René\n\nLow\nG4QAB,3,,\n\nHelpers\nG4QAC G4QAD\n"
    project.contest(**usual).results(rows.encode("cp1252"))
    workspace, before = Desk(project.root).workspace, project.check()

    def as_the_desk_has_it():
        workspace.begin_request()
        return document(workspace.judgement("demo")), [str(one.source) for one in workspace.examined().findings]

    old = as_the_desk_has_it()
    project.contest(**usual | settings)
    new, after = as_the_desk_has_it(), project.check()
    assert after != before and new != old
    assert new[0] == after["contests"]["demo"]


@pytest.mark.parametrize("file", ["contest.toml", "cw.csv"])
def test_a_file_that_has_broken_meanwhile_is_left_to_the_next_page(desk, file):
    (desk.root / "content/contests/demo" / file).write_bytes(b"\0[")
    desk.stay()
    assert desk.open("/").failure is None
    assert "error" in desk.open("/contests/demo/problems").text
