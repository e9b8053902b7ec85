"""The shape of a call sign."""

import re
from collections.abc import Container
from typing import NamedTuple

_WHOLE_CALL = re.compile(r"[0-9]?[A-Z]{1,3}[0-9][A-Z0-9]{0,9}[A-Z]|RAEM|JY1")
_PARTS = re.compile(r"[A-Z0-9]{1,14}(/[A-Z0-9]{1,14}){0,3}")
# Suffixes that say how a station operates, not where. LH is a lighthouse; AE, AG and KT are US licence upgrades.
_MANNERS = frozenset({"P", "M", "A", "R", "QRP", "QRPP", "LH", "AE", "AG", "KT"})
_ARGENTINE = re.compile("L[O-W]|A[YZ]")
_AT_LARGE = frozenset({"MM", "AM"})


class CallParts(NamedTuple):
    home: str
    prefix: str = ""  # Where the station is, if the call names another place.
    prefix_follows: bool = False
    digit: str = ""
    at_large: bool = False  # The station is at sea or in the air.


def normalise(text: str) -> str:
    return "/".join(map(str.strip, text.upper().split("/"))).replace("Ø", "0").replace("∅", "0")


def is_call(text: str) -> bool:
    if "/" not in text:
        return bool(_WHOLE_CALL.fullmatch(text))
    return bool(_PARTS.fullmatch(text)) and any(_WHOLE_CALL.fullmatch(part) for part in text.split("/"))


def is_prefix(part: str, prefixes: Container[str], longest: int) -> bool:
    """Tells whether a part that looks like a call is a prefix: VP2E is listed, and C6A is C6 beside a longer call."""
    return part in prefixes or (len(part) < longest and part[:-1] in prefixes)


def split(call: str, prefixes: Container[str]) -> CallParts:
    """Takes a valid call apart. The known prefixes tell `VP2E/K1ABC` from two whole calls."""
    if "/" not in call or not is_call(call):  # A listener's number has no parts.
        return CallParts(call)
    parts = call.split("/")
    calls = _calls_among(parts, prefixes)
    home = calls[0]
    position = parts.index(home)
    suffixes = [part for part in parts[position + 1 :] if not _leaves_at_home(part, home)]
    places = parts[:position] + [part for part in suffixes if _names_a_place(part, calls, prefixes)]
    return CallParts(
        home,
        prefix=places[0] if places else "",
        prefix_follows=position == 0,
        digit=next((part for part in suffixes if len(part) == 1 and part.isdigit()), ""),
        at_large=not _AT_LARGE.isdisjoint(suffixes),
    )


def _calls_among(parts: list[str], prefixes: Container[str]) -> list[str]:
    """Returns the parts that are calls and no prefixes. If each of them could be a prefix, the last is the call."""
    whole = [part for part in parts if _WHOLE_CALL.fullmatch(part)]
    longest = max(map(len, whole))
    return [part for part in whole if not is_prefix(part, prefixes, longest)] or whole[-1:]


def _leaves_at_home(suffix: str, home: str) -> bool:
    """Tells whether a suffix says nothing of the country or call area, as /P and an Argentine province's letter do."""
    is_province = len(suffix) == 1 and suffix.isalpha() and bool(_ARGENTINE.match(home))
    return suffix in _MANNERS or is_province


def _names_a_place(suffix: str, calls: list[str], prefixes: Container[str]) -> bool:
    looks_like_prefix = len(suffix) > 1 and not suffix.isalpha() and suffix not in calls
    return suffix in prefixes or looks_like_prefix
