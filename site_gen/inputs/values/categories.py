"""An entry's category, from its own cell or Cabrillo's columns."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs.values import cells
from site_gen.inputs.values.cabrillo_words import open_category
from site_gen.inputs.values.category_words import (
    HOW,
    MULTI_OP,
    SPLIT_BY_POWER,
    Words,
    offered_kind,
    read_words,
    require_band,
)
from site_gen.model.contest import Category
from site_gen.model.rules import Rules
from site_gen.names import name_key

CABRILLO_COLUMNS = tuple(
    f"category_{part}" for part in ("operator", "assisted", "power", "band", "transmitter", "station", "mode")
)
_COLUMNS = ("category", *CABRILLO_COLUMNS)
OPEN_PARTS = ("category_operator", "category_power", "category_band", "category_mode")
_MAY_NAME_LISTENER = ("category", "category_operator", "category_transmitter", "category_station")
_LISTENER = re.compile(r"\b(SWL|LISTENERS?)\b", re.IGNORECASE)
_TRANSMITTERS = {"one": "MS", "1": "MS", "single": "MS", "two": "M2", "2": "M2", "unlimited": "MM", "multi": "MM"}
_OPEN_MULTI_OP = re.compile("multi($|op|one|two|single|multi|limited|unlimited|distributed)")
_ASSISTED = {"assisted", "a", *cells.YES}
_UNASSISTED = {"", "nonassisted", "unassisted", "notassisted", *cells.NO}


class EntryCategory(NamedTuple):
    category: Category
    multi_op: bool
    assisted: bool
    band_assumed: bool = False


class CategoryCells(NamedTuple):
    """What a row's `category` and its Cabrillo columns say, under any rules."""

    filled: tuple[str, ...]  # The columns that have a text.
    open_code: str
    names_listener: bool
    names_checklog: bool


def category_cells(values: Mapping[str, str]) -> CategoryCells:
    return _category_cells(tuple(map(values.get, _COLUMNS)))


@lru_cache(maxsize=4096)  # Many rows have the same category. This saves a twentieth of a step in the desk.
def _category_cells(texts: tuple[str | None, ...]) -> CategoryCells:
    values = {column: text for column, text in zip(_COLUMNS, texts, strict=True) if text is not None}
    return CategoryCells(tuple(values), open_code(values), names_listener(values), names_checklog(values))


def is_checklog(text: str) -> bool:
    return name_key(text).startswith(("checklog", "kontrolllog", "controlelog")) or name_key(text) == "check"


def names_checklog(values: Mapping[str, str]) -> bool:
    return is_checklog(values.get("category", "")) or is_checklog(values.get("category_operator", ""))


def names_listener(values: Mapping[str, str]) -> bool:
    return bool(_LISTENER.search(" ".join(filter(None, map(values.get, _MAY_NAME_LISTENER)))))


def without_listener_tags(values: Mapping[str, str]) -> dict[str, str]:
    return {column: text for column, text in values.items() if not names_listener({column: text})}


def open_code(values: Mapping[str, str]) -> str:
    code = (values.get("category") or " ".join(values[column] for column in OPEN_PARTS if column in values)).upper()
    return f"{code} SWL".strip() if names_listener(values) and not _LISTENER.search(code) else code


def overlay_name(text: str, rules: Rules) -> str:
    if not text or name_key(text) in ("none", "no"):
        return ""
    if rules.open_categories:
        return text.upper()
    name = re.sub(r"(\W+(OVERLAY|HP|LP|QRP|HIGH|LOW|POWER))+\W*$", "", text.upper())
    return next((known for known in rules.overlays if name_key(known) == name_key(name)), name)


def entry_category(values: Mapping[str, str], listed_operators: int, rules: Rules) -> EntryCategory:
    """Reads a row's `category` and its Cabrillo columns. Raises BadValue if they fit no category of the rules."""
    text = values.get("category", "")
    operator, assisted, power, band, transmitter, station, _ = (values.get(c, "") for c in CABRILLO_COLUMNS)
    if not rules.open_categories:
        return _listed_category(text or operator, assisted, power, band, transmitter, station, rules)
    multi_op = bool(_OPEN_MULTI_OP.match(name_key(operator or text))) or listed_operators > 1
    return EntryCategory(open_category(open_code(values)), multi_op, name_key(assisted) in _ASSISTED)


def code_in(values: Mapping[str, str], rules: Rules) -> str:
    """Returns the code of a row's category, or "" if it cannot be read."""
    try:
        return entry_category(values, 0, rules).category.code
    except BadValue:
        return ""


