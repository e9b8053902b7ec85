"""Taking things out of a project. No file is deleted: it is moved to where nothing reads it."""

from pathlib import Path

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.uploads import KEPT, set_aside
from site_gen.findings import Problem, Source


def remove_table(folder: ContestFolder, table: NamedTable) -> None:
    if table.kind == "results" and not folder.can_do_without(table):
        raise Problem(Source(""), "An event needs its results.", "Replace the file, or remove the event.")
    if table.kind == "results" or folder.file.data.get(table.kind):
        expanded = folder.naming_each_roster() if table.kind == "members" else []
        folder.file.change([*expanded, *(Change(mention.keys) for mention in reversed(table.mentions))])
    elif not folder.owns(table.path):
        raise Problem(Source(table.file), "Another contest uses this file too.", "Replace it there first.")
    _set_aside_unused(folder, {table.path}, {one.path for one in folder.tables if one.id != table.id})


def remove_log(folder: ContestFolder, event: str, name: str) -> None:
    path = next((path for path in folder.logs_of(event) if path.name == name), None)
    if path is None or not folder.holds(path):
        raise Problem(Source(name), "This log is not in the contest's folder.")
    set_aside(path, folder.path / KEPT)


def remove_event(folder: ContestFolder, event: str) -> None:
    if len(folder.settings.events) == 1:
        raise Problem(Source(""), "A contest needs one event.", "Replace its file, or remove the whole contest.")
    changes = [Change(("events", event))]
    for name, standings in folder.settings.standings.items():
        if standings.events == (event,):
            raise Problem(folder.file.source, f"The standings {name} count only this event.", "Take them out first.")
        if standings.events and event in standings.events:
            changes.append(Change(("standings", name, "events", standings.events.index(event))))
    folder.file.change(changes)
    in_use = {table.path for table in folder.tables if any(one.event != event for one in table.mentions)}
    _set_aside_unused(folder, {table.path for table in folder.tables}, in_use)


def _set_aside_unused(folder: ContestFolder, paths: set[Path], in_use: set[Path]) -> None:
    for path in paths - in_use:
        if path.exists() and folder.owns(path):
            set_aside(path, folder.path / KEPT)


def remove_contest(folder: ContestFolder) -> Path:
    if shared := next((path for path in folder.used_by_others if folder.holds(path)), None):
        raise Problem(Source(shared.name), "Another contest uses this file too.", "Replace it there first.")
    return set_aside(folder.path, folder.root / "content" / "removed")
