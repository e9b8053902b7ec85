"""JSON: a list of objects, an object that holds such lists at any depth, or one object on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Sheet, chosen, typed_sheet
from site_gen.inputs.formats.table_settings import TableSettings

_BETWEEN_VALUES = re.compile(r"[\s,:]*")
_OUTERMOST = re.compile(r"\s*(\[?)")  # What stands before values that are not inside an object.
_DECODER = json.JSONDecoder()


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*)?\{\s*"', text))


def read_json(text: str, settings: TableSettings, source: Source) -> list[Sheet]:
    try:
        starts = _list_starts(text)
        return [_sheet(name, text, starts[name], source) for name in chosen(list(starts), settings, source)]
    except json.JSONDecodeError as error:
        raise Problem(source.at(error.lineno), f"This is not valid JSON: {error.msg}.", "Export it again.") from None
    except (RecursionError, ValueError, MemoryError):
        raise Problem(
            source, "This JSON is too large, or too deeply nested, to be read.", "Export it as CSV."
        ) from None


def _list_starts(text: str) -> dict[str, int]:
    """Returns the position in the text at which each list's items start, by the list's name."""
    opening = len(text) - len(text.lstrip())
    if text[opening] == "[":
        return {"": opening + 1}
    _, end = _DECODER.raw_decode(text, opening)
    if text[end:].strip():
        return {"": opening}
    lists = dict(_lists_in(text, opening, ""))
    if len(lists) > limits.JSON_LISTS:  # So many are the details of single entries.
        lists = {name: start for name, start in lists.items() if "." not in name}
    return lists or {"": opening}


def _lists_in(text: str, opening: int, outer: str) -> Iterator[tuple[str, int]]:
    """Yields the name and start of each list of objects in an object. A nested one is named like "data.results"."""
    members = _values(text, opening + 1)
    for (_, name), (start, value) in zip(members, members, strict=True):
        if isinstance(value, dict):
            yield from _lists_in(text, start, f"{outer}{name}.")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield _whole_characters(outer + name), start + 1


def _values(text: str, position: int) -> Iterator[tuple[int, Any]]:
    """Yields each value with its position, up to the closing bracket. One at a time, a large list fits in memory."""
    outermost = _OUTERMOST.fullmatch(text, 0, position)
    opening = outermost[1] if outermost else None
    while (gap := _BETWEEN_VALUES.match(text, position)) and not text.startswith(("]", "}"), gap.end()):
        if gap.end() == len(text) and opening == "":
            return
        value, position = _DECODER.raw_decode(text, gap.end())
        yield gap.end(), value
    if opening in ("", "[") and text[position:].strip().lstrip(",").strip() != "]":
        raise json.JSONDecodeError("Extra data", text, len(text.rstrip()))


def _sheet(name: str, text: str, start: int, source: Source) -> Sheet:
    """A row's number is the line on which its object starts or, if all are on one line, its position in the list."""
    header: dict[str, None] = {}
    rows, line, counted_to = [], 1, 0
    for position, value in _values(text, start):
        line, counted_to = line + text.count("\n", counted_to, position), position
        if not isinstance(value, dict):
            raise Problem(source.at(line), 'Each row must be an object, such as {"call": "K1ABC", "score": 100}.')
        cells = dict(_flattened(value, ""))
        header |= dict.fromkeys(cells)
        rows.append((line, [cells.get(key) for key in header]))
        if len(rows) * len(header) > limits.CELLS:
            raise Problem(source, f"The list has more than {limits.CELLS:,} cells.", "Export only what is needed.")
    if len(rows) > 1 and rows[0][0] == line:
        rows = [(number, row) for number, (_, row) in enumerate(rows, 1)]
    return typed_sheet(name, [(0, list(header)), *rows], source)


def _flattened(value: dict[str, Any], outer: str) -> Iterator[tuple[str, object]]:
    """Yields each header with its cell. Inner keys become "category.power", and a list one line for each item."""
    for key, inner in value.items():
        if isinstance(inner, dict):
            yield from _flattened(inner, f"{outer}{key}.")
        else:
            cell = "\n".join(map(str, inner)) if isinstance(inner, list) else inner
            yield _whole_characters(outer + key), _whole_characters(cell) if isinstance(cell, str) else cell


def _whole_characters(text: str) -> str:
    """Replaces each half of a character with "?". JSON can spell such halves, but no output could hold them."""
    return text.encode(errors="replace").decode()
