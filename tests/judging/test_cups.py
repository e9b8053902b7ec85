"""The manual's three cups, on invented scores."""

import re
import tomllib

import pytest
from projects import ROOT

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


def test_the_desk_offers_the_manuals_cups():
    examples = [one for cup in (HF, VHF, BRANCHES) for one in tomllib.loads(cup)["standings"].values()]
    offered = data_table("formulas")["cups"].values()
    assert [(one["formula"], one.get("decimals", 0)) for one in examples] == [
        (one["formula"], one["decimals"]) for one in offered
    ]
