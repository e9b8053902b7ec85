"""Nothing that could change an award is dropped without a warning, and what is harmless stays quiet."""

from datetime import date

import pytest
from projects import run

from site_gen.findings import Source
from site_gen.inputs.values import soapbox

CLUBS = "name,country\nAlpha,DL"


def with_column(project, table, header, first, second=""):
    start = {
        "cw": ("call,category,score,overlay", "K1QAA,SO-LP-ALL,9,ROOKIE", "K1QAB,SO-LP-ALL,5,"),
        "clubs": ("name,country", "Alpha,DL", "Beta,DL"),
        "members": ("club,call", "Alpha,DL1QAA", "Alpha,DL1QAB"),
        "plaques": ("title,category", "First,SO", "Second,SO"),
    }[table]
    rows = [f"{cells},{cell}" for cells, cell in zip(start, (header, first, second), strict=True)]
    return project.table("clubs.csv", CLUBS).table(f"{table}.csv", "\n".join(rows))


def warning(project):
    (only,) = project.check()["findings"]
    assert only["level"] == "warning"
    return only["message"]


@pytest.mark.parametrize(
    ("header", "cell", "status"),
    [
        ("Checklog Y/N", "Y", "checklog"),
        ("is_checklog", "TRUE", "checklog"),
        ("late_log_flag", "1", "late"),
        ("Verspätet (J/N)", "ja", "late"),
        ("DQ", "DQ", "disqualified"),
        ("DQ?", "no", "ok"),
    ],
)
def test_a_status_in_a_yes_or_no_column(project, header, cell, status):
    assert with_column(project, "cw", header, cell).entries()["K1QAA"]["status"] == status
    assert project.findings("warning") == []


@pytest.mark.parametrize(
    ("header", "cell"),
    [("DQ", "ask Bob"), ("minutes", "ten"), ("late", "#REF!"), ("SEC", "x" * 2001)],
    ids=lambda text: text[:10],
)
def test_what_cannot_be_read_under_a_likely_header_is_only_a_warning(project, header, cell):
    assert "It was ignored" in warning(with_column(project, "cw", header, cell))


def test_a_likely_header_gives_way_to_a_sure_one(project):
    project.results("call,category,score,SEC,State\nK1QAA,MM,5,CT,AZ")
    assert project.entries()["K1QAA"]["call_area"] == "W7"
    assert project.findings("warning") == []


@pytest.mark.parametrize(
    ("table", "header", "cell", "remedy"),
    [
        ("cw", "Log was late", "x", 'late = "Log was late"'),
        ("cw", "Award eligible", "ineligible", 'status = "Award eligible"'),
        ("cw", "Eligible", "no", "in a column `status`"),
        ("cw", "Checklog (no rank)", "Y", 'checklog = "Checklog (no rank)"'),
        ("cw", "Club 2", "Alpha", 'club = "Club 2"'),
        ("cw", "Rank", "Disqualified (rule 8)", "in row 2"),
        ("members", "Still active", "no", "in a column `left`"),
        ("plaques", "Club size", "Small", "does not limit who can win a plaque"),
        ("cw", "Adjusted Score", "7", 'score = "Adjusted Score"'),
        ("cw", "Recieved", "2021-12-09", 'received = "Recieved"'),
        ("cw", "Year first licensed", "1975", 'licensed = "Year first licensed"'),
        ("cw", "Club claimed for", "Alpha", 'club = "Club claimed for"'),
        ("cw", "Place", "DQ", '"DQ" in row 2'),
        ("clubs", "Short name", "ACC", 'aliases = "Short name"'),
        ("clubs", "Centre", "JO31", 'grid = "Centre"'),
        ("members", "Vanity call", "DM2Q", 'other_calls = "Vanity call"'),
        ("members", "Membership expires", "2019-01-01", 'left = "Membership expires"'),
        ("members", "Status", "SK", "looks like `left`"),
        ("plaques", "state", "OH", "does not limit who can win a plaque"),
        ("plaques", "Bundesland", "Bayern", "does not limit who can win a plaque"),
    ],
)
def test_an_unread_column_that_bears_on_awards_is_a_warning_until_it_is_marked(project, table, header, cell, remedy):
    assert remedy in warning(with_column(project, table, header, cell))
    assert f'ignore_columns = ["{header}"]' in run("build", project.root, "--strict").stderr
    assert project.contest(top=f'ignore_columns = ["{header}"]').check()["findings"] == []


@pytest.mark.parametrize(
    ("table", "header", "first", "second"),
    [
        ("cw", "Notes", "sent late", ""),
        ("cw", "E-mail", "a@example.org", ""),
        ("cw", "County", "Stark", "Erie"),
        ("cw", "Club rank", "1", "2"),
        ("cw", "Claimed score", "10", "6"),
        ("cw", "Log was late", "no", ""),
        ("cw", "Log status", "uploaded", "uploaded"),
        ("cw", "Date of birth", "1950-01-01", ""),
        ("cw", "GOTA CALL", "K1QZZ", ""),
        ("cw", "Pfx", "K1", "K1"),
        ("members", "Status", "Life", "Regular"),
        ("members", "Licensed since", "1975", ""),
        ("clubs", "President", "DL1QAA", ""),
        ("plaques", "Price", "65", "65"),
        ("plaques", "Sponsor e-mail", "a@example.org", ""),
        ("plaques", "state", "", ""),
    ],
)
def test_a_harmless_column_stays_quiet(project, table, header, first, second):
    assert with_column(project, table, header, first, second).check()["findings"] == []


