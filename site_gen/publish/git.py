"""The user's own git, run on a scratch repository."""

import os
import re
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from site_gen.findings import Problem, Source

# These would point git at another repository, as they do inside a hook.
_REPOSITORY_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR")
_STAND_IN = "site-gen <site-gen@invalid>"


class Repository:
    """It is bare, so no setting for line ends, letter case or ignored files can change what is sent."""

    def __init__(self, folder: Path, remote: str) -> None:
        self._folder, self.remote = folder, remote
        self.run("init", "--quiet", "--bare", "--template=", "--object-format=sha1")
        self.run("config", "core.ignoreCase", "false")
        self.run("config", "gc.auto", "0")

    def run(self, *arguments: str, stdin: Iterable[bytes] = (), remedy: str = "") -> bytes:
        errors = self._folder / "errors.txt"  # Not a pipe, which could fill up while we write.
        environment = {name: value for name, value in os.environ.items() if name not in _REPOSITORY_VARIABLES}
        command = ["git", f"--git-dir={self._folder / 'git'}", *arguments]
        try:
            with errors.open("wb") as stderr:
                git = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr, env=environment
                )
        except OSError:
            raise Problem(Source("git"), "This command needs git. Install it from git-scm.com.") from None
        with git:
            assert git.stdin and git.stdout
            with suppress(BrokenPipeError), git.stdin:  # If git has ended early, its own words say why.
                git.stdin.writelines(stdin)
            output = git.stdout.read()
        if git.returncode:
            said = _without_login(" ".join(errors.read_text("utf-8", "replace").split()))
            raise Problem(Source(self.shown_remote), f"git {arguments[0]} failed: {said} {remedy}".strip())
        return output

    @property
    def shown_remote(self) -> str:
        return _without_login(self.remote)

    def author(self) -> str:
        try:
            return self.run("-c", "user.useConfigOnly=true", "var", "GIT_COMMITTER_IDENT").decode().rsplit(" ", 2)[0]
        except Problem:
            return _STAND_IN

    def files(self, commit: str) -> dict[str, tuple[str, str]]:
        """The mode and the content's id of each file, by its path."""
        files = {}
        for line in self.run("ls-tree", "-r", "-z", commit).decode("utf-8", "surrogateescape").split("\0")[:-1]:
            facts, _, path = line.partition("\t")
            mode, _, blob = facts.split()
            files[path] = mode, blob
        return files


def _without_login(text: str) -> str:
    """An address may have a password or token in it."""
    return re.sub(r"://[^/\s]*@", "://", text)
