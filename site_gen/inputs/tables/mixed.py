"""Warnings for entries that are ranked together though their rows tell them apart."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from site_gen.findings import BadValue, Findings, Source, fix
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values.categories import OPEN_PARTS
from site_gen.inputs.values.category_words import read_words
from site_gen.model.contest import Entry
from site_gen.model.rules import Rules

_MORE_THAN_A_SLIP = 0.1  # A share of an event's entries.
_MIXES = {
    "category_assisted": "assisted and unassisted entries",
    "category_transmitter": "teams with different numbers of transmitters",
}


def warn_of_mixed_fields(entries: Mapping[Entry, Row], rules: Rules, at: Source, findings: Findings) -> None:
    if rules.open_categories:
        _warn_of_mixed_categories(entries, at, findings)
    else:
        _warn_of_mixed_modes(entries, at, findings)


def _warn_of_mixed_categories(entries: Mapping[Entry, Row], at: Source, findings: Findings) -> None:
    """A category that is made of Cabrillo's operator, power, band and mode leaves out two further tags."""
    variants: defaultdict[tuple[str, str], set[object]] = defaultdict(set)
    for entry, row in entries.items():
        if entry.category and "category" not in row.values:
            if not entry.multi_op:
                variants["category_assisted", entry.category.code].add(entry.assisted)
            elif "category_transmitter" in row.values:
                variants["category_transmitter", entry.category.code].add(row.text("category_transmitter").upper())
    mixed = {column: code for (column, code), found in sorted(variants.items(), reverse=True) if len(found) > 1}
    if mixed:
        fault = "; ".join(f"The category {code} has {_MIXES[column]}" for column, code in sorted(mixed.items()))
        apart = fix("rank them separately", ("columns", "category"), (OPEN_PARTS[0], *sorted(mixed), *OPEN_PARTS[1:]))
        together = fix("keep them together", ("columns", "category"), OPEN_PARTS)
        findings.warn(at, "mixed-category", f"{fault}.", "", apart, together)


def _warn_of_mixed_modes(entries: Mapping[Entry, Row], at: Source, findings: Findings) -> None:
    texts = Counter(_mode_text(row) for entry, row in entries.items() if entry.category)
    counts = Counter(mode for text, times in texts.items() for mode in _modes_in(text) * times)
    usual = [mode for mode in ("CW", "SSB", "RTTY") if counts[mode] > len(entries) * _MORE_THAN_A_SLIP]
    if len(usual) > 1:
        fault = (
            f"{' and '.join(usual)} entries are ranked together, because the categories of these rules have no mode."
        )
        as_written = fix("take the categories as the file has them", ("rules",), "open")
        findings.warn(at, "mixed-category", fault, "Give each mode an event of its own.", as_written)


def _mode_text(row: Row) -> str:
    """Only the table's own cells count, since a log's mode is often just its program's default."""
    return " ".join(row.text(column) for column in ("category", "category_mode") if column not in row.borrowed)


def _modes_in(text: str) -> list[str]:
    try:
        return read_words(text).modes
    except BadValue:
        return []
