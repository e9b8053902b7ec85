"""The manual's three cups, on invented scores."""

import re
import tomllib

import pytest
from desks import Desk
from projects import ROOT, run

from site_gen.resources import data_table

_SECTION = (ROOT / "docs/seasons.md").read_text("utf-8").partition("## The cups of DARC and VERON")[2]
HF, VHF, BRANCHES = re.findall(r"(?s)```toml\n(.*?)```", _SECTION)


def totals(project, cup, events, header="call,category,score"):
    blocks = [f'[events.{name}]\nstart = 2025-03-01\nresults = "{name}.csv"' for name in events]
    project.table("contest.toml", "\n".join(['rules = "open"', *blocks, cup]))
    for name, rows in events.items():
        project.table(f"{name}.csv", f"{header}\n{rows}")
    assert project.findings("warning") == []
    return {row["name"]: row["points"] for row in project.document()["standings"][0]["rows"]}


def test_darcs_hf_cup(project):
    events = {"wag": "DL1QAA,CW,9\nDL1QAB,CW,8\nDL1QAC,CW,7\nDL1QAD,CW,6\nDL1QAE,SSB,1", "xmas": "DL1QAD,SSB,1"}
    assert totals(project, HF, events) == {"DL1QAA": 100, "DL1QAB": 67, "DL1QAC": 34, "DL1QAD": 101, "DL1QAE": 100}


def test_darcs_vhf_cup(project):
    band = "DL1QAA,SO,9\nDL1QAB,SO,8\nDL1QAC,SO,7\nDL0QAA,MO,1"
    events = {"march-2m": band, "march-70cm": band, "march-23cm": "DL1QAC,SO,1", "march-13cm": "DL1QAC,SO,1"}
    # Second of three on a band of four entries: 1 * 4 * 2 / 3 = 2.67, and 2 * 4 * 2 / 3 = 5.33.
    assert totals(project, VHF, events) == {"DL1QAA": 12, "DL1QAB": 8, "DL1QAC": 11, "DL0QAA": 12}


@pytest.mark.parametrize(("qsos", "points"), [(24, 0), (25, 1), (99, 3), (100, 4), (149, 4), (150, 5), (260, 7)])
def test_verons_competition_of_branches(project, qsos, points):
    project.table("clubs.csv", "name\nA99 Polder")
    events = {"pacc": f"PA1QAA,SO,1,{qsos},A99 Polder\nPA1QAB,SO,1,50,A99 Polder"}
    assert totals(project, BRANCHES, events, "call,category,score,qsos,club") == {"A99 Polder": points + 2}


@pytest.fixture
def branches(project):
    """Polder has the higher score, and Duin has more contacts."""
    project.table("clubs.csv", "name\nPolder\nDuin")
    rows = "PA1QAA,SO,7001,25,Polder,\nPA1QAB,SO,5003,75,Duin,\nPA6QAA,MO,4006,100,1/2 Duin,PA1QAC PA1QAD"
    points = totals(project, BRANCHES, {"pacc": rows}, "call,category,score,qsos,club,operators")
    assert points == {"Duin": 5, "Polder": 1}
    return project


def test_a_cup_of_clubs_gives_no_second_winner_by_score(branches):
    clubs = [(club["name"], club["place"], club["certificate"]) for club in branches.document()["clubs"]]
    assert clubs == [("Duin", None, False), ("Polder", None, False)]
    branches.build("--strict")
    assert not (branches.output / "certificates/demo/clubs").exists()
    for path in ("demo/index.html", "demo/clubs.html", "demo/clubs/polder.html"):
        assert "Club points" not in branches.page(f"en/{path}") and "None" not in branches.page(f"en/{path}")
    assert "Competition of branches" in branches.page("en/demo/clubs.html")
    assert "2nd of 2" in branches.page("en/demo/clubs/polder.html")
    assert re.search(r"This log counts for <a [^>]*>Polder</a>\.", branches.page("en/calls/pa1qaa.html"))
    assert "Duin</a> with a share of 1/2." in branches.page("en/calls/pa6qaa.html")
    explained = run("explain", "Polder", branches.root).stdout
    assert "Clubs compete only in standings here." in explained and "7,001" not in explained
    assert "7,001" not in Desk(branches.root).open("/contests/demo/clubs").text


def test_two_tables_of_clubs_are_pointed_out(branches):
    settings = branches.folder / "contest.toml"
    settings.write_text(settings.read_text("utf-8").replace("rank_clubs_by_score = false", ""), "utf-8")
    desk = Desk(branches.root)
    assert "also has the usual club competition" in desk.open("/contests/demo/standings").text
    assert "Clubs compete in two tables" in desk.open("/contests/demo/problems").text
    assert "Duin no longer wins the club competition" in desk.press("Let clubs compete only").effect
    assert "two tables" not in desk.text and "also has" not in desk.open("/contests/demo/standings").text


@pytest.mark.parametrize(("header", "warnings"), [("Club", 0), ("Groep", 1), ("Afdeling", 2)])
def test_a_round_whose_clubs_are_not_read_gets_a_warning(branches, header, warnings):
    settings = branches.folder / "contest.toml"
    settings.write_text(settings.read_text("utf-8") + '[events.may]\nstart = 2025-05-01\nresults = "may.csv"', "utf-8")
    rows = (f"PA{number}QAA,SO,1,50,Duin" for number in range(6))
    branches.table("may.csv", "\n".join([f"call,category,score,qsos,{header}", *rows]))
    found = [finding["message"] for finding in branches.findings("warning")]
    assert len(found) == warnings and any("No entry of may names a club" in one for one in found) == bool(warnings)


def test_a_cup_of_clubs_has_plaques_only_from_its_standings(branches):
    branches.table("plaques.csv", "title,category,standings\nBest branch,*,branches")
    assert branches.winners() == {"Best branch": ["Duin"]}
    branches.table("plaques.csv", "title,category\nBest branch,CLUB")
    assert "club competition by score, which this contest does not have" in branches.error()["message"]


def test_a_clubs_history_leaves_out_a_year_that_gave_it_no_place(project):
    for year, is_ranked in ((2018, "true"), (2019, "false"), (2020, "true")):
        rules = f'[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"\nrank_clubs_by_score = {is_ranked}'
        project.year(year, "call,category,score,club\nDL1QAA,SO-LP-ALL,9,Alpha", bottom=rules)
        project.write(f"content/contests/y{year}/clubs.csv", "name,country\nAlpha,DL")
    project.build()
    history = project.page("en/y2020/clubs/alpha.html").partition("history</h2>")[2]
    assert "y2018/clubs/alpha" in history and "y2019" not in history


def test_the_desk_offers_the_manuals_cups():
    examples = [one for cup in (HF, VHF, BRANCHES) for one in tomllib.loads(cup)["standings"].values()]
    offered = data_table("formulas")["cups"].values()
    assert [(one["formula"], one.get("decimals", 0)) for one in examples] == [
        (one["formula"], one["decimals"]) for one in offered
    ]
