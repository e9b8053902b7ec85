"""Rules that the cases in cases/ leave untried."""

import pytest

CLUBS = "name,country,grid,aliases\nAlpha,DL,JO31,\nBeta,DL,JN58,\nGranite,K,FN32,RAC"
ONE_LOG = "[overrides]\nmin_logs = 1"


def claims(project, call):
    return [(club["name"], club["share"], club["reason"]) for club in project.entries()[call]["clubs"]]


def test_the_lowest_status_wins(project):
    project.contest(bottom='[overrides]\nno_award_countries = ["Belgium"]').results("""
        call,category,score,status,received
        DL1QAA,SO-LP-ALL,5,no-award,2021-12-09
        DL1QAB,SO-LP-ALL,,late,
        DL1QAC,CHECKLOG,5,DQ,
        ON4QAA,SO-LP-ALL,5,,
    """)
    entries = project.entries()
    assert [entry["status"] for entry in entries.values()] == ["late", "unscored", "disqualified", "no-award"]
    assert entries["ON4QAA"]["places"]["world"] == 1
    assert not entries["ON4QAA"]["certificate"]


def test_a_call_only_entry_has_nothing_else(project):
    project.results("call,category,score,name,qsos,operators,status\nDL1QAA,SO-LP-ALL,5,Name,7,DL2QAA,checklog")
    filled = {key for key, value in project.entries()["DL1QAA"].items() if value}
    assert filled == {"event", "call", "status", "certificate"}


def test_an_events_own_deadline_and_an_extension(project):
    project.contest(bottom="deadline = 2021-12-01T12:00:00Z").results("""
        call,category,score,received,extension
        DL1QAA,SO-LP-ALL,5,2021-12-01 12:00:00,
        DL1QAB,SO-LP-ALL,5,2021-12-01 12:00:01,
        DL1QAC,SO-LP-ALL,5,2021-12-05 23:59:59,2021-12-05
        DL1QAD,SO-LP-ALL,5,2021-11-30,2021-11-29
    """)
    assert [entry["status"] for entry in project.entries().values()] == ["ok", "late", "ok", "ok"]


def test_stated_cells_win_over_the_call(project):
    project.results("call,category,score,country,continent,cq_zone\nK1QAA,MM,5,Sicily,,\nDL1QAA,MM,5,,NA,8")
    found = [(e["country"], e["continent"], e["cq_zone"], e["call_area"]) for e in project.entries().values()]
    assert found == [("DL", "NA", 8, None), ("IT9", "EU", 15, None)]


def test_a_committees_rules_extend_a_packaged_set(project):
    project.table("own.toml", 'extends = "cqww-2025"\nbands = ["6M"]\noverlays = ["TB-WIRES"]').contest(
        rules="own.toml"
    )
    project.results("call,category,score,overlay\nDL1QAA,SO-LP-6M,5,TB-WIRES\nDA0QA,MD,5,")
    entries = project.entries()
    assert (entries["DL1QAA"]["overlay"]["category"], entries["DA0QA"]["category"]) == ("TB-WIRES-LP", "MD")


def test_open_rules_take_categories_and_overlays_as_named(project):
    project.contest(rules="open").table("plaques.csv", "title,category\nA,2a\nYL,yl").results("""
        call,category,score,overlay,operators
        K1QAA,2a,9,yl,
        K1QAB,2A,8,YL,
        K1QAC,2A,7,YL,K1QAC K1QAD
        K1QAD,Multi-Band,6,YL,
    """)
    assert project.winners() == {"A": ["K1QAA"], "YL": ["K1QAB"]}
    assert project.entries()["K1QAC"]["overlay"] is None
    assert project.entries()["K1QAD"]["overlay"]["category"] == "YL"


def test_provisional_results_have_no_certificates(project):
    project.contest(top="provisional = true").results("call,category,score\nDL1QAA,MM,5\nDL1QAB,CHECKLOG,")
    assert [entry["certificate"] for entry in project.entries().values()] == [False, False]
    project.build()
    assert "provisional" in project.page("en/calls/dl1qaa.html")


def test_membership_counts_on_the_first_day(project):
    project.contest(bottom=ONE_LOG).table("clubs.csv", CLUBS).table(
        "members.csv",
        """
        club,call,joined,left
        Alpha,DL1QAA,2021-11-27,
        Alpha,DL1QAB,2021-11-28,
        Alpha,DL1QAC,,2021-11-26
        Alpha,DL1QAD,2010,2012
        Alpha,DL1QAD,2019,
        Alpha,DL1QAE,2021-10,2021-11-27
    """,
    )
    project.results("call,category,score,club\n" + "\n".join(f"DL1QA{x},SO-LP-ALL,5,Alpha" for x in "ABCDE"))
    reasons = [entry["clubs"][0]["reason"] for entry in project.entries().values()]
    assert reasons == ["counted", "not-member", "not-member", "counted", "counted"]


