"""What the desk does while someone reads a page."""

import sqlite3
import weakref
from contextlib import closing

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


def files_read_from_now(monkeypatch):
    read, read_sheets = [], reader.read_sheets
    monkeypatch.setattr(reader, "read_sheets", lambda path, *rest: read.append(path.name) or read_sheets(path, *rest))
    return read


def test_a_step_is_answered_before_the_cache_is_written(desk):
    desk.stay()
    before = tree(desk.root / ".site-gen-cache")
    desk.press("Replace: cw", files={"cw.csv": RESULTS.replace("300", "900")})
    assert tree(desk.root / ".site-gen-cache") == before
    desk.stay()
    assert tree(desk.root / ".site-gen-cache") != before


def test_the_state_before_a_step_is_freed_only_after_the_answer(desk):
    before = weakref.ref(desk.workspace.examined().contests[0].document)
    desk.press("Replace: cw", files={"cw.csv": RESULTS.replace("300", "900")})
    assert before() is not None
    desk.stay()
    assert before() is None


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
    read = files_read_from_now(monkeypatch)
    desk.press("Replace: cw", files={"cw.csv": "call,category,score,DOK\nG4QAB,A,500,A01"})
    assert read == ["cw.csv"] and "G4QAA is no longer in the contest" in desk.text


def test_many_rosters_do_not_push_each_other_out_of_memory(desk, project, monkeypatch):
    project.table("clubs.csv", "name,country\n" + "\n".join(f"Club {number},G" for number in range(30)))
    for number in range(30):
        project.table(f"members/{number}.csv", f"club,call\nClub {number},G4QAA")
    assert len(desk.open("/contests/demo/details").workspace.as_read("demo").members) == 30
    monkeypatch.delattr(reader, "read_sheets")
    assert desk.press("Save", {"overrides.ties": "dense"}).failure is None


@pytest.mark.parametrize("conditions", [("datetime('now') > '2000'", "1"), ("1", "datetime('now') > '2000'")])
def test_the_desk_stores_nothing_for_reuse_from_a_query_that_asks_for_the_time(project, monkeypatch, conditions):
    with closing(sqlite3.connect(project.folder / "scores.db")) as database:
        database.execute("CREATE TABLE results (call)")
    query = "SELECT 'G4QAA' AS call, 'A' AS category, 1 AS score WHERE "
    events = (
        f'[events.e{number}]\nstart = 2025-01-01\nresults = {{ file = "scores.db", query = "{query}{condition}" }}'
        for number, condition in enumerate(conditions)
    )
    project.table("contest.toml", "\n".join(['rules = "open"', *events]))
    Desk(project.root).open("/contests/demo/").stay()
    read = files_read_from_now(monkeypatch)
    assert project.document() and "scores.db" in read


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
