"""The headers of Cabrillo 2 and 3 logs. Contacts and streets are never kept."""

import re
from collections.abc import Iterator

from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.log_headers import LogHeader
from site_gen.inputs.values.cabrillo_words import cabrillo_3_tags

CALL_TAG = "CALLSIGN:"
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
_HEADER = re.compile(rf"^[ \t]*({'|'.join(_COLUMNS)})[ \t]*:(.*)", re.IGNORECASE | re.MULTILINE | re.ASCII)


def headers_in(text: str) -> Iterator[LogHeader]:
    number, counted_to = 1, 0
    for header in _HEADER.finditer(text):
        number += text.count("\n", counted_to, header.start())
        counted_to = header.start()
        yield LogHeader(number, header[1], _COLUMNS[header[1].upper()], header[2])


def complete(row: Row) -> None:
    """Leaves the row with one category, in Cabrillo 3's columns if a Cabrillo 2 line can be put into them."""
    if "category_operator" in row.values:
        row.values.pop("category", None)  # Some programs add Cabrillo 2's line to a Cabrillo 3 log.
    elif tags := cabrillo_3_tags(row.text("category")):
        del row.values["category"]
        row.fill_from(Row(row.borrowed.pop("category"), tags, row.findings))
