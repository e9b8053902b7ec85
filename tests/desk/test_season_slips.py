"""Slips that a committee makes over a season. None may lose an entry or change a winner without a word."""

import io
import shutil
import stat
import zipfile
from pathlib import PureWindowsPath

import openpyxl
import pytest
from desks import Desk
from projects import link, run, tree

from site_gen.inputs.formats import limits

RESULTS = "call,category,score,club\nDL1QAA,A,500,Alpha\nDL1QAB,A,300,Beta\n"
REGISTER = "name,country\nAlpha,DL\nBeta,DL\nGamma,DL"
SAVE = "Save the details"


@pytest.fixture
def desk(project):
    project.contest(rules="open", top='series = "Sprint"', bottom="[overrides]\nmin_logs = 1", start="2025-01-11")
    project.results(RESULTS).table("clubs.csv", REGISTER).site('languages = ["en", "de"]')
    return Desk(project.root).open("/contests/demo/")


def log(call, score=5, band="ALL", more=""):
    tags = f"CALLSIGN: {call}\nCATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-BAND: {band}\nCLAIMED-SCORE: {score}\n{more}"
    return f"START-OF-LOG: 3.0\n{tags}END-OF-LOG:\n"


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(file := io.BytesIO())
    return file.getvalue()


def scores(project, contest="demo"):
    return sorted((entry["call"], entry["score"]) for entry in project.document(contest)["entries"])


def clubs(project):
    return {club["name"]: club["score"] for club in project.document()["clubs"]}


def values_in(desk, button):
    return desk.form_with(button)[0].values


@pytest.fixture
def from_logs(project):
    def opened(separate=""):
        overrides = f"[overrides]\nseparate_entries_by = [{separate}]"
        project.table("contest.toml", f'rules = "open"\n[events.cw]\nstart = 2025-01-11\nlogs = "logs"\n{overrides}')
        return Desk(project.table("logs/old/cabrillo.log", log("G4QAA")).root).open("/contests/demo/")

    return opened


def test_a_log_is_known_by_its_call_and_not_by_its_name(from_logs, project):
    desk = from_logs().press("Add logs", files={"cabrillo.log": log("G4QAB", 6)})
    desk.press("Add logs", files={"cabrillo.log": log("G4QAC", 7)})
    effect = desk.press("Add logs", files={"corrected.txt": log("g4qaa", 9)}).effect
    assert "taken the place of the earlier one of G4QAA" in effect
    assert scores(project) == [("G4QAA", 9), ("G4QAB", 6), ("G4QAC", 7)]


def test_a_stations_logs_of_other_bands_and_entries_stay(from_logs, project):
    desk = from_logs('"category"')
    low, high = (log("G4QAB", 1, "40M", f"CATEGORY-POWER: {power}\n") for power in ("LOW", "HIGH"))
    desk.press("Add logs", files={"a.log": log("G4QAA", 6, "20M"), "b.log": low, "c.log": high})
    desk.press("Add logs", files={"a.log": log("G4QAA", 7, "20M"), "b.log": high.replace("SCORE: 1", "SCORE: 2")})
    assert scores(project) == [("G4QAA", 5), ("G4QAA", 7), ("G4QAB", 1), ("G4QAB", 2)]


def test_a_log_in_a_folder_of_its_own_can_be_removed(from_logs, project):
    desk = from_logs().press("Add logs", files={"cabrillo.log": log("G4QAB")})
    assert "G4QAA is no longer" in desk.press("Remove this log", {"log": "old/cabrillo.log"}).effect


def test_a_zip_of_logs_is_unpacked_and_its_other_files_are_named(from_logs, project):
    logs = {f"{call}/cabrillo.log": log(call) for call in ("G4QAB", "G4QAC")}
    files = {"logs.zip": zipped({**logs, "../read me.txt": "Hello", "__MACOSX/._a": "x"})}
    assert "were left out: read me.txt." in from_logs().press("Add logs", files=files).effect
    assert [call for call, _ in scores(project)] == ["G4QAA", "G4QAB", "G4QAC"]
    Desk(project.root).start(files, earlier="", series="Other", start="2026-01-01")
    assert [call for call, _ in scores(project, "2026")] == ["G4QAB", "G4QAC"]


