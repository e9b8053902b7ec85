"""Categories in their usual spellings, for entries and for plaques."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs import cells
from site_gen.model import POWERS, Category, PlaqueCategory
from site_gen.names import name_key
from site_gen.rules import Rules

CABRILLO_COLUMNS = tuple(
    f"category_{part}" for part in ("operator", "assisted", "power", "band", "transmitter", "station", "mode")
)
_METRES = {"1.8": 160, "3.5": 80, "3.7": 80, "3.8": 80, "7": 40, "14": 20, "21": 15, "28": 10, "50": 6, "144": 2}
_SINGLE = r"(?:SINGLE ?OP(?:ERATOR)?S?|S ?O|EINMANN)"
_MULTI = r"(?:MULTI ?OP(?:ERATOR)?S?|MULTI|M ?O|MEHRMANN)"
# Each spelling, and the words that it stands for. The first that fits wins.
_SPELLINGS = [
    (re.compile(rf"(?:{pattern})(?: |$)"), meaning.split())
    for pattern, meaning in (
        (rf"EXPLORER {_SINGLE}|{_SINGLE} EXPLORER", "EXPLORER-SO"),
        (rf"EXPLORER {_MULTI}|{_MULTI} EXPLORER", "EXPLORER-MO"),
        ("EXPLORER", "EXPLORER"),
        (rf"{_MULTI} ?(?:ONE|SINGLE|1)(?! ?BAND)|M ?S|M ?1|MOST", "MS"),
        (rf"{_MULTI} ?(?:TWO|2)|M ?2|MO2T", "M2"),
        (rf"{_MULTI} ?(?:MULTI|UNLIMITED)(?! ?BAND)|M ?M|MOMT", "MM"),
        (rf"{_MULTI} ?DISTRIBUTED|M ?D|DISTRIBUTED", "MD"),
        ("SOAAB|SAAB", "SA ALL"),
        ("SOAB", "SO ALL"),
        ("SOASB|SASB", "SA SINGLE-BAND"),
        ("SOSB", "SO SINGLE-BAND"),
        ("SINGLE ?BAND|SB", "SINGLE-BAND"),
        ("ALL ?BANDS?|MULTI ?BAND|ALL|AB", "ALL"),
        ("SA|SOA", "SA"),
        (_SINGLE, "SO"),
        (_MULTI, "MULTI"),
        ("NON ?ASSISTED|UNASSISTED|NOT ASSISTED", "UNASSISTED"),
        ("ASSISTED|ASST", "ASSISTED"),
        ("HIGH ?POWER|HIGH|HP", "HP"),
        ("LOW ?POWER|LOW|LP", "LP"),
        ("QRP", "QRP"),
        ("TRANSMITTERS?|TX|BAND|CW|SSB|PHONE|RTTY|DIGI|DIGITAL|MIXED|FT8|FT4", ""),
    )
]
_BAND = re.compile(r"(\d{1,4}(?:\.\d)?) ?(MHZ|CM|M(?:ETERS?|ETRES?)?)?(?: |$)", re.ASCII)
_TRANSMITTERS = {"one": "MS", "1": "MS", "single": "MS", "two": "M2", "2": "M2", "unlimited": "MM", "multi": "MM"}
_MULTI_OP = ("MS", "M2", "MM", "MD", "EXPLORER-MO")
_OPEN_MULTI_OP = re.compile("multi($|op|one|two|single|multi|limited|unlimited|distributed)")
_ASSISTED = {"assisted", "a", *cells.YES}
_UNASSISTED = {"", "nonassisted", "unassisted", "notassisted", *cells.NO}
_HOW = "Write it like SO-LP-ALL, SA-HP-20M, MS-HP or M2."


class EntryCategory(NamedTuple):
    category: Category
    multi_op: bool
    assisted: bool
    band_assumed: bool = False


@dataclass
class _Words:
    kinds: list[str] = field(default_factory=list)
    powers: list[str] = field(default_factory=list)
    bands: list[str] = field(default_factory=list)
    overlays: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)


def is_checklog(text: str) -> bool:
    return name_key(text).startswith("checklog")


def overlay_name(text: str, rules: Rules) -> str:
    if name_key(text) in ("none", "no"):
        return ""
    if rules.open_categories:
        return text.upper()
    name = re.sub(r"(\W+(OVERLAY|HP|LP|QRP|HIGH|LOW|POWER))+\W*$", "", text.upper())
    return next((known for known in rules.overlays if name_key(known) == name_key(name)), name)


def _words(text: str, overlays: tuple[str, ...] = ()) -> _Words:
    rest = re.sub(r"\( ?A ?\)", " ASSISTED ", text.upper())
    rest = re.sub(r"(?<=\d),(?=\d ?MHZ)", ".", rest)
    rest = re.sub(r"\b(SOSB|SOAB|SO|SA|MS)(?=\d|[HL]P\b|QRP\b)", r"\1 ", rest)
    rest = " ".join(re.findall(r"(?:[^\W_]|(?<=\d)\.(?=\d))+", rest))
    words = _Words()
    while rest:
        found, rest = _next_words(rest, overlays)
        for word in found:
            if word in overlays:
                group = words.overlays
            elif word in ("SO", "SA", "EXPLORER-SO", *_MULTI_OP):
                group = words.kinds
            elif word in POWERS:
                group = words.powers
            else:
                group = words.bands if word == "ALL" or word[0].isdigit() else words.marks
            if word not in group:
                group.append(word)
    return words


def _next_words(text: str, overlays: tuple[str, ...]) -> tuple[list[str], str]:
    for overlay in overlays:
        if f"{text} ".startswith(spelled := re.sub(r"[\W_]+", " ", overlay) + " "):
            return [overlay], text[len(spelled) :]
    for pattern, meaning in _SPELLINGS:
        if found := pattern.match(text):
            return meaning, text[found.end() :]
    if band := _BAND.match(text):
        number, unit = band.groups()
        if unit == "MHZ" or (unit is None and number in _METRES):
            number = str(_METRES.get(number.removesuffix(".0"), f"{number}MHZ"))
        return [number if number.endswith("MHZ") else number + ("CM" if unit == "CM" else "M")], text[band.end() :]
    raise BadValue(f'has the word "{text.split()[0]}", which is part of no category in these rules. {_HOW}')


def entry_category(values: Mapping[str, str], listed_operators: int, rules: Rules) -> EntryCategory:
    """From a row's `category` and its Cabrillo columns."""
    text = values.get("category", "")
    operator, assisted, power, band, transmitter, station, mode = (values.get(c, "") for c in CABRILLO_COLUMNS)
    if not rules.open_categories:
        return _listed_category(text or operator, assisted, power, band, transmitter, station, rules)
    code = (text or " ".join(filter(None, (operator, power, band, mode)))).upper()
    multi_op = bool(_OPEN_MULTI_OP.match(name_key(operator or text))) or listed_operators > 1
    return EntryCategory(Category(code), multi_op, name_key(assisted) in _ASSISTED)


