"""Which tables a contest has: those that contest.toml names, and those that are found by their file names."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from site_gen.changes import Added, Keys, value_at
from site_gen.findings import TablePlace, fix
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.table_settings import RosterSettings, TableSettings
from site_gen.inputs.formats.toml_file import TomlFile

Table = TypeVar("Table", bound=TableSettings)


def with_all_tables(settings: ContestSettings, toml: TomlFile, files: Files) -> ContestSettings:
    """Returns the settings as if they named every table, and each roster by itself. Each table knows its place."""

    def results_of(event: str) -> tuple[TableSettings, ...]:
        keys, sources = ("events", event, "results"), settings.events[event].results
        is_list = isinstance(value_at(toml.data, keys), list)
        return tuple(_placed(one, (*keys, at) if is_list else keys, toml) for at, one in enumerate(sources))

    def only_table(kind: str) -> TableSettings | None:
        given = getattr(settings, kind) or _found_by_name(kind, toml, files)
        return _placed(given, (kind,), toml) if given else None

    events = {name: event.model_copy(update={"results": results_of(name)}) for name, event in settings.events.items()}
    rosters = _each_file(_rosters(settings, toml, files), toml.path.parent, files)
    members = tuple(_placed(roster, ("members", at), toml) for at, roster in enumerate(rosters))
    single = {kind: only_table(kind) for kind in ("clubs", "plaques")}
    if settings.corrections:  # A file of this name may be someone's own notes, so it is never found by its name.
        single["corrections"] = _placed(settings.corrections, ("corrections",), toml)
    return settings.model_copy(update={"events": events, "members": members, **single})


def _placed(table: Table, keys: Keys, toml: TomlFile) -> Table:
    written = value_at(toml.data, keys)
    has_braces = isinstance(written, dict) and written.get("file") == table.file
    return table.placed(TablePlace(keys, table.file, is_bare=not has_braces and table.model_fields_set == {"file"}))


def _found_by_name(kind: str, toml: TomlFile, files: Files) -> RosterSettings | None:
    paths = files.listing(toml.path.parent)
    found = [path.name for path in paths if path.stem.lower() == kind and path.suffix.lower() in SUFFIXES]
    if f"{kind}.csv" in found:
        found = [f"{kind}.csv"]
    if len(found) > 1:
        fixes = (fix(f"use {name}", (kind,), name) for name in found)
        toml.error((), f"Both {found[0]} and {found[1]} could be the {kind}.", "Say which.", *fixes)
    return RosterSettings(file=found[0]) if found else None


def _rosters(settings: ContestSettings, toml: TomlFile, files: Files) -> Sequence[RosterSettings]:
    folder = toml.path.parent
    usual_folders = [path for path in files.listing(folder) if path.name.lower() == "members" and path.is_dir()]
    if not settings.members:
        beside = filter(None, [_found_by_name("members", toml, files)])
        return [*beside, *(RosterSettings(file=path.name) for path in usual_folders)]
    named = {files.locate(folder, roster.file).resolve() for roster in settings.members}
    for path in (path for one in usual_folders for path in files.listing(one) if path.suffix.lower() in SUFFIXES):
        if named.isdisjoint((path.resolve(), path.parent.resolve())):
            reading = fix("read this roster too", ("members",), Added((path.relative_to(folder).as_posix(),)))
            fault = "This roster is not read, because it is not in the contest's list of rosters."
            files.findings.warn(files.source(path), "unread-roster", fault, "", reading)
    return settings.members


def _each_file(rosters: Sequence[RosterSettings], contest: Path, files: Files) -> Iterator[RosterSettings]:
    """A roster setting may name a folder, which stands for the tables in it."""
    for roster in rosters:
        folder = files.locate(contest, roster.file)
        if not folder.is_dir():
            yield roster
        for path in files.listing(folder):
            if path.suffix.lower() in SUFFIXES:
                yield roster.model_copy(update={"file": f"{roster.file}/{path.name}"})
            else:
                fault, remedy = "This is not a table, so it was skipped.", "If it is a roster, save it as CSV or xlsx."
                files.findings.warn(files.source(path), "not-a-table", fault, remedy)