def is_complete(text: str, rules: Rules) -> bool:
    """Tells whether the text names a category with no help from other columns."""
    try:
        return not entry_category({"category": text}, 0, rules).band_assumed
    except BadValue:
        return False


@lru_cache(maxsize=4096)  # A contest has few categories. This saves an eighth of `check`.
def _listed_category(
    text: str, assisted: str, power: str, band: str, transmitter: str, station: str, rules: Rules
) -> EntryCategory:
    words = _words_of(text, assisted, station, rules)
    kind = _kind(words, transmitter, rules)
    powers = words.powers or (read_words(power).powers if kind in SPLIT_BY_POWER else [])
    bands = words.bands or read_words(band).bands
    if len(powers) > 1 or len(bands) > 1:
        raise BadValue("names more than one power or band.", HOW)
    band_word = _band_of(kind, bands, words, rules)
    if kind not in SPLIT_BY_POWER:
        return EntryCategory(Category(kind, kind, "", "ALL"), kind in MULTI_OP, False)
    if not powers:
        raise BadValue("does not say which power.", HOW)
    assisted_entry = "SA" in words.kinds or "ASSISTED" in words.marks
    if kind == "SU":
        return EntryCategory(Category(f"SU-{powers[0]}", kind, powers[0], "ALL"), False, assisted_entry)
    if kind == "MS":
        level = "HP" if powers[0] == "HP" else "LP"
        return EntryCategory(Category(f"MS-{level}", kind, level, "ALL"), True, False)
    category = Category(f"{kind}-{powers[0]}-{band_word}", kind, powers[0], band_word)
    return EntryCategory(category, False, assisted_entry, not bands)


def _words_of(text: str, assisted: str, station: str, rules: Rules) -> Words:
    """Returns the words of a category, with those that the cells for assisted and station add."""
    words = read_words(text, rules.overlays)
    if words.overlays:
        remedy = "Move that to a column with the header overlay."
        raise BadValue(f"has the overlay {words.overlays[0]} in it.", remedy)
    if name_key(station) in ("explorer", "distributed"):
        words.marks.append(station.upper())
    if "UNASSISTED" not in words.marks and _says_assisted(assisted):
        words.marks.append("ASSISTED")
    return words


def _band_of(kind: str, bands: list[str], words: Words, rules: Rules) -> str:
    """Returns the band that is named, or else ALL. Raises BadValue if this kind of entry cannot have it."""
    band = bands[0] if bands else "ALL"
    if band == "ALL" and "SINGLE-BAND" in words.marks:
        raise BadValue("does not say which band.", HOW)
    require_band(band, rules)
    if band != "ALL" and kind not in ("SO", "SA"):
        raise BadValue(f"is on one band, but {kind} is all-band only.", "Enter it as all-band or as a checklog.")
    return band


def _says_assisted(text: str) -> bool:
    if name_key(text) not in _ASSISTED | _UNASSISTED:
        raise BadValue(f'has "{text}" for assisted.', "Write ASSISTED or NON-ASSISTED.")
    return name_key(text) in _ASSISTED


def _kind(words: Words, transmitter: str, rules: Rules) -> str:
    named = words.kinds[0] if words.kinds else ""
    is_multi_op = "MULTI" in words.marks or named in MULTI_OP
    if len(words.kinds) > 1 or (is_multi_op and named and named not in MULTI_OP):
        raise BadValue("names more than one category.", HOW)
    if is_multi_op:
        return offered_kind(_multi_op_kind(named, words.marks, transmitter), rules)
    if not named:
        raise BadValue("says neither single nor multi operator.", HOW)
    return offered_kind(_single_op_kind(named, words.marks, transmitter, rules), rules)


def _multi_op_kind(named: str, marks: list[str], transmitter: str) -> str:
    if "EXPLORER" in marks:
        return "EXPLORER-MO"
    if "DISTRIBUTED" in marks:
        return "MD"
    if kind := named or _TRANSMITTERS.get(name_key(transmitter)):
        return kind
    raise BadValue("does not say how many transmitters: ONE, TWO or UNLIMITED.", HOW)


def _single_op_kind(named: str, marks: list[str], transmitter: str, rules: Rules) -> str:
    if "EXPLORER" in marks:
        return "EXPLORER-SO"
    is_unlimited = name_key(transmitter) == "unlimited" and "ONE-TRANSMITTER" not in marks
    if named in ("SO", "SA") and is_unlimited and "SU" in rules.categories:
        return "SU"
    return "SA" if named == "SO" and "ASSISTED" in marks else named