def test_a_zip_is_unpacked_only_within_the_limits(from_logs, monkeypatch):
    desk = from_logs()
    assert "has no logs" in desk.press("Add logs", files={"a.zip": zipped({"a.csv": RESULTS})}).failure
    damaged = zipped({"a.log": log("G4QAB") * 9}).replace(b"a.log", b"b.log", 1)
    assert "cannot be unpacked" in desk.press("Add logs", files={"a.zip": damaged}).failure
    assert "cannot be unpacked" in desk.press("Add logs", files={"a.zip": damaged[:40]}).failure
    assert "still has" not in desk.text
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    large = zipped({"a.log": log("G4QAB") + " " * 2_000_000})
    assert "several smaller zips" in desk.press("Add logs", files={"a.zip": large}).failure


def test_a_log_for_another_county_or_mode_stands_beside_the_first(project):
    rules = '[overrides]\nseparate_entries_by = ["county"]\n[areas.county]\ncolumn = "location"'
    project.table("contest.toml", f'rules = "open"\n[events.cw]\nstart = 2025-01-11\nlogs = "logs"\n{rules}')
    desk = Desk(project.table("logs/a.log", log("K1QAA", 1, more="LOCATION: KENT\n")).root).open("/contests/demo/")
    effect = desk.press("Add logs", files={"a.log": log("K1QAA", 2, more="LOCATION: ESSEX\n")}).effect
    assert "An earlier log of K1QAA stays" in effect and scores(project) == [("K1QAA", 1), ("K1QAA", 2)]


@pytest.mark.parametrize(
    ("first", "second"), [(log("G4QAB / P"), log("G4QAB/P", 9)), (log("G4QAB"), log("G4QAB", 9, "20M"))]
)
def test_a_corrected_log_may_spell_its_call_otherwise_or_name_its_band(from_logs, project, first, second):
    from_logs().press("Add logs", files={"a.log": first}).press("Add logs", files={"b.log": second})
    assert [score for _, score in scores(project)] == [5, 9]


def test_a_log_that_cannot_be_read_does_not_keep_the_others_out(from_logs, project):
    files = {"a.log": log("G4QAB"), "b.log": "START-OF-LOG: 3.0\nNAME: Jo\n"}
    assert "b.log: The file has no CALLSIGN: line" in from_logs().press("Add logs", files=files).effect
    assert len(scores(project)) == 2


def roster(desk, name, content):
    return desk.open("/contests/demo/").press("Add rosters", files={name: content})


def test_two_clubs_rosters_of_one_name_are_both_kept(desk, project):
    roster(desk, "Mitglieder.csv", "club,call\nAlpha,DL1QAA")
    roster(desk, "Mitglieder.csv", "club,call\nBeta,DL1QAB")
    assert clubs(project) == {"Alpha": 500, "Beta": 300}
    assert "mitglieder.csv Alpha" in desk.follow("Files").text and "mitglieder-2.csv Beta" in desk.text


def test_rosters_of_one_name_that_do_not_say_their_club_are_both_kept(desk, project):
    for club, call in (("Alpha", "DL1QAA"), ("Beta", "DL1QAB")):
        roster(desk, "Mitglieder.csv", f"call\n{call}").press("Save the columns", {"club": club})
    assert clubs(project) == {"Alpha": 500, "Beta": 300}


@pytest.mark.parametrize(
    ("name", "content"), [("new.txt", "club,call\nALPHA,DL9QZZ"), ("Alpha.csv", "call,grid\nDL9QZZ,JO31")]
)
def test_a_clubs_newer_roster_takes_the_place_of_its_old_one(desk, project, name, content):
    desk.press("Add rosters", files={"a.csv": "club,call\nAlpha,DL1QAA", "b.csv": "club,call\nBeta,DL1QAB"})
    effect = roster(desk, name, content).effect
    assert "earlier roster of Alpha, a.csv, is no longer used" in effect and "Alpha is no longer listed" in effect
    assert clubs(project) == {"Beta": 300} and len(tree(project.folder / "members")) == 2


