"""In the desk, the committee confirms categories, marks lines and corrects cells. No file of its own is edited."""

import csv
import io
import json
from collections import defaultdict

import openpyxl
import pytest
from desks import Desk
from projects import ROOT, run

SAVE, CONFIRM = "Save marks and corrections", "Confirm the categories"
RESULTS = "call,category,score\nDL1QAA,A,900\nDL1QAB,A,500\nDL1QAC,B,300\nDL1QAD,Guests,999\n"
MENDS = {
    "heading-with-stops": {"row 6": "heading"},
    "heading-above-header": {"row 2": "heading"},
    "legend-under-heading": {"row 2": "heading", "row 3": "skip", "row 9": "skip"},
    "narrow-side-list": {"row 2": "skip", "row 3": "heading", "row 10": "skip"},
    "heading-in-side-list": {"mark-11": "heading"},
    "marks-on-calls": {"call in row 3": "K1QAB", "call in row 4": "K1QAC", "call in row 5": "K1QAD", "reason": "Marks"},
}


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "new")


def report(desk):
    return json.loads(run("check", desk.root, "--json").stdout)


def entries(desk, contest="2025"):
    assert report(desk)["findings"] == []
    return {entry["call"]: entry for entry in report(desk)["contests"][contest]["entries"]}


def fields(desk, contest="2025"):
    found = defaultdict(dict)
    for call, entry in entries(desk, contest).items():
        if entry["places"]:
            found[entry["category"]][call] = entry["score"]
    return found


def settings_text(desk):
    return (desk.root / "content/contests/2025/contest.toml").read_text("utf-8")


@pytest.mark.parametrize("name", MENDS)
def test_each_list_can_be_mended_and_stays_right_in_a_newer_export_and_the_next_year(desk, name):
    (path,) = ROOT.glob(f"tests/to-mend/{name}/input/*")
    right = json.loads((path.parent.parent / "right.json").read_bytes())["fields"]
    desk.start({path.name: path.read_bytes()})
    if name == "narrow-side-list":
        desk.press("column 4")
    assert fields(desk.press(SAVE, MENDS[name])) == right
    assert (desk.root / "content/contests/2025" / path.name).read_bytes() == path.read_bytes()
    desk.follow("Categories").press(CONFIRM)

    newer = {path.name: path.read_bytes().replace(b"1QAA", b"1QZZ")}
    right = json.loads(json.dumps(right).replace("1QAA", "1QZZ"))
    assert fields(desk.follow("Files").press("Replace", files=newer)) == right
    if name != "marks-on-calls":  # A year's corrections stay with it.
        assert fields(desk.start(newer, start="2026-06-13"), "2026") == right


def test_a_category_can_be_renamed_joined_or_made_a_status_and_that_can_be_undone(desk):
    desk.start({"list.csv": RESULTS}).follow("Categories")
    assert "A 2 DL1QAA 900 list.csv, row 2" in desk.text
    desk.press(CONFIRM, {"in place of A": "Solo", "B": "join:A", "GUESTS": "status:non-competing"})
    assert fields(desk) == {"SOLO": {"DL1QAA": 900, "DL1QAB": 500, "DL1QAC": 300}} and "is confirmed" in desk.text
    desk.press("Remove B")
    assert "not among the confirmed" in report(desk)["findings"][0]["message"] and "B new" in desk.text
    assert "given as both" in desk.press(CONFIRM, {"in place of B": "Guests"}).failure
    assert "to each other" in desk.press(CONFIRM, {"B": "join:SOLO", "SOLO": "join:B"}).failure
    assert list(fields(desk.follow("Problems").press('Keep "B"'))) == ["SOLO", "B"]


def test_the_site_leaves_only_when_its_categories_are_confirmed(desk):
    assert "as a zip" not in desk.start({"list.csv": RESULTS}).follow("Publish").press("Build the site").wait().text
    assert "not confirmed" in desk.client.get("/contests/2025/publish/site.zip").text
    desk.follow("Confirm the categories of 2025").press(CONFIRM).follow("Publish").press("Build the site").wait()
    assert desk.client.get(desk.follow("Publish").address("as a zip")).mimetype == "application/zip"


def test_several_cells_are_corrected_at_once_and_a_newer_file_overtakes_them(desk):
    desk.start({"list.csv": RESULTS})
    edits = {"status in row 2": "disqualified", "score in row 3": "550", "category in row 4": "A", "row 5": "skip"}
    assert "needs a reason" in desk.press(SAVE, edits).failure
    assert fields(desk.press(SAVE, edits | {"reason": "Our secret"})) == {"A": {"DL1QAB": 550, "DL1QAC": 300}}
    assert "DL1Q" not in settings_text(desk) and "secret" not in settings_text(desk)
    desk.press(SAVE, {"score in row 3": "560", "category in row 4": "B", "row 5": "", "reason": "Again"})
    assert fields(desk) == {"A": {"DL1QAB": 560}, "B": {"DL1QAC": 300}, "GUESTS": {"DL1QAD": 999}}

    desk.press("Replace", files={"list.csv": RESULTS.replace("500", "510")})
    assert 'is now "510"' in desk.text
    overtaken, _, in_force = desk.follow("corrections").text.partition("In force")
    assert 'now has "510"' in overtaken and "Our secret" in in_force
    assert fields(desk.press("Remove DL1QAB score"))["A"] == {"DL1QAB": 510}


