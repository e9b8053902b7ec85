"""What may leave the output folder: a site that is whole and current, and the committee's own files beside it."""

import os
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from site_gen import private_folders
from site_gen.findings import Problem, Source, counted
from site_gen.model.project import Project
from site_gen.publish import manifest, ownership
from site_gen.publish.freshness import PublishedFiles, StampedPart, distinct_paths
from site_gen.publish.manifest import Manifest
from site_gen.publish.private_files import is_meant_to_be_public, private_kind, remedy_for
from site_gen.publish.site import left_to_the_committee

BOOKKEEPING = (manifest.NAME, ownership.RECORD)
_NAMED = 5
_CLUTTER = (
    *(".site-gen.lock*", ".site-gen-staging-*"),
    *(".git", ".gitkeep", ".hg", ".svn"),
    *("thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "system volume information"),  # Windows
    *(".ds_store", "._*", "__macosx", ".appledouble", "icon\r"),  # macOS
    *(".fseventsd", ".spotlight-v100", ".temporaryitems", ".trashes"),  # macOS, on a removable disk
    *(".directory", ".trash-*", ".nfs*", ".fuse_hidden*"),  # Linux
    *("~$*", "~*.tmp", ".~lock.*#"),  # Office and LibreOffice. A lock file names its user.
    *("*~", ".*.sw[op]", "#*#", ".#*"),  # Text editors
)
_PRIVATE_NAMES = frozenset({"content", "contest.toml", "members.csv", "members.xlsx", ".env", *private_folders.ALL})


class Outgoing(NamedTuple):
    folder: Path
    built: Manifest
    own: list[str]  # The committee's own files, such as CNAME.

    @property
    def paths(self) -> list[str]:
        record = [ownership.RECORD] if self.own else []
        return [manifest.NAME, *record, *self.built, *self.own]

    def content(self, path: str) -> bytes:
        return ownership.encode(self.own) if path == ownership.RECORD else (self.folder / path).read_bytes()

    def sizes(self) -> dict[str, int]:
        return {
            path: len(self.content(path)) if path == ownership.RECORD else (self.folder / path).stat().st_size
            for path in self.paths
        }


class Difference(NamedTuple):
    """What sending a site would do to the host's files."""

    added: list[str]
    changed: list[str]
    removed: list[str]
    kept: list[str]  # Others have put these there, as GitHub does with CNAME.


def described(difference: Difference, own: Sequence[str]) -> Iterator[str]:
    headings = ("added", "changed", "removed", "kept, though not in your folder")
    for heading, paths in zip(headings, difference, strict=True):
        if shown := [path for path in paths if path not in BOOKKEEPING]:
            names = ", ".join(shown[:_NAMED]) + (", ..." if shown[_NAMED:] else "")
            yield f"  {counted(len(shown), 'file')} {heading}: {names}"
    if own:
        yield f"  Your own files go too: {', '.join(own)}"


def outgoing(parts: Sequence[StampedPart], output: Path, project: Project) -> Outgoing:
    built = manifest.read(output) or {}
    source = Source(str(output))
    if manifest.UNVERIFIED in built.values():
        raise Problem(source, "The last build did not finish, so the site is incomplete.", "Build the site again.")
    left_alone = left_to_the_committee(built, output)
    stamps = (stamp for part in parts for stamp in part.stamps if stamp.paths[0] not in left_alone)
    published = PublishedFiles(output, built, recorded={})
    stale = next((stamp.paths[0] for stamp in stamps if not published.are_fresh(stamp)), None)
    if stale or built.keys() - distinct_paths(parts):
        fault = "The site is stale: the input, the site's files or site-gen have changed since it was built."
        raise Problem(source, fault, "Build the site again.")
    own = own_files(output, built)
    for path, origin in {**project.copies, **{path: Source(str(output / path)) for path in own}}.items():
        if not is_meant_to_be_public(path, project.settings):
            _refuse_private(output, path, origin)
    return Outgoing(output, built, own)


def is_clutter(name: str) -> bool:
    """Tells whether a system or a program makes a file or folder of this name for itself."""
    return any(fnmatchcase(name.lower(), pattern) for pattern in _CLUTTER)


def _refuse_private(output: Path, path: str, origin: Source) -> None:
    """Each of the committee's own files must pass here before anything is sent, also one that a build has copied."""
    by_name = None if _PRIVATE_NAMES.isdisjoint(path.lower().split("/")) else "private input"
    if kind := private_kind(output / path) or by_name:
        raise Problem(origin, f"This file looks private: it seems to be {kind}. Nothing was sent.", remedy_for(path))


def own_files(output: Path, built: Manifest) -> list[str]:
    """Lists the files in the output folder that site-gen did not write."""
    found = []
    ours = {path.lower() for path in (*BOOKKEEPING, *built)}  # A disk may keep a name in another case.
    for folder, subfolders, names in os.walk(output):
        subfolders[:] = [name for name in subfolders if not is_clutter(name)]
        inner = "".join(f"{part}/" for part in Path(folder).relative_to(output).parts)
        own = [inner + name for name in names if (inner + name).lower() not in ours and not is_clutter(name)]
        for path in (*own, *(inner + name for name in subfolders)):
            if (output / path).resolve() != output.resolve() / path:
                fault = "This is a link, and could lead to private files."
                raise Problem(Source(str(output / path)), fault, "Move it away.")
        found += own
    return sorted(found)
