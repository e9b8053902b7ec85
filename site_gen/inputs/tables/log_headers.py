"""A log's headers, in whichever format, as a row like a results table's."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from site_gen.findings import Findings, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.grid.rows import Row, cell_value

_JOINED = ("club", "operators")
# Few contests use these, so their length, encoding or repetition is worth no finding.
_FREE_TEXT = ("soapbox", "home_postal_code", "home_country")
_EMAIL = re.compile(r"<?[^\s@<]+@[^\s@.]+\.[^\s@]+")


class LogHeader(NamedTuple):
    number: int  # The number of its line in the log.
    tag: str
    column: str
    text: str


def row_of(headers: Iterable[LogHeader], source: Source, findings: Findings) -> tuple[Row, set[int]]:
    """Returns the row, and the numbers of the lines whose encoding matters."""
    row = Row(source, {}, findings)
    lines = set()
    for number, tag, column, text in headers:
        earlier = row.text(column)
        if column in _FREE_TEXT:
            # E-mail addresses are taken out later, once all lines of the soapbox are joined.
            value = cell_value(column, text[: limits.SOAPBOX_LENGTH])
            if value and (column == "soapbox" or not earlier):
                row.borrowed.setdefault(column, source.at(number))
                row.values[column] = f"{earlier} {value}".strip()[: limits.SOAPBOX_LENGTH]
        elif len(earlier) + len(text) > limits.CELL_LENGTH:
            fault = f"{tag} is longer than {limits.CELL_LENGTH:,} characters."
            findings.error(source.at(number), "cell-length", fault, "Shorten it.")
        elif value := cell_value(column, _EMAIL.sub("", text)):
            lines.add(number)
            row.borrowed.setdefault(column, source.at(number))
            if earlier and column in _JOINED:
                row.values[column] = cell_value(column, f"{earlier}\n{value}")
            elif row.values.setdefault(column, value) != value:
                fault = f'{tag} is given again, as "{value}", but "{earlier}" counts.'
                findings.warn(source.at(number), "repeated-header", fault, "Keep the right one.")
    row.source = row.borrowed.pop("call", source)
    return row, lines