def is_complete(text: str, rules: Rules) -> bool:
    """Whether the text names a category with no help from other columns."""
    try:
        return not entry_category({"category": text}, 0, rules).band_assumed
    except BadValue:
        return False


@lru_cache(maxsize=4096)
def _listed_category(
    text: str, assisted: str, power: str, band: str, transmitter: str, station: str, rules: Rules
) -> EntryCategory:
    words = _words(text, rules.overlays)
    if words.overlays:
        raise BadValue(f"has the overlay {words.overlays[0]} in it. Move that to a column headed overlay.")
    # The other columns supply what the text leaves open.
    if name_key(station) in ("explorer", "distributed"):
        words.marks.append(station.upper())
    if "UNASSISTED" not in words.marks and _says_assisted(assisted):
        words.marks.append("ASSISTED")
    kind = _kind(words, transmitter, rules)
    powers = words.powers or (_words(power).powers if kind in ("SO", "SA", "MS") else [])
    bands = words.bands or _words(band).bands
    if len(powers) > 1 or len(bands) > 1:
        raise BadValue(f"names more than one power or band. {_HOW}")
    band_word = bands[0] if bands else "ALL"
    if band_word == "ALL" and "SINGLE-BAND" in words.marks:
        raise BadValue(f"does not say which band. {_HOW}")
    _require_band(band_word, rules)
    if band_word != "ALL" and kind not in ("SO", "SA"):
        raise BadValue(f"is on one band, but {kind} is all-band only. Enter it as all-band or as a checklog.")
    if kind not in ("SO", "SA", "MS"):
        return EntryCategory(Category(kind, kind, "", "ALL"), kind in _MULTI_OP, False)
    if not powers:
        raise BadValue(f"does not say which power. {_HOW}")
    if kind == "MS":
        level = "HP" if powers[0] == "HP" else "LP"
        return EntryCategory(Category(f"MS-{level}", kind, level, "ALL"), True, False)
    category = Category(f"{kind}-{powers[0]}-{band_word}", kind, powers[0], band_word)
    return EntryCategory(category, False, "SA" in words.kinds or "ASSISTED" in words.marks, not bands)


