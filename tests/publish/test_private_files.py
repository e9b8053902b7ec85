"""What `deploy` takes for private, by content."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import openpyxl
import pytest
from projects import ROOT, run

from site_gen.publish.private_files import private_kind

ROSTER = "club,call,grid\nAlpha,DL1QAA,JO31ab\nAlpha,DL1QAB,JO31cd\n"
LOG = "START-OF-LOG: 3.0\nCALLSIGN: DL1QAA\nADDRESS: A street\n"


def workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Nothing here"])
    sheet = book.create_sheet()
    sheet.sheet_state = "hidden"
    for line in ROSTER.split():
        sheet.append(line.split(","))
    book.save(saved)
    return saved.getvalue()


def archive(text):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("backup/a", text)
    return saved.getvalue()


MEMBERS = {
    "a roster": ROSTER,
    "one club's calls": "Rufzeichen;Name\nDL1QAA;Jo\n",
    "in UTF-16": ROSTER.encode("utf-16"),
    "in Windows-1252": "Rufzeichen;Name\nDL1QAA;Jörg\n".encode("cp1252"),
    "a hidden sheet": workbook(),
    "no header": "DL1QAA,Jo,JO31ab\nDL1QAB,Al,JO31cd\n",
    "no header, and a number in half of the rows": "DL1QAA,7,JO31ab\nDL1QAB,,JO31cd\n",
    "unknown headers": "Znak,Nr,Szer,Dl\nSP1QAA,7,52.12345,21.12345\nSP1QAB,8,51.12345,20.12345\n",
    "numbered, with locators": "Call,Nr,Locator\nDL1QAA,7,JO31ab\nDL1QAB,8,JO31cd\n",
    "e-mail addresses": "1,K1QAA,a@example.org\n2,K1QAB,b@example.org\n",
    "as a web page": "<table><tr><th>Call<th>ZIP<tr><td>K1QAA<td>01373</table>",
    "as JSON": json.dumps([{"call": "K1QAA", "lat": 42, "lon": -72}]),
}
LOGS = {
    "Cabrillo": LOG,
    "Cabrillo in UTF-16": LOG.encode("utf-16"),
    "REG1TEST": "[REG1TEST;1]\nPCall=OK1QAA\n",
    "ADIF": "<EOH>\n<CALL:5>K1QAA<EOR>\n",
}
HARMLESS = {
    "a domain": "results.example.org\n",
    "results with locators": "Place,Call,Locator,Score\n1,DL1QAA,JO31ab,900\n2,DL1QAB,JO31cd,500\n",
    "results under unknown headers": "Znak,Lok,Wynik\nSP1QAA,JO91ab,900\nSP1QAB,JO91cd,500\n",
    "calls with a figure of their own": "Call,Sprint\nDL1QAA,900\nDL1QAB,500\n",
    "results with a locator and one exact figure": "SP1QAA,JO91ab,9,12.3456\nSP1QAB,JO91cd,5,11.3456\n",
    "one address to write to": "DL1QAA,logs@example.org\n",
    "an address beside half of the calls": "DL1QAA,900,logs@example.org\nDL1QAB,500,\n",
    "prose": "Send your log to DL1QAA at logs@example.org.\nThe call sign must be in the subject.\n",
    "a picture": b"\x89PNG\0\1\2",
    "an archive of prose": archive("Rules"),
    "empty": "",
}


@pytest.fixture
def kind_of(tmp_path):
    def judged(content):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return private_kind(tmp_path / "file")

    return judged


@pytest.mark.parametrize("name", MEMBERS)
def test_a_list_of_members(kind_of, name):
    assert kind_of(MEMBERS[name]) == "a list of members"


@pytest.mark.parametrize("name", LOGS)
def test_a_log(kind_of, name):
    assert kind_of(LOGS[name]) == "a log"


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_file(kind_of, name):
    assert kind_of(HARMLESS[name]) is None


@pytest.mark.parametrize("header", ["Score", "Points", "Place"])
def test_results_may_have_locators_but_no_ages(kind_of, header):
    assert kind_of(f"Call,{header},Locator\nK1QAA,5,FN42ab\n") is None
    assert kind_of(f"Call,{header},Age\nK1QAA,5,12\n") == "results with private columns"


def test_an_archive_is_opened_and_no_copy_is_left(kind_of, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert kind_of(archive(LOG)) == "an archive with a log"
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_damaged_file_in_an_archive_does_not_hide_the_next(kind_of, method):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", method) as zipped:
        zipped.writestr("a", "The rules of the contest")
        zipped.writestr("b", ROSTER)
    damaged = bytearray(saved.getvalue())
    damaged[40:48] = b"\xff" * 8  # The first file's data starts at byte 31.
    assert kind_of(bytes(damaged)) == "an archive with a list of members"


def test_a_committees_copy_of_one_of_our_own_assets_is_harmless():
    assert [path.name for path in ROOT.glob("templates/assets/*.*") if private_kind(path)] == []


def test_an_archive_inside_an_archive_is_opened_too(kind_of):
    assert kind_of(archive(archive(ROSTER))) == "an archive with an archive with a list of members"
    assert kind_of(archive(archive("Nothing private"))) is None
    assert "too deep" in kind_of(archive(archive(archive(archive(archive("Who knows?"))))))


@pytest.mark.parametrize(
    ("file", "path"), [("templates/assets/a.csv", "assets/a.csv"), ("content/pages/a.csv", "files/a.csv")]
)
def test_what_a_build_copies_into_the_site_is_looked_into(project, tmp_path, file, path):
    project.site('languages = ["en"]').write(file, ROSTER).write("templates/assets/ours.css", "a { color: teal }")
    project.write("content/pages/about.md", "[Members](a.csv)" if path.startswith("files") else "Hello")
    (warning,) = project.findings("warning")
    assert (warning["file"], "a list of members" in warning["message"]) == (file, True)
    project.build()
    refused = run("deploy", project.root, "--remote", tmp_path / "nowhere")
    assert refused.exit_code == 1 and f"{file}: This file looks private" in refused.stderr
    project.site(f'languages = ["en"]\npublish_anyway = ["{path}"]').build("--strict")
    assert "looks private" not in run("deploy", project.root, "--remote", tmp_path / "nowhere").stderr


def test_a_database_with_a_roster(tmp_path):
    with closing(sqlite3.connect(tmp_path / "file")) as database:
        database.execute("CREATE TABLE people (call, lat, lon)")
    assert private_kind(tmp_path / "file") == "a list of members"


def test_our_own_private_reports_and_sheets(project, tmp_path):
    project.table("clubs.csv", "name,country\nAlpha,DL").results("call,category,score,club\nDL1QAA,SO-LP-ALL,5,Alpha")
    run("check", project.root, "--report", tmp_path / "made/report")
    run("clubs", project.root, "--draft", tmp_path / "made/draft")
    run("rosters", project.root, "--to", tmp_path / "made")
    assert sorted(map(private_kind, (tmp_path / "made").iterdir())) == [
        "a draft of the club register",
        "a list of members",
        "the committee's private report",
    ]
