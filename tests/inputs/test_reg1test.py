"""REG1TEST logs are used as Cabrillo's are."""

import pytest
from reading import read

from site_gen.findings import Findings
from site_gen.inputs.formats.files import Files
from site_gen.inputs.tables.logs import read_log

CONTACT = "250614;1414;PA1QZZ;1;59;001;59;001;;JO22AA;90;;N;N;"
PRIVATE = ("PAdr1", "PAdr2", "RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun", "RPhon", "RHBBS")


def log(ending=f"[Remarks]\nWindy.\nName=no tag\n[QSORecords;1]\n{CONTACT}", **tags):
    tags = {"PCall": "DL1QAA", "PSect": "Single", "PBand": "145 MHz", "CQSOs": "12;1", "CToSc": "420", **tags}
    return "\n".join(["[REG1TEST;1]", *(f"{tag}={text}" for tag, text in tags.items()), ending])


@pytest.fixture
def values(tmp_path):
    def of(text, encoding="utf-8"):
        (tmp_path / "a.edi").write_bytes(text.replace("\n", "\r\n").encode(encoding))
        return read_log(tmp_path / "a.edi", Files(tmp_path, Findings()), None).values

    return of


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_these_headers_are_kept(values, encoding):
    text = log(PWWLo="JO31AA", PClub="DL0QAC", RName="Jürgen", **dict.fromkeys(PRIVATE, "secret"))
    assert values(text, encoding) == {
        "call": "DL1QAA",
        "category": "2M Single",
        "category_band": "2M",
        "category_operator": "SINGLE-OP",
        "club": "DL0QAC",
        "grid": "JO31AA",
        "name": "Jürgen",
        "qsos": "12",
        "score": "420",
        "soapbox": "Windy. Name=no tag",
    }


def test_a_contact_is_never_a_remark(values):
    assert values(log(f"[Remarks]\nWindy.\n{CONTACT}"))["soapbox"] == "Windy."


@pytest.mark.parametrize(
    ("band", "section", "category"),
    [
        ("1,3 GHz", "MULTI", "23CM MULTI"),
        ("10 GHz", "", "3CM"),
        ("435 MHz", "SO 432 MHz", "70CM SO"),
        ("", "144 MHz - Single", "2M Single"),
        ("144 MHz", "6H", "2M 6H"),
        ("24 GHz", "Check log", "CHECKLOG"),
    ],
)
def test_the_category_is_the_band_and_the_section(values, band, section, category):
    assert values(log(PBand=band, PSect=section))["category"] == category


@pytest.mark.parametrize(
    ("tags", "operators"),
    [
        ({"RCall": "dl1qaa"}, None),
        ({"RCall": "DL1QAB"}, "DL1QAB"),
        ({"RCall": "DL1QAB", "MOpe1": "DL1QAC"}, "DL1QAC"),
        ({"PSect": "MO", "RCall": "DL1QAB"}, None),
        (
            {"PSect": "MO", "RCall": "DL1QAB", "MOpe1": "DL1QAC;DL1QAD", "MOpe2": "DL1QAE"},
            "DL1QAB DL1QAC;DL1QAD DL1QAE",
        ),
    ],
)
def test_who_operated(values, tags, operators):
    assert values(log(**tags)).get("operators") == operators


def test_logs_alone_give_an_entry_for_each_band(project):
    project.table("logs/a.edi", log()).table("logs/b.edi", log(PBand="432 MHz", PSect="MULTI", CToSc="9"))
    settings = 'rules = "open"\n[events.main]\nlogs = "logs"\nstart = 2025-06-14\n'
    assert 'separate_entries_by = ["category"]' in read(project.table("contest.toml", settings))[1][0]
    entries, messages = read(
        project.table("contest.toml", f'{settings}[overrides]\nseparate_entries_by = ["category"]')
    )
    found = [(entry.category.code, entry.score, entry.multi_op) for entry in entries]
    assert (found, messages) == ([("2M SINGLE", 420, False), ("70CM MULTI", 9, True)], [])


def test_a_log_fills_a_table_but_not_with_claimed_figures(project):
    project.contest(rules="open", bottom='logs = "logs"').results("call,score\nDL1QAA,400").table("logs/a.edi", log())
    ((entry,), messages) = read(project)
    assert (entry.category.code, entry.score, entry.figures, messages) == ("2M SINGLE", 400, {}, [])


@pytest.mark.parametrize(("tags", "words"), [({"PCall": ""}, "no PCall= line"), ({"PBand": "VHF"}, "not a known band")])
def test_a_slip_is_a_warning(project, tags, words):
    project.contest(rules="open", bottom='logs = "logs"').table("logs/a.edi", log(**tags))
    (message,) = read(project)[1]
    assert message.startswith("warning") and words in message


def test_a_log_is_no_table(project):
    assert "This is a REG1TEST log" in read(project.results(log()))[1][0]
