"""What planning a contest gave, kept for the next build. Losing or damaging it costs only time."""

import os
import zlib
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from pydantic import BaseModel

from site_gen.findings import Finding
from site_gen.inputs.formats.files import digest_of
from site_gen.model.settings import CertificateSettings
from site_gen.publish import manifest
from site_gen.publish.freshness import Stamp
from site_gen.publish.guard import CACHE_FOLDER
from site_gen.render.archive.summary import Summary

_SUFFIX = ".msgpack"
_IGNORE_ALL = b"# site-gen's cache. It is private, and you may delete it at any time.\n*\n"


class Known(NamedTuple):
    inputs: dict[str, str]  # A digest of each file or folder that the contest was read from.
    surroundings: bytes  # Stands for all else that it depends on: the earlier years, and the site's settings.
    certificate: CertificateSettings
    findings: list[Finding]
    summary: Summary
    stamps: list[Stamp]


def _as_model(kind: type[BaseModel], value: Any) -> BaseModel:
    return kind.model_validate(value)


_DECODER = msgspec.msgpack.Decoder(Known, dec_hook=_as_model)


class Cache:
    def __init__(self, root: Path, shared_inputs: object) -> None:
        self._folder = root / CACHE_FOLDER
        self._heading = manifest.packed([manifest.program_fingerprint(), os.fsencode(root), shared_inputs])

    def load(self, contest: str) -> Known | None:
        """Only if it is whole, from this very program, and its files are as they were."""
        try:
            content = memoryview((self._folder / f"{contest}{_SUFFIX}").read_bytes())
            body = content[len(self._heading) + 4 :]
            if content[: len(self._heading) + 4] != self._heading + _checksum(contest, body):
                return None
            known = _DECODER.decode(body)
        except (OSError, ValueError):
            return None
        return known if all(digest_of(Path(path)) == digest for path, digest in known.inputs.items()) else None

    def store(self, contest: str, known: Known) -> Known:
        """Returns it as a later build will load it, so that both make the very same jobs."""
        try:
            body = manifest.packed(known)
        except UnicodeEncodeError:  # A file's name may be in no encoding at all.
            return known
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            self._write(".gitignore", _IGNORE_ALL)
            self._write(f"{contest}{_SUFFIX}", self._heading + _checksum(contest, body) + body)
        return _DECODER.decode(body)

    def keep_only(self, contests: Collection[str]) -> None:
        for path in self._folder.glob(f"*{_SUFFIX}"):
            if path.stem not in contests:
                with suppress(OSError):
                    path.unlink()

    def _write(self, name: str, content: bytes) -> None:
        """Never through a link that someone has put in its place. A file that is cut short fails its checksum."""
        (self._folder / name).unlink(missing_ok=True)
        with (self._folder / name).open("xb") as file:
            file.write(content)


def _checksum(contest: str, body: bytes | memoryview) -> bytes:
    return zlib.crc32(body, zlib.crc32(os.fsencode(contest))).to_bytes(4)
