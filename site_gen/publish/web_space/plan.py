"""What must be done on the server, from what is there and what should be. This only decides."""

from collections.abc import Collection, Mapping
from functools import cached_property

from msgspec.structs import replace

from site_gen.publish import ownership
from site_gen.publish.guard import folders_of
from site_gen.publish.outgoing import Difference
from site_gen.publish.web_space import record
from site_gen.publish.web_space.record import ABSENT, Record, Sent
from site_gen.publish.web_space.server import Item
from site_gen.publish.web_space.survey import Survey


class Plan:
    def __init__(self, wanted: Mapping[str, Sent], own: Collection[str], there: Survey) -> None:
        """`wanted` has the site's files, and `own` the paths of those that the committee has added."""
        self._wanted, self._own, self._there = wanted, own, there
        self._files = files = {path: item for path, item in there.items.items() if item.kind != "folder"}
        self._ours = {path: sent for path, item in files.items() if (sent := _as_we_left_it(path, item, there.record))}
        self._folders, self._needed = there.items.keys() - files.keys(), folders_of(wanted)
        recorded = set(there.record.folders if there.record else ())
        self._our_folders = {path for path in self._folders if record.hidden(path) in recorded}
        self._to_send = [path for path in wanted if not self._has_arrived(path)]
        self._leaving = self._ours.keys() - wanted.keys()

    @cached_property
    def difference(self) -> Difference:
        added = [path for path in self._to_send if path not in self._files]
        changed = [path for path in self._to_send if path in self._files]
        # A server on Windows takes a name in another case for the same file. So such a file is removed next time.
        arriving = set(map(str.lower, added))
        removed = [path for path in self._leaving if path.lower() not in arriving]
        others = self._files.keys() - self._ours.keys() - self._wanted.keys()
        kept = [*others, *(f"{folder}/" for folder in self._there.unseen)]
        return Difference(added, changed, sorted(removed), sorted(kept))

    @property
    def size(self) -> int:
        """The number of files to send or to remove."""
        return len(self._to_send) + len(self.difference.removed)

    @property
    def among_ours(self) -> list[str]:
        """What is left alone inside the site's own folders. It may be a withdrawn certificate from an older upload."""
        return [path for path in self.difference.kept if path.partition("/")[0] in self._needed]

    @property
    def removed_next_time(self) -> list[str]:
        return sorted(self._leaving - set(self.difference.removed))

    @property
    def strangers(self) -> list[str]:
        """Someone else's files that have the names of ours."""
        names = set(map(str.lower, self._to_send))
        return sorted(path for path in self._files.keys() - self._ours.keys() if path.lower() in names)

    @property
    def obstacles(self) -> list[str]:
        """The paths at which the site needs a folder and something else is, or needs a file and a folder is."""
        return sorted((self._needed & self._files.keys()) | (self._folders & self._wanted.keys()))

    @cached_property
    def new_folders(self) -> set[str]:
        return self._needed - self._folders

    @property
    def empty_folders(self) -> set[str]:
        """A connection may have broken between making one of these and setting its rights."""
        return (self._needed & self._our_folders) - folders_of(self._there.items)

    @property
    def old_folders(self) -> list[str]:
        """The inner ones come first."""
        return sorted(self._our_folders - self._needed, reverse=True)

    @property
    def while_sending(self) -> Record:
        """This is written before any file, so that the next run knows which files may be ours."""
        coming = {}
        for path in self._to_send:
            size_before = self._files[path].size if path in self._files else ABSENT
            coming[path] = replace(self._wanted[path], size_before=size_before)
        return self._record({**self._wanted, **coming}, self._leaving, self._our_folders)

    @cached_property
    def when_sent(self) -> Record:
        return self._record(self._wanted, self.removed_next_time, folders_of(self.removed_next_time))

    def may_have_arrived(self, path: str) -> bool:
        """Tells whether an earlier run meant to send this very content, and the server's file has its size."""
        wanted, sent = self._wanted[path], self._ours.get(path)
        return bool(sent and sent.checksum == wanted.checksum and sent.size == wanted.size == self._files[path].size)

    def _has_arrived(self, path: str) -> bool:
        """A file gets its name only when it is whole. So its size proves it, unless the old one had that size too."""
        return self.may_have_arrived(path) and self._ours[path].size_before != self._ours[path].size

    def _unchecked(self) -> dict[str, Sent]:
        """A file of the committee's can be found only in a list. If one was cut short, the file may still be there."""
        found = self._there.record
        if not (found and self._there.cut_short):
            return {}
        seen = {*record.named_paths(found), *map(record.hidden, self._files)}
        return {key: sent for key, sent in found.files.items() if key not in seen}

    def _record(self, files: Mapping[str, Sent], outdated: Collection[str], more_folders: set[str]) -> Record:
        entries = self._unchecked() | {record.key_of(path, self._own): sent for path, sent in files.items()}
        entries |= {_key_in(self._there.record, path): Sent("", self._files[path].size) for path in outdated}
        contests, series = map(sorted, ownership.names_in(files))
        folders = sorted(map(record.hidden, self._needed | more_folders))
        return Record(record.FORMAT, contests, series, entries, folders)


def _key_in(found: Record | None, path: str) -> str:
    return path if found and path in found.files else record.hidden(path)


def _as_we_left_it(path: str, item: Item, found: Record | None) -> Sent | None:
    """A file whose size is not one that we know of has been changed by someone else, and is theirs now."""
    sent = found.files.get(_key_in(found, path)) if found and item.kind == "file" else None
    return sent if sent and item.size in (sent.size, sent.size_before) else None
