"""What is in the folder on the server now."""

import posixpath
from collections import deque
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.publish.guard import folders_of
from site_gen.publish.web_space import record
from site_gen.publish.web_space.record import Record, Sent
from site_gen.publish.web_space.server import Connection, Denied, Item

DRAFT = ".site-gen-part"  # A file has a name with this ending until all of it has arrived.
_MOST_OTHER_FOLDERS = 100


class Survey(NamedTuple):
    record: Record | None
    record_file: str  # The file that was read for it, if any. If there is one but no record, the file is damaged.
    items: dict[str, Item]  # By path. A link is never followed.
    unseen: set[str]  # Others' folders that were not looked into.
    cut_short: set[str]  # The folders whose lists the server has not given whole.
    drafts: list[str]  # What a broken connection has left.


def draft_of(path: str) -> str:
    return path + DRAFT


def survey(connection: Connection, wanted: Mapping[str, Sent], source: Source) -> Survey:
    """`wanted` has the site's files."""
    # Where a file cannot be renamed over another, a break may leave the new record under its passing name.
    record_files = (record.NAME, draft_of(record.NAME))
    record_file = next((name for name in record_files if connection.size_of(name) is not None), "")
    found = record.decode(connection.read(record_file), source) if record_file else None
    our_folders = {*(found.folders if found else ()), *map(record.hidden, {"", *folders_of(wanted)})}
    known = {*wanted, *(record.named_paths(found) if found else ())}
    dotted = set(filter(_is_dotted, folders_of(known)))
    items, unseen, cut_short = _walk(connection, our_folders, dotted, 0 if found else _MOST_OTHER_FOLDERS)
    items |= _unlisted(connection, known - items.keys(), items, cut_short, _unchanged(wanted, found))
    drafts = [path for path in items if path not in record_files and _is_draft(path, our_folders)]
    for path in (*drafts, *record_files):
        items.pop(path, None)
    return Survey(found, record_file, items, unseen, cut_short, drafts)


def _walk(
    connection: Connection, ours: Collection[str], dotted: Collection[str], most_others: int
) -> tuple[dict[str, Item], set[str], set[str]]:
    """Returns all that was listed, the folders that were not, and those whose lists were cut short.

    Others' folders are looked into only to see whether they have pages. `dotted` are ours that a list may hide.
    """
    items: dict[str, Item] = {}
    waiting, unseen, cut_short = deque([""]), set(), set()
    while waiting:
        folder, listing = waiting.popleft(), None
        if record.hidden(folder) in ours:
            listing = connection.listing(folder)
        elif not _is_dotted(folder) and (most_others := most_others - 1) >= 0:
            with suppress(Denied):
                listing = connection.listing(folder)
        if listing is None:
            unseen.add(folder)
            continue
        if listing.is_cut_short:
            cut_short.add(folder)
        inner = {posixpath.join(folder, name): item for name, item in listing.items.items() if _is_plain(name)}
        hidden = (path for path in dotted if posixpath.dirname(path) == folder and path not in inner)
        inner |= {path: Item("folder") for path in hidden if _can_be_listed(connection, path)}
        items |= inner
        waiting += (path for path, item in inner.items() if item.kind == "folder")
    return items, unseen, cut_short


def _can_be_listed(connection: Connection, folder: str) -> bool:
    with suppress(Denied):
        connection.listing(folder)
        return True
    return False


def _is_plain(name: str) -> bool:
    return name not in ("", ".", "..") and "/" not in name


def _is_draft(path: str, our_folders: Collection[str]) -> bool:
    return path.endswith(DRAFT) and record.hidden(posixpath.dirname(path)) in our_folders


def _unchanged(wanted: Mapping[str, Sent], found: Record | None) -> dict[str, Sent]:
    return {path: sent for path, sent in wanted.items() if found and found.files.get(path) == sent}


def _unlisted(
    connection: Connection,
    paths: Iterable[str],
    items: Mapping[str, Item],
    cut_short: Collection[str],
    unchanged: Mapping[str, Sent],
) -> dict[str, Item]:
    """Asks one by one for the files that a list may have left out. Those that need no sending are taken on trust."""
    found = {}
    for path in paths:
        folder = posixpath.dirname(path)
        may_be_there = folder in cut_short or (_is_dotted(path) and (not folder or _is_folder(items.get(folder))))
        if folder in cut_short and path in unchanged:
            found[path] = Item("file", unchanged[path].size)
        elif may_be_there and (size := connection.size_of(path)) is not None:
            found[path] = Item("file", size)
    return found


def _is_folder(item: Item | None) -> bool:
    return item is not None and item.kind == "folder"


def _is_dotted(path: str) -> bool:
    return posixpath.basename(path).startswith(".")
