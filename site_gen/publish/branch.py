"""The branch of a git remote that holds the published site."""

import hashlib
import json
import os
import re
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from site_gen.findings import Problem, Source, quoted
from site_gen.publish import manifest
from site_gen.publish.git import Repository
from site_gen.publish.guard import folders_of
from site_gen.publish.outgoing import Outgoing, is_clutter

_DRAFT = "refs/heads/draft"
_OWN_FILE = "Own-File: "  # In our commit's message, so that the next one knows what it may remove.
_DOMAIN = "cname"  # Never removed, or deploying from a second computer could take the site off its address.
_CONTEST, _SERIES = re.compile(r"data/(.*)\.json$"), re.compile(r"[^/]+/history/([^/]+)/")
_ACCESS = "Check the address, which cannot be a name such as origin, and that `git push` works for you there."


class Change(NamedTuple):
    added: list[str]
    changed: list[str]
    removed: list[str]
    kept: list[str]  # Others put these on the branch, as GitHub does with CNAME.


class Branch:
    def __init__(self, git: Repository, name: str) -> None:
        self._git, self._name, self._ref = git, name, f"refs/heads/{name}"
        git.run("check-ref-format", self._ref, remedy=f"{quoted(name)} cannot be a branch's name. Choose another.")
        heads = git.run("ls-remote", "--", git.remote, self._ref, remedy=_ACCESS).decode("utf-8", "replace").split()
        self._tip = ""
        self._files: dict[str, tuple[str, str]] = {}
        if self._ref in heads:
            git.run("fetch", "--quiet", "--depth=1", "--no-tags", "--", git.remote, self._ref, remedy=_ACCESS)
            self._tip = git.run("rev-parse", "FETCH_HEAD").decode().strip()
            self._files = git.files(self._tip)

    def change_to(self, site: Outgoing) -> Change:
        paths = site.paths
        absent = sorted(self._files.keys() - paths)
        # Git on Windows may have left our files here in another case.
        ours = {path.lower() for path in (*self._ours(site), *paths)} - {_DOMAIN}
        folders = folders_of(site.built)
        misspelt = {folder.lower() for folder in folders}.intersection(map(str.lower, folders_of(absent) - folders))
        left_over = tuple(f"{folder}/" for folder in misspelt)
        removed = {
            path for path in absent if path.lower() in ours or path.lower().startswith(left_over) or is_clutter(path)
        }
        return Change(
            added=[path for path in paths if path not in self._files],
            changed=[path for path in paths if path in self._files and self._files[path][1] != _blob_id(site, path)],
            removed=sorted(removed),
            kept=[path for path in absent if path not in removed],
        )

    def push(self, site: Outgoing, change: Change, keep_history: bool) -> None:
        commit = self._commit(site, change, self._git.author(), keep_history)
        self._git.run("fast-import", "--quiet", "--done", stdin=commit)
        # The lease fails if anyone has pushed since we looked.
        lease = f"--force-with-lease={self._ref}:{self._tip}"
        remedy = "Nothing was published. Check that you may push to this branch, and deploy again."
        self._git.run("push", "--quiet", lease, "--", self._git.remote, f"{_DRAFT}:{self._ref}", remedy=remedy)

    def _ours(self, site: Outgoing) -> set[str]:
        """The branch's files that are this project's to replace. It must be empty, or hold an earlier build."""
        if not self._files:
            return set()
        try:
            listed = set(json.loads(self._git.run("cat-file", "blob", self._files[manifest.NAME][1]))["files"])
        except (KeyError, ValueError, TypeError):
            raise self._refusal(f"files that site-gen did not write, such as {min(self._files)}") from None
        for pattern in (_CONTEST, _SERIES):
            there, here = _names(pattern, listed), _names(pattern, site.built)
            if there and here and there.isdisjoint(here):
                raise self._refusal(f"the site of other contests ({', '.join(sorted(there))})")
        message = self._git.run("cat-file", "commit", self._tip).decode("utf-8", "surrogateescape").split("\n")
        return listed | {line.removeprefix(_OWN_FILE) for line in message if line.startswith(_OWN_FILE)}

    def _refusal(self, content: str) -> Problem:
        remedy = "Name another with --branch, or delete it there if it is no longer needed."
        message = f"The branch {self._name} holds {content}, so it was left as it is. {remedy}"
        return Problem(Source(self._git.shown_remote), message)

    def _commit(self, site: Outgoing, change: Change, author: str, keep_history: bool) -> Iterator[bytes]:
        """In the language of git fast-import."""
        message = "\n".join(["Publish results", "", *(_OWN_FILE + path for path in site.own)]).strip() + "\n"
        yield f"commit {_DRAFT}\ncommitter {author} {int(time.time())} +0000\n".encode()
        yield _data(os.fsencode(message))
        if keep_history and self._tip:
            yield f"from {self._tip}\ndeleteall\n".encode()
        for path in sorted(self._files.keys() - change.removed - set(change.changed)):
            yield b"M %s %s\n" % (" ".join(self._files[path]).encode(), _quoted_path(path))
        for path in sorted([*change.added, *change.changed]):
            yield b"M 100644 inline %s\n" % _quoted_path(path)
            yield _data((site.folder / path).read_bytes())
        yield b"done\n"


def _names(pattern: re.Pattern[str], paths: Iterable[str]) -> set[str]:
    return {found[1].lower() for found in map(pattern.match, paths) if found}


def _blob_id(site: Outgoing, path: str) -> str:
    content = (site.folder / path).read_bytes()
    return hashlib.sha1(b"blob %d\0%s" % (len(content), content), usedforsecurity=False).hexdigest()


def _data(content: bytes) -> bytes:
    return b"data %d\n%s\n" % (len(content), content)


def _quoted_path(path: str) -> bytes:
    return b'"%s"' % os.fsencode(path).replace(b"\\", b"\\\\").replace(b'"', b'\\"').replace(b"\n", b"\\n")