def test_a_stray_row_does_not_cost_another_club_its_roster(desk, project):
    roster(desk, "a.csv", "club,call\nAlpha,DL1QAA")
    assert "same club as a.csv. All count." in roster(desk, "b.csv", "club,call\nBeta,DL1QAB\nAlpha,DL9QZZ").effect
    assert clubs(project) == {"Alpha": 500, "Beta": 300}


def test_a_file_that_two_clubs_share_is_not_replaced_by_the_roster_of_one(desk, project):
    parts = ", ".join(f'{{ file = "m.csv", where.club = "{club}" }}' for club in ("Alpha", "Beta"))
    project.contest(rules="open", top=f"members = [{parts}]", bottom="[overrides]\nmin_logs = 1")
    project.table("m.csv", "club,call\nAlpha,DL1QAA\nBeta,DL1QAB")
    assert "same club as m.csv" in roster(desk, "a.csv", "club,call\nAlpha,DL9QZZ").effect
    assert clubs(project) == {"Alpha": 500, "Beta": 300}


def test_a_roster_keeps_the_club_of_its_name_when_that_name_is_taken(desk, project):
    roster(desk, "alpha.csv", "club,call\nBeta,DL1QAB")
    roster(desk, "alpha.csv", "call\nDL1QAA")
    assert clubs(project) == {"Alpha": 500, "Beta": 300}


def test_a_roster_replaces_neither_one_of_more_clubs_nor_is_it_replaced_by_a_secretarys_sheet(desk, project):
    roster(desk, "all.csv", "club,call\nAlpha,DL1QAA\nBeta,DL1QAB")
    roster(desk, "one.csv", "club,call\nAlpha,DL9QZZ")
    roster(desk, "sheet.csv", "club,call,is_member\nAlpha,DL9QZY,yes")
    assert len(tree(project.folder / "members")) == 3
    assert "Several rosters have members of Alpha." in desk.follow("Files").text


@pytest.mark.parametrize("button", ["Remove beta.csv", "Replace: beta.csv"])
def test_a_button_in_an_older_tab_hits_the_roster_that_it_names(desk, project, button):
    project.table("members/beta.csv", "call\nDL1QAB").table("members/gamma.csv", "call\nDL1QAC")
    older = Desk(project.root).open("/contests/demo/")
    roster(desk, "alpha.csv", "call\nDL1QAA")
    before = tree(project.folder / "members")
    older.press(button, files={"x.csv": "call\nDL9QZZ"})
    assert [name for name in before if tree(project.folder / "members").get(name) != before[name]] == ["beta.csv"]


def test_a_button_for_a_file_that_is_gone_hits_nothing(desk, project):
    project.table("members/alpha.csv", "call\nDL1QAA").table("members/beta.csv", "call\nDL1QAB")
    desk.follow("Files")
    (project.folder / "members/alpha.csv").unlink()
    assert "no longer in the contest" in desk.press("Remove alpha.csv").failure and clubs(project) == {"Beta": 300}


@pytest.mark.parametrize("final", ["Final score", "Endstand"])
def test_a_new_column_of_scores_opens_the_question_again(project, final):
    desk = Desk(project.root).start({"a.csv": "Call,Category,Claimed score\nK1QAA,A,500\nK1QAB,A,300"}, earlier="")
    desk.press("Claimed score")
    newer = f"Call,Category,Claimed score,{final}\nK1QAA,A,500,200\nK1QAB,A,300,290"
    assert "Which column has the final score?" in desk.press("Replace", files={"a.csv": newer}).text
    assert "K1QAB now wins the category A, in place of K1QAA." in desk.press(final).effect
    assert "Which column" not in desk.press("Replace", files={"a.csv": newer.replace("290", "280")}).text


