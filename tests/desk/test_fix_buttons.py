"""A finding's fix is a line to write on the terminal, and a button in the desk. Either one mends the fault."""

import pytest
from desks import Desk
from projects import run

HEADER = "call,category,score"
CLUBS = {"clubs.csv": "name,country\nAlpha Club,DL"}
CASES = {
    'Read "Total Score" as score': {"cw.csv": f"{HEADER},Total Score\nDL1QAA,A,1,2"},
    'Read "Zone" as cq_zone': {"cw.csv": f"{HEADER},Zone\nDL1QAA,A,1,14"},
    "Put all entries in one category": {"cw.csv": "call,score\nDL1QAA,1"},
    "Take headings such as": {"cw.csv": "Low power\ncall,score\nDL1QAA,1"},
    "Read lists of 3 columns": {"cw.csv": f"{HEADER},{HEADER}\nDL1QAA,A,2,DL1QAB,A,1"},
    "Let a call enter several": {"cw.csv": f"{HEADER}\nDL1QAA,A,2\nDL1QAA,B,1"},
    "Say that it does not affect": {"cw.csv": f"{HEADER},Eligible\nDL1QAA,A,2,yes\nDL1QAB,A,1,no"},
    'Read "Netto" as score': {"cw.csv": f"place,{HEADER},Netto\n1,DL1QAA,A,1,9\n2,DL1QAB,A,2,8\n3,DL1QAC,A,3,7"},
    "Ignore the file's own places": {"cw.csv": f"place,{HEADER}\n1,DL1QAA,A,1\n2,DL1QAB,A,2"},
    "Give the entries that status": {"cw.csv": f"{HEADER}\nDL1QAA,A,2\nChecklogs\n{HEADER}\nDL1QAB,A,1"},
    'Read "Mitglied seit Jahr" as joined': {
        **CLUBS,
        "members/a.csv": "club,call\nAlpha Club,DL1QAB",
        "members/b.csv": "club,call,Mitglied seit Jahr\nAlpha Club,DL1QAA,2001",
    },
}


def problems(project):
    return project.check()["findings"]


@pytest.mark.parametrize("label", CASES)
def test_the_button_mends_the_fault_and_the_desk_names_no_settings_file(project, label):
    project.contest(rules="open").results(f"{HEADER}\nDL1QAA,A,1")
    for name, text in CASES[label].items():
        project.table(name, text)
    desk = Desk(project.root).open("/contests/demo/problems")
    assert problems(project) and "contest.toml" not in desk.text
    assert desk.press(label).path == "/contests/demo/problems"
    assert problems(project) == []


def test_the_terminal_shows_a_line_that_can_be_copied_and_the_json_has_it_too(project):
    project.results(f"{HEADER},Total Score\nDL1QAA,MM,1,2")
    line = run("check", project.root).stderr.splitlines()[-2].strip()
    assert line == 'results = {file = "cw.csv", columns = {score = "Total Score"}}'
    assert "could be the score column" in project.error()["message"] and line in project.error()["message"]
    assert project.contest(results=line.partition(" = ")[2]).entries()["DL1QAA"]["score"] == 2


def test_a_fix_goes_to_its_own_contest_and_only_while_its_fault_is_there(project):
    project.year(2022, f"{HEADER},Zone\nDL1QAA,MM,1,14")
    desk, other_tab = (Desk(project.root).open("/contests/demo/problems") for _ in range(2))
    desk.press('Read "Zone" as zones')
    assert project.entries("y2022")["DL1QAA"]["zones"] == 14
    assert "no longer there" in other_tab.press('Read "Zone" as cq_zone').failure
