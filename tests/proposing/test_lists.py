"""Invented lists, each with the fields of entrants that `init` must give. One with `may_ask` may stop and ask."""

import json
import tomllib
from collections import defaultdict

import pytest
from projects import ROOT, run, trimmed

from site_gen.changes import Change
from site_gen.cli import init
from site_gen.proposing.proposal import Option, Question, table_settings

LISTS = sorted(path.parent for path in ROOT.glob("tests/lists/*/expected.json"))


def fields_after_init(folder, *arguments, only_ranked=False):
    """Each field's scores by call, or else the errors that stop the project."""
    started = run("init", folder, "--results", *arguments, "--start", "2025-06-14")
    assert started.exit_code == 0, started.stderr
    return fields_of(folder, only_ranked)


def fields_of(folder, only_ranked=False):
    report = json.loads(run("check", folder, "--json").stdout)
    if errors := [finding["message"] for finding in report["findings"] if finding["level"] == "error"]:
        return " ".join(errors)
    fields = defaultdict(dict)
    for name, document in report["contests"].items():
        for entry in (one for one in document["entries"] if one["places"] or not only_ranked):
            fields[name, entry["event"], entry["category"]][entry["call"]] = entry["score"]
    return in_order(fields.values())


def in_order(fields):
    return sorted(fields, key=lambda field: json.dumps(field, sort_keys=True))


@pytest.fixture
def propose(tmp_path):
    def fields(*texts):
        for name, text in zip("ab", texts, strict=False):
            (tmp_path / f"{name}.txt").write_text(text, "utf-8")
        return fields_after_init(tmp_path / "new", *sorted(tmp_path.glob("*.txt")))

    return fields


@pytest.mark.parametrize("folder", LISTS, ids=lambda folder: folder.name)
def test_a_list_is_right_or_asks(folder, tmp_path):
    expected = json.loads((folder / "expected.json").read_text("utf-8"))
    fields = fields_after_init(
        tmp_path, *sorted(folder.glob("input/*")), *expected.get("flags", []), only_ranked=expected.get("only_ranked")
    )
    if isinstance(fields, str):
        assert expected.get("may_ask") and "not decided" in fields
    else:
        assert fields == in_order(expected["fields"])
        assert len(list(tmp_path.rglob("contest.toml"))) == expected.get("contest_count", 1)
        documents = json.loads(run("check", tmp_path, "--json").stdout)["contests"].values()
        places = {
            one["call"]: (one["places"] or {}).get("world") for document in documents for one in document["entries"]
        }
        assert trimmed(places, expected.get("places", {})) == expected.get("places", {})


OPEN_SCORE = "Znak,Alfa,Beta\nSP1QAA,7,500\nSP1QAB,9,300"


def test_an_open_choice_names_its_candidates_and_one_edit_settles_it(propose, tmp_path):
    assert 'columns.score = "Alfa". To read "Beta" as score' in propose(OPEN_SCORE)
    assert run("build", tmp_path / "new").exit_code == 1
    (settings,) = tmp_path.rglob("contest.toml")
    settings.write_text(settings.read_text("utf-8").replace('# columns.score = "Alfa"', 'columns.score = "Alfa"'))
    assert fields_of(tmp_path / "new") == [{"SP1QAA": 7, "SP1QAB": 9}]


def test_on_a_terminal_it_asks(tmp_path, monkeypatch):
    monkeypatch.setattr(init, "is_terminal", lambda: True)
    (tmp_path / "a.csv").write_text(OPEN_SCORE)
    said = run("init", tmp_path / "new", "--results", tmp_path / "a.csv", typed="2\n").stderr
    assert "2  Beta (500, 300 ...)" in said
    assert fields_of(tmp_path / "new") == [{"SP1QAA": 500, "SP1QAB": 300}]


def test_it_shows_the_winners_of_each_file(tmp_path):
    (tmp_path / "low.csv").write_text("Call,Score\nK1QAA,5\nK1QAB,9")
    (tmp_path / "high.csv").write_text("Call,Score\nK1QAC,1\nK1QAD,2000")
    said = run("init", tmp_path / "new", "--results", tmp_path / "low.csv", tmp_path / "high.csv").stderr
    assert "K1QAB                 9  LOW (2 entries)" in said
    assert "K1QAD             2,000  HIGH (2 entries)" in said
    assert "K1QAA" not in said


def test_only_the_year_whose_day_is_given_is_final(tmp_path):
    fields_after_init(tmp_path, *(ROOT / "tests/lists/a-file-for-each-year").glob("input/*"))
    contests = json.loads(run("check", tmp_path, "--json").stdout)["contests"]
    assert {name: contest["provisional"] for name, contest in contests.items()} == {"2024": True, "2025": False}


ABCD = [{"K1QAA": 40, "K1QAB": 30, "K1QAC": 20, "K1QAD": 10}]
TWO = in_order([{"K1QAA": 40, "K1QAB": 30}, {"K1QAC": 90, "K1QAD": 10}])


