"""What one command has worked out, kept for the next. Losing or damaging it costs only time."""

import hashlib
import io
import os
import pickle
import re
import zlib
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import is_dataclass
from enum import Enum
from fractions import Fraction
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, Generic, TypeVar

import msgspec
from pydantic import BaseModel

from site_gen import private_folders
from site_gen.resources import PACKAGE

T = TypeVar("T")
_ALSO_SHAPE_OUTPUT = ("branca", "geographiclib", "markupsafe")  # They come with folium, geopy and Jinja.
_PLAIN_MODULES = ("datetime", "decimal", "fractions")
_WORTH_A_FOLDER = 1_000_000  # Bytes.


def encoded(value: object) -> bytes:
    """Returns bytes that are equal for equal values, which pickles are not.

    Keep sets out of the value: their order changes from run to run.
    """
    return msgspec.msgpack.encode(value, enc_hook=_as_plain_data)


def _as_plain_data(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(exclude_unset=True)
    if isinstance(value, Fraction):
        return str(value)
    raise NotImplementedError(type(value))


def digest(*values: object) -> bytes:
    """Returns a hash that changes when these values or this program do."""
    try:
        return hashlib.sha256(_program_digest() + encoded(values)).digest()
    except UnicodeEncodeError:  # A file's name may be in no encoding at all.
        return os.urandom(32)


@cache
def _program_digest() -> bytes:
    """Returns a hash of this program's code and data, and of its libraries' versions."""
    shipped = [*PACKAGE.rglob("*.py"), *PACKAGE.glob("data/*"), *PACKAGE.glob("rulesets/*")]
    required = (re.split(r"[^\w-]", line)[0] for line in metadata.requires("site-gen") or () if "extra ==" not in line)
    versions = " ".join(map(metadata.version, ("site-gen", *required, *_ALSO_SHAPE_OUTPUT)))
    return hashlib.sha256(b"".join(map(Path.read_bytes, sorted(shipped))) + versions.encode()).digest()


class Lazy(Generic[T]):
    """A large value that most commands do not need. From the cache, it is unpacked only when it is asked for."""

    def __init__(self, value: T | None, packed: bytes = b"") -> None:
        self._value, self._packed = value, packed

    def get(self) -> T:
        if self._value is None:
            self._value = _ValueUnpickler(io.BytesIO(zlib.decompress(self._packed))).load()
        return self._value

    def __reduce__(self) -> tuple[Any, ...]:
        return Lazy, (None, self._packed or zlib.compress(pickle.dumps(self._value), 1))


class _ValueUnpickler(pickle.Unpickler):
    """It makes only our own plain values, so a cache that came with someone else's project cannot run code."""

    def find_class(self, module: str, name: str) -> Any:
        if module in _PLAIN_MODULES or module.startswith("site_gen."):
            found = super().find_class(module, name)
            is_value = isinstance(found, type) and issubclass(found, tuple | Enum | BaseModel | msgspec.Struct | Lazy)
            is_plain = isinstance(found, type) and found.__module__ in _PLAIN_MODULES
            if "." not in name and (is_value or is_plain or is_dataclass(found)):
                return found
        raise pickle.UnpicklingError(name)


class Cache:
    """Values by name, such as "2021/members" or, for the whole site, "/output".

    Each is good for as long as it is asked for under the same key.
    """

    def __init__(self, project: Path, may_create: bool) -> None:
        """Commands that only answer a question leave a small project as it is, and so pass `may_create` = False."""
        self._folder, self._may_create = project.resolve() / private_folders.CACHE, may_create
        self._is_usable = not private_folders.leads_elsewhere(self._folder)

    def load(self, name: str, key: object) -> Any:
        """Returns the value if this very program stored it under this key and it is undamaged, and otherwise None."""
        with suppress(OSError, pickle.UnpicklingError):
            content = memoryview(self._path(name).read_bytes())
            if content[:36] == self._heading(name, key, content[36:]):
                return _ValueUnpickler(io.BytesIO(content[36:])).load()
        return None

    def store(self, name: str, key: object, value: object) -> None:
        body, path = pickle.dumps(value), self._path(name)
        if self._is_usable and (self._may_create or self._folder.exists() or len(body) > _WORTH_A_FOLDER):
            with suppress(OSError):
                private_folders.make(self._folder)
                _write(path, self._heading(name, key, body) + body)

    def forget_all_but(self, contests: Collection[str]) -> None:
        for path in self._folder.glob("[!.]*") if self._is_usable else ():
            if path.name.split("+")[:-1] not in ([name] for name in ("", *contests)):
                with suppress(OSError):
                    path.unlink()

    def has_lost_a_source(self, contest: str) -> bool:
        """Tells whether the contest's values may stem from a file that is gone, such as a deleted roster."""
        sources = self._sources(contest)
        return sources is None or not all(map(os.path.exists, sources))

    def note_sources(self, contest: str, paths: Iterable[str]) -> None:
        """Earlier sources stay noted, since a value that nothing asks for any more is still stored."""
        before = self._sources(contest)
        sources = sorted({*(before or ()), *paths})
        if sources != before:
            self.store(f"{contest}/sources", None, sources)

    def _sources(self, contest: str) -> list[str] | None:
        sources: list[str] | None = self.load(f"{contest}/sources", None)
        return sources

    def _path(self, name: str) -> Path:
        contest, _, part = name.partition("/")
        return self._folder / f"{contest}+{zlib.crc32(os.fsencode(part)):08x}"

    def _heading(self, name: str, key: object, body: bytes | memoryview) -> bytes:
        return digest(os.fsencode(self._folder), name, key) + zlib.crc32(body).to_bytes(4)


class PostponingCache(Cache):
    """It writes nothing before `catch_up`, so that an answer need not wait for the disk. Then it is a usual cache.

    This saves a tenth of a step in the desk.
    """

    def __init__(self, project: Path, may_create: bool) -> None:
        super().__init__(project, may_create)
        self._postponed: list[tuple[str, object, object]] | None = []

    def store(self, name: str, key: object, value: object) -> None:
        if self._postponed is None:
            super().store(name, key, value)
        else:
            self._postponed.append((name, key, value))

    def catch_up(self) -> None:
        postponed, self._postponed = self._postponed or [], None
        for name, key, value in postponed:
            self.store(name, key, value)


def _write(path: Path, content: bytes) -> None:
    """Removes the old file first, in case it is a link. No draft is needed: a file cut short fails its checksum."""
    path.unlink(missing_ok=True)
    with path.open("xb") as file:
        file.write(content)
