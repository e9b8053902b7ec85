"""Shared certificates: which tails go into which file, and that file's format. certificates.js reads it.

A shard is gzipped. Its first line is JSON: the head's length, and each tail's name and length. The tails follow.
"""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from site_gen.render import urls
from site_gen.render.certificates.facts import Certificate
from site_gen.render.machinery.portions import portions

_TAILS_IN_A_SHARD = 96


class Shard(NamedTuple):
    path: str
    certificates: tuple[Certificate, ...]


def shards_of(certificates: Iterable[Certificate]) -> Iterator[Shard]:
    """Fills shards by category and score, so that a corrected score, which moves nearby places, changes few of them."""
    ordered = sorted(certificates, key=lambda one: (_group(one), -(one.score or 0), one.holder))
    for group, members in groupby(ordered, key=_group):
        name = f"{zlib.crc32(repr(group).encode()):08x}"
        for number, shard in enumerate(portions(members, lambda one: len(one.languages), _TAILS_IN_A_SHARD)):
            yield Shard(urls.certificate_shard(shard[0].contest, f"{name}-{number}"), tuple(shard))


def _group(one: Certificate) -> tuple[str, tuple[str, bool]]:
    event = f"standings/{one.standings.id}" if one.standings else one.event
    return event, one.category.key if one.category else ("", False)


def packed(head_length: int, tails: Mapping[str, bytes]) -> bytes:
    tails = {urls.tail_name(address): tail for address, tail in tails.items()}
    index = {"head": head_length, "tails": {name: len(tail) for name, tail in tails.items()}}
    return gzip.compress(b"".join([json.dumps(index).encode(), b"\n", *tails.values()]), compresslevel=6, mtime=0)


def unpacked(path: str, shard: bytes) -> dict[str, bytes]:
    """Returns a shard's tails, each by the address that its certificate would have as a file of its own."""
    folder = path.rpartition("/")[0]
    index, _, rest = gzip.decompress(shard).partition(b"\n")
    tails, start = {}, 0
    for name, length in json.loads(index)["tails"].items():
        tails[f"{folder}/{name}.pdf"] = rest[start : start + length]
        start += length
    return tails
