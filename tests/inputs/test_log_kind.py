"""`init`, the desk and the reader take the same files for logs."""

import pytest

from site_gen.findings import Findings
from site_gen.inputs.formats.detect import log_kind
from site_gen.inputs.formats.files import Files
from site_gen.inputs.tables.logs import read_log

CONTACTS = "QSO: 14000 CW 2021-11-27 0000 DL1QAA 599 14 K1QAA 599 5\n" * 9


def read(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    files = Files(tmp_path, Findings())
    return read_log(tmp_path / "a", files, None), [finding.kind for finding in files.findings]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("START-OF-LOG: 3.0\nCALLSIGN: DL1QAA", "Cabrillo"),
        ("CONTEST: CUP\rcallsign: DL1QAA\rCLUB: Alpha", "Cabrillo"),
        (f"Here is my log, 73\n\nCONTEST: CUP\nCALLSIGN: DL1QAA\n{CONTACTS}", "Cabrillo"),
        ("[REGITEST;1]\nPCall=DL1QAA", "REG1TEST"),
        ("TName=Cup\nPCall=DL1QAA", "REG1TEST"),
        ("TName: Cup\nPCall: DL1QAA", "REG1TEST"),
    ],
    ids=range(6),
)
def test_a_log_is_known_without_its_first_line(tmp_path, text, kind, encoding):
    row, findings = read(tmp_path, text.encode(encoding))
    assert (log_kind(text.encode(encoding)), row.text("call"), findings) == (kind, "DL1QAA", [])


@pytest.mark.parametrize(
    "data",
    [
        b"Callsign:,Score:\nDL1QAA,5",
        b"Callsign:   Score:\nDL1QAA      5",
        b"PCall:\tScore:\nDL1QAA\t5",
        b"Contest: Cup\nManager: Ann\nCallsign: DL0QAA\n\nCall,Score\nDL1QAA,5",
        b"Call,Score\nDL1QAA,5\n\nName: Ann\nCallsign: DL0QAA",
        b"SQLite format 3\0\nSTART-OF-LOG: 3.0\nCALLSIGN: DL1QAA",
    ],
    ids=range(6),
)
def test_a_table_is_no_log(tmp_path, data):
    assert (log_kind(data), *read(tmp_path, data)) == (None, None, ["not-a-log"])


@pytest.mark.parametrize(("written", "qsos"), [("7;1", "7"), ("7,1", "7"), ("1,234;1", "1,234"), ("1,234", "1,234")])
def test_the_multiplier_is_no_part_of_the_number_of_contacts(tmp_path, written, qsos):
    row, _ = read(tmp_path, f"PCall=DL1QAA\nCQSOs={written}".encode())
    assert row.text("qsos") == qsos
