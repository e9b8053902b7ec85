"""Clubs: their order and certificates, divided logs, and where their members live."""

from fractions import Fraction

import pytest
from projects import run

from site_gen.judging.shares import backed_shares

TRUST = '[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"\n'
FROM_LOG = "home_from_log = true"
SINGLES = "call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha\nDL1QAB,SO-LP-ALL,9,Beta\nK1QAA,SO-LP-ALL,1,Granite"


def reasons(project):
    return {call: entry["clubs"][0]["reason"] for call, entry in project.entries().items()}


def explained(project, subject):
    return run("explain", subject, project.root).stdout


@pytest.fixture
def clubs(project):
    return project.contest(bottom=TRUST).table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL\nGranite,K")


def test_the_usa_class_comes_first_whatever_the_registers_order(clubs):
    listed = [(club["class"], club["name"]) for club in clubs.results(SINGLES).document()["clubs"]]
    assert listed == [("usa", "Granite"), ("dx", "Beta"), ("dx", "Alpha")]


@pytest.mark.parametrize(
    ("top", "override", "certified"),
    [
        ("", "", {"Granite", "Beta", "Alpha"}),
        ("", 'certificates = "first-places"', {"Granite", "Beta"}),
        ("provisional = true", "", set()),
    ],
)
def test_which_clubs_get_a_certificate(clubs, top, override, certified):
    clubs.contest(top=top, bottom=TRUST + override).results(SINGLES)
    assert {club["name"] for club in clubs.document()["clubs"] if club["certificate"]} == certified


def test_a_clubs_page_lists_its_best_log_first(clubs):
    clubs.results(SINGLES.replace("Beta", "Alpha")).site('languages = ["en"]').build()
    page = clubs.page("en/demo/clubs/alpha.html")
    assert page.index("DL1QAB") < page.index("DL1QAA")


def test_a_club_that_cannot_compete_claims_none_of_an_undivided_log(clubs):
    clubs.table("clubs.csv", "name,country,national\nAlpha,DL,\nLeague,DL,yes")
    clubs.results('call,category,score,club\nDA0QA,MM,100,"Alpha, League, Nobody"')
    assert [claim["points"] for claim in clubs.entries()["DA0QA"]["clubs"]] == [100, 0, 0]
    assert explained(clubs, "DA0QA").count("Claimed share 0.") == 2


@pytest.mark.parametrize(
    ("claims", "backed"),
    [
        ([("3/4", "xy")], ["3/4"]),
        ([("1/4", "xy"), ("3/4", "x")], ["1/4", "1/2"]),
        ([("1/4", "xy"), ("1/4", "x"), ("1/2", "x")], ["1/4", "1/4", "1/4"]),
    ],
)
def test_each_of_two_operators_backs_one_half_however_it_is_divided(claims, backed):
    claimed, backers = [Fraction(share) for share, _ in claims], [list(operators) for _, operators in claims]
    assert list(map(str, backed_shares(claimed, backers, team_size=2))) == backed


@pytest.mark.parametrize(
    ("radius", "reason", "is_doubtful"),
    [(80, "outside-area", False), (90, "outside-area", True), (110, "counted", True), (120, "counted", False)],
)
def test_a_postal_code_within_15_km_of_the_edge_gets_a_warning(project, radius, reason, is_doubtful):
    project.table("clubs.csv", f"name,country,lat,lon,radius_km\nGranite,K,42.35,-72.35,{radius}")
    project.table("members.csv", "club,call,postal_code\nGranite,K1QAA,02134")  # 100 km from the centre
    project.results("call,category,score,club\nK1QAA,SO-LP-ALL,5,Granite")
    assert reasons(project) == {"K1QAA": reason}
    assert any("within 15 km" in warning["message"] for warning in project.findings("warning")) == is_doubtful


def test_a_stated_country_wins_over_the_calls_and_the_logs_over_the_rosters(project):
    project.contest(bottom=TRUST + FROM_LOG).table("clubs.csv", "name,country,lat,lon\nMaple,VE,54,-110")
    project.table("members.csv", "club,call,country\nMaple,K1QAA,VE\nMaple,K1QAB,VE\nMaple,K1QAC,").results("""
        call,category,score,club,home_postal_code,home_country
        K1QAA,SO-LP-ALL,5,Maple,02134,
        K1QAB,SO-LP-ALL,5,Maple,02134,K
        K1QAC,SO-LP-ALL,5,Maple,02134,
    """)
    assert reasons(project) == {"K1QAA": "counted", "K1QAB": "outside-area", "K1QAC": "outside-area"}
    assert "lives in Canada, the club's entity" in explained(project, "K1QAA")
    assert "(assumed from the call)" in explained(project, "K1QAC")


def test_a_trusted_club_without_a_centre_keeps_a_log_with_an_address(clubs):
    clubs.contest(bottom=TRUST + FROM_LOG)
    clubs.results("call,category,score,club,home_postal_code\nK1QAA,SO-LP-ALL,5,Granite,94103")
    assert reasons(clubs) == {"K1QAA": "counted"}


def test_in_2015_the_station_counts_for_a_trusted_club_too(project):
    project.contest(rules="cqww-2015", bottom=TRUST + FROM_LOG)
    project.table("clubs.csv", "name,country,lat,lon\nGranite,K,42.5,-72").results("""
        call,category,score,club,hours,home_postal_code,grid
        K1QAA,SO-LP-ALL,5,Granite,9,02134,FN42ab
        K1QAB,SO-LP-ALL,5,Granite,9,02134,DM04aa
        K1QAC,SO-LP-ALL,5,Granite,9,02134,FN12
    """)
    assert list(reasons(project).values())[:2] == ["counted", "station-outside-area"]
    (across_the_edge,) = project.findings("warning")
    assert across_the_edge["row"] == 4 and "both sides of the edge" in across_the_edge["message"]


def test_explain_says_why_each_operator_counts_or_not(project):
    project.table("clubs.csv", "name,country,lat,lon\nGranite,K,42,-72")
    project.table("members.csv", "club,call,lat,lon,left\nGranite,K1QAA,43,-72,\nGranite,K1QAB,43,-72,2020-05-01")
    project.results("call,category,score,club,operators\nK1QZZ,MM,9,Granite,K1QAA K1QAB K1QAC")
    lines = dict(line.strip().split(": ", 1) for line in explained(project, "K1QZZ").splitlines() if ": " in line)
    assert "111.083 km from the centre, 291.253 km inside the 402.336 km circle" in lines["K1QAA"]
    assert "left 2020-05-01" in lines["K1QAB"]
    assert lines["K1QAC"] == "not on the roster."