def _says_assisted(text: str) -> bool:
    if name_key(text) not in _ASSISTED | _UNASSISTED:
        raise BadValue(f'has "{text}" for assisted. Write ASSISTED or NON-ASSISTED.')
    return name_key(text) in _ASSISTED


def _kind(words: _Words, transmitter: str, rules: Rules) -> str:
    kinds = list(words.kinds)
    multi_op = "MULTI" in words.marks or any(kind in _MULTI_OP for kind in kinds)
    if len(kinds) > 1 or (multi_op and kinds and kinds[0] not in _MULTI_OP):
        raise BadValue(f"names more than one category. {_HOW}")
    if "EXPLORER" in words.marks and (kinds or multi_op):
        kinds = ["EXPLORER-MO" if multi_op else "EXPLORER-SO"]
    elif "DISTRIBUTED" in words.marks and multi_op:
        kinds = ["MD"]
    elif multi_op and not kinds:
        if name_key(transmitter) not in _TRANSMITTERS:
            raise BadValue(f"does not say how many transmitters: ONE, TWO or UNLIMITED. {_HOW}")
        kinds = [_TRANSMITTERS[name_key(transmitter)]]
    if not kinds:
        raise BadValue(f"says neither single nor multi operator. {_HOW}")
    return _offered("SA" if kinds == ["SO"] and "ASSISTED" in words.marks else kinds[0], rules)


def _offered(kind: str, rules: Rules) -> str:
    if kind == "SA" and kind not in rules.categories:
        kind = "SO"
    if kind not in rules.categories:
        raise BadValue(f"is {kind}, which these rules lack. They have {', '.join(rules.categories)}.")
    return kind


def _require_band(band: str, rules: Rules) -> None:
    if band != "ALL" and band not in rules.bands:
        raise BadValue(f"is on {band}, which these rules lack. They have ALL, {', '.join(rules.bands)}.")


def plaque_category(text: str, rules: Rules) -> PlaqueCategory:
    if name_key(text) in ("clubusa", "usaclub"):
        return PlaqueCategory(text, club_class="usa")
    if name_key(text) in ("clubdx", "dxclub"):
        return PlaqueCategory(text, club_class="dx")
    if rules.open_categories:
        return PlaqueCategory(text.upper(), is_whole_text=True)
    if "CLUB" in text.upper():
        raise BadValue("is not a class of clubs. Write CLUB USA or CLUB DX.")
    words = _words(text, rules.overlays)
    kinds = list(words.kinds)
    if "ASSISTED" in words.marks:
        kinds = [kind for kind in kinds if kind != "SO"] + ["SA"]
    if "UNASSISTED" in words.marks and (not kinds or "ASSISTED" in words.marks):
        kinds.append("SO")
    if "EXPLORER" in words.marks:
        kinds += ["EXPLORER-SO", "EXPLORER-MO"]
    if "MULTI" in words.marks and not any(kind in _MULTI_OP for kind in kinds):
        kinds += [kind for kind in rules.categories if kind in ("MS", "M2", "MM", "MD")]
    kinds = [_offered(kind, rules) for kind in kinds]
    bands = tuple(words.bands) or (rules.bands if "SINGLE-BAND" in words.marks else ())
    for band in bands:
        _require_band(band, rules)
    if words.overlays and set(bands) - {"ALL"}:
        raise BadValue("names an overlay and a band, but overlays are all-band. Remove the band.")
    if words.powers and (powerless := [kind for kind in kinds if kind not in ("SO", "SA", "MS")]):
        raise BadValue(f"names a power, but {powerless[0]} is not split by power. Remove the power.")
    if kinds == ["MS"] and words.powers == ["QRP"]:
        raise BadValue("can never be won, because a Multi-Single entry at QRP is MS-LP. Write MS LP.")
    return PlaqueCategory(text, tuple(kinds), tuple(words.powers), bands, tuple(words.overlays))