def test_the_question_is_asked_again_for_one_round_although_all_rounds_share_the_answer(project):
    more = '[events.ssb]\nresults = "ssb.csv"\nstart = 2021-10-30\n[columns]\nscore = "Claimed"'
    project.contest(rules="open", bottom=more).results("call,category,Claimed\nK1QAA,A,5")
    desk = Desk(project.table("ssb.csv", "call,category,Claimed\nK1QAB,A,6").root).open("/contests/demo/")
    desk.press("Replace: cw.csv", files={"a.csv": "call,category,Claimed,Checked\nK1QAA,A,5,4"}).press("Checked")
    assert scores(project) == [("K1QAA", 4), ("K1QAB", 6)]


def test_a_column_that_was_empty_opens_the_question_when_it_is_filled(desk, project):
    project.contest(rules="open", bottom='[columns]\nscore = "Claimed"').results(
        "call,category,Claimed,Final\nK1QAA,A,5,"
    )
    desk.follow("Files").press("Replace: cw.csv", files={"a.csv": "call,category,Claimed,Final\nK1QAA,A,5,4"})
    assert "Which column has the final score?" in desk.text and "Final 4," in desk.text


def test_a_further_round_with_a_new_column_is_asked_about_although_all_rounds_share_the_answer(desk, project):
    project.contest(rules="open", bottom='[columns]\nscore = "Claimed"').results("call,category,Claimed\nK1QAA,A,5")
    files = {"b.csv": "call,category,Claimed,Checked\nK1QAB,A,7,6"}
    desk.follow("Files").press("Read the files", {"event": "SSB", "start": "2021-12-01"}, files).press("Checked")
    assert scores(project) == [("K1QAA", 5), ("K1QAB", 6)]


@pytest.mark.parametrize(("first", "asks"), [("[events.main]", True), ('[events.main]\ntitle = "March"', False)])
def test_a_second_round_asks_for_the_name_of_the_first_if_it_has_none(desk, project, first, asks):
    project.table("contest.toml", (project.folder / "contest.toml").read_text("utf-8").replace("[events.cw]", first))
    values, files = {"event": "April", "start": "2025-04-01"}, {"b.csv": "call,category,score\nK1QAB,A,7"}
    effect = desk.follow("Files").press("Read the files", values, files).effect
    assert ("The first event has no name" in effect) is asks


def test_a_file_or_a_day_that_looks_like_a_slip_is_pointed_out(desk, project):
    same = {"b.csv": (project.folder / "cw.csv").read_bytes()}
    assert "need a name" in desk.press("Read the files", {"start": "2025-02-08"}, same).failure
    effect = desk.press("Read the files", {"event": "SSB", "start": "2024-02-08"}).effect
    assert "b.csv is the same file as the results of cw in demo" in effect and "2024-02-08 is far from" in effect
    assert "the same file as" in desk.start(same, series="", start="2026-01-10").effect
    assert "the same file as" in desk.follow("Files").press("Replace: b.csv", files=same).effect
    values = {"event": "Main", "start": "2026-04-01"}
    assert "It keeps its day, 2026-01-10" in desk.follow("Files").press("Read the files", values, same).effect


def test_a_new_column_of_categories_opens_that_question_and_other_new_columns_are_named(project):
    desk = Desk(project.root).start({"a.csv": "Call,Score\nK1QAA,5\nK1QAB,3"}, earlier="").press("Use this category")
    effect = desk.press("Replace", files={"a.csv": "Call,Score,Antenne\nK1QAA,5,Yagi\nK1QAB,3,Loop"}).effect
    assert "new columns, which are not used: Antenne" in effect and "error" not in effect
    desk.press("Replace", files={"a.csv": "Call,Score,Category\nK1QAA,5,A\nK1QAB,3,B"})
    if "Where are the categories?" in desk.text:
        desk.press("Category")
    assert [entry["category"] for entry in project.document("2025")["entries"]] == ["A", "B"]


