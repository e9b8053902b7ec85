"""Committees' files as they are saved: each reads like the clean one, or gets a finding that names the cause."""

import csv
import io
import sqlite3
import unicodedata
import zipfile
from contextlib import closing
from datetime import datetime, timedelta

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from projects import run

from site_gen.inputs.formats import limits

ROWS = [
    ["call", "category", "score", "name", "hours"],
    ["DL1QAA", "SO-LP-ALL", 1234567, "Jörg, Müller", 23.75],
    ["PA1QAA", "SO-HP-20M", 890, "Zoë", 4.5],
]
CLEAN = [("DL1QAA", "SO-LP-ALL", 1234567, "Jörg, Müller", 23.75), ("PA1QAA", "SO-HP-20M", 890, "Zoë", 4.5)]


def delimited(rows=ROWS, delimiter=",", end="\n"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=end).writerows(rows)
    return buffer.getvalue()


def read(project):
    return [tuple(entry[column] for column in ROWS[0]) for entry in project.entries().values()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def old_workbook():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    for y, row in enumerate(ROWS):
        for x, value in enumerate(row):
            sheet.write(y, x, value)
    book.save(buffer)
    return buffer.getvalue()


def open_document():
    book, sheet, buffer = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet"), io.BytesIO()
    for values in ROWS:
        sheet.addElement(row := table.TableRow())
        for value in values:
            typed = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
            row.addElement(cell := table.TableCell(**typed))
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    book.write(buffer)
    return buffer.getvalue()


SAVED = {
    "bom": delimited().encode("utf-8-sig"),
    "utf-16 tabs": delimited(delimiter="\t", end="\r\n").encode("utf-16"),
    "utf-16 unmarked": delimited().encode("utf-16-le"),
    "cp1252 semicolons": delimited(delimiter=";").encode("cp1252"),
    "sep line": ("sep=|\r\n" + delimited(delimiter="|")).encode(),
    "carriage returns": delimited(end="\r").encode(),
    "decomposed": unicodedata.normalize("NFD", delimited()).encode(),
    "titles and repeats": delimited(
        [["Results, 2021"], [], *ROWS[:2], ["", ""], ["High power"], ROWS[0], ROWS[2]]
    ).encode(),
    "trailing separators": (delimited(ROWS[:1]) + delimited(ROWS[1:]).replace("\n", ",\n")).encode(),
    "german": 'Rufzeichen;Kategorie;Endpunktzahl;Name;Stunden\n dl1qaa ;so low all;1.234.567;Jörg,  Müller;23:45\nPA1QAA;SO 14 MHz HP;890,0;"Zoë";4,5'.encode(),  # noqa: E501
    "xlsx": workbook(Notes=[["Read me"]], Scores=[["Title"], [], *ROWS]),
    "xls": old_workbook(),
    "ods": open_document(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_file_reads_like_the_clean_one(project, form):
    assert read(project.results(SAVED[form])) == CLEAN
    assert len(project.findings("warning")) == ("cp1252" in form)


def test_a_configured_code_page(project):
    project.contest(top='encoding = "cp1251"').results("call,category,score,name\nUA3QAA,MM,5,Иван".encode("cp1251"))
    assert project.entries()["UA3QAA"]["name"] == "Иван"


def test_a_workbooks_dates_durations_and_fractions(project):
    header = ["call", "category", "score", "hours", "received"]
    project.results(workbook(S=[header, ["DL1QAA", "MM", 5, timedelta(hours=36.5), datetime(2021, 12, 4, 0, 1)]]))
    assert (project.entries()["DL1QAA"]["hours"], project.entries()["DL1QAA"]["status"]) == (36.5, "late")
    project.results(workbook(S=[[], header, ["DL1QAA", "MM", 1.234]]))
    assert project.error()["row"] == 3


def test_several_fitting_sheets_need_a_name(project):
    project.results(workbook(Claimed=ROWS[:2], Final=ROWS))
    assert 'sheet = "Claimed"' in project.error()["message"]
    assert read(project.contest(results='{ file = "cw.csv", sheet = "final" }')) == CLEAN


def test_sqlite_is_read_by_table_or_query_and_never_written(project):
    path = project.folder / "db.sqlite"
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE logs (call, category, score, name, hours)")
        database.executemany("INSERT INTO logs VALUES (?, ?, ?, ?, ?)", ROWS[1:])
    stored = path.read_bytes()
    assert read(project.contest(results='"db.sqlite"')) == CLEAN
    assert read(project.contest(results='{ file = "db.sqlite", query = "SELECT * FROM logs LIMIT 1" }')) == CLEAN[:1]
    assert "SELECT" in project.contest(results='{ file = "db.sqlite", query = "DELETE FROM logs" }').error()["message"]
    assert path.read_bytes() == stored


def test_rosters_may_come_one_from_each_club(project):
    project.contest(top='members = ["rosters", { file = "b.csv", club = "Beta" }]', bottom="[overrides]\nmin_logs = 1")
    project.table("clubs.csv", "Verein;Land\nAlpha;Deutschland\nBeta;DL")
    project.table("rosters/Alpha.xlsx", workbook(S=[["Rufzeichen"], ["DL1QAA"]])).table("b.csv", "Roepnaam\nDL1QAB")
    project.results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha\nDL1QAB,SO-LP-ALL,4,Beta")
    assert [(club["name"], club["score"]) for club in project.document()["clubs"]] == [("Alpha", 5), ("Beta", 4)]


LOG = """START-OF-LOG: 3.0
CALLSIGN: DA0QA
CATEGORY-OPERATOR: MULTI-OP
CATEGORY-TRANSMITTER: TWO
CLAIMED-SCORE: 999
OPERATORS: DL1QAA
operators: DL1QAB @DL1QAC
CLUB: Alpha 1/2
CLUB: Beta 1/2
NAME: The Team secret@example.org
ADDRESS: Secret Street 1
QSO: 14000 CW 2021-11-27 0000 DA0QA 599 14 SECRET 599 05
"""


def with_logs(project):
    project.table("logs/da0qa.log", LOG).table("clubs.csv", "name,country\nAlpha,DL\nBeta,DL")
    return project.table(
        "logs/k1qaa.cbr",
        "START-OF-LOG: 2.0\nCALLSIGN: K1QAA\nCATEGORY: SINGLE-OP 20M LOW\nARRL-SECTION: AZ\nCLAIMED-SCORE: 7",
    )


def test_logs_fill_what_the_table_leaves_empty_but_never_the_score(project):
    with_logs(project).contest(bottom='logs = "logs"\n[overrides]\nclubs_without_roster = "trust"')
    team, single = project.results("call,score\nDA0QA,100\nK1QAA,").entries().values()
    assert (team["category"], team["score"], team["operators"]) == ("M2", 100, ["DL1QAA", "DL1QAB"])
    assert [club["points"] for club in team["clubs"]] == [50, 50]
    assert (single["category"], single["call_area"], single["status"]) == ("SO-LP-20M", "W7", "unscored")
    assert "secret" not in str(project.document()).lower()


def test_logs_alone_make_a_provisional_site(project):
    with_logs(project).table("contest.toml", 'rules = "cqww-2021"\n[events.cw]\nlogs = "logs"\nstart = 2021-11-27')
    assert project.document()["provisional"]
    assert [entry["score"] for entry in project.entries().values()] == [999, 7]


@pytest.mark.parametrize(
    ("results", "row", "words"),
    [
        ("call,category,SCORE,TOTAL SCORE\nDL1QAA,MM,1,2", 1, 'columns = {score = "TOTAL SCORE"}'),
        ("call,category,score,Zone\nDL1QAA,MM,1,14", 1, '{zones = "Zone"}}. To read "Zone" as cq_zone'),
        ("call,category,score,Cty\nDL1QAA,MM,1,14", 1, '{countries = "Cty"}}. To read "Cty" as country'),
        ("GOTA CALL,category,score\nDL1QAA,MM,1", 1, "no call column"),
        ("call,category,score,received\nDL1QAA,MM,1,03/04/2021", 2, "date_order"),
        ("call,category,score,club\nDL1QAB,MM,5,\nDL1QAA,MM,1,234,", 3, "Put quotes"),
        ('call,category,score,name\nDL1QAA,MM,1,"Bob\nDL1QAB,MM,2,Jim', 2, "never closed"),
        ("call,category,score\nDL1QAA,MM,1\n\ndl1qaa,M2,2", 4, "already in row 2"),
        ("call,category,score,name\nDL1QAA,MM,1," + "x" * 2001, 2, "longer than 2,000"),
        (b"\x89PNG\0\1\2", None, "not a text file"),
        (b"PK\x03\x04broken", None, "cannot be read as a workbook"),
        (b"", None, "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_what_cannot_be_read_names_its_row_and_remedy(project, results, row, words):
    error = project.results(results).error()
    assert (error["file"], error["row"]) == ("content/contests/demo/cw.csv", row)
    assert words in error["message"]


def test_columns_settle_a_conflict(project):
    project.results("call,category,SCORE,TOTAL SCORE,Zone\nDL1QAA,MM,1,2,99")
    entry = project.contest(bottom='[columns]\nscore = "Total Score"\ncq_zone = false').entries()["DL1QAA"]
    assert (entry["score"], entry["zones"], entry["cq_zone"]) == (2, 99, 14)


def test_past_the_limits_a_file_is_refused(project, monkeypatch):
    book = openpyxl.Workbook()
    book.active["XFD1048576"] = "stray"
    book.save(project.folder / "cw.csv")
    assert "cells outside the table" in project.error()["message"]
    with zipfile.ZipFile(project.folder / "cw.csv", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2_000_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    assert "unpacks to more than 1 MB" in project.error()["message"]
    monkeypatch.setattr(limits, "ROWS", 2)
    assert "more than 2 rows" in project.results(delimited()).error()["message"]
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    assert "larger than 1 MB" in project.results("x" * 1_000_001).error()["message"]


def test_what_is_probably_wrong_is_a_warning(project):
    project.results("call,category,score,points,zones,countries\nDL1QAA,MM,101,10,4,6\nDL1QAB,MM,100,10,4,6")
    project.table("clubs.csv", "name,country\nAlpha,K")
    project.table("members.csv", "club,call,lat,lon\nAlfa,K1QAA,,\nAlpha,K1QAB,42.5,72\nAlpha,K6QAB,33,-118")
    found = [(warning["file"].rpartition("/")[2], warning["row"]) for warning in project.findings("warning")]
    assert found == [("cw.csv", 2), ("members.csv", 2), ("members.csv", 3)]
    assert run("check", project.root, "--strict").exit_code == 1


def test_settings_and_tables_are_all_checked_in_one_run(project):
    project.site('titel = "x"\nlanguages = ["en", "xx"]').results("call,category,score\nDL1QAA,MM,lots")
    project.contest(top="provisonal = true", bottom='[overrides]\nmin_log = 2\n[columns]\nscor = "x"')
    found = {(error["file"].rpartition("/")[2], error["row"]): error["message"] for error in project.findings("error")}
    assert 'Did you mean "provisional"' in found.pop(("contest.toml", 2))
    assert 'Did you mean "min_logs"' in found.pop(("contest.toml", 7))
    assert 'Did you mean "score"' in found.pop(("contest.toml", 9))
    assert 'Did you mean "title"' in found.pop(("site.toml", 1))
    assert found.keys() == {("site.toml", 2), ("cw.csv", 2)}


def test_toml_as_notepad_saves_it(project):
    settings = (project.folder / "contest.toml").read_text().replace("\n", "\r\n")
    assert project.table("contest.toml", settings.encode("utf-16")).entries().keys() == {"DL1QAA"}
    assert "curly" in project.contest(top="title = “Ours”").error()["message"]


def test_a_sheet_named_for_the_event_is_meant_even_if_it_lacks_a_column(project):
    project.results(workbook(SSB=ROWS, **{"CW 2021": [["call", "category", "Final"], ["DL1QAA", "MM", 5]]}))
    assert "no score column" in project.error()["message"]


def test_a_formulas_error_is_not_an_empty_cell(project):
    project.results(
        workbook(S=[["call", "category", "score", "status"], ["DL1QAA", "MM", 5, "#REF!"], ["DL1QAB", "MM", 4, "#N/A"]])
    )
    assert [(finding["level"], finding["row"]) for finding in project.check()["findings"]] == [
        ("error", 2),
        ("warning", 3),
    ]


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
@pytest.mark.parametrize("days", [1, 1.5, 2])
def test_a_day_or_more_formatted_as_a_time_of_day(project, epoch, days):
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(S=[["call", "category", "score", "hours"], ["DL1QAA", "MM", 5, days]]))
    )
    book.epoch = epoch
    book.active["D2"].number_format = "h:mm"
    book.save(project.folder / "cw.csv")
    assert project.entries()["DL1QAA"]["hours"] == days * 24


def test_an_ods_files_long_times_and_merged_cells(project):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
    for values in (["call", "category", "score", "hours"], ["DL1QAA", "MM", "5"], ["DL1QAB", None, "4"]):
        sheet.addElement(row := table.TableRow())
        for value in values:
            span = 2 if value == "MM" else 1
            cell = table.TableCell(valuetype="string", stringvalue=value, numberrowsspanned=span)
            row.addElement(cell if value else table.CoveredTableCell())
        row.addElement(
            table.TableCell(valuetype="time", timevalue="PT36H30M00S") if len(values) == 3 else table.TableCell()
        )
    book.spreadsheet.addElement(sheet)
    with (project.folder / "cw.csv").open("wb") as file:
        book.write(file)
    assert [(entry["category"], entry["hours"]) for entry in project.entries().values()] == [("MM", 36.5)] * 2


def test_an_entry_merged_over_two_rows_is_one_entry(project):
    rows = [["call", "category", "score", "remark"], ["DL1QAA", "MM", 5, "one"], [None, None, None, "two"]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(S=rows)))
    for letter in "ABC":
        book.active.merge_cells(f"{letter}2:{letter}3")
    book.save(project.folder / "cw.csv")
    assert list(project.entries()) == ["DL1QAA"]


def test_a_hidden_sheet_is_read_only_for_want_of_another(project):
    def hiding_the_draft(**sheets):
        book = openpyxl.load_workbook(io.BytesIO(workbook(**sheets, Draft=ROWS)))
        book["Draft"].sheet_state = "hidden"
        book.save(project.folder / "cw.csv")
        return project

    assert "no score column" in hiding_the_draft(Final=[["call", "category", "Sum"]]).error()["message"]
    (warning,) = hiding_the_draft(Cover=[["Read me"]]).findings("warning")
    assert "is hidden" in warning["message"]
    assert project.contest(results='{ file = "cw.csv", sheet = "Draft" }').check()["findings"] == []


def test_two_stray_quotes_cannot_swallow_rows_but_a_cell_may_have_lines(project):
    header = "call,category,score,name,notes\n"
    assert project.results(header + 'DL1QAA,MM,1,",\nDL1QAB,MM,2,Al,\nDL1QAC,MM,3,",').error()["row"] == 2
    assert project.results(header + 'DL1QAA,MM,1,"Al,\nJo",\nDL1QAB,MM,2,,').entries()["DL1QAA"]["name"] == "Al, Jo"


def test_an_assisted_column_counts_beside_a_category(project):
    project.results("call,category,score,Assisted\nDL1QAA,SOAB HP,5,yes\nDL1QAB,SOAB HP,5,no")
    assert [entry["category"] for entry in project.entries().values()] == ["SA-HP-ALL", "SO-HP-ALL"]


def test_a_log_does_not_undo_the_committees_category(project):
    project.table("logs/a.log", LOG + "CATEGORY-BAND: 20M\nCATEGORY-STATION: EXPLORER").contest(bottom='logs = "logs"')
    assert project.results("call,category,score\nDA0QA,MM,5").entries()["DA0QA"]["category"] == "MM"


def test_operators_may_be_joined_by_slashes(project):
    project.results("call,category,score,operators\nDA0QA,M2,5,DL1QAA/DL2QAA VP2E/K1QAA")
    assert project.entries()["DA0QA"]["operators"] == ["DL1QAA", "DL2QAA", "K1QAA"]


@pytest.mark.parametrize(
    ("call", "column", "value", "words"),
    [
        ("G4QAA", "country", "UK", "prefix of Uzbekistan"),
        ("EA3QAA", "country", "ES", "prefix of Estonia"),
        ("K1QAA/VP2", "name", "", "not the prefix of any country"),
        ("K3QAA", "club", "FRC", "national society"),
        ("K3QAA", "received", "21-11-29", "2029-11-21"),
        ("K3QAA", "name", "200", "in the wrong columns"),
    ],
)
def test_a_likely_misreading_is_a_warning(project, call, column, value, words):
    project.table("clubs.csv", "name,country").results(f"call,category,score,{column}\n{call},MM,5,{value}")
    (warning,) = project.findings("warning")
    assert words in warning["message"]


def test_cells_that_decide_nothing_do_not_stop_a_build(project):
    project.table("clubs.csv", "name,country\nAlpha,DL").table("members.csv", "club,call,joined\nAlpha,SWL,2019-05")
    assert project.results("call,category,score,licensed\nDL1QAA,MM,5,unknown").entries().keys() == {"DL1QAA"}


def test_a_state_of_several_countries_gets_them_listed(project):
    assert (
        "Asiatic Russia (UA9)"
        in project.results("call,category,score,country\nUA3QAA,MM,5,Russland").error()["message"]
    )


def test_check_names_the_columns_that_it_does_not_use(project):
    result = run("check", project.results("Nr,call,category,score,Bemerkung\n1,DL1QAA,MM,5,DQ").root, "--strict")
    assert result.exit_code == 0
    assert "not used: Nr, Bemerkung." in result.stderr


def test_a_faulty_club_is_reported_once(project):
    project.table("clubs.csv", "name,country\nAlpha,DE\nBeta,DL").table("members/all.csv", "club,call\nAlpha,DL1QAA")
    assert len(project.results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha").check()["findings"]) == 1


def test_a_setting_at_the_end_of_the_file_is_sent_to_the_top(project):
    for bottom in ('encoding = "cp1252"', '[columns]\nencoding = "cp1252"'):
        assert "Move it above" in project.contest(bottom=bottom).error()["message"]
