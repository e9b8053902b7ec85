"""One step's changes to files. Each is noted before it is made, so that it can be taken back after any interruption."""

import hashlib
import json
import os
import posixpath
import re
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

import msgspec

from site_gen import private_folders
from site_gen.findings import Problem, Source
from site_gen.publish.writing import patiently, write_file

# The state of a path is one of these two, a link with its target, or the checksum of a file.
ABSENT, FOLDER, _LINK = "", "folder", "link to "
_LINES = "journal.jsonl"
_DRAFT = re.compile(r"\.(.+)\.[0-9]+")  # `write_file` leaves such a file if the program is killed.
_MADE_BY_FILE_MANAGERS = ("thumbs.db", "desktop.ini", ".ds_store")


class Touch(NamedTuple):
    path: str  # It is relative to the project's folder.
    before: str
    after: str


class Journal:
    """Its folder has a line for each touch, and a copy of each file that was replaced or removed."""

    def __init__(self, folder: Path, root: Path) -> None:
        self.folder, self._root = folder, root
        self.touches = list(_touches_in(folder / _LINES))

    def write(self, path: Path, content: bytes) -> None:
        self._put(path, _checksum(content), content)

    def remove(self, path: Path) -> None:
        """Removes a file, or a folder with all that is in it."""
        if (is_folder := state_of(path) == FOLDER) and private_folders.leads_elsewhere(path):  # A junction of Windows.
            raise Problem(Source(str(path)), "This folder is a link to another place.", "Remove the link by hand.")
        for inner in list(path.iterdir()) if is_folder else ():
            self.remove(inner)
        self._put(path, ABSENT)

    def reverse(self, other: "Journal") -> None:
        """Makes the opposite of a finished step's changes."""
        for number, touch in reversed(list(enumerate(other.touches))):
            if touch.before == ABSENT:
                self.remove(self._root / touch.path)
            else:
                self._put(self._root / touch.path, touch.before, other._content_before(number))
                other._restore_rights(number)

    def changed_since(self) -> str | None:
        """Returns a path at which reversing this step would destroy something that the step did not leave there."""
        left = {touch.path: touch.after for touch in self.touches}
        for name, state in left.items():
            folder = posixpath.dirname(name)
            if state_of(self._root / name) != state or not (folder in left or (self._root / folder).is_dir()):
                return name
            for inner in (self._root / name).iterdir() if state == FOLDER else ():
                if f"{name}/{inner.name}" not in left and inner.name.lower() not in _MADE_BY_FILE_MANAGERS:
                    return f"{name}/{inner.name}"
        return None

    def roll_back(self) -> None:
        """Takes back an unfinished step. A file that someone has edited meanwhile stays as it is."""
        self._remove_drafts()
        for number, touch in reversed(list(enumerate(self.touches))):
            path = self._root / touch.path
            if state_of(path) == touch.after and not (touch.after == FOLDER and any(path.iterdir())):
                with _in_plain_words(touch.path):
                    _make(path, touch.before, self._content_before(number))
                    self._restore_rights(number)

    def _put(self, path: Path, state: str, content: bytes = b"") -> None:
        name = Path(os.path.relpath(path, self._root)).as_posix()
        if not _is_inside(name):
            raise Problem(Source(str(path)), "This file is outside the project's folder.", "Change it by hand.")
        with _in_plain_words(name):
            if (before := state_of(path)) == state:
                return
            if not path.parent.is_dir():
                self._put(path.parent, FOLDER)
            if _is_read_only(path):
                raise PermissionError
            if _is_file(before):
                shutil.copy(path, self._copy(len(self.touches), name))
            self.touches.append(touch := Touch(name, before, state))
            with (self.folder / _LINES).open("a", encoding="ascii") as lines:
                lines.write(json.dumps(touch) + "\n")
            _make(path, state, content)
            if _is_file(state):
                self._restore_rights(len(self.touches) - 1)

    def _restore_rights(self, number: int) -> None:
        """A file that only its owner could read stays so."""
        if _is_file((touch := self.touches[number]).before):
            with suppress(OSError):
                shutil.copymode(self._copy(number, touch.path), self._root / touch.path)

    def _copy(self, number: int, path: str) -> Path:
        """The copy has the file's name, so that a person can find it too."""
        return self.folder / f"{number}-{Path(path).name[-100:]}"

    def _content_before(self, number: int) -> bytes:
        touch = self.touches[number]
        if not _is_file(touch.before):
            return b""
        with suppress(FileNotFoundError):
            if _checksum(content := self._copy(number, touch.path).read_bytes()) == touch.before:
                return content
        fault = "The copy of this file from before the change is lost or damaged, so the change cannot be undone."
        raise Problem(Source(touch.path), fault, f"Check the file, and delete the folder {self.folder}.")

    def _remove_drafts(self) -> None:
        touched = {self._root / touch.path for touch in self.touches}
        for folder in filter(Path.is_dir, {path.parent for path in touched}):
            for path in list(folder.iterdir()):
                if (draft := _DRAFT.fullmatch(path.name)) and folder / draft[1] in touched:
                    path.unlink()


def state_of(path: Path) -> str:
    if path.is_symlink():
        return f"{_LINK}{path.readlink()}"
    if path.is_dir():
        return FOLDER
    return _checksum(path.read_bytes()) if path.exists() else ABSENT


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _is_file(state: str) -> bool:
    return state not in (ABSENT, FOLDER) and not state.startswith(_LINK)


def _make(path: Path, state: str, content: bytes) -> None:
    if _is_file(state):
        write_file(path, content, replace=True)
        return
    if os.path.lexists(path):
        patiently(path.rmdir if state_of(path) == FOLDER else path.unlink)
    if state == FOLDER:
        path.mkdir()
    elif state != ABSENT:
        path.symlink_to(state.removeprefix(_LINK))


def _is_read_only(path: Path) -> bool:
    """A new file can be renamed over a read-only one, so the system alone would not stop us."""
    is_protected = path.is_file() and not path.stat().st_mode & stat.S_IWUSR
    return is_protected or not os.access(path.parent, os.W_OK)


@contextmanager
def _in_plain_words(name: str) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        fault = "The desk may not change this file. It is read-only, or its folder is, or another program has it open."
        raise Problem(Source(name), fault, "Allow changes to it, or close it, and try again.") from None
    except OSError as error:
        fault = f"The file cannot be changed ({error.strerror})."
        raise Problem(Source(name), fault, "Check the free space on your disk, and try again.") from None


def _is_inside(name: str) -> bool:
    path = PureWindowsPath(name)  # This knows both kinds of slashes.
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _touches_in(file: Path) -> Iterator[Touch]:
    """A line that was cut short is passed over: its change had not begun."""
    for line in file.read_bytes().splitlines() if file.exists() else ():
        with suppress(ValueError, msgspec.ValidationError):
            if _is_inside((touch := msgspec.convert(json.loads(line), Touch)).path):
                yield touch
