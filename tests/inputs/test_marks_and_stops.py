"""Marked lines, the file's own ties, and files or columns that cannot be read at all."""

import json

import pytest
from projects import ROOT, run


def source(settings):
    return f'{{ file = "cw.csv", {settings} }}'


def categories(project):
    return {call: entry["category"] for call, entry in project.entries().items()}


def messages(project):
    return [finding["message"] for finding in project.check()["findings"]]


def test_marks_apply_above_the_header_to_prose_on_a_page_and_to_skipped_calls(project):
    marks = (
        'headings = "category", heading_lines = ["these used BATTERIES."], skip_lines = ["Call Score Old", "K1QZZ 7"]'
    )
    project.contest(rules="open", results=source(marks)).results("""
        <table><tr><td>Call<td>Score<td>Old</table>
        <h2>Mains</h2><table><tr><th>Call<th>Score<tr><td>K1QAA<td>9<tr><td>K1QZZ<td>7</table>
        <h2>Thanks</h2>
        <p>These used batteries.</p>
        <table><tr><th>Call<th>Score<tr><td>K1QAB<td>8</table>
    """)
    assert (categories(project), messages(project)) == ({"K1QAA": "MAINS", "K1QAB": "THESE USED BATTERIES."}, [])


def test_a_skipped_line_is_no_empty_line_and_a_mark_without_a_line_gets_a_note(project):
    marks = 'headings = "category", skip_lines = ["Bold = trophy", "Gone"]'
    project.contest(rules="open", results=source(marks))
    project.results("Low\ncall,score\nK1QAA,9\nBold = trophy\nIn a tent\nK1QAB,8")
    said = run("check", project.root).stderr
    assert set(categories(project).values()) == {"LOW"} and '"Gone" is not in the file' in said and "1 skipped" in said


@pytest.mark.parametrize(
    ("line", "warnings"), [("These ran on batteries alone.", 1), ("* Late entries have a star.", 0), ("Sprint", 0)]
)
def test_under_headings_a_line_that_is_passed_over_gets_a_warning_if_it_stands_as_a_heading(project, line, warnings):
    project.contest(rules="open", results=source('headings = "category"'))
    assert (
        len(messages(project.results(f"Sprint\nLow\ncall,score\nK1QAA,9\n\n{line}\ncall,score\nK1QAB,8"))) == warnings
    )


@pytest.mark.parametrize(
    ("places", "setting", "line"),
    [
        ((1, 2, 2, 3), "", 'ties = "dense"'),
        ((1, 2, 2, 4), 'ties = "dense"', 'ties = "skip"'),
        ((1, 2, 3, 4), "", 'tie_break = ["-place"]'),
    ],
)
def test_a_new_project_gives_the_places_that_its_file_gives_in_any_other_a_note_says(project, places, setting, line):
    rows = (
        f"{place},K{number}QAA,A,{score}"
        for number, (place, score) in enumerate(zip(places, (9, 7, 7, 1), strict=True))
    )
    project.results("\n".join(["place,call,category,score", *rows]))
    result = run("check", project.contest(rules="open", bottom=f"[overrides]\n{setting}").root, "--strict")
    assert result.exit_code == 0 and f"    {line}\n" in result.stderr
    assert "equal scores" not in run("check", project.contest(rules="open", bottom=f"[overrides]\n{line}").root).stderr
    run("init", new := project.root.parent / "new", "--results", project.folder / "cw.csv")
    (document,) = json.loads(run("check", new, "--json").stdout)["contests"].values()
    assert tuple(entry["places"]["world"] for entry in document["entries"]) == places


