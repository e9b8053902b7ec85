"""Homes from postal codes and logs, what is said of them, and the round trip to the clubs' secretaries."""

import csv
import shutil

import openpyxl
import pytest
from projects import pdf_text, run, tree

from site_gen.publish.private_files import private_kind
from site_gen.radio import postal, topology

TRUST = 'logs = "logs"\n[overrides]\nmin_logs = 1\nclubs_without_roster = "trust"\nhome_from_log = true'
CLUBS = "name,country,ZIP\nValley,K,01002\nPolder,PA,1012 AB"


def reasons(project):
    return {call: entry["clubs"][0]["reason"] for call, entry in project.entries().items()}


@pytest.fixture
def logs_only(project):
    for call, club, address in [
        ("W1QAA", "Valley", "02134\nADDRESS-COUNTRY: U.S.A."),
        ("W1QAB", "Valley", "94103"),
        ("W1QAC", "Valley", ""),
        ("W1QAD", "Valley", "H2X 1A1\nADDRESS-COUNTRY: CA"),
        ("PA1QAA", "Polder", "80331\nADDRESS-COUNTRY: Deutschland"),
        ("DL1QAA", "Polder", "\nADDRESS-COUNTRY: NL"),
    ]:
        headers = f"CALLSIGN: {call}\nCATEGORY: SINGLE-OP ALL LOW\nCLAIMED-SCORE: 5\nCLUB: {club}"
        project.table(f"logs/{call}.log", f"{headers}\nADDRESS: 1 Secret Lane\nADDRESS-POSTALCODE: {address}")
    return project.table("contest.toml", f'rules = "cqww-2021"\n[events.cw]\nstart = 2021-11-27\n{TRUST}').table(
        "clubs.csv", CLUBS
    )


def test_logs_and_centres_alone_check_the_radius(logs_only):
    assert [call for call, reason in reasons(logs_only).items() if reason != "counted"] == ["PA1QAA", "W1QAB"]
    logs_only.build("--strict")
    page = logs_only.page("en/demo/clubs/valley.html")
    assert "For 2 logs, the home was checked by the address in the log." in page
    assert "For 1 log, the home is taken on trust." in page
    explanation = run("explain", "W1QAB", logs_only.root).stdout
    assert (
        "from the log's address (content/contests/demo/logs/W1QAB.log:6), as the centre of a postal code" in explanation
    )


def test_a_rosters_position_wins_over_the_logs_address(logs_only):
    logs_only.table("members.csv", "club,call,grid\nValley,W1QAB,FN42aa\nValley,W1QAA,\nValley,W1QAC,")
    found = reasons(logs_only)
    assert [found[f"W1QA{letter}"] for letter in "ABCD"] == ["counted", "counted", "no-home", "not-member"]


def test_no_postal_code_or_address_reaches_the_site(logs_only):
    logs_only.results("call,score\nW1QAA,5\nW1QAB,5").contest(bottom=TRUST).build()
    for path, content in tree(logs_only.output).items():
        if not path.startswith(("assets/", ".")):
            text = pdf_text(logs_only.output / path) if path.endswith(".pdf") else content.decode()
            assert [secret for secret in ("02134", "94103", "01002", "Secret", "FN42") if secret in text] == [], path


def test_a_map_shows_a_square_only_with_three_members(project):
    homes = {"K1QAA": "FN42aa", "K1QAB": "FN42bb", "K1QAC": "FN42cc", "K2QAA": "FN20xx", "K2QAB": "FN20ww"}
    project.table("clubs.csv", CLUBS).table(
        "members.csv", "club,call,grid\n" + "\n".join(f"Valley,{c},{g}" for c, g in homes.items())
    )
    rows = [f"{call},SO-LP-ALL,5,Valley," for call in homes]
    project.results("\n".join(["call,category,score,club,operators", *rows, "W2Q,SO-LP-ALL,5,Valley,K2QAA"])).build()
    page = project.page("en/demo/clubs/valley.html")
    assert ">FN42<" in page
    assert "FN20" not in page
    assert page.count("data-square") == 1
    assert "Counted members not shown: 2." in page


def test_a_postal_code_near_the_edge_is_a_warning(project):
    project.table("clubs.csv", CLUBS).table(
        "members.csv", "club,call,Postal Code\nValley,W3QAA,19702\nValley,W1QAA,02134"
    )
    project.results("call,category,score,club\nW3QAA,SO-LP-ALL,5,Valley\nW1QAA,SO-LP-ALL,5,Valley")
    (warning,) = project.findings("warning")
    assert "W3QAA's postal code is within 15 km of the edge" in warning["message"]


