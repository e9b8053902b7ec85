"""Whose site a host has, and which of a branch's files were sent as the committee's own and so may be removed."""

import hashlib
import re
from collections.abc import Collection, Iterable, Sequence

from site_gen.publish.git import Repository, as_bytes, as_text

RECORD = ".site-gen-own.txt"
_HEADING = "# Keep this file. It tells `site-gen deploy` which files it may remove."
_CONTEST, _SERIES = re.compile(r"data/(.*)\.json$"), re.compile(r"[^/]+/history/([^/]+)/")
_OWN_FILE = "Own-File: "  # Version 1.0 had no record, and named each file so in its commit's message.


def names_in(paths: Collection[str]) -> tuple[set[str], set[str]]:
    """Returns the contests and the series of the site that has these files."""
    contests, series = ({found[1].lower() for found in map(kind.match, paths) if found} for kind in (_CONTEST, _SERIES))
    return contests, series


def of_another_site(there: Sequence[Collection[str]], here: Sequence[Collection[str]]) -> str:
    """Takes the contests and the series of two sites. If they share none of either, it names those that are there."""
    pairs = zip(there, here, strict=True)
    return next(
        (", ".join(sorted(theirs)) for theirs, ours in pairs if theirs and ours and not {*theirs} & {*ours}), ""
    )


def encode(own: Iterable[str]) -> bytes:
    return "\n".join([_HEADING, *sorted(map(_checksum, own)), ""]).encode()


def recorded(record: bytes, paths: Iterable[str]) -> set[str]:
    """Returns those of the paths that the record lists."""
    checksums = set(as_text(record).split())
    return {path for path in paths if _checksum(path) in checksums}


def named_in_history(git: Repository, tip: str, paths: Collection[str]) -> set[str]:
    """Returns those of the paths that version 1.0 sent.

    If such a file was deleted later, the file that has its name now is someone else's.
    """
    unsettled, ours = set(paths), set()
    for commit, message in git.messages(tip):
        lines = message.split("\n")
        named = {line.removeprefix(_OWN_FILE).lower() for line in lines if line.startswith(_OWN_FILE)}
        if sent := {path for path in unsettled if path.lower() in named}:
            deleted = {path.lower() for path in git.deleted_between(commit, tip)}
            ours |= {path for path in sent if path.lower() not in deleted}
            unsettled -= sent
    return ours


def _checksum(path: str) -> str:
    """The record holds checksums because it is public: names would show everyone the files that no page links to."""
    return hashlib.sha256(as_bytes(path.lower())).hexdigest()
