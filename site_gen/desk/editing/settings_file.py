"""Changing a settings file: with its comments and order, and never over another's edit."""

import codecs
import hashlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from site_gen.changes import Change, Keys, value_at
from site_gen.desk.history.steps import History
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.toml_writer import Unwritable, written


class SettingsFile:
    """A settings file as it is on the disk now. A file that is not there counts as empty."""

    def __init__(self, path: Path, history: History) -> None:
        self.path, self._history, files = path, history, Files(history.root, Findings())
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
            fault = "This file was changed after the page was shown, so nothing was saved."
            raise Problem(self.source, fault, "Please try again.")

    def value(self, keys: Keys) -> Any:
        return value_at(self.data, keys)

    def save(self, text: str) -> None:
        """Writes the text with the line ends and the byte-order mark that the file had."""
        if text == self.text:
            return
        if (self.path.read_bytes() if self.path.exists() else b"") != self._bytes:
            self.require("")
        mark = codecs.BOM_UTF8 if self._bytes.startswith(codecs.BOM_UTF8) else b""
        line_end = "\r\n" if b"\r\n" in self._bytes else "\n"
        self._history.write(self.path, mark + text.replace("\n", line_end).encode())

    def change(self, changes: Iterable[Change]) -> None:
        self.save(changed(self.text, changes, self.source))


def changed(text: str, changes: Iterable[Change], source: Source) -> str:
    try:
        return written(text, changes)
    except Unwritable as keys:
        raise Problem(
            source, f"The desk cannot change `{keys}` in the way that it is written.", "Edit the file."
        ) from None