def test_the_remedies_work(project):
    with_column(project, "cw", "Log was late", "x").contest(bottom='[columns]\nlate = "Log was late"')
    assert project.entries()["K1QAA"]["status"] == "late"
    project.table("members.csv", "club,call,other_calls,Vanity call\nAlpha,DL1QAA,DO1QAA,DM2Q")
    project.results("call,category,score,club\nDM2Q,SO-LP-ALL,5,Alpha\nDO1QAA,SO-LP-ALL,5,Alpha")
    project.contest(
        top='members = { file = "members.csv", columns = { other_calls = ["other_calls", "Vanity call"] } }'
    )
    assert [entry["clubs"][0]["reason"] for entry in project.entries().values()] == ["counted", "counted"]


def test_a_call_in_brackets_is_a_warning_where_the_operator_matters(project):
    project.results("call,category,score,club\nDM2Q (DL1QAA),SO-LP-ALL,5,Alpha")
    assert project.check()["findings"] == []
    project.table("clubs.csv", CLUBS).table("members.csv", "club,call\nAlpha,DL1QAA")
    assert "write (DL1QAA op)" in warning(project)
    project.results("call,category,score\nDM2Q,MM,5").table("members.csv", "club,call\nAlpha,DL1QAA (DM2Q)")
    assert "add it to `other_calls`" in warning(project)


@pytest.mark.parametrize("row", ["Total,,14", "Summe:,,14", "TOTAL (2 logs),,", ",Grand total,14", ",,14"])
def test_a_row_of_totals_is_skipped_with_a_warning(project, row):
    project.results(f"call,category,score\nK1QAA,MM,9\nK1QAB,MM,5\n{row}")
    assert "looks like a total" in warning(project)
    assert list(project.entries()) == ["K1QAA", "K1QAB"]


def test_a_name_of_spaces_is_empty(project):
    project.results('call,category,score,name\n="DL1QAA",="SO-LP-ALL",100,="    "').build("--strict")
    assert project.entries()["DL1QAA"]["name"] is None


@pytest.mark.parametrize(("cell", "name"), [("-", None), ("none", None), ("n/a", "Logged"), ("", "Logged")])
def test_a_dash_strikes_out_what_the_log_says(project, cell, name):
    project.table("logs/a.log", "CALLSIGN: DL1QAA\nNAME: Logged").contest(bottom='logs = "logs"')
    assert project.results(f"call,category,score,name\nDL1QAA,MM,5,{cell}").entries()["DL1QAA"]["name"] == name


def test_modes_that_are_ranked_together_are_a_warning(project):
    assert "CW and SSB entries" in warning(project.results("call,category,score\nK1QAA,MM CW,9\nK1QAB,MM SSB,5"))


def test_the_setting_that_a_mixed_open_category_names_parts_it(project):
    for call, lines in {
        "K1QAA": "CATEGORY: SINGLE-OP ALL LOW",
        "K1QAB": "CATEGORY: SINGLE-OP-ASSISTED ALL LOW",
        "K1QAC": "CATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-ASSISTED: NON-ASSISTED\n"
        "CATEGORY-POWER: LOW\nCATEGORY-BAND: ALL",
    }.items():
        project.table(f"logs/{call}.log", f"CALLSIGN: {call}\n{lines}")
    project.results("call,score\nK1QAA,3\nK1QAB,2\nK1QAC,1").contest(rules="open", bottom='logs = "logs"')
    setting = warning(project).partition("[columns] in contest.toml: ")[2].partition(". ")[0]
    project.contest(rules="open", bottom=f'logs = "logs"\n[columns]\n{setting}')
    assert [entry["places"]["world"] for entry in project.entries().values()] == [1, 1, 2]
    assert project.findings("warning") == []


def test_a_plaque_may_name_an_open_category_in_cabrillo_2s_order(project):
    project.table("logs/a.log", "CALLSIGN: DL1QAA\nCATEGORY: SINGLE-OP ALL LOW").results("call,score\nDL1QAA,5")
    project.contest(rules="open", bottom='logs = "logs"').table("plaques.csv", "title,category\nA,SINGLE-OP ALL LOW")
    assert project.winners() == {"A": ["DL1QAA"]}


