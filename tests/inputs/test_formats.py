"""Web pages, Markdown, JSON and lined-up text, from bytes to cells."""

import io
import zipfile

import openpyxl
import pytest

from site_gen.changes import as_data
from site_gen.findings import Findings, Problem
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import HeaderMatcher, TableRequest
from site_gen.inputs.grid.reader import sheets_of


@pytest.fixture
def lines(tmp_path):
    def read(content, **settings):
        (path := tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        matcher = HeaderMatcher(TableRequest("results", ()), TableSettings(file="list", **settings))
        (sheet,) = sheets_of(path, matcher, Files(tmp_path, Findings()))
        return [(line.number, *line.cells) for line in sheet.lines]

    return read


@pytest.mark.parametrize(
    "cell",
    [
        "<span class=key>1000</span>1000",
        "<span class='key shown'>10</span>00",
        "<span style='VISIBILITY : hidden !important'>7</span>1000",
        "<span style='font-size:0px'>7</span>1000",
        "<span style='opacity: 0.5; font-size: 0.8em'>1000</span>",
        "<del><b>12</del>1000",
        "<!-- 7 --><ruby>1000<rp>(</rp><rt>sen</rt></ruby>",
        "<table><tr><td><img src=x><td>1000</table>",
        "<font>" * 3000 + "1000",
    ],
    ids=range(9),
)
def test_a_web_page_or_markdown_file_means_what_a_browser_shows(lines, cell):
    style = (
        "<style>td .key.shown { display: inline } .key, a:hover { display: none } @media print { td { display: none } }"
    )
    assert lines(f"{style}</style><table><tr><td>K1QAA<td>{cell}") == [(1, "K1QAA", "1000")]


@pytest.mark.parametrize(
    ("label", "codec", "name"),
    [
        ("Shift_JIS", "cp932", "髙橋①"),
        ("euc-kr", "cp949", "똠"),
        ("iso-8859-9", "cp1254", "Işık’s"),
        ("latin1", "utf-8", "Zoë"),
    ],
)
def test_a_code_page_has_the_name_that_browsers_give_it(lines, label, codec, name):
    page = f'<meta http-equiv="Content-Type" content="text/html; charset={label}"><table><tr><td>K1QAA<td>{name}'
    assert lines(page.encode(codec)) == [(1, "K1QAA", name)]
    assert lines(f"K1QAA,{name}".encode(codec), encoding=label) == [(1, "K1QAA", name)]


def test_a_configured_asian_code_page_holds_for_lines_that_look_like_utf_8(lines):
    assert lines("BA1QAA,肖伟\nBA1QAB,王喆".encode("gbk"), encoding="gb2312")[0] == (1, "BA1QAA", "肖伟")


def test_only_tables_and_logs_are_offered_the_encoding(project):
    project.contest(bottom='logs = "logs"').site('title = "Müller Cup"'.encode("cp1252"))
    project.results("call,category,score,name\nDL1QAA,SO-LP-ALL,100,Müller".encode("cp1252"))
    project.table("logs/a.log", "START-OF-LOG: 3.0\nCALLSIGN: DL1QAA\nNAME: Müller".encode("cp1252"))
    warnings = {one["file"].rpartition("/")[2]: one["message"] for one in project.findings("warning")}
    offered = {file: 'encoding = "cp1252"' in message for file, message in warnings.items() if "UTF-8" in message}
    assert offered == {"site.toml": False, "cw.csv": True, "a.log": True}


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("cw.csv", "call,category,score,name\nDL1QAA,SO-LP-ALL,100,Bär\nDL2QAA,SO-LP-ALL,9,Müller"),
        ("logs/a.log", "CALLSIGN: DL1QAA\nNAME: Bär\nADDRESS: Mühlweg"),
    ],
    ids=["table", "log"],
)
def test_a_code_page_that_has_failed_is_not_advised(project, file, text):
    logs = 'logs = "logs"' if file.startswith("logs") else ""
    project.contest(bottom=logs).table(file, text.encode("cp850"))
    (warning,) = (one for one in project.findings("warning") if "UTF-8" in one["message"])
    assert (warning["row"], "cp1252" in warning["message"], "cp850" in warning["message"]) == (3, False, True)
    project.contest(top='encoding = "cp850"', bottom=logs)
    assert (project.findings("warning"), project.entries()["DL1QAA"]["name"]) == ([], "Bär")


@pytest.mark.parametrize("key", ["sheet", "table"])
def test_a_missing_sheet_has_a_fix_for_each_sheet_with_the_nearest_first(lines, key):
    with pytest.raises(Problem) as raised:
        lines('{"clubs": [{"name": "A"}], "results": [{"call": "K1QAA"}]}', **{key: "result"})
    assert [as_data(fix.changes) for fix in raised.value.finding.fixes] == [{key: "results"}, {key: "clubs"}]


