"""Listeners' numbers, such as NL-999 and OK2-99901. Each society has its own pattern."""

import re

from site_gen.names import is_safe_name

_NUMBER = re.compile(r"[A-Z0-9]+([-/][A-Z0-9]+)*")
_LONGEST = 24
_SERIES = {"NL": "PA", "ONL": "ON", "DE": "DL"}  # Each with its country's prefix.
_PREFIX = re.compile(r"([0-9]?[A-Z]{1,2}[0-9]{0,2})-")


def is_number(text: str) -> bool:
    """A word without a digit is more likely a heading. And the number will name a file, which COM1 cannot."""
    has_shape = len(text) <= _LONGEST and bool(_NUMBER.fullmatch(text)) and any(map(str.isdigit, text))
    return has_shape and is_safe_name(text.replace("/", "-"))


def is_surely_number(text: str) -> bool:
    """It cannot be a call sign with a slip."""
    return is_number(text) and bool(re.search("[0-9]{3}", text))


def prefix_of(number: str) -> str:
    """Nothing if the number does not say. A series comes first: as a prefix, the NL of NL-999 would be Alaska."""
    if series := _SERIES.get(re.split("[^A-Z]", number)[0]):
        return series
    found = _PREFIX.match(number)
    return found[1] if found else ""
