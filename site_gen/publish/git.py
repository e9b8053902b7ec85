"""The user's own git, run on a scratch repository."""

import hashlib
import os
import re
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Literal

from site_gen.findings import Problem, Source

# These would point git at another repository, as they do inside a hook.
_REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR")
_STAND_IN = "site-gen <site-gen@invalid>"


class Repository:
    """A scratch repository. It is bare, so no setting for line ends, case or ignored files changes what is sent."""

    def __init__(self, folder: Path, remote: str) -> None:
        self._folder, self.remote = folder, remote
        self.start("sha1")

    def start(self, hash_name: Literal["sha1", "sha256"]) -> None:
        """Begins with an empty repository. Git exchanges commits only with a remote that uses the same hash."""
        self._hash_name = hash_name
        self.run("init", "--quiet", "--bare", "--template=", f"--object-format={hash_name}")
        self.run("config", "core.ignoreCase", "false")
        self.run("config", "gc.auto", "0")

    def run(self, *arguments: str, stdin: Iterable[bytes] = (), remedy: str = "") -> bytes:
        errors = self._folder / "errors.txt"  # Not a pipe, which could fill up while we write.
        environment = {name: value for name, value in os.environ.items() if name not in _REPOSITORY_VARIABLES}
        environment["LANGUAGE"] = "en"  # Only git's words tell why a push has failed.
        command = ["git", f"--git-dir={self._folder / self._hash_name}", *arguments]
        try:
            with errors.open("wb") as stderr:
                git = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr, env=environment
                )
        except OSError:
            remedy = "Install it from git-scm.com. Then close site-gen's window, and start site-gen again."
            raise Problem(Source("git"), "Sending the site needs git.", remedy) from None
        with git:
            assert git.stdin and git.stdout
            _feed(git.stdin, stdin)
            output = git.stdout.read()
        if git.returncode:
            said = _without_login(" ".join(errors.read_text("utf-8", "replace").split()))
            raise Problem(Source(self.shown_remote), f"git {arguments[0]} failed: {said}".strip(), remedy)
        return output

    @property
    def shown_remote(self) -> str:
        return _without_login(self.remote)

    def author(self) -> str:
        try:
            identity = self.run("-c", "user.useConfigOnly=true", "var", "GIT_COMMITTER_IDENT").rsplit(b" ", 2)[0]
        except Problem:
            return _STAND_IN
        try:
            return identity.decode()
        except UnicodeDecodeError:
            return identity.decode("latin-1")  # As `git commit` does.

    def blob_id(self, content: bytes) -> str:
        return hashlib.new(self._hash_name, b"blob %d\0%s" % (len(content), content), usedforsecurity=False).hexdigest()

    def files(self, commit: str) -> dict[str, tuple[str, str]]:
        """Returns the mode and the content's id of each file, by its path."""
        files = {}
        for line in self._items("ls-tree", "-r", "-z", commit):
            facts, _, path = line.partition("\t")
            mode, _, blob = facts.split()
            files[path] = mode, blob
        return files

    def messages(self, tip: str) -> Iterator[tuple[str, str]]:
        """Yields the id and the message of each commit that has been fetched, newest first."""
        for item in self._items("rev-list", "--topo-order", "--encoding=none", "--format=%B%x00", tip):
            heading, _, message = item.lstrip().partition("\n")
            yield heading.removeprefix("commit "), message

    def deleted_between(self, old: str, new: str) -> set[str]:
        deletions = ("--diff-filter=D", "--no-renames", "--name-only", "-z")
        return set(self._items("log", "--format=", "--no-show-signature", *deletions, f"{old}..{new}"))

    def _items(self, *arguments: str) -> list[str]:
        return as_text(self.run(*arguments)).split("\0")[:-1]


def as_text(raw: bytes) -> str:
    """Decodes git's output so that `as_bytes` gives it back unchanged on every system, even if it is not UTF-8."""
    return raw.decode("utf-8", "surrogateescape")


def as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _feed(pipe: IO[bytes], chunks: Iterable[bytes]) -> None:
    """Writes to git, and ignores the pipe's errors (EPIPE or EINVAL): if git has ended early, its own words say why."""
    try:
        for chunk in chunks:  # An error in reading a chunk is not the pipe's, and must be raised.
            try:
                pipe.write(chunk)
            except OSError:
                break
    finally:
        with suppress(OSError):
            pipe.close()


def without_secret(remote: str) -> str:
    """Returns the address as it may be remembered. SSH needs its user, but on the web a token can stand as the user."""
    if os.path.exists(remote):  # noqa: PTH110 - pathlib raises for an address that cannot be a path.
        return str(Path(remote).resolve())
    is_ssh = re.match(r"(git\+)?ssh://", remote, re.IGNORECASE)
    return re.sub(r"://([^/:@]*):[^/]*@", r"://\1@", remote) if is_ssh else _without_login(remote)


def _without_login(text: str) -> str:
    """Takes the user's name and the password or token out of each address in the text."""
    return re.sub(r"://[^/\s]*@", "://", text)
