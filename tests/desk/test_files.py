"""The desk's first step: files go in, and menus and answers decide how they are read."""

import io
import json
import re
import tomllib
from collections import defaultdict

import openpyxl
import pytest
from desks import Desk
from projects import ROOT, Project, run, tree

from site_gen.desk.editing.next_year import CARRIED_OVER, OF_ONE_YEAR
from site_gen.inputs.contest.settings import ContestSettings

LISTS = sorted(path.parent for path in ROOT.glob("tests/lists/*/expected.json"))
ANSWERS = {
    "two-files-no-header": {"a.csv": "column 6", "b.csv": "column 6"},
    "two-row-header": {"list.xlsx": "column 5"},
}
RESULTS = "call,category,score,qsos,club\nDL1QAA,A,500,7,Alpha\nDL1QAB,A,300,9,Alpa\n"
CABRILLO = (
    "START-OF-LOG: 3.0\nCALLSIGN: DL1QAA\nCATEGORY-OPERATOR: SINGLE-OP\nCLAIMED-SCORE: 5\nNAME: {}\nEND-OF-LOG:\n"
)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "new")


def documents(desk):
    report = json.loads(run("check", desk.root, "--json").stdout)
    assert [finding for finding in report["findings"] if finding["level"] == "error"] == []
    return report["contests"]


def column(desk, key, contest="2025"):
    return {entry["call"]: entry[key] for entry in documents(desk)[contest]["entries"]}


def settings(desk, contest="2025"):
    return tomllib.loads((desk.root / "content/contests" / contest / "contest.toml").read_text("utf-8"))


@pytest.mark.parametrize("folder", LISTS, ids=lambda folder: folder.name)
def test_each_list_comes_out_right_with_no_file_edited(desk, folder):
    expected = json.loads((folder / "expected.json").read_text("utf-8"))
    encoding = expected.get("flags", ["", ""])[1]
    files = {path.name: path.read_bytes() for path in sorted(folder.glob("input/**/*")) if path.is_file()}
    desk.start(files, encoding=encoding)
    for file, answer in ANSWERS.get(folder.name, {}).items():
        desk.follow("Problems").follow(file).press(answer)
    fields = defaultdict(dict)
    for name, document in documents(desk).items():
        for entry in (one for one in document["entries"] if one["places"] or not expected.get("only_ranked")):
            fields[name, entry["event"], entry["category"]][entry["call"]] = entry["score"]
    assert sorted(sorted(field.items()) for field in fields.values()) == sorted(
        sorted(field.items()) for field in expected["fields"]
    )


def test_an_open_question_is_asked_beside_the_grid_and_the_evidence_is_shown(desk):
    desk.start({"list.csv": "Znak,Alfa,Beta\nSP1QAA,7,500\nSP1QAB,9,300"})
    assert "Which column has the final score?" in desk.text and "This column has the calls." in desk.text
    assert re.findall(r'class="fate">\s*(?:<select.*\s*<option value="">)?(\w+)', desk.page) == [
        "column",
        "read",
        "read",
    ]
    assert "2 entries SP1QAA 500" in desk.press("Beta").text
    assert "undecided" not in str(settings(desk))


def test_a_role_moves_to_the_column_that_is_chosen(desk):
    desk.start({"list.csv": RESULTS}).press("Save the columns", {"qsos": "score"})
    assert (column(desk, "score"), column(desk, "qsos")["DL1QAA"]) == ({"DL1QAA": 7, "DL1QAB": 9}, None)
    desk.press("Save the columns", {"qsos": "qsos", "score": "score"})
    assert (column(desk, "score")["DL1QAA"], column(desk, "qsos")["DL1QAA"]) == (500, 7)


def test_two_columns_can_be_the_category_but_not_the_score(desk):
    desk.start({"list.csv": RESULTS}).press("Save the columns", {"club": "category"})
    assert column(desk, "category") == {"DL1QAA": "A ALPHA", "DL1QAB": "A ALPA"}
    assert "same role" in desk.press("Save the columns", {"qsos": "hours", "club": "hours"}).failure
    desk.open(desk.path).press("Save the columns", {"category": ""})
    assert column(desk, "category") == {"DL1QAA": "ALPHA", "DL1QAB": "ALPA"}
    desk.press("Use this category", {"category": "Open"})
    assert set(column(desk, "category").values()) == {"OPEN"}


