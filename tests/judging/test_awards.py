"""Named winners, the order of steps, and the edges of the overlays and the Rookie bar."""

import shutil

import pytest
from projects import run

TRUST = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'
ROOKIES = "call,category,score,overlay\nDL1QAA,SO-LP-ALL,9,ROOKIE\nDL2QAA,SO-LP-ALL,8,ROOKIE"


def explained(project, subject):
    return run("explain", subject, project.root).stdout


def test_a_named_winner_shows_its_true_place_or_none(project):
    project.results("call,category,score\nDL1QAA,MM,9\nDL1QAB,MM,5\nDL1QAC,MM,5\nDL1QAD,M2,7")
    project.table("plaques.csv", "title,category,winner\nInside,MM,DL1QAC\nOutside,MM,DL1QAD")
    assert "  2. DL1QAC (5) wins." in explained(project, "Inside")
    assert "Named: DL1QAD (7) wins." in explained(project, "Outside")


def test_a_club_may_be_named_by_an_alias_but_must_be_listed(project):
    project.contest(bottom=TRUST).table(
        "clubs.csv", "name,country,aliases\nAlpha,DL,\nBeta,DL,BCC\nGamma,DL,\nDelta,DL,"
    )
    project.results("call,category,score,club\nDA0QA,MM,9,Alpha\nDA0QB,MM,5,Beta\nDA0QC,MM,1,Gamma")
    project.table("plaques.csv", "title,category,winner\nChosen,CLUB DX,bcc")
    assert "  2. Beta (5) wins." in explained(project, "Chosen")
    assert [club["name"] for club in project.document()["clubs"]] == ["Alpha", "Beta", "Gamma"]
    assert (
        "not a listed club"
        in project.table("plaques.csv", "title,category,winner\nChosen,CLUB DX,Delta").error()["message"]
    )


def test_each_step_comes_before_the_next(project):
    areas = ["K,,,W1", "K,,5,", "K,,,", '"K, VE",,,', ",,5,", ",NA,,", ",,,"]
    project.results(
        "call,category,score\nDL1QAA/MM,MM,1\n" + "\n".join(f"K1QA{x},MM,{9 - n}" for n, x in enumerate("ABCDEFG"))
    )
    project.table(
        "plaques.csv",
        "title,category,country,continent,cq_zone,call_area\n"
        + "\n".join(f"P{n},MM,{area}" for n, area in enumerate(areas)),
    )
    assert [winner[-1] for (winner,) in project.winners().values()] == ["F", "G", "E", "C", "D", "B", "A"]


def test_the_reason_for_no_awards(project):
    project.contest(bottom='[overrides]\nno_award_countries = ["ON"]').results(
        "call,category,score,status\nON4QAA,MM,5,\nDL1QAA,MM,5,no-award"
    )
    assert "Entries from this country" in explained(project, "ON4QAA")
    assert "By the committee's decision" in explained(project, "DL1QAA")


def test_classic_allows_exactly_its_hours(project):
    project.results(
        "call,category,score,overlay,hours\nDL1QAA,SO-LP-ALL,5,CLASSIC,24\nDL1QAB,SO-LP-ALL,5,CLASSIC,24:01"
    )
    assert [bool(entry["overlay"]) for entry in project.entries().values()] == [True, False]


def test_a_single_operator_gives_the_whole_score_whatever_share_is_written(project):
    project.contest(bottom=TRUST).table("clubs.csv", "name,country\nAlpha,DL").results(
        "call,category,score,club\nDL1QAA,SO-LP-ALL,8,1/2 Alpha"
    )
    assert project.entries()["DL1QAA"]["clubs"][0]["points"] == 8


def test_a_station_in_the_clubs_entity_is_in_its_area(project):
    project.contest(rules="cqww-2015").table("clubs.csv", "name,country,grid\nAlpha,DL,JO31aa").table(
        "members.csv", "club,call,grid\nAlpha,PA1QAA,JO21aa"
    )
    project.results("call,category,score,club,hours\nDL/PA1QAA,SO-LP-ALL,5,Alpha,9")
    assert project.entries()["DL/PA1QAA"]["clubs"][0]["reason"] == "counted"


@pytest.mark.parametrize(
    ("rules", "results", "plaque"),
    [
        ("open", ROOKIES, "title,category\nA,ROOKIE"),
        ("cqww-2021", ROOKIES, "title,category\nA,ROOKIE YOUTH"),
        ("cqww-2021", "call,category,score\nDL1QAA,SO-LP-ALL,9", "title,category,winner\nA,ROOKIE,DL1QAA"),
    ],
    ids=["open", "with another overlay", "named"],
)
def test_every_way_of_winning_as_a_rookie_bars(project, rules, results, plaque):
    shutil.rmtree(project.folder)
    project.year(2020, results, plaque, rules=rules, top='series = "S"')
    project.year(2021, ROOKIES, "title,category\nA,ROOKIE", rules=rules, top='series = "S"')
    assert project.winners("y2021") == {"A": ["DL2QAA"]}


def test_another_plaque_bars_no_rookie_but_a_list_of_the_same_year_does(project):
    project.year(2020, ROOKIES, "title,category\nA,SO").year(2021, ROOKIES, "title,category\nA,ROOKIE")
    assert project.winners("y2021") == {"A": ["DL1QAA"]}
    assert project.contest(top='previous_rookie_winners = ["DL1QAA"]').winners("y2021") == {"A": ["DL2QAA"]}


@pytest.mark.parametrize(
    ("overlay", "soapbox", "is_contradicted"),
    [
        ("ROOKIE", "First licensed on 2018-11-27", True),
        ("ROOKIE", "First licensed on 2018-11-28", False),
        ("ROOKIE", "Licensed for 4 years", True),
        ("ROOKIE", "Licensed for 3 years", False),  # It may be rounded up.
        ("YOUTH", "Age 26", True),
        ("YOUTH", "Age 25", False),
        ("YOUTH", "Born 1995-11-27", True),
        ("YOUTH", "Born 1995-11-28", False),
    ],
)
def test_a_soapbox_gets_a_warning_only_beyond_the_overlays_limit(project, overlay, soapbox, is_contradicted):
    project.results(f"call,category,score,overlay,soapbox\nDL1QAA,SO-LP-ALL,5,{overlay},{soapbox}")
    assert any("the soapbox says" in one["message"] for one in project.findings("warning")) == is_contradicted


def test_each_place_tells_its_distance_from_the_next(project):
    project.results("call,category,score\nDL1QAA,MM,90\nDL1QAB,MM,70\nDL1QAC,MM,70\nDL1QAD,MM,65")
    assert "1st of 4 in the world; 20 points ahead of the next" in explained(project, "DL1QAA")
    assert "4th of 4 in the world; 5 points behind 2nd" in explained(project, "DL1QAD")


def test_a_rookie_who_wins_by_a_figure_is_barred_too(project):
    results = "call,category,score,overlay,qsos\nDL1QAA,SO-LP-ALL,9,ROOKIE,1"
    project.year(2020, results, "title,category,by\nA,ROOKIE YOUTH,qsos")
    assert project.year(2021, ROOKIES, "title,category\nA,ROOKIE").winners("y2021") == {"A": ["DL2QAA"]}