def test_the_committees_postal_file_comes_first(project):
    line = "{}\t{}\tPlace\t\t\t\t\t\t\t{}\t{}\t4"
    places = [line.format("JP", "100-0001", 35.6, 139.7), line.format("US", "94103.0", 42, -72)]
    project.site('postal_file = "codes.txt"').write("content/codes.txt", "\n".join(places)).table("clubs.csv", CLUBS)
    project.table("members.csv", "club,call,PLZ\nValley,JA1QAA,1000001\nValley,W6QAA,94103")
    project.results("call,category,score,club\nJA1QAA,SO-LP-ALL,5,Valley\nW6QAA,SO-LP-ALL,5,Valley")
    assert reasons(project) == {"JA1QAA": "outside-area", "W6QAA": "counted"}
    assert project.write("content/codes.txt", "code,lat,lon").error()["row"] == 1


def test_a_project_without_homes_loads_neither_codes_nor_outlines(project, monkeypatch):
    for module, loader in ((postal, "packaged_centres"), (topology, "geometries")):
        monkeypatch.setattr(module, loader, lambda *_: pytest.fail("loaded"))
    project.table("clubs.csv", "name,country\nAlpha,DL").table("members.csv", "club,call,ZIP\nAlpha,DL1QAA,")
    assert reasons(project.results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha")) == {"DL1QAA": "counted"}


def sheet_rows(path):
    header, *rows = openpyxl.load_workbook(path).active.iter_rows(min_row=5, values_only=True)
    return {row[1]: dict(zip(header, row, strict=True)) for row in rows}


def answer(path, answers, to):
    book = openpyxl.load_workbook(path)
    header, *rows = book.active.iter_rows(min_row=5)
    for row in rows:
        for title, cell in zip(header, row, strict=True):
            if (column := title.value.splitlines()[-1]) in answers.get(row[1].value, {}):
                cell.value = answers[row[1].value][column]
    to.parent.mkdir(exist_ok=True)
    book.save(to)


@pytest.fixture
def asked(project, tmp_path):
    project.contest(bottom="[overrides]\nmin_logs = 1").table("clubs.csv", CLUBS.replace("Polder", "=Polder"))
    project.table(
        "members.csv", "club,call,grid\nValley,W1QAA,FN42aa\nValley,W1QAB,\nValley,W1QAE,FN42bb\nValley,W1QZZ,FN42cc"
    ).results("""
        call,category,score,club
        W1QAA,SO-LP-ALL,1,Valley
        W1QAB,SO-LP-ALL,2,Valley
        W1QAC,SO-LP-ALL,4,Valley
        W1QAE,SO-LP-ALL,8,Valley
        PA1QAA,SO-LP-ALL,16,Polder
        DL1QAA,SO-LP-ALL,32,Polder
    """)
    assert run("rosters", project.root, "--to", tmp_path / "ask", "--language", "en").exit_code == 0
    return tmp_path / "ask"


def test_a_sheet_asks_only_for_what_is_missing(asked):
    sheets = {path.name: sheet_rows(path) for path in asked.iterdir()}
    gaps = {
        call: [key for key, cell in row.items() if cell is None]
        for rows in sheets.values()
        for call, row in rows.items()
    }
    assert gaps == {
        "W1QAA": [],
        "W1QAB": ["postal_code"],
        "W1QAC": ["postal_code"],
        "W1QAE": [],
        "PA1QAA": ["Is member (yes/no)"],
        "DL1QAA": ["Is member (yes/no)", "postal_code"],
    }
    assert list(sheets["polder-demo.xlsx"]) == ["DL1QAA", "PA1QAA"]
    assert "a position is missing" in sheets["valley-demo.xlsx"]["W1QAB"]["verdict"]
    cells = [cell for row in openpyxl.load_workbook(asked / "polder-demo.xlsx").active for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}


def test_filled_in_sheets_are_the_clubs_rosters(asked, project):
    member, folder = "Is member (yes/no)", project.folder / "members"
    answer(asked / "valley-demo.xlsx", {"W1QAB": {"postal_code": "02134"}, "W1QAE": {member: "no"}}, folder / "a.xlsx")
    answer(asked / "polder-demo.xlsx", {"DL1QAA": {member: "ja", "postal_code": 50667}}, folder / "b.xlsx")
    assert {club["name"]: club["score"] for club in project.document()["clubs"]} == {"Valley": 3, "=Polder": 32}
    (warning,) = project.findings("warning")
    assert "PA1QAA does not count as a member" in warning["message"]
    project.contest(top='members = "members.csv"')
    assert sum("This roster is not read" in warning["message"] for warning in project.findings("warning")) == 2


def texts_in(path):
    return " ".join(cell for row in openpyxl.load_workbook(path).active.values for cell in row if cell)


def test_a_sheet_is_in_the_language_of_its_clubs_country_if_the_site_has_it(asked, project, tmp_path):
    run("rosters", project.root, "--to", tmp_path / "own")
    assert "Vul de gele cellen in" in texts_in(tmp_path / "own/polder-demo.xlsx")
    assert "telt nog niet mee" in texts_in(tmp_path / "own/polder-demo.xlsx")
    assert "Please fill in" in texts_in(tmp_path / "own/valley-demo.xlsx")
    run("rosters", project.site('languages = ["de"]').root, "--to", tmp_path / "other")
    assert "Please fill in" in texts_in(tmp_path / "other/polder-demo.xlsx")


@pytest.mark.parametrize(("code", "words"), [("fr", "no catalog"), ("klingon", "klingon")])
def test_a_language_without_a_catalog_is_refused(asked, project, tmp_path, code, words):
    result = run("rosters", project.root, "--to", tmp_path / "none", "--language", code)
    assert result.exit_code == 2 and words in result.stderr and not (tmp_path / "none").exists()


_POLISH = {"Is member": "Członek", "yes": "tak", "no": "nie", "Call sign": "Znak", "Postal code": "Kod", "Club": "Koło"}


@pytest.mark.parametrize("as_csv", [False, True])
@pytest.mark.parametrize(("code", "yes", "no"), [("de", "Ja", "nein"), ("nl", "ja", "NEE"), ("pl", "Tak", "nie")])
def test_a_sheet_comes_back_in_any_language_also_when_its_catalog_is_gone(
    asked, project, tmp_path, code, yes, no, as_csv
):
    messages = "\n".join(f'msgid "{english}"\nmsgstr "{polish}"\n' for english, polish in _POLISH.items())
    project.write("locales/pl/LC_MESSAGES/messages.po", messages)
    assert run("rosters", project.root, "--to", tmp_path / code, "--language", code).exit_code == 0
    shutil.rmtree(project.root / "locales")
    for name, answers in {
        "valley": {"W1QAB": {"[postal_code]": "02134"}, "W1QAE": {"[is_member]": no}},
        "polder": {"DL1QAA": {"[is_member]": yes, "[postal_code]": "50667"}, "PA1QAA": {"[is_member]": no}},
    }.items():
        back = project.folder / "members" / f"back from {name}.xlsx"
        answer(tmp_path / code / f"{name}-demo.xlsx", answers, back)
        if as_csv:
            with back.with_suffix(".csv").open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file, delimiter=";").writerows(openpyxl.load_workbook(back).active.values)
            back.unlink()
    assert {club["name"]: club["score"] for club in project.document()["clubs"]} == {"Valley": 3, "=Polder": 32}
    assert project.findings("warning") == []