def test_a_column_without_a_header_can_get_a_role(desk):
    desk.start({"list.csv": "call,category,score,\nDL1QAA,A,500,Alma\nDL1QAB,A,300,Berta"})
    assert column(desk.press("Save the columns", {"role-3": "name"}), "name") == {"DL1QAA": "Alma", "DL1QAB": "Berta"}


def test_a_menu_holds_for_each_round_of_a_file(desk):
    rows = (
        f"{month},DL1QA{letter},A,{score},{score + 1}"
        for month in ("jan", "feb")
        for letter, score in zip("ABC", (5, 3, 1), strict=True)
    )
    desk.start({"list.csv": "\n".join(["round,call,category,score,Extra", *rows])}).press(
        "Save the columns", {"Extra": "qsos"}
    )
    assert [entry["qsos"] for entry in documents(desk)["2025"]["entries"]] == [6, 4, 2] * 2


def test_a_corrected_file_replaces_the_old_one(desk):
    desk.start({"list.csv": RESULTS}).press("Replace", files={"any name.csv": RESULTS.replace("500", "100")})
    assert column(desk, "score")["DL1QAA"] == 100
    desk.press("Replace", files={"list.txt": RESULTS.replace("500", "200")})
    assert (column(desk, "score")["DL1QAA"], settings(desk)["events"]["main"]["results"]) == (
        200,
        {"file": "list.txt"},
    )
    assert set(tree(desk.root / "content/contests/2025")) == {"contest.toml", "list.txt"}


def test_a_file_that_is_no_table_replaces_nothing(desk):
    before = tree(desk.start({"list.csv": RESULTS}).root / "content")
    assert desk.press("Replace", files={"a.pdf": b"%PDF-1.4"}).failure.startswith("a.pdf: This is a PDF")
    assert tree(desk.root / "content") == before


def test_menus_mend_settings_that_a_new_file_no_longer_fits(desk):
    desk.start({"list.csv": "Znak,category,Alfa\nSP1QAA,A,7\nSP1QAB,A,9"})
    desk.press("Replace", files={"list.csv": "Wer,category,Beta\nSP1QAA,A,70\nSP1QAB,A,90"})
    assert column(desk.press("Save the columns", {"Wer": "call", "Beta": "score"}), "score") == {
        "SP1QAA": 70,
        "SP1QAB": 90,
    }


def test_a_file_that_other_contests_share_is_not_replaced(project):
    project.write("content/clubs.csv", "name,country\nAlpha,DL").contest(top='clubs = "../../clubs.csv"')
    Desk(project.root).open("/contests/demo/").press("Replace: clubs.csv", files={"c.csv": "name,country\nBeta,DL"})
    assert (
        "Alpha" in (project.root / "content/clubs.csv").read_text()
        and "Beta" in (project.folder / "clubs.csv").read_text()
    )
    assert 'clubs = {file = "clubs.csv"}' in (project.folder / "contest.toml").read_text()


def test_events_are_added_extended_and_removed(desk):
    desk.start({"list.csv": RESULTS}, event="CW").follow("Files")
    desk.press(
        "Read the files", {"event": "Late SSB", "start": "2025-07-01"}, {"b.csv": "Znak,Alfa\nSP1QAA,7\nSP1QAB,9"}
    )
    assert "This column has the calls." in desk.text
    for event, call in (("cw", "PA1QAA"), ("late-ssb", "PA1QAB")):
        more = {"c.csv": f"Wer,category,score\n{call},B,1"}
        desk.follow("Files").press("Read the files", {"event": event, "start": "2025-07-01"}, more)
    expected = {
        "DL1QAA": "cw",
        "DL1QAB": "cw",
        "PA1QAA": "cw",
        "SP1QAA": "late-ssb",
        "SP1QAB": "late-ssb",
        "PA1QAB": "late-ssb",
    }
    assert (column(desk, "event"), settings(desk)["events"]["late-ssb"]["title"]) == (expected, "Late SSB")
    desk.follow("Files").press("Remove Late SSB")
    assert set(column(desk, "event").values()) == {"cw"}


