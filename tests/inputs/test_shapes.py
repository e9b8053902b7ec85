"""Result lists in the shapes that committees keep them, read by settings and found by `init`."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import openpyxl
import pytest
import xlwt
from projects import ROOT, run

from site_gen.preview.watching import Watcher

EXPECTED = {"SP1QAA": ("A", 1200), "SP2QBB": ("A", 800), "SP3QCC": ("B", 500)}
HEADINGS = 'headings = "category"'
# Each file, with the settings that read it.
SHAPES = {
    "markdown": (
        """
        # Results
        ## A
        Some words.

        | Call | Score |
        |:-----|------:|
        | **SP1QAA** | 1,200 |
        | [SP2QBB](x.html) | 800 |

        ## B
        Call | Score
        ---|---
        SP3QCC | 500

        Thanks to all.
        """,
        HEADINGS,
    ),
    "boxes": (
        """
        +--------+-------+-------+
        | Call   | Class | Score |
        +--------+-------+-------+
        | SP1QAA | A     |  1200 |
        | SP2QBB | A     |   800 |
        | SP3QCC | B     |   500 |
        +--------+-------+-------+
        """,
        "",
    ),
    "aligned under headings": (
        """
        Results by call and score

        A
        Pl Call    Name             Final Score
         1 SP1QAA  Jan  de la Torre       1,200
         2 SP2QBB                           800

        B
         1 SP3QCC  A name that runs too long   500
        """,
        HEADINGS,
    ),
    "aligned without a header": (
        """
        1  SP1QAA  A  Alpha DX Club  1,200
        2  SP2QBB  A                   800
        1  SP3QCC  B  Beta             500
        """,
        'header = ["", "call", "category", "", "score"]',
    ),
    "semicolons without a header": (
        "SP1QAA;A;1.200\nSP2QBB;A;800\nSP3QCC;B;500",
        'header = ["call", "category", "score"]',
    ),
    "html in a layout table": (
        """
        <HTML><BODY><TABLE><TR><TD><A HREF=/>Home</A><TD><A HREF=/>Rules</A>
        <TR><TD COLSPAN=2><P><B>Results</B>
        <TABLE><TR><TH>Class<TH>Call<TH>Score
        <TR><TD ROWSPAN=2>A<TD><FONT>SP1QAA</FONT><TD>1,200<SUP>1</SUP>
        <TR><TD>SP2QBB<TD>800
        <TR><TD>B<TD>SP3QCC<TD>500</TABLE>
        <TABLE><TR><TH>Club<TH>QSOs<TH>Score<TR><TD>Alpha<TD>9<TD>2000</TABLE>
        <TR><TD>2005<TD>Contact</TABLE>
        """,
        "",
    ),
    "html with headings in rows": (
        """
        <table><tr><th>Call<th>Score
        <tr><td colspan=2>A<tr><td>SP1QAA<td>1200<tr><td>SP2QBB<td>800
        <tr><td colspan=2>B<tr><td>SP3QCC<td>500</table>
        """,
        HEADINGS,
    ),
    "html with pre": (
        """
        <html><h1>Results</h1>
        <h2>A</h2>
        <pre>
        Call      Score
        <b>SP1QAA</b>     1200
        SP2QBB      800
        </pre>
        <h2>B</h2>
        <pre>
        Call      Score
        SP3QCC      500
        </pre>
        """,
        HEADINGS,
    ),
    "groups over a whole header": (
        ",,Claimed,,Final,\nCall,Class,QSOs,Score,QSOs,Score\nSP1QAA,A,9,1500,8,1200\nSP2QBB,A,9,900,8,800\nSP3QCC,B,9,600,8,500",
        "",
    ),
    "bands under a header": (
        "Call,Class,QSOs,,Score\n,,80m,40m,\nSP1QAA,A,1,2,1200\nSP2QBB,A,1,2,800\nSP3QCC,B,1,2,500",
        "",
    ),
    "headers of its own": (
        "Wyniki 2021\nZnak;Grupa;Wynik\nSP1QAA;A;1200\nSP2QBB;A;800\nSP3QCC;B;500",
        'columns = { call = "Znak", category = "Grupa", score = "Wynik" }',
    ),
}


def source(settings):
    return f'{{ file = "cw.csv"{", " if settings else ""}{settings} }}'


def read(entries):
    return {entry["call"]: (entry["category"], entry["score"]) for entry in entries}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_is_read(project, shape):
    text, settings = SHAPES[shape]
    project.contest(rules="open", results=source(settings)).results(text)
    assert read(project.entries().values()) == EXPECTED
    assert project.findings("warning") == []


def after_init(tmp_path, *files, edit=("", "")):
    result = run("init", tmp_path / "new", "--results", *files, "--start", "2021-11-27")
    assert result.exit_code == 0, result.stderr
    (settings,) = (tmp_path / "new").rglob("contest.toml")
    settings.write_text(settings.read_text("utf-8").replace(*edit), "utf-8")
    report = json.loads(run("check", tmp_path / "new", "--json").stdout)
    assert report["findings"] == []
    return report["contests"]["2021"]["entries"]


@pytest.mark.parametrize("shape", SHAPES)
def test_init_finds_a_shape_with_at_most_one_edit(project, tmp_path, shape):
    project.results(SHAPES[shape][0])
    edit = ("# columns.category = ", "columns.category = ")
    assert read(after_init(tmp_path, project.folder / "cw.csv", edit=edit)) == EXPECTED


@pytest.mark.parametrize("case", ["files", "fixed-width", "headings", "html", "two-row-header"])
def test_init_reads_the_cases_files(tmp_path, case):
    files = sorted((ROOT / f"tests/cases/shape-{case}/content/contests/demo").iterdir())
    assert read(after_init(tmp_path, *(path for path in files if path.suffix != ".toml"))) == EXPECTED


def test_init_parts_events_by_a_column_or_by_files(project, tmp_path):
    project.results("MODE,CALL,SCORE,POWER\nCW,SP1QAA,9,HIGH\nPH,SP1QAA,5,LOW")
    entries = after_init(tmp_path / "one", project.folder / "cw.csv")
    assert [(entry["event"], entry["category"]) for entry in entries] == [("cw", "HIGH"), ("ssb", "LOW")]
    for name in ("2021 CW.csv", "2021 SSB.csv"):
        project.table(name, "call,class,score\nSP1QAA,A,9")
    assert [entry["event"] for entry in after_init(tmp_path / "two", *sorted(project.folder.glob("2021*")))] == [
        "cw",
        "ssb",
    ]


def test_init_takes_a_sheet_for_each_category_and_says_what_it_did(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name in ("A", "B", "A draft"):
        sheet = book.create_sheet(name)
        for row in [("Call", "Score"), *((call, score) for call, (of, score) in EXPECTED.items() if of == name[0])]:
            sheet.append(row)
    book.save(tmp_path / "scores.xlsx")
    assert read(after_init(tmp_path, tmp_path / "scores.xlsx")) == EXPECTED
    said = run("init", tmp_path / "again", "--results", tmp_path / "scores.xlsx").stderr
    for words in ('"A draft" is left out', 'fill.category = "B"', "SP1QAA            1,200  A"):
        assert words in said


def test_a_finding_names_the_line_that_an_editor_shows(project):
    for shape, line in (("html in a layout table", 5), ("html with pre", 6), ("markdown", 8)):
        text, settings = SHAPES[shape]
        project.contest(rules="open", results=source(settings)).results(text.replace("800", "lot"))
        assert project.error()["row"] == line


def test_a_web_page_says_its_encoding(project):
    page = '<meta charset="windows-1251"><table><tr><th>Call<th>Class<th>Score<th>Name<tr><td>UA3QAA<td>MM<td>5<td>Иван'
    assert project.results(page.encode("cp1251")).entries()["UA3QAA"]["name"] == "Иван"
    assert project.findings("warning") == []


def test_the_other_tables_take_the_same_shapes(project):
    project.table("clubs.txt", "Club        Country\nAlpha DX    Germany").table(
        "list.html",
        """
        <h2>Alpha DX</h2><table><tr><td>DL1QAA<td>Jo<tr><td>DL1QAB<td>Al</table>
    """,
    )
    project.contest(top='members = { file = "list.html", headings = "club", header = ["call", ""] }')
    project.results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha DX")
    assert project.entries()["DL1QAA"]["clubs"][0]["reason"] == "counted"


@pytest.mark.parametrize(
    ("results", "words"),
    [
        ("MODE,call,category,score\nCW,K1QAA,MM,1\nPH,K1QAA,MM,2", 'where = { "MODE" = "PH" }'),
        ("call,category,score,County\nK1QAA,MM,1,Erie\nK1QAA,MM,2,Van Wert", 'separate_entries_by = ["county"]'),
        ("call,category,score\nK1QAA,MM,1\nK1QAA,MM,2", "keep only the right row"),
        ("Results 2021\ncall;Grupa;Wynik\nK1QAA;A;1", "not recognised: Grupa, Wynik"),
        ("Results 2021\nZnak;Grupa;Wynik\nK1QAA;A;1", "not recognised: Znak, Grupa, Wynik"),
        ("1,K1QAA,500\n2,K1QAB,400", 'header = ["", "call", ""]'),
        ("call,score\nLow power\nK1QAA,5", 'headings = "category"'),
        ("call,score\nK1QAA,5", 'fill = {category = "All"}'),
        ("call,score,Power\nK1QAA,5,LOW", 'category = ["category_power"]'),
        ("<!DOCTYPE html><html><p>Soon</p>", "web page has no table"),
        ("%PDF-1.7", "This is a PDF"),
    ],
    ids=range(11),
)
def test_a_message_names_the_cause_and_the_setting(project, results, words):
    assert words in project.results(results).findings("error")[0]["message"]


def test_a_roster_row_without_a_call_is_not_said_to_stand_alone(project):
    project.table("clubs.csv", "name,country\nAlpha DX,DL").table("members.csv", "club,call,Who,Town\nAlpha DX,,Jo,Ulm")
    (warning,) = project.findings("warning")
    assert "in a row with no call" in warning["message"]


def test_rows_that_no_event_takes_are_a_warning(project):
    rows = [
        f"{mode},K1QA{letter},MM,{n}" for n, (mode, letter) in enumerate((m, x) for m in ("CW", "PH") for x in "ABCDEF")
    ]
    ssb = f'[events.ssb]\nstart = 2021-10-30\nresults = {source("""where = { MODE = ["PH"] }""")}'
    project.contest(results=source('where = { MODE = "cw" }'), bottom=ssb)
    project.results("\n".join(["MODE,call,category,score", *rows, "SSB,K1QAZ,MM,9"]))
    (warning,) = project.findings("warning")
    assert 'MODE = "SSB" fit no `where`' in warning["message"]
    assert 'It has MODE = "CW"' in project.contest(results=source('where = { MODE = "A1" }')).error()["message"]


def test_an_unread_heading_that_names_a_status_is_a_warning(project):
    project.results("call,category,score\nK1QAA,MM,5\nChecklogs\ncall,category,score\nK1QAB,MM,9")
    (warning,) = project.findings("warning")
    assert warning["row"] == 3


def test_rows_of_one_club_must_agree(project):
    assert "same club" in project.table("clubs.csv", "name,country\nAlpha,DL\nalpha,PA").error()["message"]
    project.table("clubs.csv", "name,country,Abbreviation\nAlpha,DL,ADX\nAnton,DL,ADX")
    assert [finding["level"] for finding in project.check()["findings"]] == ["warning"]


def xlsx_with(cell_xml):
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["call", "category", "score"])
    book.active.append(["DL1QAA", "MM", 5])
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", cell_xml + b"</sheetData>"))
    return changed.getvalue()


def xls_with_far_cells():
    book, saved = xlwt.Workbook(), io.BytesIO()
    for name in ("cw", "other", "third"):
        sheet = book.add_sheet(name)
        for y, row in enumerate([["call", "category", "score"], ["DL1QAA", "MM", 5]]):
            for x, value in enumerate(row):
                sheet.write(y, x, value)
        sheet.write(65535, 255, "x")
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (xlsx_with(b'<row r="1048576"><c t="n" r="XFD1048576"><v>1</v></c></row>'), "cells outside the table"),
        (xlsx_with(b"<row r='1048576'>" + b"<c/>" * 99 + b"<c><v>1</v></c></row>"), "cells outside the table"),
        (xlsx_with(b'<row r="1048576"><c r="I1048576"><v>1</v></c></row>'), "1 entry"),
        (xlsx_with(b'<row r="600"><c r="XFD600"><v>1</v></c></row>'), "1 entry"),
        (xls_with_far_cells(), "1 entry"),
    ],
    ids=range(5),
)
def test_a_stray_cell_is_read_or_refused_within_a_gigabyte(project, content, words):
    assert words in project.results(content).check_within_a_gigabyte()


@pytest.fixture
def open_database(project):
    with closing(sqlite3.connect(project.folder / "r.db")) as database:
        database.executescript("""
            PRAGMA journal_mode = WAL;
            CREATE TABLE results (call, category, score);
            INSERT INTO results VALUES ('SP1QAA', 'A', 1200);
            CREATE VIRTUAL TABLE soapbox USING fts5(text);
            CREATE VIEW endless AS WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT x FROM n;
        """)
        yield project.contest(rules="open", results='"r.db"')


def test_a_databases_other_tables_are_not_read(open_database):
    assert list(open_database.entries()) == ["SP1QAA"]


def test_init_copies_an_open_database_whole(open_database, tmp_path):
    assert read(after_init(tmp_path, open_database.folder / "r.db")) == {"SP1QAA": ("A", 1200)}


def test_reading_a_database_is_no_change_for_serve(project):
    with closing(sqlite3.connect(project.folder / "r.db")) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE results (call, category, score);")
    watcher = Watcher(project.contest(results='"r.db"').root)
    assert watcher.examined_if_changed()
    project.check()
    assert watcher.examined_if_changed() is None


def test_headings_remarks_and_statuses_in_a_mailing_list(project):
    project.contest(rules="open", results=source(HEADINGS)).results("""
        Single Operator Low Power
        Pl Call     QSOs   Score
        1. K1QAA      41  12,300
        Ops: K1QZZ K1QYY
        2. K1QAB      30   9,000
        Worked from the club shack
        3. K1QAC      20     100

        Single Operator High Power
        * = new record
        1. K1QAD      41  12,400

        Late logs
           K1QAE      99  99,000
        73, Bob K1QZZ
    """)
    assert [entry["category"][16:] for entry in project.entries().values()][:4] == ["LOW POWER"] * 3 + ["HIGH POWER"]
    assert project.entries()["K1QAE"]["status"] == "late"
    assert [warning["row"] for warning in project.findings("warning")] == [4, 6, 10]


def test_nested_headings_are_joined(project):
    tables = [f"## {mode}\n### Low\nCall|Score\n---|---\nK1QA{mode[0]}|5" for mode in ("CW", "SSB")]
    project.contest(rules="open", results=source(HEADINGS)).results("# Results\n" + "\n".join(tables))
    assert [entry["category"] for entry in project.entries().values()] == ["CW LOW", "SSB LOW"]


def test_two_numbers_in_a_cell_are_not_one(project):
    page = "<table><tr><th>Call<th>Class<th>Score<tr><td>K1QAA<td>MM<td>{}"
    assert project.results(page.format("<s>900</s> 200")).entries()["K1QAA"]["score"] == 200
    assert '"300 / 150"' in project.results(page.format("300<br>150")).error()["message"]


def test_init_reads_or_names_every_sheet_with_calls(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in {
        "A": [("Call", "Score"), ("SP1QAA", 1200)],
        "B": [(1, "SP3QCC", 500)],
        "Checklogs": [("SP4QDD",)],
        "Helpers": [("SP5QEE", "Jan")],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "scores.xlsx")
    assert read(after_init(tmp_path, path)) == {"SP1QAA": ("A", 1200), "SP3QCC": ("B", 500), "SP4QDD": (None, None)}
    assert '"Helpers" has calls' in run("init", tmp_path / "again", "--results", path).stderr


def test_init_starts_from_a_folder_of_logs(project, tmp_path):
    project.table("logs/a.log", "START-OF-LOG: 2.0\nCALLSIGN: K1QAA\nCATEGORY: SINGLE-OP ALL LOW\nCLAIMED-SCORE: 7")
    assert read(after_init(tmp_path, project.folder / "logs")) == {"K1QAA": ("SO-LP-ALL", 7)}
    assert 'logs = "logs"' in project.contest(results='"logs/a.log"').error()["message"]


def test_a_heading_with_a_note_beside_it_is_not_lost_in_silence(project):
    project.contest(rules="open", results='{ file = "cw.csv", headings = "category" }')
    project.results("A;;\nPlace;Call;Score\n1;SP1QAA;9\n;;\nB;;checked\nPlace;Call;Score\n1;SP3QCC;5")
    assert any(one["row"] == 5 and "not read as a heading" in one["message"] for one in project.check()["findings"])
