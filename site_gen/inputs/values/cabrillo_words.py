"""Cabrillo 2 has one line for the category, and Cabrillo 3 a tag for each part of it."""

import re

_SINGLE, _MULTI = {"category_operator": "SINGLE-OP"}, {"category_operator": "MULTI-OP"}
_OPERATORS = {
    "SINGLE-OP": _SINGLE,
    "SINGLE-OP-ASSISTED": {**_SINGLE, "category_assisted": "ASSISTED"},
    "SINGLE-OP-PORTABLE": {**_SINGLE, "category_station": "PORTABLE"},
    "MULTI-OP": _MULTI,
    "MULTI-ONE": {**_MULTI, "category_transmitter": "ONE"},
    "MULTI-TWO": {**_MULTI, "category_transmitter": "TWO"},
    "MULTI-LIMITED": {**_MULTI, "category_transmitter": "LIMITED"},
    "MULTI-MULTI": {**_MULTI, "category_transmitter": "UNLIMITED"},
    "MULTI-UNLIMITED": {**_MULTI, "category_transmitter": "UNLIMITED"},
}
_OTHER_WORDS = {
    "category_band": re.compile(r"ALL|[0-9]+C?M|50|70|144|222|432|902|[0-9.]+G"),
    "category_power": re.compile("HIGH|LOW|QRP"),
    "category_mode": re.compile("CW|SSB|RTTY|DIGI|FM|MIXED"),
}


def cabrillo_3_tags(line: str) -> dict[str, str]:
    """Nothing if the line has any word but Cabrillo's: it is then the contest's own name for a category."""
    operator, *others = line.upper().split() or [""]
    if operator not in _OPERATORS:
        return {}
    tags = dict(_OPERATORS[operator])
    for word in others:
        column = next((column for column, pattern in _OTHER_WORDS.items() if pattern.fullmatch(word)), None)
        if column is None or column in tags:
            return {}
        tags[column] = word
    return tags