def test_logs_are_added_and_a_new_one_replaces_that_of_its_name(desk):
    desk.start({"list.csv": RESULTS}).follow("Files").press("Add logs", files={"DL1QAA.log": CABRILLO.format("Alma")})
    desk.press("Add logs", files={"dl1qaa.LOG": CABRILLO.format("Berta")})
    assert column(desk, "name")["DL1QAA"] == "Berta"
    assert "no Cabrillo" in desk.press("Add logs", files={"list.csv": RESULTS}).failure
    desk.press("Read the files", {"event": "SSB", "start": "2025-07-01"}, {"a.log": CABRILLO.format("Cleo")})
    assert documents(desk)["2025"]["entries"][-1]["name"] == "Cleo"


def test_a_roster_gets_its_columns_and_its_club_and_others_can_follow(desk):
    desk.start({"list.csv": RESULTS}).follow("Files").press(
        "Add the register", files={"v.csv": "Wer,country\nAlpha,DL"}
    )
    desk.press("Save the columns", {"Wer": "name"}).follow("Files").press(
        "Add rosters", files={"a.csv": "Mitglied,Ort\nDL1QAA,JO31"}
    )
    desk.press("Save the columns", {"Mitglied": "call", "Ort": "grid", "club": "Alpha"})
    assert column(desk, "clubs")["DL1QAA"][0]["reason"] == "counted"
    desk.follow("Files").press("Add rosters", files={"b.csv": "club,call\nAlpha,DL1QAB"})
    assert [entry[0]["reason"] for entry in column(desk, "clubs").values()] == ["not-member", "unknown-club"]
    assert list(tree(desk.root / "content/contests/2025/members")) == ["b.csv"]


def test_a_new_year_takes_over_the_rules_and_the_clubs_but_no_results(project):
    project.contest(
        rules="open", top='series = "Sprint"', bottom='[overrides]\nmin_logs = 1\n[club_aliases]\nAlpha = ["Alpa"]'
    )
    project.results(RESULTS).table("clubs.csv", "name,country\nAlpha,DL").table("members/alpha.csv", "call\nDL1QAB")
    desk = Desk(project.root).start({"list.csv": RESULTS.replace("500", "600")}, series="")
    assert documents(desk)["2025"]["clubs"][0]["score"] == 300 and "world" in column(desk, "records")["DL1QAA"]
    assert set(tree(project.root / "content/contests/2025")) == {
        "contest.toml",
        "list.csv",
        "clubs.csv",
        "members/alpha.csv",
    }


def test_each_setting_is_either_carried_over_to_a_new_year_or_of_one_year():
    assert sorted([*CARRIED_OVER, *OF_ONE_YEAR]) == sorted(ContestSettings.model_fields)


def test_a_year_can_have_a_second_contest_which_can_be_removed(desk):
    desk.start({"list.csv": RESULTS}).start({"list.csv": RESULTS}, earlier="", series='The "Other" One')
    assert settings(desk, "the-other-one-2025")["title"] == 'The "Other" One 2025'
    desk.follow("Files").press("Remove the contest")
    assert list(documents(desk)) == ["2025"]


