"""An entry that takes part hors concours is listed and marked, and wins nothing."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect
from projects import Project, run, trimmed

RESULTS = """
    call,category,score,status,club,received
    DL1QAA,SO-LP-ALL,500,,Alpha,
    DL2QAA,SO-LP-ALL,900,non-competing,Alpha,
    DL3QAA,SO-LP-ALL,400,non-competing,Alpha,2022-03-01
    DL4QAA,SO-LP-ALL,300,,Alpha,
    DL5QAA,SO-LP-ALL,,non-competing,Alpha,
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("non-competing")).results(RESULTS)
    project.contest(bottom='[standings.year]\n[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"')
    project.year(2020, "call,category,score\nDL1QAA,SO-LP-ALL,600")
    project.table("clubs.csv", "name,country\nAlpha,DL").table("plaques.csv", "title,category\nBest,SO-LP-ALL")
    project.build()
    return project


def test_it_gets_no_place_award_record_or_points(built):
    document = built.document()
    wanted = {"status": "non-competing", "score": 900, "places": None, "certificate": False, "records": [], "clubs": []}
    assert trimmed(built.entries()["DL2QAA"], wanted) == wanted
    assert built.entries()["DL1QAA"]["places"]["world"] == 1
    assert built.winners() == {"Best": ["DL1QAA"]}
    assert [(club["score"], club["logs"]) for club in document["clubs"]] == [(800, 2)]
    assert [row["name"] for row in document["standings"][0]["rows"]] == ["DL1QAA", "DL4QAA"]
    assert list(built.output.glob("certificates/**/dl2qaa*")) == []


def test_it_wins_over_late_and_gives_way_to_unscored(built):
    entries = built.entries()
    assert (entries["DL3QAA"]["status"], entries["DL5QAA"]["status"]) == ("non-competing", "unscored")


@pytest.mark.parametrize(
    ("language", "mark", "note"),
    [
        ("en", "non-competing", "This entry does not compete."),
        ("de", "außer Wertung", "Dieses Log läuft außer Wertung."),
        ("nl", "buiten mededinging", "Dit log doet mee buiten mededinging."),
    ],
)
def test_it_is_listed_in_score_order_with_its_words(built, language, mark, note):
    table = built.page(f"{language}/demo/results/cw/world.html")
    rows = re.findall(r'<td>(\d*)<th scope="row"><a [^>]*>(\w+)</a>(?: <span class="mark">(.*?)</span>)?', table)
    assert rows[:4] == [("", "DL2QAA", mark), ("1", "DL1QAA", ""), ("", "DL3QAA", mark), ("2", "DL4QAA", "")]
    assert note in built.page(f"{language}/calls/dl2qaa.html")


def test_the_spreadsheet_and_the_explanation_name_it(built):
    rows = {row["call"]: row for row in csv.DictReader(io.StringIO(built.page("data/demo-cw.csv").lstrip("\ufeff")))}
    assert (rows["DL2QAA"]["status"], rows["DL2QAA"]["place_world"]) == ("non-competing", "")
    assert "Status: non-competing. This entry does not compete." in run("explain", "DL2QAA", built.root).stdout


def test_the_finder_marks_it_and_gives_it_no_position(open_page, built):
    page = open_page((built.output / "de/history/cq-ww-dx/finder.html").as_uri())
    first = page.locator("#scores tbody tr").first
    expect(first.locator(".call")).to_have_text("DL2QAA")
    expect(first.locator(".mark")).to_have_text("außer Wertung")
    expect(first.locator("td").first).to_have_text("")
