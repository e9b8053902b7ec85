"""The branch of a git remote that holds the published site."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress

from site_gen.findings import Problem, Source, quoted
from site_gen.publish import manifest, ownership
from site_gen.publish.git import Repository, as_bytes, as_text
from site_gen.publish.guard import folders_of
from site_gen.publish.outgoing import Difference, Outgoing, is_clutter

_DRAFT = "refs/heads/draft"
_MESSAGE = "Publish the site\n"  # Version 1.0 wrote another message, and did not keep the record of own files.
_SHA256_DIGITS = 64
_WHOLE_HISTORY = 2**31 - 1  # The depth that git takes for no limit.
_DOMAIN = "cname"  # It is never removed, or a deploy from a second computer could take the site off its address.
_ACCESS = "Check the address, which cannot be a name such as origin, and that `git push` works for you there."


class Branch:
    def __init__(self, git: Repository, name: str) -> None:
        self._git, self._name, self._ref = git, name, f"refs/heads/{name}"
        git.run("check-ref-format", self._ref, remedy=f"{quoted(name)} cannot be a branch's name. Choose another.")
        self._tip = ""
        self._files: dict[str, tuple[str, str]] = {}
        if tip := self._remote_tip():
            if len(tip) == _SHA256_DIGITS:
                git.start("sha256")
            self._fetch(depth=1)
            self._tip = git.run("rev-parse", "FETCH_HEAD").decode().strip()
            self._files = git.files(self._tip)

    def difference_to(self, site: Outgoing) -> Difference:
        paths = site.paths
        absent = sorted(self._files.keys() - paths)
        removed = self._to_remove(absent, site)
        return Difference(
            added=[path for path in paths if path not in self._files],
            changed=[path for path in paths if path in self._files and self._differs(path, site.content(path))],
            removed=sorted(removed),
            kept=[path for path in absent if path not in removed],
        )

    def _to_remove(self, absent: list[str], site: Outgoing) -> set[str]:
        """Of the branch's files that the site lacks, returns those that we put there and those that are clutter."""
        # Git on Windows may have left our files here in another case.
        ours = {path.lower() for path in (*self._built_before(site), *site.paths, ownership.RECORD)}
        folders = folders_of(site.built)
        misspelt = {folder.lower() for folder in folders}.intersection(map(str.lower, folders_of(absent) - folders))
        left_over = tuple(f"{folder}/" for folder in misspelt)
        removable = {path for path in absent if path.lower() != _DOMAIN}
        removed = {
            path
            for path in removable
            if path.lower() in ours or path.lower().startswith(left_over) or is_clutter(path.partition("/")[0])
        }
        return removed | self._sent_as_own(removable - removed)

    def push(self, site: Outgoing, difference: Difference, keep_history: bool) -> None:
        """Sends the site, and returns only if the remote has it. Otherwise it raises a Problem with what is known."""
        try:
            self._send(site, difference, keep_history)
        except Problem as problem:
            # A remote shows its hash only in its commits' ids, so without our branch we learn it this late.
            if self._tip or "hash algorithm" not in problem.message:
                raise
            self._git.start("sha256")
            self._send(site, difference, keep_history)

    def _send(self, site: Outgoing, difference: Difference, keep_history: bool) -> None:
        commit = self._commit(site, difference, self._git.author(), keep_history)
        self._git.run("fast-import", "--quiet", "--done", stdin=commit)
        draft = self._git.run("rev-parse", _DRAFT).decode().strip()
        # The lease fails if anyone has pushed since we looked.
        lease = f"--force-with-lease={self._ref}:{self._tip}"
        try:
            self._git.run("push", "--quiet", lease, "--", self._git.remote, f"{_DRAFT}:{self._ref}")
        except Problem as failure:
            if explanation := self._explain_failed_push(failure.message, draft):
                outcome, remedy = explanation
                raise Problem(failure.source, f"{failure.message} {outcome}", remedy) from None

    def _explain_failed_push(self, said: str, draft: str) -> tuple[str, str] | None:
        """Returns the outcome and the remedy, or None if the remote took the push and only its answer was lost."""
        if "[rejected]" in said:
            return "Nothing was published, because someone else has just changed the branch.", "Send the site again."
        if "[remote rejected]" in said:
            remedy = "Correct what it reports, and send the site again."
            return "Nothing was published, because the remote refused it.", remedy
        with suppress(Problem):
            tip = self._remote_tip()
            if tip == draft:
                return None
            if tip == self._tip:
                remedy = "Check your connection and that you may push to this branch, and send the site again."
                return "Nothing has been published so far.", remedy
        remedy = "Check your connection, and send the site again to be sure."
        return "It is not known whether the site was published.", remedy

    def _remote_tip(self) -> str:
        """Returns the id of the branch's last commit, or an empty text if the remote has no such branch."""
        heads = as_text(self._git.run("ls-remote", "--", self._git.remote, self._ref, remedy=_ACCESS))
        return next((line.split()[0] for line in heads.split("\n") if line.endswith(f"\t{self._ref}")), "")

    def _fetch(self, depth: int) -> None:
        options = ("--quiet", f"--depth={depth}", "--no-tags")
        self._git.run("fetch", *options, "--", self._git.remote, self._ref, remedy=_ACCESS)

    def _read(self, path: str) -> bytes:
        return self._git.run("cat-file", "blob", self._files[path][1])

    def _differs(self, path: str, content: bytes) -> bool:
        return self._files[path][1] != self._git.blob_id(content)

    def _built_before(self, site: Outgoing) -> set[str]:
        """Returns the paths of this project's earlier build. Refuses a branch that has files, but no such build."""
        if not self._files:
            return set()
        try:
            listed = set(json.loads(self._read(manifest.NAME))["files"])
        except (KeyError, ValueError, TypeError):
            raise self._refusal(f"files that site-gen did not write, such as {min(self._files)}") from None
        if others := ownership.of_another_site(ownership.names_in(listed), ownership.names_in(site.built)):
            raise self._refusal(f"the site of other contests ({others})")
        return listed

    def _sent_as_own(self, paths: set[str]) -> set[str]:
        """Returns those of the paths that an earlier deploy sent as the committee's own files."""
        own = ownership.recorded(self._read(ownership.RECORD), paths) if ownership.RECORD in self._files else set()
        # Unless the last commit is ours, version 1.0 may have sent files that the record lacks.
        if paths - own and dict(self._git.messages(self._tip))[self._tip] != _MESSAGE:
            self._fetch(depth=_WHOLE_HISTORY)
            own |= ownership.named_in_history(self._git, self._tip, paths - own)
        return own

    def _refusal(self, content: str) -> Problem:
        fault = f"The branch {self._name} holds {content}, so it was left as it is."
        remedy = "Name another branch, or delete this one there if it is no longer needed."
        return Problem(Source(self._git.shown_remote), fault, remedy)

    def _commit(self, site: Outgoing, difference: Difference, author: str, keep_history: bool) -> Iterator[bytes]:
        """Yields the input from which `git fast-import` makes the commit."""
        yield f"commit {_DRAFT}\ncommitter {author} {int(time.time())} +0000\n".encode()
        yield _data(_MESSAGE.encode())
        if keep_history and self._tip:
            yield f"from {self._tip}\ndeleteall\n".encode()
        for path in sorted(self._files.keys() - difference.removed - set(difference.changed)):
            yield b"M %s %s\n" % (" ".join(self._files[path]).encode(), _quoted_path(path))
        for path in sorted([*difference.added, *difference.changed]):
            yield b"M 100644 inline %s\n" % _quoted_path(path)
            yield _data(site.content(path))
        yield b"done\n"


def _data(content: bytes) -> bytes:
    return b"data %d\n%s\n" % (len(content), content)


def _quoted_path(path: str) -> bytes:
    return b'"%s"' % as_bytes(path).replace(b"\\", b"\\\\").replace(b'"', b'\\"').replace(b"\n", b"\\n")
