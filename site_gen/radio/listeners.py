"""Listeners' numbers, such as NL-999 and OK2-99901. Each society has its own pattern."""

import re

from site_gen.names import is_safe_name

_NUMBER = re.compile(r"[A-Z0-9]+([-/][A-Z0-9]+)*")
_LONGEST = 24
_SERIES = {"NL": "PA", "ONL": "ON", "DE": "DL"}  # The letters that start a number, and their country's prefix.
_PREFIX = re.compile(r"([0-9]?[A-Z]{1,2}[0-9]{0,2})-")


def is_number(text: str) -> bool:
    """Tells whether the text can be a listener's number.

    A word without a digit is more likely a heading. And the number will name a file, which COM1 cannot.
    """
    has_shape = len(text) <= _LONGEST and bool(_NUMBER.fullmatch(text)) and any(map(str.isdigit, text))
    return has_shape and is_safe_name(text.replace("/", "-"))


def is_surely_number(text: str) -> bool:
    """Tells whether the text is a listener's number that cannot be a mistyped call sign."""
    return is_number(text) and bool(re.search("[0-9]{3}", text))


def prefix_of(number: str) -> str:
    """Returns the prefix of the listener's country, if the number shows it. NL-999 is Dutch, though NL is Alaska."""
    if series := _SERIES.get(re.split("[^A-Z]", number)[0]):
        return series
    found = _PREFIX.match(number)
    return found[1] if found else ""
