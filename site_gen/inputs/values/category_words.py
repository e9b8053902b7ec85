"""The words that categories are written in, each reduced to one spelling."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import get_args

from site_gen.findings import BadValue
from site_gen.model.contest import POWERS
from site_gen.model.rules import Kind, Rules

MULTI_OP = ("MS", "M2", "MM", "MD", "EXPLORER-MO")
SPLIT_BY_POWER = ("SO", "SA", "SU", "MS")
HOW = "Write it like SO-LP-ALL, SA-HP-20M, MS-HP or M2."
# Each mode's name, and the mode that it stands for.
MODES = {
    "CW": "CW",
    "SSB": "SSB",
    "PHONE": "SSB",
    "PH": "SSB",
    "RTTY": "RTTY",
    "DIGI": "DIGI",
    "DIGITAL": "DIGI",
    "FT8": "FT8",
    "FT4": "FT4",
    "MIXED": "MIXED",
}
_BANDS_BY_MHZ = {
    "1.8": "160M",
    "3.5": "80M",
    "3.7": "80M",
    "3.8": "80M",
    "7": "40M",
    "14": "20M",
    "21": "15M",
    "28": "10M",
    "50": "6M",
    "70": "4M",
    "144": "2M",
    "145": "2M",
    "222": "125CM",
    "430": "70CM",
    "432": "70CM",
    "902": "33CM",
    "1296": "23CM",
}
_BANDS_BY_GHZ = {"1.2": "23CM", "1.3": "23CM", "2.3": "13CM", "3.4": "9CM", "5.7": "6CM", "10": "3CM"}
_BAND = re.compile(r"(\d{1,4}(?:\.\d)?) ?(MHZ|GHZ|G|CM|M(?:ETERS?|ETRES?)?)?(?: |$)", re.ASCII)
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
        (rf"(?:{_SINGLE}|SINGLE) ?UNLIMITED|SU", "SU"),
        (rf"(?:{_SINGLE}|SINGLE) ?ONE", "SO ONE-TRANSMITTER"),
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
        *MODES.items(),
        ("TRANSMITTERS?|TX|BAND", ""),
    )
]


@dataclass
class Words:
    kinds: list[str] = field(default_factory=list)
    powers: list[str] = field(default_factory=list)
    bands: list[str] = field(default_factory=list)
    overlays: list[str] = field(default_factory=list)
    modes: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)  # Words that change a kind or band, such as ASSISTED.
    times: Counter[str] = field(default_factory=Counter)

    def add(self, word: str, overlays: tuple[str, ...]) -> None:
        if word in overlays:
            group = self.overlays
        elif word in get_args(Kind):
            group = self.kinds
        elif word in POWERS:
            group = self.powers
        elif word in MODES:
            group = self.modes
        elif word == "ALL" or word[0].isdigit():
            group = self.bands
        else:
            group = self.marks
        if word not in group:
            group.append(word)
        self.times[word] += 1


def read_words(text: str, overlays: tuple[str, ...] = ()) -> Words:
    rest = re.sub(r"\( ?A ?\)", " ASSISTED ", text.upper())
    rest = re.sub(r"(?<=\d),(?=\d ?[MG]HZ)", ".", rest)
    rest = re.sub(r"\b(SOSB|SOAB|SO|SA|MS)(?=\d|[HL]P\b|QRP\b)", r"\1 ", rest)
    rest = " ".join(re.findall(r"(?:[^\W_]|(?<=\d)\.(?=\d))+", rest))
    words = Words()
    while rest:
        found, rest = _next_words(rest, overlays)
        for word in found:
            words.add(word, overlays)
    return words


def _next_words(text: str, overlays: tuple[str, ...]) -> tuple[list[str], str]:
    for overlay in overlays:
        if f"{text} ".startswith(spelled := re.sub(r"[\W_]+", " ", overlay) + " "):
            return [overlay], text[len(spelled) :]
    for pattern, meaning in _SPELLINGS:
        if found := pattern.match(text):
            return meaning, text[found.end() :]
    if band := _BAND.match(text):
        return [_band(band[1].removesuffix(".0"), band[2])], text[band.end() :]
    raise BadValue(f'has the word "{text.split()[0]}", which is not part of any category in these rules.', HOW)


def _band(number: str, unit: str | None) -> str:
    if unit in ("G", "GHZ"):
        return _BANDS_BY_GHZ.get(number, f"{number}GHZ")
    if unit == "MHZ" or (unit is None and number in _BANDS_BY_MHZ):
        return _BANDS_BY_MHZ.get(number, f"{number}MHZ")
    return number + ("CM" if unit == "CM" else "M")


def offered_kind(kind: str, rules: Rules) -> str:
    if kind == "SA" and kind not in rules.categories:
        kind = "SO"
    if kind not in rules.categories:
        raise BadValue(f"is {kind}, which these rules do not have.", f"They have {', '.join(rules.categories)}.")
    return kind


def require_band(band: str, rules: Rules) -> None:
    if band != "ALL" and band not in rules.bands:
        raise BadValue(f"is on {band}, which these rules do not have.", f"They have ALL, {', '.join(rules.bands)}.")
