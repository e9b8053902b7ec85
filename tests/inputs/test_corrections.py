"""Corrections change single cells, and the committee's files stay as they came."""

import pytest
from projects import run

RESULTS = "call,category,score\nDL1QAA,A,900\nDL1QAB,A,500"


def corrected(project, corrections, results=RESULTS, rules="open", **settings):
    project.contest(rules=rules, top='corrections = "fixes.csv"', **settings)
    return project.results(results).table("fixes.csv", corrections)


def column(project, key):
    return {call: entry[key] for call, entry in project.entries().items()}


def findings(project):
    return [(one["level"], one["file"].rpartition("/")[2], one["row"]) for one in project.check()["findings"]]


@pytest.mark.parametrize(
    ("rows", "level", "words"),
    [
        ("DL1QAA,scroe,5,", "error", 'Did you mean "score"'),
        ("DL1QAA,score,lots,", "error", "not a whole number"),
        ("DL1QAA,status,gone,", "error", "not a status"),
        ("DL1QAA,call,,", "error", "needs a call"),
        ("DL1QAA,call,nobody,", "error", "not a call sign"),
        (",score,5,", "error", "call is empty"),
        ("DL1QAA,score,5,ssb", "warning", 'no row for DL1QAA with "ssb"'),
        ("DL1QAA,score,,", "warning", "listed with no place"),
        ("DL1QAA,club,Nobody's Club,", "warning", "not in the register"),
    ],
)
def test_a_bad_correction_names_its_own_row(project, rows, level, words):
    corrected(project, f"call,column,new,event\n{rows}").table("clubs.csv", "name,country\nAlpha,DL")
    assert findings(project) == [(level, "fixes.csv", 2)]
    assert words in project.findings(level)[0]["message"]


def test_two_for_one_cell_are_an_error_and_a_table_without_new_values_empties_nothing(project):
    assert (
        "here and in row 2"
        in corrected(project, "call,column,new\nDL1QAA,score,1\ndl1qaa,Final Score,2").error()["message"]
    )
    assert "no column `new`" in corrected(project, "call,column,value\nDL1QAA,score,1").error()["message"]


def test_old_is_compared_as_a_value_and_a_dash_means_an_empty_cell(project):
    results = 'call,category,score,status\nDL1QAA,A,"2,000",\nDL1QAB,A,,\nDL1QAC,A,5,DQ\nDL1QAD,A,#REF!,\nDL1QAE,A,7,'
    fixes = (
        "call,column,old,new\nDL1QAA,score,2000,1\nDL1QAB,score,-,2\nDL1QAC,status,disqualified,\n"
        "DL1QAD,score,#REF!,3\nDL1QAE,score,-,4"
    )
    assert list(column(corrected(project, fixes, results), "score").values()) == [1, 2, 5, 3, 7]
    assert findings(project) == [("warning", "fixes.csv", 6)]


def test_a_correction_that_the_file_has_caught_up_with_is_only_a_note(project):
    result = run("check", corrected(project, "call,column,old,new\nDL1QAA,score,1,900").root, "--strict")
    assert result.exit_code == 0 and "fixes.csv:2: This correction is no longer needed" in result.stderr


def test_skip_leaves_out_the_last_row_that_fits(project):
    results = f"{RESULTS}\nDL1QAA,A,100\nDL1QAB,A,50\n???,A,0"
    corrected(project, "call,column,old\nDL1QAA,skip,\nDL1QAB,skip,500\n???,skip,", results)
    assert (column(project, "score"), findings(project)) == ({"DL1QAA": 900, "DL1QAB": 50}, [])


def test_category_narrows_by_what_the_row_was_before_any_correction(project):
    fixes = "call,category,column,new\nDL1QAA,A,category,B\nDL1QAA,B,category,A\nDL1QAA,A,score,1"
    rules = '[overrides]\nseparate_entries_by = ["category"]'
    entries = corrected(project, fixes, f"{RESULTS}\nDL1QAA,B,70", bottom=rules).document()["entries"]
    assert {one["category"]: one["score"] for one in entries if one["call"] == "DL1QAA"} == {"A": 70, "B": 1}


def test_a_heading_a_part_of_the_category_and_an_own_figure_can_be_corrected(project):
    source = '{ file = "cw.csv", headings = "Class", columns = { category = ["Class", "Power"] } }'
    results = "Club\ncall,score,Power,Km,Class\nDL1QAA,9,LOW,5,\nDL1QAB,8,LOW,6,"
    fixes = "call,column,new\nDL1QAA,category_power,HIGH\nDL1QAB,category,Solo\nDL1QAB,distance,60"
    corrected(project, fixes, results, bottom='[figures.distance]\ncolumn = "Km"')
    project.contest(
        rules="open", results=source, top='corrections = "fixes.csv"', bottom='[figures.distance]\ncolumn = "Km"'
    )
    assert column(project, "category") == {"DL1QAA": "CLUB HIGH", "DL1QAB": "SOLO"}
    assert column(project, "figures")["DL1QAB"] == {"distance": 60}


