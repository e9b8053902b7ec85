"""Who competes for a plaque, from the words of its category."""

from collections.abc import Sequence
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs.values.cabrillo_words import cabrillo_3_tags
from site_gen.inputs.values.categories import open_code
from site_gen.inputs.values.category_words import (
    MULTI_OP,
    SPLIT_BY_POWER,
    Words,
    offered_kind,
    read_words,
    require_band,
)
from site_gen.model.contest import PlaqueCategory
from site_gen.model.rules import Rules
from site_gen.names import name_key


class PlaqueWords(NamedTuple):
    category: PlaqueCategory
    modes: Sequence[str] = ()
    doubt: tuple[str, str] | None = None  # The fault and the remedy, if a word narrows nothing under these rules.


def plaque_words(text: str, rules: Rules, club_classes: Sequence[str]) -> PlaqueWords:
    if text == "*":
        return PlaqueWords(PlaqueCategory(text, any_entry=True))
    if club_class := next((one for one in club_classes if _names_club_class(text, one, rules)), None):
        return PlaqueWords(PlaqueCategory(text, club_class=club_class))
    if rules.open_categories:
        codes = [spelling for part in (text, *text.split("|")) for spelling in open_spellings(part)]
        return PlaqueWords(PlaqueCategory(text.upper(), codes=tuple(dict.fromkeys(codes))))
    if "CLUB" in text.upper():
        raise BadValue(
            "is not a class of clubs.", f"Write {' or '.join(f'CLUB {one.upper()}' for one in club_classes)}."
        )
    return _listed_plaque_words(text, rules)


def _names_club_class(text: str, club_class: str, rules: Rules) -> bool:
    key, class_key = name_key(text), name_key(club_class)
    return key in (f"club{class_key}", f"{class_key}club") or (key == "club" and rules.club_classes == "one")


def _listed_plaque_words(text: str, rules: Rules) -> PlaqueWords:
    """Reads a plaque's category under a rule set that lists its categories."""
    words = read_words(text, rules.overlays)
    named = _kinds(words, rules)
    kinds = [offered_kind(kind, rules) for kind in named]
    bands = _bands(words, rules)
    if words.powers and (powerless := [kind for kind in kinds if kind not in SPLIT_BY_POWER]):
        raise BadValue(f"names a power, but {powerless[0]} is not split by power.", "Remove the power.")
    if kinds == ["MS"] and words.powers == ["QRP"]:
        raise BadValue("can never be won, because a Multi-Single entry at QRP is MS-LP.", "Write MS LP.")
    category = PlaqueCategory(text, tuple(kinds), tuple(words.powers), bands, tuple(words.overlays))
    only_assisted = "SA" in named and "SO" not in named
    only_unassisted = "SO" in named and "SA" not in named and "UNASSISTED" in words.marks
    if (only_assisted or only_unassisted) and "SA" not in rules.categories:
        fault = "can be won by both assisted and unassisted entries, because these rules do not separate them."
        return PlaqueWords(category, words.modes, (fault, "Write SO."))
    return PlaqueWords(category, words.modes)


def _bands(words: Words, rules: Rules) -> tuple[str, ...]:
    bands = tuple(words.bands)
    if "SINGLE-BAND" in words.marks and set(bands) <= {"ALL"}:
        bands += rules.bands
    for band in bands:
        require_band(band, rules)
    if words.overlays and set(bands) - {"ALL"}:
        raise BadValue("names an overlay and a band, but overlays are all-band.", "Remove the band.")
    return bands


def open_spellings(text: str) -> list[str]:
    """Returns the text in capitals and, if it is a Cabrillo 2 category, also the code that such a log gets."""
    return list(filter(None, (text.strip().upper(), open_code(cabrillo_3_tags(text)))))


def _kinds(words: Words, rules: Rules) -> list[str]:
    kinds = list(words.kinds)
    if "ASSISTED" in words.marks:
        # Each ASSISTED turns one SO into SA, so "SO, SO(A)" names both.
        if "SO" in kinds and words.times["SO"] <= words.times["ASSISTED"]:
            kinds.remove("SO")
        kinds.append("SA")
    if "UNASSISTED" in words.marks and (not kinds or "SA" in kinds):
        kinds.append("SO")
    if "EXPLORER" in words.marks:
        kinds += ["EXPLORER-SO", "EXPLORER-MO"]
    if "MULTI" in words.marks and not any(kind in MULTI_OP for kind in kinds):
        kinds += [kind for kind in rules.categories if kind in ("MS", "M2", "MM", "MD")]
    return kinds
