"""Warnings for entries that are ranked together though their rows tell them apart."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from site_gen.findings import BadValue
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values.categories import OPEN_PARTS
from site_gen.inputs.values.category_words import read_words
from site_gen.model.contest import Entry

_MORE_THAN_A_SLIP = 0.1  # Of an event's entries.


def mixed_open_categories(entries: Mapping[Entry, Row]) -> str:
    """For categories made from Cabrillo's operator, power, band and mode."""
    variants: defaultdict[tuple[str, str], set[object]] = defaultdict(set)
    for entry, row in entries.items():
        if entry.category and "category" not in row.values:
            if not entry.multi_op:
                variants["category_assisted", entry.category.code].add(entry.assisted)
            elif "category_transmitter" in row.values:
                variants["category_transmitter", entry.category.code].add(row.text("category_transmitter").upper())
    mixed = {column: code for (column, code), found in sorted(variants.items(), reverse=True) if len(found) > 1}
    if not mixed:
        return ""
    faults = {
        "category_assisted": "assisted and unassisted entries",
        "category_transmitter": "teams with different numbers of transmitters",
    }
    parts = ", ".join(f'"{column}"' for column in (OPEN_PARTS[0], *sorted(mixed), *OPEN_PARTS[1:]))
    return (
        f"{'; '.join(f'The category {code} has {faults[column]}' for column, code in sorted(mixed.items()))}. "
        f"To rank them separately, write under [columns]: category = [{parts}]. "
        f"To keep them together, write that list without {' and '.join(sorted(mixed))}."
    )


def mixed_modes(entries: Mapping[Entry, Row]) -> str:
    """For rules whose categories have no mode."""
    texts = Counter(_mode_text(row) for entry, row in entries.items() if entry.category)
    counts = Counter(mode for text, times in texts.items() for mode in _modes_in(text) * times)
    usual = [mode for mode in ("CW", "SSB", "RTTY") if counts[mode] > len(entries) * _MORE_THAN_A_SLIP]
    if len(usual) < 2:
        return ""
    return (
        f"{' and '.join(usual)} entries are ranked together, because the categories of these rules have no mode. "
        'Give each mode an event of its own, or set rules = "open".'
    )


def _mode_text(row: Row) -> str:
    """Only the table's own: a log's mode is often its program's default."""
    return " ".join(row.text(column) for column in ("category", "category_mode") if column not in row.borrowed)


def _modes_in(text: str) -> list[str]:
    try:
        return read_words(text).modes
    except BadValue:
        return []