def test_one_of_two_rows_of_a_call_can_be_skipped_and_the_other_corrected(desk):
    desk.start({"list.csv": f"{RESULTS}DL1QAA,A,100"})
    assert "look alike" in desk.press(SAVE, {"score in row 6": "150", "reason": "x"}).failure
    desk.open(desk.path).press(SAVE, {"row 2": "skip", "reason": "An early log"}).press(
        SAVE, {"score in row 6": "150", "reason": "x"}
    )
    assert fields(desk)["A"] == {"DL1QAA": 150, "DL1QAB": 500}


def test_nothing_is_saved_over_a_file_that_has_changed(desk):
    desk.start({"list.csv": RESULTS})
    (desk.root / "content/contests/2025/list.csv").write_text(RESULTS.replace("DL1QAA", "DL1QZZ"))
    assert "nothing was saved" in desk.press(SAVE, {"score in row 2": "1", "reason": "x"}).failure


@pytest.fixture
def with_club(project):
    project.contest(rules="open", bottom="[overrides]\nmin_logs = 1").table(
        "clubs.csv", "name,country,grid\nAlpha,DL,JO31"
    )
    project.results("call,category,score,club\nPA1QAA,A,500,Alpha\nPA1QAB,A,300,")
    return project.table("members/alpha.csv", "call,grid\nPA1QAA,JO13AA")


def test_a_call_and_a_member_are_corrected_from_the_explanation(with_club):
    desk = Desk(with_club.root).open("/contests/demo/awards?explain=PA1QAA")
    desk.press("Save the correction of PA1QAA on the roster", {"column": "grid", "new": "JO22MM", "reason": "Moved"})
    for score in ("400", "450"):
        desk.press("Save the correction of PA1QAA A", {"column": "score", "new": score, "reason": "Dupes"})
    assert with_club.document()["clubs"][0]["score"] == 450 and "Reason: Dupes" in desk.text


def test_a_new_year_takes_over_only_the_corrections_of_members(with_club):
    desk = Desk(with_club.root).open("/contests/demo/")
    desk.follow("alpha.csv").press(SAVE, {"grid in row 2": "JO22MM", "reason": "Moved"})
    desk.follow("Files").follow("cw.csv").press(SAVE, {"score in row 2": "1", "reason": "Dupes"})
    with_club.contest(
        rules="open", top='series = "Cup"\ncorrections = "corrections.xlsx"', bottom="[overrides]\nmin_logs = 1"
    )
    desk.start({"list.csv": (with_club.folder / "cw.csv").read_bytes()}, series="")
    assert [with_club.document(year)["clubs"][0]["score"] for year in ("demo", "2025")] == [1, 500]
    assert "Dupes" not in desk.follow("corrections").text


TEXTS = {"name in row 2": '=HYPERLINK("x")', "name in row 3": "1/2", "reason": "+1 for 007"}


def test_text_stays_text_in_a_new_table(project):
    project.contest(rules="open").results("call,category,score,name\nDL1QAA,A,9,\nDL1QAB,A,8,")
    Desk(project.root).open("/contests/demo/").follow("cw.csv").press(SAVE, TEXTS)
    sheet = openpyxl.load_workbook(project.folder / "corrections.xlsx").active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}
    assert [entry["name"] for entry in project.entries().values()] == ['=HYPERLINK("x")', "1/2"]


def test_the_committees_own_table_keeps_its_rows_columns_and_separator(project):
    project.contest(rules="open", top='corrections = "ours.csv"')
    project.results("call,category,score,name\nDL1QAA,A,9,\nDL1QAB,A,8,")
    project.table("ours.csv", "Our list;;;\nRufzeichen;column;new;Notes\nDL1QAA;score;7;Jörg asked".encode("cp1252"))
    Desk(project.root).open("/contests/demo/").follow("cw.csv").press(SAVE, TEXTS)
    rows = list(csv.reader(io.StringIO((project.folder / "ours.csv").read_text("utf-8-sig")), delimiter=";"))
    assert [row[:4] for row in rows[:3]] == [
        ["Our list", "", "", ""],
        ["Rufzeichen", "column", "new", "Notes"],
        ["DL1QAA", "score", "7", "Jörg asked"],
    ]
    assert [(row[2], row[-1]) for row in rows[3:]] == [
        ('="=HYPERLINK(""x"")"', '="+1 for 007"'),
        ('="1/2"', '="+1 for 007"'),
    ]
    assert [(one["score"], one["name"]) for one in project.entries().values()] == [(7, '=HYPERLINK("x")'), (8, "1/2")]


