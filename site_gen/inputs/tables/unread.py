"""Warnings for columns that are not read, but look as if they bear on an award. data/unread.toml says which do."""

import re
from collections.abc import Container, Iterable
from typing import NamedTuple

from rapidfuzz import fuzz

from site_gen.changes import Added
from site_gen.findings import Findings, Fix, Source, fix, quoted
from site_gen.inputs.grid.header_faults import reading_as
from site_gen.inputs.grid.table import UnreadColumn
from site_gen.inputs.values import cells
from site_gen.names import has_words, name_key, words
from site_gen.resources import data_table

_MISSPELT_FROM = 82
_SHORTEST_MISSPELT = 5  # In shorter words, one letter makes another word.
_LISTS = ("other_calls", "aliases", "operators", "club")
_POSITION = ("grid", "lat", "postal_code")


class _Doubt(NamedTuple):
    reason: str  # It continues "The column is not read, ...".
    remedy: str
    fixes: tuple[Fix, ...] = ()


def warn_of_unread(
    columns: Iterable[UnreadColumn], findings: Findings, idle: Container[str] = (), in_running: Container[Source] = ()
) -> None:
    """`idle` names our columns that would decide nothing. `in_running` has the rows whose entries may win awards."""
    for column in columns:
        if has_words(column.header, data_table("unread")["notes"]):
            continue
        is_unknown = column.header and not column.has_places
        if not (doubt := (is_unknown and _doubt(column, idle)) or _stated_status(column, in_running)):
            continue
        name, fixes = "A column with no header", list(doubt.fixes)
        if column.header:
            name = f'The column "{column.header}"'
            fixes.append(fix("say that it does not affect awards", ("ignore_columns",), Added((column.header,))))
        fate = "is used only to check the places" if column.has_places else "is not read"
        findings.warn(column.source, "unread-column", f"{name} {fate}, {doubt.reason}", doubt.remedy, *fixes)


def _doubt(column: UnreadColumn, idle: Container[str]) -> _Doubt | None:
    filled = [text for text in set(column.cells) if not cells.is_empty(text)]
    if not filled:
        return None
    if column.table == "plaques":
        return _doubt_about_plaques(column)
    ours = _resembled(column)
    if ours is None or ours in idle or ours in column.settings.columns or not _could_matter(ours, filled):
        return None
    reason = f"but looks like `{ours}`."
    if ours in ("status", "left", "overlay") and (ours in column.present or any(map(_is_yes_or_no, filled))):
        return _Doubt(reason, f"If it is, say that in a column `{ours}`.")
    if ours in _LISTS and ours in column.present:
        return _Doubt(reason, "", (column.settings.fix(f"add it to {ours}", ("columns", ours), (ours, column.header)),))
    return _Doubt(reason, "", (reading_as(ours, column.header, column.settings),))


def _doubt_about_plaques(column: UnreadColumn) -> _Doubt | None:
    harmless = data_table("unread")["plaques"]["harmless"]
    if re.fullmatch(rf"(?:(?:{harmless}) ?)*", " ".join(words(column.header))):
        return None
    remedy = (
        "If it should, move its cells to `category`, or head it with the kind of area that it has, such as `country`."
    )
    return _Doubt("so it does not limit who can win a plaque.", remedy)


def _is_yes_or_no(text: str) -> bool:
    return text.casefold() in cells.YES or text.casefold() in cells.NO


def _could_matter(ours: str, filled: list[str]) -> bool:
    if ours not in ("status", "left"):
        return not all(text.casefold() in cells.NO for text in filled)
    out = data_table("unread")["out"]
    return any(
        _is_yes_or_no(text) or cells.names_status(text) or has_words(text, out) or re.search("[0-9]{4}", text)
        for text in filled
    )


def _resembled(column: UnreadColumn) -> str | None:
    patterns = data_table("unread")[column.table]
    present = set(column.present)
    if not present.isdisjoint(_POSITION):
        present.update(_POSITION)
    if "minutes" in present:
        present.add("hours")
    tells_rows_apart = len(column.cells) == 1 or len(set(map(str.casefold, column.cells))) > 1
    for ours, pattern in patterns["beside"].items():
        if tells_rows_apart and has_words(column.header, pattern):
            return str(ours)
    if has_words(column.header, patterns["harmless"]):
        return None
    for ours, pattern in patterns["missing"].items():
        if ours not in present and has_words(column.header, pattern):
            return str(ours)
    key = name_key(column.header)
    for ours in (*patterns["beside"], *patterns["missing"]):
        if ours not in present and len(key) >= _SHORTEST_MISSPELT and fuzz.ratio(key, name_key(ours)) >= _MISSPELT_FROM:
            return str(ours)
    return None


def _stated_status(column: UnreadColumn, in_running: Container[Source]) -> _Doubt | None:
    """Finds a status in any column, such as DQ where a place would be."""
    for line, text in zip(column.lines, column.cells, strict=True):
        if cells.names_status(text) and (source := column.source.at(line.line.number)) in in_running:
            reason = f"but has {quoted(text)} in row {source.row}, and that entry can win awards."
            return _Doubt(reason, "Say so in a column `status`.")
    return None
