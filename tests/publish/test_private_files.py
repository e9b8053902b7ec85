"""What `deploy` takes for private, by content."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import openpyxl
import pytest
from projects import run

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


PRIVATE = {
    "a roster": ROSTER,
    "one club's calls": "Rufzeichen;Name\nDL1QAA;Jo\n",
    "in UTF-16": ROSTER.encode("utf-16"),
    "a hidden sheet": workbook(),
    "no header": "DL1QAA,Jo,JO31ab\nDL1QAB,Al,JO31cd\n",
    "unknown headers": "Znak,Nr,Szer,Dl\nSP1QAA,7,52.12345,21.12345\nSP1QAB,8,51.12345,20.12345\n",
    "e-mail addresses": "1,K1QAA,a@example.org\n2,K1QAB,b@example.org\n",
    "results with ages": "call,score,age\nK1QAA,5,12\n",
    "as a web page": "<table><tr><th>Call<th>ZIP<tr><td>K1QAA<td>01373</table>",
    "as JSON": json.dumps([{"call": "K1QAA", "lat": 42, "lon": -72}]),
    "Cabrillo": LOG,
    "REG1TEST": "[REG1TEST;1]\nPCall=OK1QAA\n",
    "ADIF": "<EOH>\n<CALL:5>K1QAA<EOR>\n",
    "in an archive": archive(LOG),
}
HARMLESS = {
    "a domain": "results.example.org\n",
    "results with locators": "Place,Call,Locator,Score\n1,DL1QAA,JO31ab,900\n2,DL1QAB,JO31cd,500\n",
    "results under unknown headers": "Znak,Lok,Wynik\nSP1QAA,JO91ab,900\nSP1QAB,JO91cd,500\n",
    "prose": "Send your log to DL1QAA at logs@example.org.\nThe call sign must be in the subject.\n",
    "a picture": b"\x89PNG\0\1\2",
    "an archive of prose": archive("Rules"),
    "empty": "",
}


@pytest.mark.parametrize("name", [*PRIVATE, *HARMLESS])
def test_the_content_decides(tmp_path, name):
    content = (PRIVATE | HARMLESS)[name]
    (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert bool(private_kind(tmp_path / "file")) == (name in PRIVATE)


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