def test_a_disqualification_does_not_read_as_if_the_entrys_figures_were_deleted(desk):
    desk.start({"list.csv": RESULTS})
    effect = desk.press(SAVE, {"status in row 2": "disqualified", "reason": "Rule 4"}).effect
    assert 'DL1QAA now has the status "disqualified"' in effect
    assert "to none" not in effect


def test_a_corrected_call_does_not_stop_further_corrections_and_they_outlast_its_repair(desk):
    desk.start({"list.csv": RESULTS.replace("DL1QAA", "DL1QXA")})
    desk.press(SAVE, {"call in row 2": "DL1QAA", "reason": "Mistyped"})
    desk.press(SAVE, {"status in row 2": "disqualified", "reason": "Rule 4"})
    assert entries(desk)["DL1QAA"]["status"] == "disqualified"
    desk.follow("Files").press("Replace", files={"list.csv": RESULTS})
    assert entries(desk)["DL1QAA"]["status"] == "disqualified"
    assert "It is no longer needed" in desk.follow("Files").follow("See all corrections").text


def test_of_two_rows_with_one_call_and_score_the_chosen_one_is_skipped(desk):
    desk.start({"list.csv": "call,category,score,name\nDL1QAA,A,9,Ann\nDL1QAA,A,9,Bob\nDL1QAB,A,5,Cy"})
    assert entries(desk.press(SAVE, {"row 2": "skip", "reason": "Twice"}))["DL1QAA"]["name"] == "Bob"


def test_a_skip_that_would_take_another_row_is_refused(desk):
    desk.start({"list.csv": "call,category,score,name\nDL1QAA,A,9,\nDL1QAA,A,9,Bob\nDL1QAB,A,5,Cy"})
    assert "look alike" in desk.press(SAVE, {"row 2": "skip", "reason": "Twice"}).failure


def test_a_skipped_repeat_does_not_take_the_only_row_of_a_newer_file(desk):
    desk.start({"list.csv": RESULTS + "DL1QAA,A,900"}).press(SAVE, {"row 2": "skip", "reason": "Twice"})
    assert "DL1QAA" in entries(desk)
    assert "DL1QAA" in entries(desk.follow("Files").press("Replace", files={"list.csv": RESULTS}))
    assert "is not repeated now" in desk.follow("Files").follow("See all corrections").text


def test_both_of_two_equal_rows_can_be_skipped_at_once(desk):
    desk.start({"list.csv": RESULTS + "DL1QAA,A,900"})
    assert "DL1QAA" not in entries(desk.press(SAVE, {"row 2": "skip", "row 6": "skip", "reason": "A test"}))


def test_the_grid_shows_the_status_of_a_heading_and_can_correct_it(desk):
    desk.start({"list.csv": "call,score\nLow\nDL1QAA,9\nHigh\nDL1QAB,8\nLate logs\nDL1QAC,7\n"})
    desk.press(SAVE, {"category in row 7": "Low", "reason": "Her class"})
    assert entries(desk)["DL1QAC"]["status"] == "late"
    assert '<option value="late">late</option>' in desk.page.partition('status in row 7">')[2][:60]
    assert fields(desk.press(SAVE, {"status in row 7": "ok", "reason": "In time"}))["LOW"] == {"DL1QAA": 9, "DL1QAC": 7}


def test_an_explanation_refuses_a_word_that_is_no_status(desk):
    desk.start({"list.csv": RESULTS}).open(desk.address("Awards") + "?explain=DL1QAA")
    desk.press("Save the correction", {"column": "status", "new": "banned", "reason": "Rule 4"})
    assert "not a status" in desk.failure and entries(desk)["DL1QAA"]["status"] == "ok"


def test_a_spelling_is_listed_with_the_entries_that_have_it(desk):
    desk.start({"list.csv": RESULTS}).follow("Categories").press(CONFIRM, {"in place of B": "Duo"})
    desk.press(CONFIRM, {"DUO": "join:A"})
    assert "“B” is the category A (1 entry)" in desk.text and "(no entry has this text now)" in desk.text


def test_saving_keeps_a_sheets_name_and_a_files_separator(project):
    book = openpyxl.Workbook()
    book.active.title = "Korrekturen"
    book.active.append(["call", "column", "new"])
    project.results(RESULTS).table("c.csv", "sep=;\ncall;column;new;reason\nDL1QAB;score;5;" + "and, " * 20)
    book.save(project.folder / "c.xlsx")
    for table in ('{ file = "c.xlsx", sheet = "Korrekturen" }', '"c.csv"'):
        project.contest(rules="open", top=f"corrections = {table}")
        desk = Desk(project.root).follow("demo").follow("Files").follow("cw.csv")
        desk.press(SAVE, {"score in row 2": "7", "reason": "Checked"})
        assert project.entries()["DL1QAA"]["score"] == 7
    assert (project.folder / "c.csv").read_text("utf-8-sig").startswith("sep=;\ncall;column;new;reason;")