def test_shares_left_open_are_divided_and_excess_is_scaled(project):
    project.contest(bottom=ONE_LOG + '\nclubs_without_roster = "trust"').table("clubs.csv", CLUBS).results("""
        call,category,score,club
        DA0QA,MM,100,"1/2 Nobody, Alpha, DARC, Beta"
        DA0QB,MM,100,"3/4 Alpha, 3/4 Beta"
        K1QAA,SO-LP-ALL,100,RAC
    """)
    assert claims(project, "DA0QA") == [
        ("Nobody", "0", "unknown-club"),
        ("Alpha", "1/4", "counted"),
        ("DARC", "0", "national"),
        ("Beta", "1/4", "counted"),
    ]
    assert claims(project, "DA0QB") == [("Alpha", "1/2", "counted"), ("Beta", "1/2", "counted")]
    assert claims(project, "K1QAA") == [("Granite", "1", "counted")]
    assert any("reduced to 100%" in warning["message"] for warning in project.findings("warning"))
    assert {club["verified"] for club in project.document()["clubs"]} == {False}


def test_the_first_reason_that_applies(project):
    project.contest(bottom=ONE_LOG + "\nlate_logs_count_for_clubs = false").table("clubs.csv", CLUBS)
    project.table("members.csv", "club,call,grid\nAlpha,DL1QAA,\nAlpha,EA1QAA,\nAlpha,EA1QAB,IN73").results("""
        call,category,score,club,status,operators
        DL1QAA,SO-LP-ALL,5,Beta,late,
        DL1QAB,SO-LP-ALL,5,Beta,,
        DL1QAC,SO-LP-ALL,5,Alpha,,DL1QAA DL1QAB
        DL1QAD,MM,5,Alpha,,DL9QAA EA1QAA EA1QAB
    """)
    reasons = [entry["clubs"][0]["reason"] for entry in project.entries().values()]
    assert reasons == ["late", "no-roster", "no-operators", "outside-area"]


def test_a_square_across_the_edge_is_a_warning_at_the_members_row(project):
    project.table("clubs.csv", CLUBS).table("members.csv", "club,call,grid\nGranite,K1QAA,FN32\nGranite,K2QAA,FN12")
    project.results("call,category,score,club\nK1QAA,SO-LP-ALL,5,Granite\nK2QAA,SO-LP-ALL,5,Granite")
    assert [(w["file"][-11:], w["row"]) for w in project.findings("warning")] == [("members.csv", 3)]


@pytest.mark.parametrize(
    ("rows", "complaint"),
    [
        ("A,DL9QAA", "has no entry"),
        ("A,DL1QAB", "cannot win awards"),
        ("A,DL1QAA\nB,DL1QAA", "already named"),
    ],
)
def test_a_named_winner_must_be_able_to_win(project, rows, complaint):
    project.results("call,category,score,status\nDL1QAA,MM,5,\nDL1QAB,MM,5,late")
    project.table("plaques.csv", f"title,winner\n{rows}")
    assert complaint in project.error()["message"]


def test_plaque_steps_and_words(project):
    project.results("""
        call,category,score
        DL1QAA,SO-LP-ALL,9
        DL1QAB,SA-QRP-ALL,8
        DL1QAC,SO-HP-ALL,7
        DL1QAD,SO-HP-40M,99
    """).table(
        "plaques.csv",
        """
        title,category,country,cq_zone
        Germany,SO SA,DL,
        Neighbours,SO SA,"Germany, Netherlands",
        Zone,LP,,14
        Bands,20M 40M,,
    """,
    )
    assert project.winners() == {"Germany": ["DL1QAB"], "Neighbours": ["DL1QAA"], "Zone": [], "Bands": ["DL1QAD"]}


def test_two_calls_of_one_member_are_one_operator_but_a_shared_call_joins_nobody(project):
    project.contest(bottom=ONE_LOG).table("clubs.csv", CLUBS)
    project.table("members.csv", "club,call,other_calls\nAlpha,DL1QAA,DM2Q\nAlpha,DL1QAB,DM2Q").results("""
        call,category,score,club,operators
        DM2Q,SO-LP-ALL,6,Alpha,DL1QAA DM2Q
        DA0QA,MM,6,Alpha,DM2Q DL1QAA DL1QAB DL9QAA
    """)
    assert claims(project, "DM2Q") == [("Alpha", "1", "counted")]
    assert claims(project, "DA0QA") == [("Alpha", "2/3", "counted")]


def test_a_former_call_that_another_member_holds_now_is_two_operators(project):
    project.table("clubs.csv", CLUBS).table("members.csv", "club,call,Ex Call\nAlpha,DL1QAA,DL2QAA\nAlpha,DL2QAA,")
    project.results("call,category,score,club,operators\nDA0QA,MM,6,Alpha,DL1QAA DL2QAA DL9QAA")
    assert claims(project, "DA0QA") == [("Alpha", "2/3", "counted")]
