"""The only code that writes TOML. It makes changes in a file's text, and keeps its comments and order."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Array, InlineTable, Item

from site_gen.changes import Added, Change, Keys, apply, plain_steps, put, value_at
from site_gen.names import tidy

_STRING_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*""")
_HEADER = re.compile(r"\s*\[\[?[^\[\]=]+\]\]?\s*(#.*)?")
_LOST_COMMENTS = "# These comments stood beside settings that the desk has changed:"
_WITH_NAMED_BLOCKS = ("events", "standings", "areas", "figures")  # Each table in these has a header: [events.cw].


class Unwritable(ValueError):
    """TOML has many ways to write one thing, and not all can be edited. The message has the keys."""


class _Block(NamedTuple):
    """A header such as [events.cw] with the settings below it, or the settings above the first header."""

    keys: Keys
    start: int  # The index of its first line after the header.
    end: int  # The index after its last setting. Comments below that belong to what follows.


def written(text: str, changes: Iterable[Change]) -> str:
    """Returns the text with the changes made. The result is read back, and must say exactly what was meant."""
    changes = list(changes)
    for name in dict.fromkeys(change.keys[0] for change in changes):
        text = _with_block_opened(text, name)
    try:
        new_text, meant = _with_changes(text, changes)
        is_right = _without_empty(tomllib.loads(new_text)) == _without_empty(meant)
    except (TOMLKitError, ValueError):
        is_right = False
    if not is_right:
        raise Unwritable(", ".join(dict.fromkeys(dotted(change.keys) for change in changes)))
    lost = _comments(text) - _comments(new_text)
    return "\n".join([new_text, _LOST_COMMENTS, *lost.elements(), ""]) if lost else new_text


def line_of(change: Change) -> str:
    """Returns the change as one line, such as `columns.score = "Total"`."""
    value = change.value.items if isinstance(change.value, Added) else change.value
    return f"{dotted(change.keys)} = {_in_one_line(value).as_string()}"


def dotted(keys: Keys) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in keys if isinstance(key, str))


def evidence_in(text: str, keys: Keys) -> Iterator[tuple[str, str]]:
    """Reads back the evidence in one block: each setting's line with the comment above it."""
    lines = text.split("\n")
    for block in _blocks(lines):
        for at in range(block.start + 1, block.end) if block.keys == keys else ():
            if lines[at - 1].startswith("#") and _is_setting(lines[at]):
                yield lines[at].strip(), lines[at - 1].lstrip("# ")


def _with_changes(text: str, changes: list[Change]) -> tuple[str, dict[str, Any]]:
    """Returns the new text, and the settings that it should have.

    tomlkit edits what is there. New lines are added as text, since tomlkit moves comments when it adds a key.
    """
    data, document = tomllib.loads(text), tomlkit.parse(text)
    new_steps: dict[Keys, Change] = {}
    for step in (step for change in changes for step in plain_steps(change, data)):
        if step.value is None and (shorter := _without_blocks(text, step.keys)) != text:
            document = tomlkit.parse(text := shorter)
        elif _is_in_a_line(step.keys, document):
            _edit(document, step)
            document = tomlkit.parse(text := document.as_string())
        elif step.value is not None and not any(step.keys[:depth] in new_steps for depth in range(len(step.keys))):
            new_steps[step.keys] = step
        apply(step, data)
    as_they_end = (step._replace(value=value_at(data, keys)) for keys, step in new_steps.items())
    return _with_new_lines(text, [step for step in as_they_end if step.value is not None]), data


def _without_blocks(text: str, keys: Keys) -> str:
    """Takes out the blocks of this table, each with the comments just above its header.

    tomlkit would take out the comments below a block in place of those, although they belong to the next one.
    """
    lines = text.split("\n")
    for block in reversed(_blocks(lines)):
        if block.keys[: len(keys)] == keys:
            start, end = block.start - 1, block.end
            while start and lines[start - 1].lstrip().startswith("#"):
                start -= 1
            has_gap_on_both_sides = start and not any(map(str.strip, [lines[start - 1], *lines[end : end + 1]]))
            del lines[start - 1 if has_gap_on_both_sides else start : end]
    return "\n".join(lines)


def _is_in_a_line(keys: Keys, document: tomlkit.TOMLDocument) -> bool:
    """Tells whether the change edits a line of the file: the key is there, or goes into a {table} or [list] there."""
    holders = (value_at(document, keys[:depth]) for depth in range(1, len(keys)))
    return value_at(document, keys) is not None or any(isinstance(one, InlineTable | Array) for one in holders)