@pytest.mark.parametrize(
    ("cells", "winner"),
    [
        ("SO(A),", "K1QAB"),
        ('"SO, SO(A)",', "K1QAA"),
        ('"SOAB, SOSB",', "DL1QAB"),
        ("SO,NA", "DL1QAA"),
        ("SO,North America", "DL1QAA"),
        ('SO,"NA, DL"', "JA1QAA"),
    ],
)
def test_every_word_of_a_plaque_counts(project, cells, winner):
    project.results("""
        call,category,score
        K1QAA,SO-LP-ALL,9
        K1QAB,SA-LP-ALL,8
        DL1QAA,SO-LP-ALL,7
        DL1QAB,SO-LP-20M,99
        JA1QAA,SO-LP-ALL,1
    """)
    assert project.table("plaques.csv", f"title,category,except\nA,{cells}").winners() == {"A": [winner]}
    assert project.findings("warning") == []


@pytest.mark.parametrize(
    ("rules", "cells", "words"),
    [
        ("cqww-2021", "SO SSB,,", "names the mode SSB"),
        ("cqww-2021", "SO,,EU", "Belarus"),
        ("wwdigi-2019", "SA,,", "do not separate them"),
    ],
)
def test_a_plaques_word_that_cannot_narrow_its_field_is_a_warning(project, rules, cells, words):
    assert words in warning(
        project.contest(rules=rules).table("plaques.csv", f"title,category,event,country\nA,{cells}")
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("First licensed in 1975. Great fun.", date(1975, 12, 31)),
        ("Licensed 2020-06-01. My rig is from 1975.", date(2020, 6, 1)),
        ("Date first licensed: 03/04/2019", date(2019, 4, 3)),
        ("I got my license in March 2017!", date(2017, 3, 31)),
        ("Licensed on Jan. 5, 2016", date(2016, 1, 5)),
        ("Lizenz seit 12. Mai 2010", date(2010, 5, 12)),
        ("Bin seit 1988 lizenziert", date(1988, 12, 31)),
        ("Zendamateur sinds 1999", date(1999, 12, 31)),
        ("First licensed as KA1QAA in 1975", date(1975, 12, 31)),
        ("Ich wurde 1975 lizenziert", date(1975, 12, 31)),
        ("Ik ben in 1975 gelicenseerd", date(1975, 12, 31)),
        ("Licensed for 40 years", 40),
        ("My dad was licensed in 1975", None),
        ("Newly licensed, with a rig from 1975", None),
        ("Licensed 16 years old", None),
    ],
)
def test_what_a_soapbox_says_of_a_licence(text, said):
    statement = soapbox.licence_statement(text, Source("log"))
    assert (statement and (statement.latest_day or statement.years)) == said


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Age 17, with 100 W on 40 m.", 17),
        ("Thanks all. I'm 41 years old.", 41),
        ("Ich bin 41 Jahre alt.", 41),
        ("Ik ben 30 jaar", 30),
        ("41 years old, first contest", 41),
        ("I am 41 and this was fun", 41),
        ("Leeftijd: 19", 19),
        ("Born in 1980", date(1980, 12, 31)),
        ("My amplifier is 41 years old", None),
        ("I am 59 everywhere", None),
        ("Average 45 an hour", None),
        ("Helped by my grandpa, age 81", None),
    ],
)
def test_what_a_soapbox_says_of_an_age(text, said):
    statement = soapbox.age_statement(text, Source("log"))
    assert (statement and (statement.latest_day or statement.years)) == said


@pytest.mark.parametrize(
    ("overlay", "text", "warns"),
    [
        ("ROOKIE", "Licensed in 2018", False),
        ("ROOKIE", "Licensed 2018-11-27", True),
        ("ROOKIE", "Licensed 3 years ago", False),
        ("ROOKIE", "Licensed 4 years ago", True),
        ("YOUTH", "Age 25", False),
        ("YOUTH", "Age 26", True),
        ("YOUTH", "Born 1995-11-28", False),
        ("YOUTH", "Born 1995-11-27", True),
    ],
)
def test_a_soapbox_is_a_warning_only_where_it_surely_contradicts(project, overlay, text, warns):
    project.results(f"call,category,score,overlay,soapbox\nDL1QAA,SO-LP-ALL,5,{overlay},{text}")
    assert len(project.findings("warning")) == warns


def test_a_soapbox_is_in_the_report_and_not_on_the_site(project, tmp_path):
    log = "CALLSIGN: DL1QAA\nCATEGORY-OVERLAY: YOUTH\nSOAPBOX: Age 17. Grüße\nSOAPBOX: " + "x" * 3000
    project.table("logs/a.log", log.encode("cp1252")).contest(bottom='logs = "logs"')
    project.results("call,category,score,overlay\nDL1QAA,SO-LP-ALL,5,\nDL1QAB,SO-LP-ALL,5,ROOKIE").build("--strict")
    assert "Age 17" not in project.page("en/calls/dl1qaa.html") + project.page("data/demo.json")
    run("check", project.root, "--report", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "soapbox: “Age 17” (content/contests/demo/logs/a.log:3)" in report
    assert "<b>none</b>" in report


def test_a_status_as_an_open_category_is_a_warning(project):
    project.contest(rules="open").results("call,category,score\nK1QAA,DQ,9\nK1QAB,Kontrolllog,5")
    assert 'disqualified = ["DQ"]' in warning(project)
    assert project.entries()["K1QAB"]["status"] == "checklog"
