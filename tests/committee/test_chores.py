"""The commands that save a committee its hours: clubs, explain, the report and diff."""

import csv

import pytest
from projects import run, tree

from site_gen.committee.likeness import Suggester
from site_gen.findings import Source
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.model.contest import Club

RESULTS = """
    call,category,score,club,operators
    K1QAA,SO-LP-ALL,900,GHCC,
    K2QAA,SO-LP-ALL,800,GHCC,
    K1QAB,SO-LP-ALL,700,Granit Hills Contest Club,
    K1QAC,SO-LP-ALL,700,GRANITE HILLS CC,
    K1QAD,MM,500,Otter Lakes Radio Club,K1QAD
    K1QAE,MM,400,Otter Lake Radio Club,K1QAE
"""


@pytest.fixture
def committee(project):
    project.results(RESULTS).contest(bottom="[overrides]\nmin_logs = 2")
    project.table("clubs.csv", "name,country,lat,lon,aliases\nGranite Hills Contest Club,K,42.5,-72.0,GHCC")
    project.table("members.csv", "club,call,lat,lon\nGHCC,K1QAA,42.5,-72\nGHCC,K2QAA,42.39557,-76.89001")
    return project.table("plaques.csv", "title,category,country\nUSA,SO,K\nWorld,SO,")


@pytest.mark.parametrize(
    ("claim", "clubs"),
    [
        ("GRANITE HILS CONTETS CLUB", [0]),
        ("Heron Valley ARC (K1QAA)", [2]),
        ("Heronvalley", [2]),
        ("Otter Lakes DX Assn", [3]),
        ("OLDXA", [3]),
        ("GHCC", [0, 1]),
        ("Something Else Entirely", []),
    ],
)
def test_suggestions(claim, clubs):
    names = [
        "Granite Hills Contest Club",
        "Green Harbour Contest Club",
        "Heron Valley Amateur Radio Club",
        "Otter Lakes DX Association",
    ]
    suggester = Suggester(Club(Source(""), name, packaged_countries().countries["K"], "usa") for name in names)
    assert [club.name for club in suggester.nearest(claim)] == [names[index] for index in clubs]


def test_clubs_groups_unmatched_names(committee):
    listing = run("clubs", committee.root).stdout
    assert "2 groups" in listing
    assert "2 logs, 1,400 points at stake" in listing
    assert listing.count("nearest: Granite Hills Contest Club") == 1


def test_a_draft_is_a_register_and_overwrites_nothing(committee):
    for name in ("clubs.csv", "members.csv"):
        (committee.folder / name).unlink()
    draft = committee.folder / "clubs.csv"
    assert run("clubs", committee.root, "--draft", draft).exit_code == 0
    with draft.open(encoding="utf-8-sig") as file:
        rows = {row["name"]: row for row in csv.DictReader(file)}
    assert rows["Otter Lakes Radio Club"]["suggested_aliases"] == "Otter Lake Radio Club"
    assert committee.entries()["K1QAD"]["clubs"][0]["reason"] == "no-roster"
    written = draft.read_bytes()
    assert run("clubs", committee.root, "--draft", draft).exit_code == 1
    assert draft.read_bytes() == written


@pytest.mark.parametrize(
    ("subject", "words"),
    [
        ("k2qaa", ["members.csv:3", "402.400 km from the centre", "0.064 km outside", "2nd of 4", "K2QAA (800) wins"]),
        ("ghcc", ["K1QAA cw: counted", "K2QAA cw: outside-area", "has 1 log and needs 2"]),
        ("USA", ["Step 4", '1. K1QAA (900) is passed over, holding "World"', "2. K2QAA (800) wins"]),
    ],
)
def test_explain(committee, subject, words):
    explanation = run("explain", subject, committee.root).stdout
    assert [word for word in words if word not in explanation] == []


def test_explain_suggests_what_was_meant(committee):
    result = run("explain", "Wrold", committee.root)
    assert result.exit_code == 1
    assert 'Did you mean "World"' in result.stderr


def test_the_report(committee, tmp_path):
    report = tmp_path / "report.html"
    for _ in range(2):
        assert run("check", committee.root, "--report", report).exit_code == 0
    html = report.read_text("utf-8")
    for words in (
        "Granit Hills",
        "0.064 km outside",
        "K1QAB, K1QAC",
        "one log short <small>1",
        "sure of it <small>1",
        "<b>K2QAA</b>",
    ):
        assert words in html


def test_the_report_stays_out_of_sites_and_off_other_files(committee, tmp_path):
    committee.build("-o", tmp_path / "www")
    before = tree(tmp_path)
    for path in (
        committee.output / "report.html",
        tmp_path / "www" / "en" / "report.html",
        committee.folder / "cw.csv",
    ):
        assert run("check", committee.root, "--report", path).exit_code == 1
    assert tree(tmp_path) == before


def test_diff_names_what_a_correction_changes(committee):
    committee.contest(bottom="[overrides]\nmin_logs = 1").build()
    assert "No place" in run("diff", committee.root).stdout
    published = tree(committee.output)
    committee.results(
        RESULTS.replace("900", "750").replace("K1QAE,MM,400", "K1QAE,CHECKLOG,400").replace("K1QAC", "K1QAZ")
    )
    changes = run("diff", committee.root).stdout
    for words in (
        "cw K1QAA: score 900 -> 750; world place 1 -> 2",
        "Granite Hills Contest Club: score 900 -> 750",
        'cw "World": winner K1QAA -> K2QAA',
        "de/k2qaa.pdf: changed",
        "de/k1qac.pdf: withdrawn",
        "de/k1qaz.pdf: new",
    ):
        assert words in changes
    assert "k1qab.pdf" not in changes
    assert tree(committee.output) == published


def test_many_findings_of_one_kind_do_not_hide_another(project):
    rows = [f"DL{n}QAA,MM,lots" for n in range(500)]
    result = run("check", project.results("\n".join(["call,category,score", *rows, "PA1QAA,XX,5"])).root)
    assert len([line for line in result.stderr.splitlines() if not line.startswith("note")]) == 8
    assert "495 more" in result.stderr
    assert 'category "XX"' in result.stderr


def test_printing_does_not_judge_a_final_contest_again(project, tmp_path, monkeypatch):
    monkeypatch.setattr("site_gen.committee.printing.judge", lambda *_: pytest.fail("It was judged again."))
    assert run("certificates", project.root, "--to", tmp_path / "all.pdf").exit_code == 0