def test_a_problem_opens_its_page_of_a_long_grid(tmp_path):
    rows = [f"DL{number // 26}QA{chr(65 + number % 26)},A,{'lots' if number == 230 else 5}" for number in range(250)]
    project = Project(tmp_path).contest(rules="open").results("\n".join(["call,category,score", *rows]))
    desk = Desk(project.root).open("/contests/demo/problems").follow("cw.csv, row 232")
    assert "Page 10 of 11" in desk.text and 'id="row-225"' not in desk.page
    assert re.search(r'id="row-232">(?:(?!id="row).)*Error:</b>\s+score &#34;lots', desk.page, re.DOTALL)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, (call, score) in sheets.items():
        sheet = book.create_sheet(name)
        for row in (("call", "category", "score"), (call, "A", score)):
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("sheet", ["", ', sheet = "{}"'])
def test_replacing_one_sheet_leaves_the_other_event_its_own(project, sheet):
    cw, ssb = (f'{{ file = "r.xlsx"{sheet.format(name)} }}' for name in ("CW", "SSB"))
    project.contest(rules="open", results=cw, bottom=f"[events.ssb]\nstart = 2021-10-30\nresults = {ssb}")
    desk = Desk(project.table("r.xlsx", workbook(CW=("K1QAA", 1), SSB=("W2QAA", 2))).root).open("/contests/demo/")
    desk.press("Replace", files={"r.xlsx": workbook(CW=("K1QAA", 3), SSB=("W2QAA", 4))})
    assert column(desk, "score", "demo") == {"K1QAA": 3, "W2QAA": 4}
    desk.press("Replace", files={"cw.xlsx": workbook(Sheet1=("K1QAA", 5))})
    assert column(desk, "score", "demo") == {"K1QAA": 5, "W2QAA": 4}


def test_positions_that_were_chosen_for_one_layout_are_not_kept_for_another(desk):
    old = "Call,Category,Pts,Pts\nK1QAA,A,3,300\nK1QAB,A,30,100"
    desk.start({"list.csv": old}).press("Save the columns", {"role-3": "score"})
    assert column(desk.press("Replace", files={"list.csv": old.replace("300", "301")}), "score")["K1QAA"] == 301
    desk.press("Replace", files={"list.csv": "Call,Category,Score,QSOs\nK1QAA,A,302,3\nK1QAB,A,100,30"})
    assert column(desk, "score")["K1QAA"] == 302


def test_saving_the_menus_lets_a_corrected_header_count_again(desk):
    desk.start({"list.csv": "call,category,score,Wie\nK1QAA,A,3,Alma"}).press("Save the columns", {"Wie": "name"})
    desk.press("Replace", files={"list.csv": "call,category,score,Name\nK1QAA,A,3,Alma"}).press("Save the columns")
    assert column(desk, "name") == {"K1QAA": "Alma"}


def test_a_new_year_has_its_own_letters_the_rules_of_its_time_and_a_running_season(project):
    more = '[events.ssb]\nresults = "ssb.csv"\nstart = 2025-10-25\n[standings.both]\nevents = ["cw", "ssb"]'
    project.contest(rules="cqww-2025", top='encoding = "cp1251"', start="2025-11-29", bottom=more)
    project.table("ssb.csv", "call,category,score\nOK1QAA,MM,5")
    files = {"list.csv": "call,category,score,name\nOK1QAA,MM,5,Jiří".encode("cp1250")}
    desk = Desk(project.root).start(files, series="", start="2026-11-28", encoding="cp1250", event="CW")
    assert (column(desk, "name", "2026"), settings(desk, "2026")["rules"]) == ({"OK1QAA": "Jiří"}, "cqww-2026")
    assert documents(desk)["2026"]["standings"][0]["provisional"]
    desk.open("/contests/demo/").press("Remove SSB")
    assert settings(desk, "demo")["standings"]["both"]["events"] == ["cw"]


def test_a_file_that_a_later_year_uses_stays_where_it_is(project):
    project.table("clubs.csv", "name,country\nAlpha,DL")
    project.year(2022, "call,category,score\nDL1QAA,MM,1", top='clubs = "../demo/clubs.csv"')
    desk = Desk(project.root).open("/contests/demo/")
    assert "Another contest" in desk.press("Remove clubs.csv").failure
    assert "Another contest" in desk.press("Remove the contest").failure
    desk.press("Replace: clubs.csv", files={"c.csv": "name,country\nBeta,DL"})
    assert "Alpha" in (project.folder / "clubs.csv").read_text() and "Beta" in desk.text


def test_what_was_added_by_mistake_can_be_removed(desk):
    desk.start({"list.csv": RESULTS}).follow("Files").press("Add logs", files={"a.log": CABRILLO.format("Alma")})
    desk.press("Add logs", files={"b.log": CABRILLO.format("Berta")}).press("Remove this log", {"log": "a.log"})
    desk.press("Read the files", {"event": "main", "start": "2025-06-14"}, {"again.csv": RESULTS})
    assert "errors" in desk.text
    assert column(desk.follow("Files").press("Remove again.csv"), "name")["DL1QAA"] == "Berta"


