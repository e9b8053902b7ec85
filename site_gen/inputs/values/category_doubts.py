"""Which categories are probably a status, or probably one. The committee can always say otherwise."""

import re
from functools import reduce

from site_gen.inputs.values import bands
from site_gen.model.contest import Status
from site_gen.names import has_words, words
from site_gen.resources import data_table


def probable_status(category: str) -> Status | None:
    """Of two statuses in one name, such as "Late and check logs", the one that wins is meant."""
    patterns = data_table("category_doubts")["statuses"]
    found = [Status(status) for status, pattern in patterns.items() if has_words(category, pattern)]
    return reduce(Status.combined_with, found) if found else None


def likeness_key(category: str) -> tuple[str, str, str]:
    """Returns the same for categories that are probably one, such as "2M SINGLE-OP" and "SO 144 MHz"."""
    band = bands.band_in(category)
    rest = bands.without_band(category) if band else category
    text = " ".join(words(rest))
    for usual, pattern in data_table("category_doubts")["alike"].items():
        text = re.sub(rf"\b(?:{pattern})\b", usual, text)
    # A sign, or a mark between digits, can be all that parts two classes: A and A+, or 1.2 and 12.
    signs = "".join(re.findall(r"[^\w\s.,/()-]|(?<=[0-9])\W(?=[0-9])", rest))
    return band, text.replace(" ", ""), signs
