"""Which of a branch's files were sent as the committee's own, so that a later deploy may remove them."""

import hashlib
from collections.abc import Collection, Iterable

from site_gen.publish.git import Repository, as_bytes, as_text

RECORD = ".site-gen-own.txt"
_HEADING = "# Keep this file. It tells `site-gen deploy` which files it may remove."
_OWN_FILE = "Own-File: "  # Version 1.0 had no record, and named each file so in its commit's message.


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
