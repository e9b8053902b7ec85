"""The record on the server, which says what was sent there. It lets any computer send only what has changed."""

import gzip
import hashlib
import re
import zlib
from collections.abc import Collection
from contextlib import suppress

import msgspec

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits

NAME = ".site-gen-record.gz"
FORMAT = 1
ABSENT = -1
_HIDDEN = "#"


class Sent(msgspec.Struct, frozen=True, array_like=True):
    """A file as it is on the server, or as it will be when the sending that has written the record is finished."""

    checksum: str
    size: int
    size_before: int | None = None  # It is set, perhaps to ABSENT, while the file may not have arrived yet.


class Record(msgspec.Struct, frozen=True):
    format: int
    contests: list[str]
    series: list[str]
    files: dict[str, Sent]  # By `key_of` their paths.
    folders: list[str]  # The `hidden` names of the folders that the files are in.


class _AnyRecord(msgspec.Struct):
    format: int


def key_of(path: str, own: Collection[str]) -> str:
    """Anyone can fetch the record, so it must not name a file of the committee's to which no page links.

    A name such as .htaccess is no secret. It is needed, since a server's list may not show it.
    """
    is_usual = re.fullmatch(r"\.[\w.-]+|\.well-known/[\w./-]+", path)
    return hidden(path) if path in own and not is_usual else path


def hidden(path: str) -> str:
    return _HIDDEN + hashlib.sha256(path.encode(errors="replace")).hexdigest()[:32]


def named_paths(record: Record) -> list[str]:
    return [key for key in record.files if not key.startswith(_HIDDEN)]


def encode(record: Record) -> bytes:
    return gzip.compress(msgspec.json.encode(record), compresslevel=6, mtime=0)


def decode(content: bytes, source: Source) -> Record | None:
    """Returns None if the record is damaged, or names anything outside its folder."""
    with suppress(zlib.error, msgspec.DecodeError):
        unpacker = zlib.decompressobj(wbits=31)  # This takes the gzip format, and checks its checksum.
        text = unpacker.decompress(content, limits.FILE_BYTES)
        if unpacker.eof and msgspec.json.decode(text, type=_AnyRecord).format > FORMAT:
            raise Problem(source, "A newer site-gen has sent the site there, so nothing was sent.", "Upgrade site-gen.")
        record = msgspec.json.decode(text, type=Record)
        if unpacker.eof and all(map(_is_inside, named_paths(record))):
            return record
    return None


def _is_inside(path: str) -> bool:
    return path.isprintable() and "\\" not in path and {"", ".", "..", NAME}.isdisjoint(path.split("/"))