@pytest.mark.parametrize(
    "header",
    ["Club,Rufzeichen,Mitglied (ja/nein)", "Club,Callsign,Lid (ja/nee)", "KOŁO [CLUB],Znak [Call],Członek [Is Member]"],
)
def test_a_sheet_that_was_typed_again_still_says_no(asked, project, header):
    project.table("members/typed.csv", f"{header}\nValley,W1QAE,N")
    assert reasons(project)["W1QAE"] == "not-member"


def test_a_second_sheet_asks_again_where_the_first_gave_no_clear_answer(asked, project, tmp_path):
    project.table("members/back.csv", 'club,call,Is member (yes/no)\nPolder,PA1QAA,"ja, sinds 2019"')
    assert any("so PA1QAA does not count as a member" in one["message"] for one in project.findings("warning"))
    run("rosters", project.root, "--to", tmp_path / "again", "--language", "en")
    rows = sheet_rows(tmp_path / "again/polder-demo.xlsx")
    assert [row["Is member (yes/no)"] for row in rows.values()] == [None, None]


def test_a_translated_sheet_is_known_as_private(asked, project, tmp_path):
    run("rosters", project.root, "--to", tmp_path / "de", "--language", "de")
    assert private_kind(tmp_path / "de/polder-demo.xlsx")


def test_sheets_stay_out_of_sites_and_overwrite_nothing(asked, project):
    project.build()
    before = tree(project.root.parent)
    for folder in (project.output / "ask", asked):
        assert run("rosters", project.root, "--to", folder).exit_code == 1
    assert tree(project.root.parent) == before


def test_a_sheet_does_not_pass_on_a_logs_address(logs_only, tmp_path):
    run("rosters", logs_only.root, "--to", tmp_path / "ask")
    rows = sheet_rows(tmp_path / "ask/valley-demo.xlsx")
    assert [row["postal_code"] for row in rows.values()] == ["-", "-", None, "-"]


def test_an_address_abroad_that_cannot_be_placed_is_a_warning(logs_only):
    log = "CALLSIGN: JA1QAA\nCATEGORY: SINGLE-OP ALL LOW\nCLAIMED-SCORE: 5\nCLUB: Polder\nADDRESS-POSTALCODE: 100-0001"
    (warning,) = logs_only.table("logs/ja.log", log).findings("warning")
    assert "`postal_file`" in warning["message"]