def test_a_log_finds_its_corrected_row_and_leaves_with_a_skipped_one(project):
    for call in ("DL1QAA", "DL1QAX", "DL1QAC"):
        project.table(f"logs/{call}.log", f"START-OF-LOG: 3.0\nCALLSIGN: {call}\nNAME: Op of {call}")
    fixes = "call,column,new\nDLIQAA,call,DL1QAA\nDL1QAX,call,DL1QAB\nDL1QAC,skip,"
    corrected(project, fixes, "call,category,score\nDLIQAA,A,9\nDL1QAX,A,8\nDL1QAC,A,7", bottom='logs = "logs"')
    assert (column(project, "name"), findings(project)) == ({"DL1QAA": "Op of DL1QAA", "DL1QAB": "Op of DL1QAX"}, [])


def test_a_corrected_category_wins_over_the_log(project):
    log = "START-OF-LOG: 3.0\nCALLSIGN: DL1QAA\nCATEGORY-OPERATOR: CHECKLOG\nCATEGORY-ASSISTED: ASSISTED"
    fixes = "call,column,new\nDL1QAA,category,SO-LP-ALL"
    corrected(project.table("logs/a.log", log), fixes, "call,score\nDL1QAA,9", "cqww-2021", bottom='logs = "logs"')
    assert column(project, "category") == {"DL1QAA": "SO-LP-ALL"}


def test_a_corrected_entry_is_no_witness_against_the_files_places(project):
    results = "place,call,category,score\n1,DL1QAA,A,9\n2,DL1QAB,A,8\n1,DL1QAC,B,1"
    assert findings(corrected(project, "call,column,new\nDL1QAB,score,90\nDL1QAC,category,A", results)) == []


def test_a_members_correction_can_be_narrowed_to_one_club(project):
    corrected(project, "table,club,call,column,new\nmembers,Beta,DL1QAA,is_member,no\nmembers,Beta,DL1QAB,skip,")
    project.table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL")
    project.table("members.csv", "club,call\nAlpha,DL1QAA\nBeta,DL1QAA\nBeta,DL1QAB\nAlpha,DL1QAB")

    def reasons(club):
        project.results(f"call,category,score,club\nDL1QAA,A,9,{club}\nDL1QAB,A,8,{club}")
        return [claims[0]["reason"] for claims in column(project, "clubs").values()]

    assert (reasons("Alpha"), reasons("Beta")) == (["counted"] * 2, ["not-member"] * 2)


def test_a_build_with_its_cache_follows_each_edit_of_the_table(project):
    for score in (1, 2):
        corrected(project, f"call,column,new\nDL1QAA,score,{score}").build()
        assert f"DL1QAA,,A,{score}," in project.page("data/demo-cw.csv")


def test_corrections_and_their_reasons_are_private_like_rosters(project, tmp_path):
    corrected(project, "call,column,new,reason\nDL1QAA,status,DQ,<b>Too loud\nDL1QAB,skip,,Sent twice")
    assert 'The status becomes "DQ"' in (said := run("explain", "DL1QAA", project.root).stdout) and "Too loud" in said
    assert "Sent twice" in run("explain", "DL1QAB", project.root).stdout
    run("check", project.root, "--report", tmp_path / "report.html")
    assert "&lt;b&gt;Too loud" in (tmp_path / "report.html").read_text("utf-8")
    project.build()
    project.write("output/notes.txt", (project.folder / "fixes.csv").read_bytes())
    assert "a table of corrections" in run("deploy", project.root, "--remote", tmp_path / "none.git").stderr


@pytest.mark.parametrize(
    ("row", "correction", "words"),
    [
        ("DL1QAA,SO-LP-ALL,9,yes,", "status,ok", "another cell gives DL1QAA the status late"),
        ("DL1QAA,CHECKLOG,9,,", "status,ok", "the status checklog"),
        ("DL1QAA,SO-LP-ALL,9,,checklog", "category,SO-HP-ALL", "DL1QAA has the status checklog"),
        ("DL1QAA,SO-LP-ALL,9,,", "category_power,HIGH", 'is given as "SO-LP-ALL"'),
    ],
)
def test_a_correction_that_another_cell_overrules_is_a_warning(project, row, correction, words):
    corrected(project, f"call,column,new\nDL1QAA,{correction}", f"call,category,score,late,status\n{row}", "cqww-2021")
    assert findings(project) == [("warning", "fixes.csv", 2)]
    assert words in project.findings("warning")[0]["message"]


def test_an_empty_status_is_ok(project):
    corrected(project, "call,column,old,new\nDL1QAA,status,ok,disqualified")
    assert (column(project, "status")["DL1QAA"], findings(project)) == ("disqualified", [])


def test_a_correction_can_make_a_listener_of_a_number(project):
    corrected(project, "call,column,new\nNL-999,category,SWL", "call,category,score\nNL-999,E,5")
    assert (column(project, "category"), findings(project)) == ({"NL-999": "SWL"}, [])


def test_a_correction_for_the_whole_contest_does_not_pass_to_the_right_call(project):
    corrected(project, "call,column,new\nDL1QXA,call,DL1QAA\nDL1QXA,status,disqualified")
    assert column(project, "status")["DL1QAA"] == "ok"
    assert findings(project) == [("warning", "fixes.csv", 2), ("warning", "fixes.csv", 3)]
