"""The order in which categories are listed."""

import math
import re
from typing import get_args

from site_gen.model.contest import POWERS, Category
from site_gen.model.rules import Kind

_FREQUENCY = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([MG])HZ\b")


def category_order(category: Category) -> tuple[object, ...]:
    """Sorts by the committee's list, then by the usual order of kinds, powers and bands, then by frequency and code."""
    kinds: tuple[str, ...] = (*get_args(Kind), "MO")
    band = category.band.rstrip("CM")
    return (
        category.is_overlay,
        math.inf if category.position is None else category.position,
        (kinds.index(category.kind), "") if category.kind in kinds else (len(kinds), category.kind),
        category.band not in ("", "ALL"),
        POWERS.index(category.power) if category.power else 0,
        -int(band) / (100 if category.band.endswith("CM") else 1) if band.isdigit() else 0,
        _megahertz(category.code),
        len(category.code) - len(category.code.lstrip("0123456789")),  # 2A before 10A
        category.code,
    )


def _megahertz(code: str) -> float:
    """Returns the frequency in a code, or 0, so that 432 MHZ sorts before 1.3 GHZ."""
    found = _FREQUENCY.search(code)
    return float(found[1].replace(",", ".")) * (1000 if found[2] == "G" else 1) if found else 0
