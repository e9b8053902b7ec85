"""Plaques by a figure, plaques over several events, and calls with several entries."""

import pytest
from projects import run, season

SEPARATE = '[overrides]\nseparate_entries_by = ["category"]\n'
SSB = '[events.ssb]\nresults = "ssb.csv"\nstart = 2021-10-30\n'
WATCHED = '[figures.watched]\ncolumn = "Watched"\n'


def explained(project, subject):
    return run("explain", subject, project.root).stdout


def said_to_lack_a_figure(project):
    """Returns the calls that the warnings name as unable to compete."""
    messages = (warning["message"] for warning in project.findings("warning"))
    return [message.partition(" cannot compete")[0] for message in messages if " cannot compete" in message]


def test_an_entry_without_a_place_is_not_in_a_plaques_field(project):
    project.results("call,category,score,status\nDL1QAA,MM,9,late\nDL1QAB,MM,5,")
    project.table("plaques.csv", "title,category\nCup,MM")
    assert "In the field: 1.\n  1. DL1QAB (5) wins." in explained(project, "Cup")


def test_exactly_the_minimum_of_contacts_is_enough(project):
    project.results("call,category,score,qsos\nDL1QAA,MM,9,99\nDL1QAB,MM,5,100")
    assert project.table("plaques.csv", "title,category,min_qsos\nCup,MM,100").winners() == {"Cup": ["DL1QAB"]}


@pytest.mark.parametrize(("score", "named"), [(501, ["DL1QAB"]), (500, ["DL1QAB"]), (499, []), (1, [])])
def test_an_entry_without_its_contacts_is_named_if_it_could_have_won_or_tied(project, score, named):
    project.results(f"call,category,score,qsos\nDL1QAA,MM,500,100\nDL1QAB,MM,{score},")
    project.table("plaques.csv", "title,category,min_qsos\nCup,MM,100")
    assert (project.winners(), said_to_lack_a_figure(project)) == ({"Cup": ["DL1QAA"]}, named)


def test_an_entry_without_its_contacts_is_named_if_nobody_wins(project):
    project.results("call,category,score,qsos\nDL1QAA,MM,500,99\nDL1QAB,MM,1,")
    project.table("plaques.csv", "title,category,min_qsos\nCup,MM,100")
    assert (project.winners(), said_to_lack_a_figure(project)) == ({"Cup": []}, ["DL1QAB"])


def test_an_entry_without_the_figure_is_named_unless_it_could_not_win_anyway(project):
    project.table("plaques.csv", "title,category,by\nFirst,MM,\nMost,MM,qsos").results("""
        call,category,score,qsos,status
        DL1QAA,MM,900,,
        DL1QAB,MM,800,,no-award
        DL1QAC,MM,700,50,
        DL1QAD,MM,1,,
        DL1QAE,MM,0,,
    """)
    assert project.winners() == {"First": ["DL1QAA"], "Most": ["DL1QAC"]}
    assert said_to_lack_a_figure(project) == ["DL1QAD"]


def test_a_plaque_by_a_figure_passes_over_those_who_cannot_win(project):
    project.table("plaques.csv", "title,category,by\nMost,MM,qsos\nNext,MM,qsos\nLast,MM,qsos").results("""
        call,category,score,qsos,status
        DL1QAA,MM,9,90,no-award
        DL1QAB,MM,0,80,
        DL1QAC,MM,9,70,
        DL1QAD,MM,9,1,
        DL1QAE,MM,9,0,
    """)
    assert project.winners() == {"Most": ["DL1QAC"], "Next": ["DL1QAD"], "Last": []}
    assert "DL1QAE (0) wins nothing" in explained(project, "Last")
    assert '3. DL1QAC (70) is passed over, holding "Most".' in explained(project, "DL1QAD")
    assert "In the field: 5." in explained(project, "Most")


def test_decimal_figures_are_not_rounded_to_whole_numbers(project):
    project.contest(rules="open", bottom=f'{WATCHED}[overrides]\ntie_break = ["watched"]')
    project.results("call,category,score,Watched\nDL1QAA,A,5,2.1\nDL1QAB,A,5,2.2")
    project.table("plaques.csv", "title,category,by,exclusive\nBest,A,,no\nLongest,A,watched,no")
    assert project.winners() == {"Best": ["DL1QAB"], "Longest": ["DL1QAB"]}


def test_under_open_an_overlay_is_ranked_apart_from_a_category_of_its_name(project):
    project.contest(rules="open").table("plaques.csv", "title,category\nBest,*")
    project.results("call,category,score,overlay,overlay_score\nK1QAA,YL,9,,\nK1QAB,A,5,YL,99")
    assert (project.entries()["K1QAA"]["places"]["world"], project.winners()) == (1, {"Best": ["K1QAA"]})


@pytest.fixture
def several_entries(project):
    results = "call,category,score,status\nDL1QAA,A,5,\nDL1QAA,B,70,\nDL1QAA,C,900,no-award\nDL1QAA,D,6,\nDL1QAB,E,1,"
    return project.contest(rules="open", bottom=SEPARATE).results(results)


