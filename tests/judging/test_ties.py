"""Ties, cascades of plaques, and a club's circle alone."""

import pytest

FIGURES = '[figures.errors]\ncolumn = "Errors"\n'


def open_contest(project, overrides, more=""):
    return project.contest(rules="open", bottom=f"{FIGURES}{more}\n[overrides]\n{overrides}")


def world_places(project):
    return {call: entry["places"]["world"] for call, entry in project.entries().items()}


def test_an_entry_without_the_figure_comes_after_those_with_it(project):
    project.results("call,category,score,Errors\nDL1QAA,A,500,\nDL1QAB,A,500,9\nDL1QAC,A,500,0\nDL1QAD,A,500,")
    open_contest(project, 'tie_break = ["-errors"]')
    assert world_places(project) == {"DL1QAC": 1, "DL1QAB": 2, "DL1QAA": 3, "DL1QAD": 3}
    open_contest(project, 'tie_break = ["errors"]')
    assert world_places(project) == {"DL1QAB": 1, "DL1QAC": 2, "DL1QAA": 3, "DL1QAD": 3}


def test_tables_and_call_pages_follow_the_tie_break(project):
    project.results("call,category,score,Errors\nDL1QAA,A,500,3\nDL1QAB,A,500,1")
    open_contest(project, 'tie_break = ["-errors"]').site('languages = ["en"]').build()
    table = project.page("en/demo/results/cw/world.html")
    assert table.index("DL1QAB") < table.index("DL1QAA")
    assert "behind 1st by the tie-break" in project.page("en/calls/dl1qaa.html")


def test_a_tie_break_decides_plaques_by_score_but_not_by_a_figure(project):
    project.results("call,category,score,qsos,Errors\nDL1QAA,A,500,7,3\nDL1QAB,A,500,7,1")
    project.table("plaques.csv", "title,category,by,exclusive\nFirst,A,,\nSecond,A,,\nMost,A,qsos,no")
    open_contest(project, 'tie_break = ["-errors"]')
    assert project.winners() == {"First": ["DL1QAB"], "Second": ["DL1QAA"], "Most": ["DL1QAA", "DL1QAB"]}
    assert project.document()["plaques"][1]["passed_over"] == ["DL1QAB"]


def test_dense_numbering_holds_for_clubs_too(project):
    project.results("call,category,score,Errors,club\nDL1QAA,A,5,,Alpha\nDL1QAB,A,5,,Beta\nDL1QAC,A,1,,Gamma")
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL\nGamma,DL")
    open_contest(project, 'ties = "dense"\nmin_logs = 1\nclubs_without_roster = "trust"')
    assert [club["place"] for club in project.document()["clubs"]] == [1, 1, 2]


@pytest.mark.parametrize("line", ['tie_break = ["-erors"]', 'separate_entries_by = ["band"]', 'ties = "olympic"'])
def test_a_wrong_rule_is_an_error_that_names_its_key(project, line):
    open_contest(project, line).results("call,category,score,Errors\nDL1QAA,A,5,1")
    error = project.error()
    assert line.split()[0] in error["message"]
    assert (project.folder / "contest.toml").read_text().splitlines()[error["row"] - 1] == line


def test_a_wrong_rule_is_reported_in_the_rule_set_that_has_it(project):
    project.table("own.toml", 'extends = "open"\ntie_break = ["errors"]').contest(rules="own.toml")
    assert (project.error()["file"].endswith("own.toml"), project.error()["row"]) == (True, 2)


def test_a_level_named_cascade_keeps_its_meaning(project):
    project.results("call,category,score,Falls\nDL1QAA,A,500,North\nDL1QAB,A,400,North")
    project.contest(rules="open", bottom='[areas.cascade]\ncolumn = "Falls"')
    project.table("plaques.csv", "title,category,cascade\nWorld,A,\nNorth,A,North")
    assert project.winners() == {"World": ["DL1QAA"], "North": ["DL1QAB"]}


def test_the_plaques_page_says_that_there_are_several_cascades(project):
    project.table("plaques.csv", "title,category,cascade\nTrophy,SO,\nPrize,SO,Wine").site('languages = ["en"]').build()
    page = project.page("en/demo/plaques.html")
    assert "one in each group" in page and "Group: Wine" in page


def test_a_dx_club_with_a_circle_alone_keeps_the_dx_radius(project):
    project.results("call,category,score,club\nVK2QAA,SO-LP-ALL,100,Alpha\nVK2QAB,SO-LP-ALL,100,Alpha")
    project.table("clubs.csv", "name,country,lat,lon\nAlpha,VK,-30,140")
    project.table("members.csv", "club,call,lat,lon\nAlpha,VK2QAA,-33.6,140\nAlpha,VK2QAB,-33.62,140")  # 399, 401 km
    project.contest(bottom="[overrides]\nwhole_country_counts = false")
    assert [entry["clubs"][0]["reason"] for entry in project.entries().values()] == ["counted", "outside-area"]
