"""Warnings for columns that are not read, but look as if they bear on an award. data/unread.toml says which do."""

import re
from collections.abc import Container, Iterable

from rapidfuzz import fuzz

from site_gen.findings import Findings, Source, quoted
from site_gen.inputs.grid.headers import where_to_name
from site_gen.inputs.grid.table import UnreadColumn
from site_gen.inputs.values import cells
from site_gen.names import has_words, name_key, words
from site_gen.resources import data_table

_MISSPELT_FROM = 82
_SHORTEST_MISSPELT = 5  # In shorter words, one letter makes another word.
_LISTS = ("other_calls", "aliases", "operators", "club")
_POSITION = ("grid", "lat", "postal_code")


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
        if column.header:
            fate = "is used only to check the places" if column.has_places else "is not read"
            message = (
                f'The column "{column.header}" {fate}, {doubt} If it does not affect awards, say so at the top of '
                f'contest.toml: ignore_columns = ["{column.header}"].'
            )
        else:
            message = f"A column with no header is not read, {doubt}"
        findings.warn(column.source, "unread-column", message)


def _doubt(column: UnreadColumn, idle: Container[str]) -> str:
    filled = [text for _, text in column.cells if not cells.is_empty(text)]
    if not filled:
        return ""
    where = where_to_name(column.table)
    if column.table == "plaques":
        harmless = data_table("unread")["plaques"]["harmless"]
        if re.fullmatch(rf"(?:(?:{harmless}) ?)*", " ".join(words(column.header))):
            return ""
        return (
            f"so it does not limit who can win a plaque. Move its cells to `category`, name it {where}, "
            f'like country = "{column.header}", or define a level of that name under [areas].'
        )
    ours = _resembled(column)
    if ours is None or ours in idle or ours in column.settled or not _could_matter(ours, filled):
        return ""
    if ours in ("status", "left", "overlay") and (ours in column.present or any(map(_is_yes_or_no, filled))):
        return f"but looks like `{ours}`. If it is, say that in a column `{ours}`."
    remedy = f'{ours} = "{column.header}"'
    if ours in _LISTS and ours in column.present:
        remedy = f'{ours} = ["{ours}", "{column.header}"]'
    return f"but looks like `{ours}`. If it is, name it {where}: {remedy}."


def _is_yes_or_no(text: str) -> bool:
    return text.casefold() in cells.YES or text.casefold() in cells.NO


def _could_matter(ours: str, filled: list[str]) -> bool:
    if ours not in ("status", "left"):
        return not all(text.casefold() in cells.NO for text in filled)
    out = data_table("unread")["out"]
    return any(
        _is_yes_or_no(text) or cells.names_status(text) or has_words(text, out) or re.search("[0-9]{4}", text)
        for text in set(filled)
    )


def _resembled(column: UnreadColumn) -> str | None:
    patterns = data_table("unread")[column.table]
    present = set(column.present)
    if not present.isdisjoint(_POSITION):
        present.update(_POSITION)
    if "minutes" in present:
        present.add("hours")
    tells_rows_apart = len(column.cells) == 1 or len({text.casefold() for _, text in column.cells}) > 1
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


def _stated_status(column: UnreadColumn, in_running: Container[Source]) -> str:
    """A column of places, say, that has DQ where a number would be."""
    for source, text in column.cells:
        if cells.names_status(text) and source in in_running:
            remedy = "Say so in a column `status`."
            return f"but has {quoted(text)} in row {source.row}, and that entry can win awards. {remedy}"
    return ""
