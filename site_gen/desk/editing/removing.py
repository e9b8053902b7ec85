"""Taking things out of a project. The history keeps a copy of each file that goes."""

from collections.abc import Iterable
from pathlib import Path

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.findings import Problem, Source
from site_gen.model.contest import Standings


def remove_table(folder: ContestFolder, table: NamedTable) -> None:
    if table.kind == "results" and not folder.can_do_without(table):
        raise Problem(Source(""), "An event needs its results.", "Replace the file, or remove the event.")
    if table.kind == "results" or folder.file.data.get(table.kind):
        expanded = folder.naming_each_roster() if table.kind == "members" else []
        folder.file.change([*expanded, *(Change(mention.keys) for mention in reversed(table.mentions))])
    elif not folder.owns(table.path):
        raise Problem(Source(table.file), "Another contest uses this file too.", "Replace it there first.")
    _remove_unused(folder, {table.path}, {one.path for one in folder.tables if one.id != table.id})


def log_name(folder: ContestFolder, event: str, path: Path) -> str:
    """Names a log by its path within the event's folder of logs."""
    return path.relative_to(folder.locate(folder.settings.events[event].logs)).as_posix()


def remove_log(folder: ContestFolder, event: str, name: str) -> None:
    path = next((path for path in folder.logs_of(event) if log_name(folder, event, path) == name), None)
    if path is None or not folder.holds(path):
        raise Problem(Source(name), "This log is not in the contest's folder, so nothing was removed.")
    folder.history.remove(path)


def remove_event(folder: ContestFolder, event: str, all_standings: Iterable[Standings]) -> None:
    if len(folder.settings.events) == 1:
        raise Problem(Source(""), "A contest needs one event.", "Replace its file, or remove the whole contest.")
    changes = [Change(("events", event))]
    for name, standings in folder.settings.standings.items():
        if standings.events == (event,):
            raise Problem(folder.file.source, f"The standings {name} count only this event.", "Take them out first.")
        if standings.events and event in standings.events:
            changes.append(Change(("standings", name, "events", standings.events.index(event))))
    for one in all_standings:
        changes += [Change(("standings", one.id, "factors", it.key)) for it in one.factors if it.event == event]
    folder.file.change(changes)
    in_use = {table.path for table in folder.tables if any(one.event != event for one in table.mentions)}
    in_use |= {path for other in folder.settings.events if other != event for path in folder.logs_of(other)}
    _remove_unused(folder, {*(table.path for table in folder.tables), *folder.logs_of(event)}, in_use)


def _remove_unused(folder: ContestFolder, paths: set[Path], in_use: set[Path]) -> None:
    for path in paths - in_use:
        if path.exists() and folder.owns(path):
            folder.history.remove(path)


def remove_contest(folder: ContestFolder) -> None:
    if shared := next((path for path in folder.used_by_others if folder.holds(path)), None):
        raise Problem(Source(shared.name), "Another contest uses this file too.", "Replace it there first.")
    folder.history.remove(folder.path)