def _edit(document: tomlkit.TOMLDocument, step: Change) -> None:
    holder: Any = document
    for key in step.keys[:-1]:
        if value_at(holder, (key,)) is None:
            if step.value is None:
                return
            put(holder, key, tomlkit.inline_table())
        holder = holder[key]
    put(holder, step.keys[-1], None if step.value is None else _in_one_line(step.value))


def _with_new_lines(text: str, steps: list[Change]) -> str:
    if not steps:
        return text
    lines = text.removesuffix("\n").split("\n") if text else []
    data, by_block = tomllib.loads(text), dict[Keys, list[str]]()
    present = [block.keys for block in _blocks(lines)]
    for step in steps:
        keys = _block_for(step.keys, present, data)
        comments = [f"# {tidy(line)}" for line in step.evidence.splitlines()]
        by_block.setdefault(keys, []).extend([*comments, *_lines_in_block(step, keys)])
    for keys, new_lines in by_block.items():
        blocks = _blocks(lines)
        if own := [block for block in blocks if block.keys == keys]:
            lines[own[0].end : own[0].end] = new_lines
        else:
            at = _place_for_block(keys, blocks) or len(lines)
            gap = [""] if at and lines[at - 1].strip() else []
            lines[at:at] = [
                *gap,
                f"[[{dotted(keys)}]]" if isinstance(keys[-1], int) else f"[{dotted(keys)}]",
                *new_lines,
            ]
    return "\n".join([*lines, ""])


def _block_for(keys: Keys, present: list[Keys], data: Mapping[str, Any]) -> Keys:
    """Returns the innermost block for a new key. A table that is written as dotted keys cannot become a block."""
    for depth in range(len(keys), 0, -1):
        table = keys[:depth]
        is_item = isinstance(table[-1], int)
        gets_a_header = is_item or depth == (2 if table[0] in _WITH_NAMED_BLOCKS else 1)
        if table in present or (gets_a_header and (is_item or depth < len(keys)) and value_at(data, table) is None):
            return table
    return ()


def _lines_in_block(step: Change, block: Keys) -> list[str]:
    if step.keys == block:  # The value is a whole [[block]].
        return [line_of(Change((key,), value)) for key, value in step.value.items()]
    return [line_of(step._replace(keys=step.keys[len(block) :]))]


def _place_for_block(keys: Keys, blocks: list[_Block]) -> int | None:
    """Returns the end of the last block among its nearest relatives, so that all events stay together."""
    for depth in range(len(keys), 0, -1):
        if relatives := [block for block in blocks if block.keys[:depth] == keys[:depth]]:
            return relatives[-1].end
    return None


def _blocks(lines: list[str]) -> list[_Block]:
    blocks = [_Block((), 0, 0)]
    items: Counter[Keys] = Counter()  # How many [[blocks]] each list has had.
    for at, line in enumerate(lines):
        if keys := _header_keys(line, items):
            blocks.append(_Block(keys, at + 1, at + 1))
        elif _is_setting(line):
            blocks[-1] = blocks[-1]._replace(end=at + 1)
    return blocks


def _header_keys(line: str, items: Counter[Keys]) -> Keys:
    """Returns nothing if the line is no header. It counts a [[header]] in `items`."""
    keys: Keys = ()
    table: Any = {}
    with suppress(tomllib.TOMLDecodeError):
        table = tomllib.loads(line) if _HEADER.fullmatch(line) else {}
    while table:
        ((name, table),) = table.items()
        keys += (name,)
        if isinstance(table, list):
            items[keys] += 1
            table = {}
        keys += (items[keys] - 1,) if items[keys] else ()
    return keys


def _is_setting(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith("#")


def _comments(text: str) -> Counter[str]:
    return Counter(found.strip() for found in _STRING_OR_COMMENT.findall(text) if found.startswith("#"))


def _with_block_opened(text: str, name: str | int) -> str:
    """A new project has some blocks as comments. A second [name] below would clash when the # is taken away."""
    opened = re.sub(rf"(?m)^# (\[{re.escape(str(name))}\])$", r"\1", text)
    with suppress(tomllib.TOMLDecodeError):
        if _without_empty(tomllib.loads(opened)) == _without_empty(tomllib.loads(text)):
            return opened
    return text


def _in_one_line(value: Any) -> Item:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _in_one_line(one) for key, one in value.items()})
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(map(_in_one_line, value))
        return array
    return tomlkit.item(value)  # type: ignore[no-any-return]


def _without_empty(value: object) -> object:
    """A table that has lost its last key may vanish from the text, and means the same."""
    if isinstance(value, dict):
        return {key: kept for key, one in value.items() if (kept := _without_empty(one)) not in ({}, [])}
    return list(map(_without_empty, value)) if isinstance(value, list) else value
