"""Changing a settings file: whole or not at all, with its comments and order, and never over another's edit."""

import codecs
import hashlib
import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Comment, Item, Table, Whitespace

from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.publish.writing import write_file

Keys = tuple[str | int, ...]
_STRING_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*""")


class Change(NamedTuple):
    keys: Keys
    value: object = None  # None takes the key out. An index just past the end of a list adds to it.


class SettingsFile:
    """As it is on the disk now. A file that is not there is empty."""

    def __init__(self, path: Path, root: Path) -> None:
        self.path, files = path, Files(root, Findings())
        self.source = files.source(path)
        self._bytes = files.read_bytes(path) if path.exists() else b""
        self.data = TomlFile(path, files).data if self._bytes else {}
        self.text = files.text_of(self._bytes, self.source)

    @property
    def version(self) -> str:
        """A form carries this, so that its changes are made only to the file that the form showed."""
        return hashlib.sha256(self._bytes).hexdigest()[:16]

    def require(self, version: str) -> None:
        if version != self.version:
            message = "This file was changed after the page was shown, so nothing was saved. Please try again."
            raise Problem(self.source, message)

    def value(self, keys: Keys) -> Any:
        """None if it is not there."""
        found: Any = self.data
        for key in keys:
            is_there = key in found if isinstance(found, dict) else isinstance(found, list) and int(key) < len(found)
            found = found[key] if is_there else None
        return found

    def save(self, text: str) -> None:
        """With the line ends and the byte-order mark that the file had."""
        if text == self.text:
            return
        if (self.path.read_bytes() if self.path.exists() else b"") != self._bytes:
            self.require("")
        mark = codecs.BOM_UTF8 if self._bytes.startswith(codecs.BOM_UTF8) else b""
        line_end = "\r\n" if b"\r\n" in self._bytes else "\n"
        write_file(self.path, mark + text.replace("\n", line_end).encode(), replace=True)

    def change(self, changes: Iterable[Change]) -> None:
        self.save(changed(self.text, changes, self.source))

    def additions(self, keys: Keys, values: Sequence[object]) -> list[Change]:
        """The changes that add these to a list, which may so far be missing or a single value."""
        before = self.value(keys)
        if not isinstance(before, list):
            return [Change(keys, [*([] if before is None else [before]), *values])]
        return [Change((*keys, index), value) for index, value in enumerate(values, len(before))]


def changed(text: str, changes: Iterable[Change], source: Source) -> str:
    """Each step is read back, since TOML has many ways to write one thing and tomlkit cannot edit them all."""
    lost: Counter[str] = Counter()
    for change in changes:
        text = _with_block_opened(text, change.keys[0])
        comments = _comments(text)
        expected = tomllib.loads(text)
        _set(expected, change.keys, change.value.unwrap() if isinstance(change.value, Item) else change.value)
        try:
            document = tomlkit.parse(text)
            _set_keeping_style(document, change)
            text = document.as_string()
            is_right = _without_empty(tomllib.loads(text)) == _without_empty(expected)
        except (TOMLKitError, ValueError):
            is_right = False
        if not is_right:
            name = ".".join(key for key in change.keys if isinstance(key, str))
            raise Problem(source, f"The desk cannot change `{name}` in the way that it is written. Edit the file.")
        lost += comments - _comments(text)
    if lost:
        return "\n".join(
            [text, "# These comments stood beside settings that the desk has changed:", *lost.elements(), ""]
        )
    return text


def _comments(text: str) -> Counter[str]:
    return Counter(found.strip() for found in _STRING_OR_COMMENT.findall(text) if found.startswith("#"))


def _set(table: Any, keys: Keys, value: object) -> None:
    *parents, last = keys
    for key in parents:
        table = table[key] if isinstance(key, int) else table.setdefault(key, {})
    if value is None:
        if isinstance(last, int) or last in table:
            del table[last]
    elif isinstance(last, int) and last == len(table):
        table.append(value)
    else:
        table[last] = value


def _set_keeping_style(document: tomlkit.TOMLDocument, change: Change) -> None:
    """A missing table becomes a [block] at the top level, and else stands in one line."""
    table: Any = document
    *parents, last = change.keys
    for key in parents:
        if isinstance(key, str) and key not in table:
            if change.value is None:
                return
            _set_in(table, key, tomlkit.table() if table is document else tomlkit.inline_table())
        table = table[key]
    if isinstance(table, AoT) and change.value is not None:  # A further [[block]].
        table.append(tomlkit.item(change.value))
    else:
        _set_in(table, last, None if change.value is None else _in_one_line(change.value))


def _set_in(table: Any, key: str | int, value: object) -> None:
    """A new key goes above the comments at a block's end, since they belong to what follows."""
    body = table.value.body if isinstance(table, Table) and value is not None and key not in table else []
    following = []
    while body and isinstance(body[-1][1], Comment | Whitespace):
        following.append(body.pop())
    _set(table, (key,), value)
    body += reversed(following)


def _with_block_opened(text: str, name: str | int) -> str:
    """A new project has some blocks as comments. A second [name] below would clash when the # is taken away."""
    opened = re.sub(rf"(?m)^# (\[{re.escape(str(name))}\])$", r"\1", text)
    with suppress(tomllib.TOMLDecodeError):
        if _without_empty(tomllib.loads(opened)) == _without_empty(tomllib.loads(text)):
            return opened
    return text


def _in_one_line(value: object) -> object:
    if isinstance(value, Item):
        return value
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _in_one_line(one) for key, one in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_in_one_line, value))
        return array
    return value


def _without_empty(value: object) -> object:
    if isinstance(value, dict):
        return {key: kept for key, one in value.items() if (kept := _without_empty(one)) not in ({}, [])}
    return list(map(_without_empty, value)) if isinstance(value, list) else value
