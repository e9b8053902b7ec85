"""The headers of Cabrillo 2 and 3 logs, as rows like a results table's. Contacts and streets are never kept."""

import re
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.encodings import decode
from site_gen.inputs.formats.files import Files
from site_gen.inputs.grid.rows import Row, cell_value
from site_gen.inputs.values.cabrillo_words import cabrillo_3_tags

_COLUMNS = {
    "CALLSIGN": "call",
    "CLAIMED-SCORE": "score",
    "CATEGORY": "category",
    "CATEGORY-OPERATOR": "category_operator",
    "CATEGORY-ASSISTED": "category_assisted",
    "CATEGORY-POWER": "category_power",
    "CATEGORY-BAND": "category_band",
    "CATEGORY-TRANSMITTER": "category_transmitter",
    "CATEGORY-STATION": "category_station",
    "CATEGORY-MODE": "category_mode",
    "CATEGORY-OVERLAY": "overlay",
    "NAME": "name",
    "OPERATORS": "operators",
    "CLUB": "club",
    "CLUB-NAME": "club",
    "LOCATION": "location",
    "ARRL-SECTION": "location",
    "GRID-LOCATOR": "grid",
    "SOAPBOX": "soapbox",
    "ADDRESS-POSTALCODE": "home_postal_code",
    "ADDRESS-COUNTRY": "home_country",
}
_JOINED = ("club", "operators")
# Few contests use these, so their length, encoding or repetition is worth no finding.
_FREE_TEXT = ("soapbox", "home_postal_code", "home_country")
_HEADER = re.compile(rf"^[ \t]*({'|'.join(_COLUMNS)})[ \t]*:(.*)", re.IGNORECASE | re.MULTILINE | re.ASCII)
_EMAIL = re.compile(r"<?[^\s@<]+@[^\s@.]+\.[^\s@]+")


def read_logs(folder: Path, files: Files, encoding: str | None, publish_soapbox: bool) -> list[Row]:
    if not folder.is_dir():
        files.findings.report(Problem(files.source(folder), "There is no such folder. Correct `logs` in contest.toml."))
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
        text, guessed = decode(files.read_bytes(path), source, encoding)
    except Problem as problem:
        files.findings.warn(problem.source, "not-a-log", f"{problem.message} It was skipped.")
        return None
    row, lines = parse_headers(text, source, files)
    if "call" not in row.values:
        message = "The file has no CALLSIGN: line, so it was skipped. Add one, or move the file out of the folder."
        files.findings.warn(source, "not-a-log", message)
        return None
    if publish_soapbox:
        lines.update(number for number, line in guessed.items() if line.lstrip().upper().startswith("SOAPBOX"))
    files.warn_of_guess(source, {number: line for number, line in guessed.items() if number in lines})
    return row


def parse_headers(text: str, source: Source, files: Files) -> tuple[Row, set[int]]:
    """The row, and the numbers of the lines that it was made of."""
    row = Row(source, {}, files.findings)
    lines = set()
    number, counted_to = 1, 0
    for header in _HEADER.finditer(text):
        number += text.count("\n", counted_to, header.start())
        counted_to = header.start()
        column = _COLUMNS[header[1].upper()]
        earlier = row.text(column)
        if column in _FREE_TEXT:
            value = cell_value(
                column, header[2][: limits.SOAPBOX_LENGTH]
            )  # A comment loses its addresses once it is whole.
            if value and (column == "soapbox" or not earlier):
                row.borrowed.setdefault(column, source.at(number))
                row.values[column] = f"{earlier} {value}".strip()[: limits.SOAPBOX_LENGTH]
        elif len(earlier) + len(header[2]) > limits.CELL_LENGTH:
            message = f"{header[1]} is longer than {limits.CELL_LENGTH:,} characters. Shorten it."
            files.findings.error(source.at(number), "cell-length", message)
        elif value := cell_value(column, _EMAIL.sub("", header[2])):
            lines.add(number)
            row.borrowed.setdefault(column, source.at(number))
            if earlier and column in _JOINED:
                row.values[column] = cell_value(column, f"{earlier}\n{value}")
            elif row.values.setdefault(column, value) != value:
                message = f'{header[1]} is given again, as "{value}", but "{earlier}" counts. Keep the right one.'
                files.findings.warn(source.at(number), "repeated-header", message)
    row.source = row.borrowed.pop("call", source)
    if "category_operator" in row.values:
        row.values.pop("category", None)  # Some programs add Cabrillo 2's line to a Cabrillo 3 log.
    elif tags := cabrillo_3_tags(row.text("category")):
        del row.values["category"]
        row.fill_from(Row(row.borrowed.pop("category"), tags, files.findings))
    return row, lines
