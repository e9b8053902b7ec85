"""[club_aliases] in contest.toml."""

import pytest


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('Alfa = ["ACC"]', 'Did you mean "Alpha"?'),
        ('Alpha = ["beta"]', 'already means "Beta"'),
        ('Alpha = ["ACC"]\nBeta = ["A.C.C."]', 'already means "Alpha"'),
    ],
)
def test_an_alias_must_fit_one_registered_club(project, lines, words):
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL").contest(bottom=f"[club_aliases]\n{lines}")
    assert words in project.error()["message"]


def test_aliases_without_a_register_are_an_error(project):
    assert "not in the register" in project.contest(bottom='[club_aliases]\nAlpha = ["ACC"]').error()["message"]


def test_a_roster_can_name_its_club_by_such_an_alias(project):
    project.results("call,category,score,club\nDL1QAA,SO-LP-ALL,100,Alpha").table("clubs.csv", "name,country\nAlpha,DL")
    project.table("members.csv", "club,call\nACC,DL1QAA").contest(bottom='[club_aliases]\nAlpha = ["ACC", "alpha"]')
    assert project.entries()["DL1QAA"]["clubs"][0]["reason"] == "counted"
