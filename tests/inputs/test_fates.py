"""The reader checks itself: each line has a fate, each call is accounted for, and the file's places are a witness."""

import pytest
from projects import run


def read(project, text, settings='fill = { category = "All" }', bottom=""):
    return project.contest(rules="open", results=f'{{ file = "cw.csv", {settings} }}', bottom=bottom).results(text)


def scores(project):
    return {call: entry["score"] for call, entry in project.entries().items()}


def warning(project):
    (only,) = project.check()["findings"]
    assert only["level"] == "warning"
    return only


def test_check_counts_the_fates_of_each_file_once(project):
    page = """
        <table><tr><td>Home<td>Rules</table><h2>Low</h2><p>Thanks to all.
        <table><tr><th>Mode<th>Call<th>Score<tr><td>CW<td>K1QAA<td>9<tr><td>PH<td>K1QAA<td>5<tr><td>RY<td>K1QAB<td>1
    """
    ssb = '[events.ssb]\nstart = 2021-10-30\nresults = { file = "cw.csv", where.Mode = "PH", fill.category = "A" }'
    said = run("check", read(project, page, 'where.Mode = "CW", headings = "category"', ssb).root).stderr
    (tally,) = [line for line in said.splitlines() if "Lines" in line]
    assert tally.endswith(
        "Lines: 2 read, 1 left out by `where`, 1 as a header, 1 as a heading, 1 in another table, 1 passed over."
    )


TABLE = "<table><tr><th>Call<th>Score<tr><td>K1QAA<td>9</table>\n"


@pytest.mark.parametrize(
    ("text", "row", "remedy"),
    [
        ("K1QZZ,70\nCall,Score\nK1QAA,9", 1, "outside it"),
        ("Nr,Call,Score\n1,K1QAA,9\nK1QZZ,,", 3, "another column"),
        ("Call,Score,\nK1QAA,9,K1QZZ", 2, "give that column a header"),
        (TABLE + "<table><tr><th>Znak<th>Wynik<tr><td>K1QZZ<td>70</table>", 2, "tables = [2]"),
        (TABLE + "<div style='display: none'><table><tr><td>K1QZZ<td>70</table></div>", 2, "hidden"),
        (TABLE + "<p>Checklogs: K1QZZ", 2, 'headings = "status"'),
        (TABLE + "<pre>K1QZZ   70</pre>", 2, "outside it"),
        (TABLE + "<h2>Teams</h2>1. K1QZZ 20,500", 2, "outside it"),
    ],
    ids=range(8),
)
def test_every_call_in_a_results_table_is_accounted_for(project, text, row, remedy):
    found = warning(read(project, text))
    assert found["row"] == row
    assert "These calls gave no entry: K1QZZ." in found["message"]
    assert remedy in found["message"]


@pytest.mark.parametrize(
    "text",
    [
        "Call,Score,GOTA CALL\nK1QAA,9,K1QZZ",
        "Call,Score,\nK1QAA,9,FN31PR",
        "Call,Score,Ops,\nK1QAA,9,K1QZZ,K1QZZ",
        "Manager,K1QZZ\nCall,Score\nK1QAA,9",
        TABLE + "<p>Thanks to K1QZZ and K1QYY for checking 300 logs.<p>K1QZZ",
        TABLE + "<table><tr><th>Plaque<th>Sponsor<tr><td>World<td>K1QZZ</table>",
        TABLE + "<table><tr><th>Winner<th>With<tr><td>K1QAA<td>9</table>",
    ],
    ids=range(7),
)
def test_a_call_that_is_no_lost_entry_stays_quiet(project, text):
    assert read(project, text).check()["findings"] == []
    assert scores(project) == {"K1QAA": 9}


def test_tables_names_those_of_a_page_to_read(project):
    page = TABLE + TABLE.replace("K1QAA", "K1QAB")
    assert read(project, page, 'tables = 2, fill.category = "A"').check()["findings"] == []
    assert scores(project) == {"K1QAB": 9}
    assert "has 2" in read(project, page, 'tables = [3], fill.category = "A"').error()["message"]


def test_the_remedy_for_two_call_columns_loses_no_entry(project):
    text = "A\nCall,Score,,Call,Score\nK1QAA,9,,K1QAC,7\nK1QAB,8,,,\n\nB\nK1QAD,6,,K1QAE,5"
    assert "columns_per_list = 3" in read(project, text).findings("error")[0]["message"]
    assert read(project, text, 'columns_per_list = 3, headings = "category"').check()["findings"] == []
    assert [entry["category"] for entry in project.entries().values()] == list("AAABB")


def test_a_header_may_start_with_its_heading(project):
    read(project, "Heron,QSOs,Score\nK1QAA,1,9\nVan Wert,QSOs,Score\nK1QAB,1,8", 'header_starts_with = "category"')
    assert [entry["category"] for entry in project.entries().values()] == ["HERON", "VAN WERT"]


def test_a_given_header_replaces_the_files_own(project):
    text = "Call,QSO,\n,total,total\nK1QAA,1,9\nCall,QSO,\n,total,total\nK1QAB,1,8"
    assert read(project, text, 'header = ["call", "", "score"], fill.category = "A"').check()["findings"] == []
    assert scores(project) == {"K1QAA": 9, "K1QAB": 8}


def test_the_remedy_for_an_unread_status_heading_works(project):
    text = "Results\ncall,category,score\nK1QAA,A,5\nChecklogs\ncall,category,score\nK1QAB,A,9\nK1QAC K1QAD"
    read(project, text, 'headings = "status"')
    assert [entry["status"] for entry in project.entries().values()] == ["ok", *["checklog"] * 3]


