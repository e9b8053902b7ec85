"""The list of files that site-gen wrote. It marks the folder as ours, and tells a rebuild what it can keep."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterable
from pathlib import Path

from site_gen.cache import encoded
from site_gen.findings import Problem, Source
from site_gen.render.machinery.jobs import Job

NAME = ".site-gen.json"
FORMAT = 1
# Each path has the entry "key:size:checksum", where the key stands for all that the file was made from.
Manifest = dict[str, str]
UNVERIFIED = ""
_ENTRY = re.compile("([0-9a-f]+:[0-9]+:[0-9a-f]+)?")
_OUR_PATH = re.compile(r"\.nojekyll|[A-Za-z0-9][\w.@-]*(/[A-Za-z0-9][\w.@-]*)*", re.ASCII)  # @: sr@latin/


def read(output: Path) -> Manifest | None:
    path = output / NAME
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise Problem(Source(str(path)), "A newer site-gen wrote this folder.", "Upgrade, or build into another.")
        files = stored["files"]
        if all(_OUR_PATH.fullmatch(name) and _ENTRY.fullmatch(entry) for name, entry in files.items()):
            return dict(files)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    remedy = "Restore it, or delete it together with the site's files and build again."
    raise Problem(Source(str(path)), "The list of the site's files is damaged, so nothing was changed.", remedy)


def encode(files: Manifest) -> bytes:
    return json.dumps({"format": FORMAT, "files": files}, sort_keys=True, separators=(",\n", ":")).encode()


def documents(paths: Iterable[str]) -> list[str]:
    """Returns the paths of the contests' JSON documents."""
    return [path for path in paths if path.startswith("data/") and path.endswith(".json")]


def entry(key: str, content: bytes) -> str:
    return f"{key}:{len(content)}:{zlib.crc32(content):x}"


def has_key(files: Manifest, path: str, key: str) -> bool:
    return files.get(path, UNVERIFIED).startswith(key)


def has_content(recorded: str, content: bytes) -> bool:
    return recorded.endswith(entry("", content))


def size_of(entry: str) -> int:
    return int(entry.split(":")[1])


def checksum_of(entry: str) -> str:
    return entry.split(":")[2]


def key_of(job: Job, context_digest: bytes) -> str:
    return hashlib.blake2b(type(job).__name__.encode() + encoded(job), digest_size=8, key=context_digest).hexdigest()
