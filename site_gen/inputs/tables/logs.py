"""A folder of Cabrillo or REG1TEST logs, as rows like a results table's."""

from pathlib import Path

from site_gen.findings import Problem
from site_gen.inputs.formats.detect import log_kind
from site_gen.inputs.formats.encodings import decode
from site_gen.inputs.formats.files import Files
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables import cabrillo, reg1test
from site_gen.inputs.tables.log_headers import row_of


def read_logs(folder: Path, files: Files, encoding: str | None, publish_soapbox: bool) -> list[Row]:
    if not folder.is_dir():
        remedy = "Add the logs, or correct `logs` in contest.toml."
        files.findings.report(Problem(files.source(folder), "There is no such folder.", remedy))
    rows = []
    for path in files.listing(folder):
        if path.is_dir():
            rows += read_logs(path, files, encoding, publish_soapbox)
        elif row := read_log(path, files, encoding, publish_soapbox):
            rows.append(row)
    return rows


def read_log(path: Path, files: Files, encoding: str | None, publish_soapbox: bool = False) -> Row | None:
    source = files.source(path)
    try:
        data = files.read_bytes(path)
        text, guessed = decode(data, source, encoding)
        if not (kind := log_kind(data)):
            remedy = "If it is one, add its first line (START-OF-LOG: or [REG1TEST;1]). If not, remove it."
            raise Problem(source, "This is no Cabrillo or REG1TEST log.", remedy)
    except Problem as problem:
        found = problem.finding
        files.findings.warn(found.source, "not-a-log", f"{found.fault} It was skipped.", found.remedy, *found.fixes)
        return None
    log_format = reg1test if kind == "REG1TEST" else cabrillo
    headers = list(log_format.headers_in(text))
    row, lines = row_of(headers, source, files.findings)
    if "call" not in row.values:
        fault = f"The file has no {log_format.CALL_TAG} line, so it was skipped."
        files.findings.warn(source, "not-a-log", fault, "Add one, or move the file out of the folder.")
        return None
    log_format.complete(row)
    if publish_soapbox:
        lines.update(header.number for header in headers if header.column == "soapbox")
    files.warn_of_guess(source, guessed, takes_encoding=True, only=lines)
    return row