def test_a_figure_named_place_keeps_its_meaning(project):
    settings = '[figures.place]\ncolumn = "Seed"\n[overrides]\ntie_break = ["-place"]'
    project.contest(rules="open", bottom=settings).results(
        "Rank,call,category,score,Seed\n1,K1QAA,A,5,9\n2,K1QAB,A,5,3"
    )
    assert project.entries()["K1QAB"]["places"]["world"] == 1


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/to-mend/beyond-us/*")), ids=lambda path: path.name)
def test_a_layout_that_is_beyond_us_gets_one_error_that_leads_to_the_manual(path, tmp_path):
    said = run("init", tmp_path, "--results", path).stderr
    assert (said.count("error:"), said.count("warning:")) == (1, 0) and "Bring a list into a spreadsheet" in said


def test_slips_in_many_calls_are_no_fault_of_the_layout(project):
    project.contest(rules="open").results("call,category,score\n*K1QAA,A,3\nK1QAB*,A,2\nK1QAC#,A,1")
    assert "K1QAA" in " ".join(messages(project)) and "layout" not in " ".join(messages(project))


def test_a_column_in_which_no_cell_can_be_read_gets_one_finding(project):
    rows = "call,category,score,Operators\nK1QAA,A,3,7\nK1QAB,A,2,4\nK1QAC,A,1,3"
    (message,) = messages(project.contest(rules="open").results(rows))
    assert "None of the 3 cells" in message and "operators = false" in message
    assert len(messages(project.results(f"{rows}\nK1QAD,A,0,K1QZZ"))) == 3


@pytest.mark.parametrize(
    ("header", "plaque", "setting", "level"),
    [
        ("qsos", "by\nCup,A,", "", "warning"),
        ("qsos", "by\nCup,A,qsos", "", "error"),
        ("qsos", "min_qsos\nCup,A,5", "", "error"),
        ("qsos", "by\nCup,A,", 'tie_break = ["qsos"]', "error"),
        ("hours", "by\nCup,A,", "", "warning"),
        ("hours", "by\nCup,A,", "min_hours_single = 4", "error"),
        ("expedition", "by\nCup,A,", "", "warning"),
        ("expedition", "expedition\nCup,A,yes", "", "error"),
    ],
)
def test_a_cell_that_cannot_be_read_is_only_a_warning_if_it_decides_nothing(project, header, plaque, setting, level):
    project.contest(rules="open", bottom=f"[overrides]\n{setting}").table("plaques.csv", f"title,category,{plaque}")
    worst = project.results(f"call,category,score,{header}\nK1QAA,A,5,~7").check()["findings"][0]
    assert (worst["level"], worst["row"], "~7" in worst["message"]) == (level, 2, True)


def test_a_series_whose_years_share_no_event_gets_a_note(project):
    project.year(2022, "call,category,score\nDL1QAA,MM,1")
    assert "sets no record" not in run("check", project.root).stderr
    settings = project.root / "content/contests/y2022/contest.toml"
    settings.write_text(settings.read_text().replace("events.cw", "events.2022-11-27"))
    assert "such as cw, so it sets no record" in run("check", project.root).stderr


@pytest.mark.parametrize(
    ("marks", "words"),
    [
        ('fill.category = "A", heading_lines = ["Low"]', "headings are not read"),
        ('headings = "category", heading_lines = ["Low"], skip_lines = ["LOW"]', "marked both"),
    ],
)
def test_a_marked_heading_that_has_no_effect_is_a_warning(project, marks, words):
    project.contest(rules="open", results=source(marks)).results("call,score\nHigh\nK1QAA,9\nLow\nK1QAB,8")
    assert sum(words in message for message in messages(project)) == 1


def test_the_files_places_do_not_part_entries_of_two_of_its_categories(project):
    settings = '[overrides]\ntie_break = ["-place"]\n'
    project.results("place,call,category,score\n1,K1QAA,A,200\n2,K1QAB,A,100\n1,K1QAC,B,100")
    project.contest(rules="open", bottom=settings).table("plaques.csv", "title,category\nFirst,*\nSecond,*")
    assert [plaque["winners"] for plaque in project.document()["plaques"]] == [["K1QAA"], ["K1QAB", "K1QAC"]]
    project.contest(rules="open", bottom=f'{settings}[categories]\nA = ["B"]')
    assert [entry["places"]["world"] for entry in project.entries().values()] == [1, 2, 2]


def test_calls_that_come_twice_in_one_table_are_named(project):
    project.contest(rules="open").results("call,category,score" + "\nK1QAA,A,9\nK1QAB,A,8\nK1QAC,A,7" * 2)
    assert ["is already in row" in message for message in messages(project)] == [True] * 3