def placed(places, scores=(90, 80, 70, 60, 50, 40)):
    rows = (f"{place},K1QA{letter},{score}" for place, letter, score in zip(places, "ABCDEF", scores, strict=True))
    return "\n".join(["Place,Call,Score", *rows])


@pytest.mark.parametrize(
    "text",
    [
        placed([1, 2, 2, 4, 5, 6], [90, 80, 80, 60, 50, 40]),
        placed([1, 2, 2, 3, 4, 5], [90, 80, 80, 60, 50, 40]),
        placed([1, 2, 3, 4, 5, 6], [90, 80, 80, 60, 50, 40]),
        placed(["Ulm", "", 0, "Gouda", "1st", "2."]),
        placed([1, 2, 3, 4, 5, 6]) + "\n7,,",
    ],
    ids=["skipped", "dense", "broken", "no places", "a numbered empty row"],
)
def test_a_files_own_places_are_only_used_as_a_check(project, text):
    result = run("check", read(project, text).root, "--strict")
    assert result.exit_code == 0
    assert "do not follow the scores" not in result.stderr


def test_one_old_place_is_a_note_and_more_are_a_warning(project):
    result = run("check", read(project, placed([1, 2, 4, 3, 5, 6])).root, "--strict")
    assert result.exit_code == 0
    assert "K1QAD has place 3 with 60 and K1QAC has place 4 with 70" in result.stderr
    assert "do not follow the scores" in warning(read(project, placed([2, 1, 4, 3, 5, 6])))["message"]
    assert read(project, placed([2, 1, 4, 3, 5, 6]), bottom="[columns]\nplace = false").check()["findings"] == []


def test_places_that_were_taken_for_the_score_are_found_out(project):
    text = placed(range(1, 7)).replace("Score", "Parks")
    assert 'score = "Parks"' in warning(read(project, text, bottom='[columns]\nscore = "Place"'))["message"]


def test_places_may_be_by_the_committees_own_level(project):
    text = "Rank,Call,Side,Score\n1,K1QAA,In,9\n2,K1QAB,In,5\n1,K1QAC,Out,7\n2,K1QAD,Out,6"
    assert '"Side"' in warning(read(project, text))["message"]
    assert read(project, text, bottom='[areas.side]\ncolumn = "Side"').check()["findings"] == []


def test_the_files_places_are_never_published(project):
    read(project, placed(range(7771, 7777))).build("--strict")
    assert "7771" not in project.page("data/demo.json") + project.page("en/calls/k1qaa.html")


def test_a_rosters_active_column_takes_out_only_those_with_a_no(project):
    project.table("clubs.csv", "name,country\nAlpha,DL")
    project.table("members.csv", "club,call,Active\nAlpha,DL1QAA,no\nAlpha,DL1QAB,\nAlpha,DL1QAC,since 2019")
    project.results("call,category,score,club\n" + "".join(f"DL1QA{one},SO-LP-ALL,5,Alpha\n" for one in "ABC"))
    reasons = [entry["clubs"][0]["reason"] for entry in project.entries().values()]
    assert reasons == ["not-member", "counted", "counted"]
    assert warning(project)["row"] == 4


def test_a_status_in_a_column_with_no_header_is_a_warning(project):
    assert '"DQ" in row 2' in warning(read(project, "Call   Score\nK1QAA     90  DQ\nK1QAB     80"))["message"]


LOW, HIGH = "<tr><th>Call<th>Score<tr><td>K1QAA<td>9</tr>", "<tr><th>Call<th>Score<tr><td>K1QAB<td>8</tr>"


@pytest.mark.parametrize(
    "text",
    [
        f"<h2>Low</h2><table>{LOW}\n<h2>High</h2>\n<table>{HIGH}</table>",
        f"<table>\n<tr><h3>Low</h3></tr>\n{LOW}\n<tr><h3>High</h3></tr>\n{HIGH}</table>",
        f"<h1>Sprint</h1><p><b>Low</b><table>{LOW}</table><p><b>High</b><table>{HIGH}</table>",
        f"<html><noscript><h2>Low</h2><table>{LOW}</table><h2>High (continued)</h2><table>{HIGH}</table></noscript>",
        "**Low**\nCall|Score\n-|-\nK1QAA|9\n**High**\nCall|Score\n-|-\nK1QAB|8",
        "Sprint\n\nLow\nCall   Score\n\fSprint\nCall   Score\nK1QAA      9\n\nHigh\nK1QAB      8\n\n73 de K1QZZ",
    ],
    ids=["unclosed table", "between rows", "under a title", "noscript", "run together", "running title"],
)
def test_a_heading_holds_for_the_rows_that_its_author_meant(project, text):
    read(project, text, 'headings = "category"')
    assert {call: entry["category"] for call, entry in project.entries().items()} == {"K1QAA": "LOW", "K1QAB": "HIGH"}


def test_places_that_run_on_below_a_heading_are_a_warning(project):
    text = "Low\nPlace,Call,Score\n1,K1QAA,9\n2,K1QAB,8\n\nPage two\n3,K1QAC,7"
    assert warning(read(project, text, 'headings = "category"'))["row"] == 6


def test_checklogs_may_follow_their_label_and_it_holds_for_them_alone(project):
    text = "Call   Class  Score\nK1QAA  A          9\nChecklogs: K1QAB, K1QAC\nK1QAD  A          8"
    read(project, text, 'headings = "status"')
    assert [entry["status"] for entry in project.entries().values()] == ["ok", "checklog", "checklog", "ok"]