def test_swapped_columns_in_a_file_without_a_header_do_not_go_unnoticed(project):
    rows = [("K1QAA", 10, 9000), ("K1QAB", 30, 8000), ("K1QAC", 20, 7000)]
    old = "".join(f"{call},SO,{contacts},{score}\n" for call, contacts, score in rows)
    desk = Desk(project.root).start({"a.csv": old}, earlier="").press("column 4")
    desk.press("Replace", files={"a.csv": "".join(f"{call},SO,{score},{contacts}\n" for call, contacts, score in rows)})
    assert "Which column has the final score?" in desk.text or "K1QAB now wins the category SO" in desk.effect


def test_an_event_that_keeps_the_old_workbook_is_named(project):
    cw, ssb = (f'{{ file = "r.xlsx", sheet = "{name}" }}' for name in ("CW", "SSB"))
    project.contest(rules="open", results=cw, bottom=f"[events.ssb]\nstart = 2021-10-30\nresults = {ssb}")
    desk = Desk(project.table("r.xlsx", workbook(CW=RESULTS, SSB=RESULTS)).root).open("/contests/demo/")
    effect = desk.press("Replace", files={"r.xlsx": workbook(Morse=RESULTS, Phone=RESULTS)}).effect
    assert "The event ssb is still read from the old file r.xlsx · SSB" in effect


def next_year(desk, **values):
    return desk.start({"list.csv": RESULTS}, **{"series": "", "start": "2026-01-10", **values})


@pytest.mark.parametrize("file", ["plaques.csv", "plaques.xlsx"])
def test_a_new_year_has_no_named_winners(desk, project, file):
    plaques = "title,category,winner\nBest story,,DL1QAB\nBest photo,*,DL1QAA\nCup,A,"
    project.table(file, workbook(Plaques=plaques) if file.endswith("xlsx") else plaques)
    assert '"Best photo" is not given yet' in next_year(desk).effect
    assert project.winners("2026") == {"Cup": ["DL1QAA"]} and project.winners()["Best story"] == ["DL1QAB"]
    desk.follow("Files").press("Replace: plaques.xlsx", files={"p.csv": plaques.replace("photo,*,DL1QAA", "photo,*,?")})
    assert project.winners("2026") == {"Best story": ["DL1QAB"], "Cup": ["DL1QAA"]}


def test_a_plaque_for_a_later_round_waits_for_it(desk, project):
    more = '[events.ssb]\nresults = "cw.csv"\nstart = 2025-02-08'
    project.contest(top='series = "Sprint"', start="2025-01-11", bottom=more)
    project.results(rows := "call,category,score\nDL1QAA,SO-LP-ALL,5")
    plaques = "title,category,event,exclusive\nFirst,*,cw,no\nLater,*,ssb,no\nBoth,*,cw+ssb,no\nPhone,SO SSB,,no"
    project.table("plaques.csv", plaques)
    desk.start({"a.csv": rows}, series="", start="2026-01-10", event="CW")
    assert (
        list(project.winners("2026")) == ["First"]
        and "because it waits for the event ssb" in desk.follow("Awards").text
    )
    desk.follow("Files").press("Read the files", {"event": "SSB", "start": "2026-02-07"}, {"b.csv": rows})
    assert list(project.winners("2026")) == ["First", "Later", "Both", "Phone"]


def test_in_a_first_year_a_button_lets_a_plaque_wait_for_its_round(desk, project):
    desk.press("Add the plaques", files={"p.csv": "title,category,event\nLater,*,March"})
    assert "is not given yet" in desk.press("Let the plaque wait for march").effect and project.winners() == {}
    desk.follow("Files").press("Read the files", {"event": "March", "start": "2025-03-01"}, {"b.csv": RESULTS})
    assert project.winners() == {"Later": ["DL1QAA"]}


def test_a_winner_that_the_settings_fill_in_is_not_carried_over_and_the_list_can_be_fetched(desk, project):
    top = 'series = "Sprint"\nplaques = { file = "p.csv", fill.winner = "DL1QAB" }'
    project.contest(rules="open", top=top).table("p.csv", "title\nBest story")
    next_year(desk).follow("Files").follow("plaques.xlsx")
    assert project.winners("2026") == {} and desk.client.get(desk.address("Download this file")).data[:2] == b"PK"


