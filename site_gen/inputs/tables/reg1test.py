"""The headers of REG1TEST logs (.edi), IARU Region 1's format above 30 MHz. Contacts and addresses are never kept."""

import re
from collections.abc import Iterator

from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.log_headers import LogHeader
from site_gen.inputs.values import bands, categories
from site_gen.names import has_words
from site_gen.radio import calls

CALL_TAG = "PCall="
_RESPONSIBLE = "responsible"  # No column of a table: `complete` adds it to the operators.
_COLUMNS = {
    "PCALL": "call",
    "PWWLO": "grid",
    "PSECT": "category",
    "PBAND": "category_band",
    "PCLUB": "club",
    "RNAME": "name",
    "RCALL": _RESPONSIBLE,
    "MOPE1": "operators",
    "MOPE2": "operators",
    "CQSOS": "qsos",
    "CTOSC": "score",
}
_HEADER = re.compile(r"\s*(\w+)\s*[=:](.*)")  # Some loggers write a colon.
_BAND_MULTIPLIER = re.compile(r";.*|, *[0-9]{1,2}$")  # It follows the number of contacts: 120;1 or 120,1.
_REMARKS = re.compile(r"\s*\[ *REMARKS *\]", re.IGNORECASE)
# A contact ends the headers too, so that none becomes a remark where the line above them is missing.
_CONTACTS = re.compile(r"\s*(\[ *(QSO ?RECORDS|END\b)|[0-9]{6,8} *; *[0-9]{3,4} *;)", re.IGNORECASE)
_SINGLE = r"single\w*|so|einmann"
_MULTI = r"multi(?! ?band)\w*|mo|mehrmann"


def headers_in(text: str) -> Iterator[LogHeader]:
    in_remarks = False
    for number, line in enumerate(text.split("\n"), 1):
        if _CONTACTS.match(line):
            return
        if _REMARKS.match(line):
            in_remarks = True
        elif in_remarks:
            yield LogHeader(number, "[Remarks]", "soapbox", line)
        elif (header := _HEADER.match(line)) and (column := _COLUMNS.get(header[1].upper())):
            value = header[2].strip()
            yield LogHeader(number, header[1], column, _BAND_MULTIPLIER.sub("", value) if column == "qsos" else value)


def complete(row: Row) -> None:
    """Gives the row a category such as 2M SINGLE, and the full list of its operators."""
    section = row.text("category")
    is_single, is_multi = has_words(section, _SINGLE), has_words(section, _MULTI)
    if is_single != is_multi:
        row.values["category_operator"] = "SINGLE-OP" if is_single else "MULTI-OP"
        row.borrowed["category_operator"] = row.borrowed["category"]
    _name_category(row, section)
    _add_responsible_operator(row, is_single, is_multi)


def _name_category(row: Row, section: str) -> None:
    band = bands.band_in(row.text("category_band")) or bands.band_in(section)
    if "category_band" in row.values and not band:
        row.warn("category_band", "is not a known band.", "Write PBand like 144 MHz or 1,3 GHz.")
    if band := band or row.text("category_band"):
        row.values["category_band"] = band
    if bands.band_in(section) == band:  # Such as "SO 145 MHz".
        section = bands.without_band(section)
    if categories.is_checklog(section):
        row.values["category"] = "CHECKLOG"
    elif band or section:
        row.values["category"] = f"{band} {section}".strip()


def _add_responsible_operator(row: Row, is_single: bool, is_multi: bool) -> None:
    """Adds RCall to the operators, since MOpe need not list it again.

    It is left out if it is the station's own call, or would make a team of one or a single operator of two.
    """
    responsible = calls.normalise(row.values.pop(_RESPONSIBLE, ""))
    line = row.borrowed.pop(_RESPONSIBLE, row.source)
    has_others = "operators" in row.values
    is_operator = not is_single if has_others else not is_multi
    if is_operator and calls.is_call(responsible) and responsible != calls.normalise(row.text("call")):
        row.values["operators"] = f"{responsible} {row.text('operators')}".strip()
        row.borrowed.setdefault("operators", line)
