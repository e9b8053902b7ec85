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
    at_large: bool = False  # At sea or in the air.


def normalise(text: str) -> str:
    return "/".join(part.strip() for part in text.upper().split("/")).replace("Ø", "0").replace("∅", "0")


def is_call(text: str) -> bool:
    if "/" not in text:
        return bool(_WHOLE_CALL.fullmatch(text))
    return bool(_PARTS.fullmatch(text)) and any(_WHOLE_CALL.fullmatch(part) for part in text.split("/"))


def is_prefix(part: str, prefixes: Container[str], longest: int) -> bool:
    """Whether a part that looks like a whole call is a prefix: VP2E is listed, and C6A is C6 beside a longer call."""
    return part in prefixes or (len(part) < longest and part[:-1] in prefixes)


def split(call: str, prefixes: Container[str]) -> CallParts:
    """Take a valid call apart. Known prefixes tell `VP2E/K1ABC` from two whole calls."""
    if "/" not in call or not is_call(call):  # A listener's number has no parts.
        return CallParts(call)
    parts = call.split("/")
    whole = [part for part in parts if _WHOLE_CALL.fullmatch(part)]
    longest = max(map(len, whole))
    calls = [part for part in whole if not is_prefix(part, prefixes, longest)] or whole[-1:]
    home = calls[0]
    position = parts.index(home)
    after = [part for part in parts[position + 1 :] if part not in _MANNERS]
    if _ARGENTINE.match(home):  # A single letter is the province.
        after = [part for part in after if not (len(part) == 1 and part.isalpha())]
    places = parts[:position] + [
        part for part in after if part in prefixes or (part not in calls and not part.isalpha() and len(part) > 1)
    ]
    return CallParts(
        home,
        prefix=places[0] if places else "",
        prefix_follows=position == 0,
        digit=next((part for part in after if len(part) == 1 and part.isdigit()), ""),
        at_large=not _AT_LARGE.isdisjoint(after),
    )