def test_a_new_name_beside_the_next_year_is_asked_about_and_the_form_keeps_all(desk, project):
    assert 'to another contest, named "Marathon"?' in next_year(desk, series="Marathon").failure
    assert "still has list.csv" in desk.text
    desk.press("Read the files", {"earlier": ""})
    assert "Marathon 2026" in desk.text and scores(project, "2026") == scores(project)


@pytest.mark.parametrize("choice", [{}, {"earlier": "", "series": "sprint"}])
def test_a_second_file_of_the_same_year_is_offered_as_a_round(desk, project, choice):
    assert "a further round of it?" in next_year(desk, start="2025-02-08", event="February", **choice).failure
    desk.press("Read the files")
    assert list(desk.workspace.contests) == ["demo"]
    assert {entry["event"] for entry in project.document()["entries"]} == {"cw", "february"}


def test_a_form_that_causes_an_error_shows_it(desk, project):
    project.site('languages = ["en", "de"]\ncertificate_languages = ["de"]')
    effect = desk.follow("Details").press(SAVE, {"languages": ["en"]}).effect
    assert "New error: site.toml" in effect and "certificate_languages" in effect


def test_a_refused_form_keeps_what_was_typed(desk):
    typed = {"title": "Dash", "base_url": "example.org", "overrides.ties": "dense", "overrides.min_logs": "7"}
    desk.follow("Details").press(SAVE, {**typed, "languages": ["nl"]})
    shown = values_in(desk, SAVE)
    assert desk.failure and {name: shown[name] for name in typed} == typed and shown.getlist("languages") == ["nl"]
    assert values_in(desk.follow("Details"), SAVE)["title"] == "Sprint 2025"


def test_a_form_from_an_older_tab_keeps_what_was_typed_and_takes_the_other_tabs_values(desk, project):
    Desk(project.root).open(desk.follow("Details").path).press(SAVE, {"overrides.min_logs": "2"})
    assert "nothing was saved" in desk.press(SAVE, {"title": "Dash"}).failure
    assert (values_in(desk, SAVE)["title"], values_in(desk, SAVE)["overrides.min_logs"]) == ("Dash", "2")


def test_typed_cells_stay_unless_their_rows_may_have_moved(desk, project):
    desk.follow("cw.csv").press("Save marks", {"score in row 2": "499"})
    assert "needs a reason" in desk.failure and 'value="499"' in desk.page
    project.results(RESULTS.replace("DL1QAA", "DL1QZZ"))
    assert "nothing was saved" in desk.press("Save marks", {"reason": "x"}).failure and 'value="499"' not in desk.page


def test_no_emptied_field_blocks_the_build(desk, project):
    assert "“Title” cannot be empty" in desk.follow("Details").press(SAVE, {"title": " "}).failure
    names = ("series", "events.cw.title", "site.title")
    desk.follow("Details").press(SAVE, dict.fromkeys(names, "x")).press(SAVE, dict.fromkeys(names, ""))
    assert desk.failure is None
    project.build()


@pytest.mark.parametrize("content", [b"", b"\r\n", b"\xef\xbb\xbf;;\n", workbook(Sheet1="")], ids=range(4))
@pytest.mark.parametrize("button", ["Replace: cw.csv", "Add rosters", "Add the plaques", "Read the files"])
def test_an_empty_file_is_refused(desk, project, button, content):
    before = tree(project.root / "content")
    values = {"event": "SSB", "start": "2025-02-08"} if button == "Read the files" else {}
    assert "is empty" in desk.press(button, values, {"a.csv": content}).failure
    assert tree(project.root / "content") == before


def test_a_club_that_a_roster_misspells_is_offered(desk, project):
    roster(desk, "a.csv", "club,call\nAlpah,DL1QAA").follow("Clubs")
    assert "Alpah 1 member in a roster" in desk.text and "in rosters: 1 member" in run("clubs", project.root).stdout
    assert "The club Alpha is now listed." in desk.press("Accept Alpha").effect