@pytest.mark.parametrize(
    ("texts", "fields"),
    [
        (["Rank,Call,Score,Netto\n1,K1QAA,5,40\n2,K1QAB,9,30\n3,K1QAC,4,20\n4,K1QAD,8,10"], ABCD),
        (["Call,Pts,Mult,Suma\nK1QAA,4,10,40\nK1QAB,10,3,30\nK1QAC,5,4,20\nK1QAD,5,2,10"], ABCD),
        (["Nr,Call,X,Y\n1,K1QAA,1,40\n2,K1QAB,7,30\n3,K1QAC,3,20", "Nr,Call,X,Y\n4,K1QAD,2,10"], ABCD),
        (["Call,Score,Pwr,QSO\nK1QAA,40,100W,4/5\nK1QAB,30,5W,3/3\nK1QAC,20,100W,2/2\nK1QAD,10,5W,1/9"], ABCD),
        (["Pos,Call,Class,Power,Score\n1,K1QAA,X,a,40\n2,K1QAB,X,a,30\n1,K1QAC,X,b,90\n2,K1QAD,X,b,10"], TWO),
        (["Nr,Call,Kat,Suma\n1,K1QAA,7,40\n2,K1QAB,7,30\n1,K1QAC,8,90\n2,K1QAD,8,10"], TWO),
        (
            [
                "<h2>A</h2><table><tr><th>Call<th>Score<tr><td>K1QAA<td>40<tr><td>K1QAB<td>30</table>"
                "<h2>B</h2><table><tr><th>Znak<th>Kto<th>Suma<tr><td>K1QAC<td>Al<td>90<tr><td>K1QAD<td>Jo<td>10</table>"
            ],
            TWO,
        ),
        (
            [
                "<h2>Best</h2><table><tr><th>Winner<th>With<tr><td>K1QAA<td>40</table><table><tr><th>Call<th>QSOs<th>"
                "Score" + "".join(f"<tr><td>{call}<td>1<td>{score}" for call, score in ABCD[0].items())
            ],
            ABCD,
        ),
    ],
    ids=[
        "places outrank a header",
        "a factor is no score",
        "a sister file, and pages of one list",
        "cells outrank a header",
        "places add to the category",
        "categories by number",
        "tables with other headers",
        "a table of winners",
    ],
)
def test_the_evidence_decides(propose, texts, fields):
    assert propose(*texts) == fields


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Call,Big,Small\nK1QAA,900000,4\nK1QAB,800000,3", "score"),
        ("Place,Call,Score,Netto\n1,K1QAA,1,5\n2,K1QAB,2,9\n3,K1QAC,3,11", "score"),
        (
            "Pl,Call,Score,Checked\n"
            + "".join(f"{n},K{n}QAA,{s},{70 - n}\n" for n, s in enumerate([8, 9, 7, 6, 5], 1)),
            "score",
        ),
        ("Germany\nCall,Score\nDL1QAA,4\n\nPoland\nSP1QAA,3", "category"),
        ("Call,Grupa,Score\nK1QAA,X,4\nK1QAB,X,3\nK1QAC,Y,2", "category"),
        ("Nr,Call,Score\n1,K1QAA,4\n2,K1QAB,3\n\n1,K1QAC,9\n2,K1QAD,1", "category"),
    ],
    ids=[
        "size is no evidence",
        "the places fit nothing",
        "another column fits better",
        "countries as headings",
        "a column of few values",
        "the places start again",
    ],
)
def test_without_evidence_it_stops(propose, text, column):
    assert f"not decided yet which column has the {column}" in propose(text)


def test_a_slip_in_the_scores_is_named_and_no_other_column_stands_in(propose):
    assert 'score "lots"' in propose("Znak,Mults,Wynik\nK1QAA,3,900\nK1QAB,2,lots\nK1QAC,1,70")


def test_bands_under_the_header_category_are_categories(tmp_path):
    for month in ("january", "february"):
        rows = "DL1QAA,144 MHz,900\nDL1QAA,432 MHz,90\nDL1QAB,144 MHz,800\nDL1QAB,432 MHz,300"
        (tmp_path / f"{month}.csv").write_text(f"call,category,score\n{rows}")
    assert len(fields_after_init(tmp_path / "new", *tmp_path.glob("*.csv"))) == 4
    settings = tomllib.loads(next(tmp_path.rglob("contest.toml")).read_text("utf-8"))
    assert (len(settings["events"]), settings["overrides"]) == (2, {"separate_entries_by": ["category"]})


def test_a_question_with_a_joined_option_still_leaves_settings_that_load():
    options = [
        Option("", Change(("columns", "category"), value)) for value in ("Group", ["Power"], ["heading"], ["A", "B"])
    ]
    settings = table_settings([Change(("file",), "a.csv"), Question("category", "", options).undecided])
    assert settings.undecided == {"category": ("Group", "Power")}