@pytest.mark.parametrize(
    ("attribute", "cells"),
    [
        ("style='text-decoration: line-through'", ("", "9")),
        ("style='visibility: hidden'", ("", "9")),
        ("style='display: none'", ("9",)),
        ("hidden", ("9",)),
    ],
)
def test_a_cell_that_a_browser_leaves_room_for_keeps_its_column(lines, attribute, cells):
    assert lines(f"<table><tr><td>K1QAA<td {attribute}>7<td>9") == [(1, "K1QAA", *cells)]


@pytest.mark.parametrize(
    ("rows", "last"),
    [
        ("<tr><td rowspan=0>LP<td>K1QAA<tr><td>K1QAB<tr><td>K1QAC", ("LP", "K1QAC")),
        ("<tbody><tr><td rowspan=0>LP<td>K1QAA<tbody><tr><td>HP<td>K1QAC", ("HP", "K1QAC")),
        ("<thead><tr><th rowspan=2>Class<th>Call</thead><tr><td>HP<td>K1QAC", ("HP", "K1QAC")),
        ("<tr><td rowspan=2>LP<td>K1QAA<tr style='opacity: 0'><td>K1QAB<tr><td>HP<td>K1QAC", ("HP", "K1QAC")),
        ("<tr><td rowspan=2>LP<td>K1QAA<tr hidden><td>K1QAB<tr><td>K1QAC", ("LP", "K1QAC")),
        ("<tr><td colspan=0>HP<td>K1QAC", ("HP", "K1QAC")),
    ],
    ids=["all rows", "all of its group", "past the head", "an invisible row", "a removed row", "no columns"],
)
def test_a_cell_spans_the_rows_that_it_does_in_a_browser(lines, rows, last):
    assert lines(f"<table>{rows}")[-1] == (1, *last)


def test_a_nested_list_is_named_by_its_path(lines):
    text = '{"data": {"cw": [{"call": "K1QAA"}], "ssb": [{"call": "K1QAB"}]}}'
    assert lines(text, table="data.ssb") == [(0, "call"), (1, "K1QAB")]


def test_a_nested_list_for_each_entry_is_not_read(lines):
    details = ", ".join(f'"{number}": [{{"band": 20}}]' for number in range(limits.JSON_LISTS))
    assert lines(f'{{"results": [{{"call": "K1QAA"}}], "bands": {{{details}}}}}') == [(0, "call"), (1, "K1QAA")]


@pytest.mark.parametrize("settings", [{}, {"header_starts_with": "category"}], ids=["unset", "set"])
@pytest.mark.parametrize("ruler", ["", "-" * 30 + "\n"], ids=["plain", "ruled"])
@pytest.mark.parametrize(
    ("heading", "entry"),
    [("NORTH VALE", "K1QAA"), ("LOW POWER", "K1QAA"), ("CLASS A", "K1QAA"), ("NORTH VALE", "1     K1QAA")],
)
def test_a_heading_at_the_start_of_a_header_is_not_cut(lines, heading, entry, ruler, settings):
    text = f"{heading:18}QSOs   Score\n{ruler}{entry:18}  30    9000"
    assert lines(text, **settings)[0] == (1, heading, "QSOs", "Score")


def blocks_under(*headings):
    return "".join(f"{heading:18}QSOs   Score\n1     K1QAA         30    9000\n\n" for heading in headings)


@pytest.mark.parametrize(
    "headings",
    [
        ("LOW POWER", "HIGH POWER"),
        ("CLASS A", "CLASS B"),
        ("LOW POWER", "LOW BAND", "QRP"),
        ("NORTH VALE", "SOUTH END"),
    ],
)
def test_a_heading_over_the_places_and_the_calls_is_not_cut(lines, headings):
    found = [line[1:] for line in lines(blocks_under(*headings))]
    assert found[::2] == [(heading, "", "QSOs", "Score") for heading in headings]
    assert set(found[1::2]) == {("1", "K1QAA", "30", "9000")}


def test_words_stay_headers_if_they_never_change_or_a_setting_names_one(lines):
    assert lines(blocks_under("Class Station", "Class Station"))[0] == (1, "Class", "Station", "QSOs", "Score")
    named = lines(blocks_under("LOW POWER", "HIGH POWER"), columns={"call": "POWER"})
    assert named[0] == (1, "LOW", "POWER", "QSOs", "Score")


@pytest.mark.parametrize(
    ("header", "entry"), [("Pl Call", " 1 K1QAA"), ("Pl Call", "   K1QAA"), ("Callsign Name", "K1QAA")]
)
def test_two_headers_with_one_space_between_them_are_no_heading(lines, header, entry):
    assert lines(f"{header:18}Score\n{entry:18} 9000")[0] == (1, *header.split(), "Score")