def test_several_spellings_are_accepted_in_one_step(desk, project):
    project.results(RESULTS.replace("Alpha", "Alpah").replace("Beta", "Our club") + "DL1QAC,A,1,Gammma")
    project.table("members.csv", "club,call\nAlpha,DL1QAA\nBeta,DL1QAB\nGamma,DL1QAC")
    desk.follow("Clubs").press("Save all", {"Alpah means Alpha": "Alpha", "typed-Our club": "Beta"})
    assert clubs(project) == {"Alpha": 500, "Beta": 300} and len(desk.workspace.history.steps()) == 1


def test_the_overall_table_can_be_switched_off_again(desk, project):
    desk.press("Read the files", {"event": "SSB", "start": "2025-02-08"}, {"b.csv": RESULTS})
    desk.follow("Details").follow("add standings").press("Save the standings", {"title.en": "Overall"})
    assert [standings["id"] for standings in project.document()["standings"]] == ["overall"]
    desk.press("Remove")
    assert project.document()["standings"] == []


def test_removing_an_event_leaves_the_next_ones_comment(desk, project):
    february = '# Checked twice.\n[events.feb]\nresults = "cw.csv"\nstart = 2025-02-08\n'
    project.contest(rules="open", bottom=f"\n{february}[overrides]")
    desk.follow("Files").press("Remove CW")
    assert february in (project.folder / "contest.toml").read_text()


def test_rarer_rules_are_shown_in_words(desk, project):
    overrides = '[overrides]\nseparate_entries_by = ["county"]\ntie_break = ["qsos"]\n[areas.county]\ncolumn = "county"'
    project.contest(rules="open", bottom=overrides).results("call,category,score,qsos,county\nK1QAA,A,5,1,Kent")
    text = desk.follow("Details").text
    assert (
        "Yes, one in each county" in text and "Are decided by the higher figure for qsos" in text and "('" not in text
    )


def test_a_name_is_checked_without_what_newer_pythons_lack(desk, project, monkeypatch):
    monkeypatch.setattr(PureWindowsPath, "is_reserved", None, raising=False)
    roster(desk, "Con.csv", "club,call\nAlpha,DL1QAA")
    assert list(tree(project.folder / "members")) == ["file.csv"]


def built(desk):
    return desk.follow("Publish").press("Build the site").wait()


def downloaded(desk):
    return zipfile.ZipFile(io.BytesIO(desk.client.get(desk.address("as a zip")).data))


def test_what_will_change_stays_until_the_site_has_left(desk, project):
    built(desk.follow("Categories").press("Confirm"))
    for left in ("built", "downloaded"):
        project.results(RESULTS.replace("500", {"built": "100", "downloaded": "900"}[left]))
        desk.follow("Publish").follow("Show what will change").press("Build the site").wait()
        assert f"since the site was {left} on" in desk.text and "now wins the category A" in desk.text
        downloaded(desk)
        assert "No result has changed since the site was downloaded" in desk.wait().text


def test_own_files_are_named_before_they_leave_and_all_can_be_read_by_a_web_server(desk, project):
    project.write("output/notes.txt", "Mine")
    assert "1 file that site-gen did not write: notes.txt" in built(desk.follow("Categories").press("Confirm")).text
    assert {stat.filemode(one.external_attr >> 16) for one in downloaded(desk).infolist()} == {"-rw-r--r--"}


def test_the_desk_knows_whether_the_site_is_built_from_todays_files(desk, project):
    project.build()
    assert "is up to date" in desk.follow("Publish").text
    project.write("content/pages/about.md", "Hello")
    assert "Something has changed" in desk.follow("Publish").text
    assert "is up to date" in built(desk).text
    shutil.rmtree(project.root / ".site-gen-cache")
    assert "is up to date" in Desk(project.root).open(desk.path).text


def test_a_link_in_the_output_is_named_and_keeps_only_the_site_from_leaving(desk, project, tmp_path):
    built(desk.follow("Categories").press("Confirm"))
    link(project.output / "mine", tmp_path)
    assert "This is a link" in desk.follow("Publish").text and "as a zip" not in desk.text
