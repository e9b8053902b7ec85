"""Cabrillo 2 has one line for the category, and Cabrillo 3 a tag for each part of it. Both give one category."""

import re
from functools import lru_cache

from site_gen.inputs.values.category_words import read_words
from site_gen.model.contest import Category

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
    "category_band": re.compile(r"ALL|[0-9]{1,3}C?M|50|70|144|222|432|902|[0-9]{1,3}(\.[0-9])?G"),
    "category_power": re.compile("HIGH|LOW|QRP"),
    "category_mode": re.compile("CW|SSB|RTTY|DIGI|FM|MIXED"),
}
_KINDS = {
    ("SINGLE-OP", "ASSISTED"): "SA",
    ("MULTI-OP", "ONE"): "MS",
    ("MULTI-OP", "TWO"): "M2",
    ("MULTI-OP", "UNLIMITED"): "MM",
}
_POWERS = {"HIGH": "HP", "LOW": "LP", "QRP": "QRP"}
_UNSAID = ("ALL", "NON-ASSISTED", "ONE", "FIXED")  # What a category is where it does not say otherwise.
_DETAILS = re.compile("CW|SSB|RTTY|DIGI|FM|MIXED|ASSISTED|TWO|(UN)?LIMITED|SWL|MOBILE|PORTABLE|ROVER|EXPEDITION|SCHOOL")


@lru_cache(maxsize=4096)
def open_category(code: str) -> Category:
    """Makes a category of any text. It gets a kind, power and band only if all its words are Cabrillo's."""
    first, *rest = code.split() or [""]
    words = [*_OPERATORS.get(first, {"": first}).values(), *rest]
    kind = {"SINGLE-OP": "SO", "MULTI-OP": "MO"}.get(words[0], "")
    if kind:
        operator = words.pop(0)
        if word := next((word for word in words if (operator, word) in _KINDS), None):
            kind = _KINDS[operator, word]
            words.remove(word)
    power, band, details = "", "", []
    for word in words:
        if word in _POWERS and not power:
            power = _POWERS[word]
        elif kind and word in _UNSAID:
            continue
        elif kind and _OTHER_WORDS["category_band"].fullmatch(word) and not band:
            band = read_words(word).bands[0]
        elif _DETAILS.fullmatch(word):
            details.append(word)
        else:
            return Category(code)
    return Category(code, kind, power, band, details=tuple(details))


def cabrillo_3_tags(line: str) -> dict[str, str]:
    """Turns a Cabrillo 2 category into Cabrillo 3's columns.

    Returns none if the line has a word that is not Cabrillo's: it is then the contest's own name for a category.
    """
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
