"""The direction of each character, by Unicode's bidirectional algorithm (UAX #9)."""

import unicodedata
from itertools import takewhile
from typing import Any

from bidi import algorithm
from bidi.mirror import MIRRORED

_Character = dict[str, Any]  # As python-bidi has it: "ch", its "orig" class, and its present "type" and "level".
_DIRECTIONS = {"L": "L", "R": "R", "EN": "R", "AN": "R"}  # For brackets, digits count as right to left.


def embedding_levels(text: str, right_to_left: bool) -> list[int]:
    """Returns each character's level, which is odd for right to left. `right_to_left` is the language's direction."""
    if not any(unicodedata.bidirectional(character) in ("R", "AL") for character in text):
        return [0] * len(text)
    state = algorithm.get_empty_storage()
    state["base_level"] = 1 if right_to_left else algorithm.get_base_level(text)
    state["base_dir"] = "LR"[state["base_level"]]
    # The library would drop joiners, and does not know isolates. Given as accents, both go with their neighbours.
    algorithm.get_embedding_levels("".join("\u0300" if unicodedata.category(c) == "Cf" else c for c in text), state)
    algorithm.explicit_embed_and_overrides(state)
    algorithm.resolve_weak_types(state)
    _resolve_brackets(state["chars"], state["base_dir"])
    algorithm.resolve_neutral_types(state, False)
    algorithm.resolve_implicit_levels(state, False)
    return [character["level"] for character in state["chars"]]


def _resolve_brackets(characters: list[_Character], base: str) -> None:
    """Applies rule N0, which the library lacks: both brackets of a pair get one direction."""
    for opening, closing in _bracket_pairs([character["ch"] for character in characters]):
        if inside := _directions(characters[opening:closing]):
            before = _directions(characters[:opening]) or [base]
            direction = base if base in inside else before[-1]
            _set_with_accents(characters[opening:], direction)
            _set_with_accents(characters[closing:], direction)


def _bracket_pairs(text: list[str]) -> list[tuple[int, int]]:
    """Returns the positions of brackets that match, in the order in which they open (definition BD16)."""
    pairs = []
    still_open: list[tuple[int, str]] = []  # Each position, with the bracket that would close it.
    for position, character in enumerate(text):
        bracket = unicodedata.normalize("NFC", character)  # Unicode has the angle brackets twice.
        if bracket in MIRRORED and unicodedata.category(bracket) == "Ps":
            still_open.append((position, MIRRORED[bracket]))
        elif depths := [depth for depth, (_, closer) in enumerate(still_open) if closer == bracket]:
            pairs.append((still_open[depths[-1]][0], position))
            del still_open[depths[-1] :]
    return sorted(pairs)


def _directions(characters: list[_Character]) -> list[str]:
    return [_DIRECTIONS[character["type"]] for character in characters if character["type"] in _DIRECTIONS]


def _set_with_accents(characters: list[_Character], direction: str) -> None:
    """Gives the direction to the first character and to the accents that follow it."""
    accents = takewhile(lambda character: character["orig"] == "NSM", characters[1:])
    for character in (characters[0], *accents):
        character["type"] = direction