def test_a_year_of_two_digits_is_refused(desk):
    assert "Check its year" in desk.start({"list.csv": RESULTS}, start="0025-06-14").failure


def test_a_further_round_and_year_with_the_same_headers_need_no_explaining(desk):
    text = "Uitslag {},,,\nZnak,Alfa,Beta,Afdeling\nSP1QAA,7,500,Alpha\nSP1QAB,9,300,Alpha"
    desk.start({"spring.csv": text.format(1)}, event="Spring").press("Alfa").press("Use this category")
    assert "not used: Beta, Afdeling" in desk.text
    desk.follow("Files").press("Add the register", files={"clubs.csv": "name,country\nAlpha,SP"})
    assert "No entry of Spring names a club" in desk.follow("Clubs").text
    desk.follow("Files").follow("spring.csv").press("Save the columns", {"Afdeling": "club"})
    desk.follow("Files").press("Read the files", {"event": "Autumn", "start": "2025-10-01"}, {"b.csv": text.format(2)})
    assert "As in spring.csv" in desk.text
    desk.follow("Details").follow("add standings").press("Save the standings")
    desk.start({"next.csv": text.format(3)}, start="2026-06-14")
    found = documents(desk)
    entries = [entry for document in found.values() for entry in document["entries"]]
    assert [(entry["score"], len(entry["clubs"])) for entry in entries] == [(7, 1), (9, 1)] * 3
    assert found["2025"]["standings"][0]["rows"][0]["points"] == 18


def dated(*days):
    return {"rounds.csv": "\n".join(["Date,call,category,score", *(f"{day},K1QAA,A,5" for day in days)])}


@pytest.mark.parametrize(
    ("first", "further", "events"),
    [
        (["01-05", "02-02"], ["03-02", "04-06", "05-04"], ["january", "february", "march", "april", "may"]),
        (["01-05", "01-12"], ["01-19", "01-26", "02-02"], [f"round-{number}" for number in range(1, 6)]),
        (["01-05", "01-12"], ["02-02", "03-02", "04-06"], [f"round-{number}" for number in range(1, 6)]),
    ],
)
def test_further_dated_rounds_follow_those_that_are_there_and_are_not_added_twice(desk, first, further, events):
    first, further = (dated(*(f"2025-{day}" for day in days)) for days in (first, further))
    desk.start(first).follow("Files").press("Read the files", {"start": "2025-06-14"}, further)
    assert [entry["event"] for entry in documents(desk)["2025"]["entries"]] == events
    assert (
        "Give the event a name"
        in desk.follow("Files").press("Read the files", {"start": "2025-06-14"}, further).failure
    )


def test_a_contest_whose_ids_are_dates_takes_further_rounds_and_a_further_year(project):
    days = ["2025-01-05", "2025-02-02"]
    blocks = (f'[events.{day}]\nstart = {day}\nresults = {{file = "r.csv", where.Date = "{day}"}}' for day in days)
    project.table("contest.toml", "\n".join(['rules = "open"', *blocks])).table("r.csv", dated(*days)["rounds.csv"])
    desk = Desk(project.root).open("/contests/demo/")
    desk.press("Read the files", {"start": "2025-03-02"}, dated("2025-03-02", "2025-04-06"))
    desk.start(dated("2026-01-04", "2026-02-01"), start="2026-01-04")
    events = {name: [entry["event"] for entry in found["entries"]] for name, found in documents(desk).items()}
    assert events == {"demo": [*days, "march", "april"], "2026": ["january", "february"]}


def test_saving_the_menus_settles_headers_that_could_mean_two_things(project):
    project.results("call,category,score,Total Score,Zone\nDL1QAA,MM,5,6,14")
    desk = Desk(project.root).open("/contests/demo/").follow("cw.csv")
    assert "could be the score column. On the file's page" in desk.text
    assert column(desk.press("Save the columns"), "score", "demo") == {"DL1QAA": 5}