@pytest.mark.parametrize("content", ["%PDF-1.7", "<html><p>K1QAA won"])
def test_a_file_without_a_table_is_sent_to_a_spreadsheet_program(lines, content):
    with pytest.raises(Problem, match="spreadsheet that the list was made from") as raised:
        lines(content)
    assert "pdftotext" not in raised.value.message


def zipped(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped(**{"[Content_Types].xml": "", "word/document.xml": ""}), "copy its table"),
        (zipped(mimetype="application/vnd.oasis.opendocument.text", **{"content.xml": ""}), "copy its table"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "copy its table"),
        (rb"{\rtf1 K1QAA 500}", "copy its table"),
        (zipped(results="call,score"), "Unpack it"),
    ],
    ids=["docx", "odt", "doc", "rtf", "zip"],
)
def test_a_document_or_an_archive_is_called_what_it_is(lines, content, words):
    with pytest.raises(Problem, match=words):
        lines(content)


def test_markdown_keeps_its_line_numbers(lines):
    text = (
        "Low\n===\n\n<!--\nx\n-->\n\n| Call | Score |\n|-|-|\n| `K1QAA` | ~~7~~ 9[^a] |\n| a\\|b | 8 |\n\n| K1QAB | 7 |"
    )
    assert lines(text) == [(1, "Low"), (8, "Call", "Score"), (10, "K1QAA", "9"), (11, "a|b", "8"), (13, "K1QAB", "7")]


ROWS = ['{"call": "K1QAA", "score": 9.0, "ops": ["K1QAB", "K1QAC"]}', '{"call": "K1QAD", "log": {"late": true}}']


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("[\n\n" + ",\n".join(ROWS) + "]", [3, 4]),
        ("\n".join(ROWS) + "\n", [1, 2]),
        ('{"year": 2021, "tags": ["a"], "results": [' + ", ".join(ROWS) + "]}", [1, 2]),
        ('{"meta": {"year": 2021}, "data": {"cw": {"results": [\n' + ",\n".join(ROWS) + "]}}}", [2, 3]),
    ],
    ids=["a list", "lines", "in an object", "nested"],
)
def test_json_is_a_table(lines, text, numbers):
    assert lines(text) == [
        (0, "call", "score", "ops", "log.late"),
        (numbers[0], "K1QAA", "9", "K1QAB\nK1QAC"),
        (numbers[1], "K1QAD", "", "", "True"),
    ]


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ('[{"call": "K1QAA"},\n{"call": }]', 2, "not valid JSON"),
        ('[{"call": "K1QAA"},\n', 2, "not valid JSON"),
        ('[{"call": "K1QAA"}]\n[{"call": "K1QAB"}]', 2, "not valid JSON"),
        ('[{"call": "K1QAA"},\n7]', 2, "must be an object"),
        ('{"a":' * 100_000, None, "too deeply nested"),
        ("<table><td>" * 2000, None, "too deeply nested"),
    ],
    ids=range(6),
)
def test_what_cannot_be_parsed_is_named(lines, text, row, words):
    with pytest.raises(Problem) as raised:
        lines(text)
    assert (raised.value.source.row, words in raised.value.message) == (row, True)


@pytest.mark.parametrize(
    "text",
    [
        "Call      QSOs     Score\nK1QAA         30        9000   L\nK1QAB          2           8",
        "Call        QSOs          Score\nK1QAA    30          9000           L\nK1QAB    2           8",
        "Call     QSOs   Score\nK1QAA      30    9000  L\n\f         K1QAB        2          8   H",
        "Call     QSOs   Score\nK1QAA      30   9000 L\nK1QAB       2        8",
    ],
    ids=["right of their headers", "left of their headers", "on a second page", "close to a flag"],
)
def test_lined_up_numbers_need_not_be_flush(lines, text):
    assert [line[1:4] for line in lines(text)] == [
        ("Call", "QSOs", "Score"),
        ("K1QAA", "30", "9000"),
        ("K1QAB", "2", "8"),
    ]


@pytest.mark.parametrize(
    "content",
    ["<table>" + "<tr><td>a" * limits.ELEMENTS, "a|b\n-|-\n" + "a|b\n" * limits.MARKDOWN_CELLS],
    ids=["html", "markdown"],
)
def test_a_page_past_the_limit_is_refused_within_a_gigabyte(project, content):
    assert "too large" in project.results(content).check_within_a_gigabyte()


def test_a_workbook_whose_parts_cannot_be_unpacked_is_refused(lines):
    openpyxl.Workbook().save(saved := io.BytesIO())
    with zipfile.ZipFile(saved, "a") as archive:
        archive.getinfo("xl/workbook.xml").compress_type = zipfile.ZIP_BZIP2
        archive.comment = b"A new comment makes it write its directory again."
    with pytest.raises(Problem, match="cannot be read as a workbook"):
        lines(saved.getvalue())
