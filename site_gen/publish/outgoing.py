"""What may leave the output folder: a site that is whole and current, and the committee's own files beside it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen import cache
from site_gen.findings import Problem, Source
from site_gen.publish import manifest
from site_gen.publish.freshness import PublishedFiles, StampedPart, distinct_paths
from site_gen.publish.manifest import Manifest
from site_gen.publish.site import left_to_the_committee

_CLUTTER = (".git", ".gitkeep", ".ds_store", "thumbs.db", "desktop.ini")
_PRIVATE_NAMES = frozenset({"content", "contest.toml", "members.csv", "members.xlsx", ".env", cache.FOLDER})


class Outgoing(NamedTuple):
    folder: Path
    built: Manifest
    own: list[str]  # Such as CNAME.

    @property
    def paths(self) -> list[str]:
        return [manifest.NAME, *self.built, *self.own]

    def sizes(self) -> dict[str, int]:
        return {path: (self.folder / path).stat().st_size for path in self.paths}


def outgoing(parts: Sequence[StampedPart], output: Path) -> Outgoing:
    built = manifest.read(output) or {}
    source = Source(str(output))
    if manifest.UNVERIFIED in built.values():
        raise Problem(source, "The last build was cut short, so the site is half-written. Run `site-gen build`.")
    left_alone = left_to_the_committee(built, output)
    stamps = (stamp for part in parts for stamp in part.stamps if stamp.paths[0] not in left_alone)
    published = PublishedFiles(output, built, recorded={})
    stale = next((stamp.paths[0] for stamp in stamps if not published.are_fresh(stamp)), None)
    if stale or built.keys() - distinct_paths(parts):
        message = "The site is stale: the input, the site's files or site-gen have changed since it was built."
        raise Problem(source, f"{message} Run `site-gen build`.")
    return Outgoing(output, built, _own_files(output, built))


def is_clutter(name: str) -> bool:
    return name.lower() in _CLUTTER or name.startswith((".site-gen.lock", ".site-gen-staging-", "~$"))


def _own_files(output: Path, built: Manifest) -> list[str]:
    ours = {path.lower() for path in (manifest.NAME, *built)}  # A disk may keep a name in another case.
    found = []
    for folder, subfolders, names in os.walk(output):
        subfolders[:] = [name for name in subfolders if not is_clutter(name)]
        inner = "".join(f"{part}/" for part in Path(folder).relative_to(output).parts)
        own = [inner + name for name in names if not is_clutter(name) and (inner + name).lower() not in ours]
        for path in (*own, *(inner + name for name in subfolders)):
            if (output / path).resolve() != output.resolve() / path:
                raise Problem(
                    Source(str(output / path)), "This is a link, and could lead to private files. Move it away."
                )
        for path in own:
            if not _PRIVATE_NAMES.isdisjoint(path.lower().split("/")):
                raise Problem(Source(str(output / path)), "This looks like private input. Move it away.")
        found += own
    return sorted(found)