@pytest.mark.parametrize(
    ("category", "winner"),
    [("*", "B (70)"), ("A|D", "D (6)"), ("A|C", "A (5)"), ("E", "B (70)")],
    ids=["the best that may win", "the best that fits", "the one that fits and may win", "none fits"],
)
def test_which_entry_of_a_named_call_wins(several_entries, category, winner):
    several_entries.table("plaques.csv", f"title,category,winner\nCup,{category},DL1QAA")
    assert f"DL1QAA in {winner} wins." in explained(several_entries, "Cup")


def test_a_tie_break_chooses_between_a_named_calls_equal_entries(project):
    project.contest(rules="open", bottom=f'{SEPARATE}tie_break = ["qsos"]')
    project.results("call,category,score,qsos\nDL1QAA,A,5,1\nDL1QAA,B,5,3\nDL1QAA,C,5,2")
    text = explained(project.table("plaques.csv", "title,category,winner\nCup,*,DL1QAA"), "Cup")
    assert "In the field: 3.\n  1. DL1QAA in B (5) wins." in text


def test_each_entry_of_a_call_can_win_a_plaque_by_a_figure(project):
    project.contest(rules="open", bottom=SEPARATE).results("call,category,score,qsos\nDL1QAA,A,5,1\nDL1QAA,B,5,1")
    project.table("plaques.csv", "title,category,by\nOne,A,qsos\nTwo,B,qsos")
    assert project.winners() == {"One": ["DL1QAA"], "Two": ["DL1QAA"]}


def test_a_combined_plaque_adds_the_best_entry_that_may_win_of_each_event(several_entries):
    several_entries.contest(rules="open", bottom=SSB + SEPARATE).table("ssb.csv", "call,category,score\nDL1QAA,A,100")
    several_entries.table("plaques.csv", "title,category,event\nBoth,*,cw+ssb")
    assert "(170) wins." in explained(several_entries, "Both")


def test_a_club_without_a_country_can_win_a_plaque(project):
    overrides = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"\nclub_classes = "one"'
    project.contest(bottom=f'{overrides}\nclub_area_binds = "nothing"').table(
        "clubs.csv", "name,country\nAlpha,\nBeta,DL"
    )
    project.results("call,category,score,club\nDA0QA,MM,9,Alpha\nDA0QB,MM,5,Beta")
    project.table("plaques.csv", "title,category\nWorld,CLUB ALL")
    assert project.winners() == {"World": ["Alpha"]}


def test_the_named_club_wins_whatever_its_place(project):
    project.contest(bottom='[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"')
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL\nGamma,DL")
    project.results("call,category,score,club\nDA0QA,MM,9,Alpha\nDA0QB,MM,5,Beta\nDA0QC,MM,1,Gamma")
    assert project.table("plaques.csv", "title,category,winner\nCup,CLUB DX,Gamma").winners() == {"Cup": ["Gamma"]}


# Plaques from standings


def test_each_row_of_a_call_can_win_a_plaque(project):
    season(project, "jan,DL1QAA,A,9\nfeb,DL1QAA,B,9\nfeb,DL1QAB,B,5")
    project.table("plaques.csv", "title,category,standings\nOne,A,year\nTwo,B,year")
    assert project.winners() == {"One": ["DL1QAA"], "Two": ["DL1QAA"]}


@pytest.mark.parametrize(("category", "winner"), [("*", "B (9)"), ("A", "A (5)")])
def test_a_named_call_wins_with_its_best_row_that_fits(project, category, winner):
    season(project, "jan,DL1QAA,A,5\nfeb,DL1QAA,B,9")
    project.table("plaques.csv", f"title,category,standings,winner\nCup,{category},year,DL1QAA")
    assert f"DL1QAA in {winner} wins." in explained(project, "Cup")


def test_a_plaque_from_standings_takes_category_words_and_a_zone(project):
    project.contest(bottom="[standings.year]")
    project.results("call,category,score\nDL1QAA,SO-HP-ALL,9\nK1QAA,SO-LP-ALL,7\nDL1QAB,SO-LP-ALL,5")
    project.table("plaques.csv", "title,category,standings,cq_zone\nCup,SO LP,year,14")
    assert project.winners() == {"Cup": ["DL1QAB"]}


def test_a_call_can_be_named_as_it_entered_and_a_club_by_an_alias(project):
    definition = '[standings.clubs]\nof = "club"\n[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"'
    season(project, "jan,DL1QAA/P,A,5,Alpha", definition, "club").table(
        "clubs.csv", "name,country,aliases\nAlpha,DL,AC"
    )
    project.table("plaques.csv", "title,standings,winner\nCall,year,DL1QAA/P\nClub,clubs,AC")
    assert project.winners() == {"Call": ["DL1QAA"], "Club": ["Alpha"]}
