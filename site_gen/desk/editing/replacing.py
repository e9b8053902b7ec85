"""Files that are added to a contest, that replace one of its files, or that are taken out."""

from collections.abc import Sequence
from pathlib import Path

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.settings_file import Change
from site_gen.desk.editing.uploads import KEPT, Upload, free_name, on_disk, put, set_aside
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats.detect import SUFFIXES, log_kind, read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.pictures import read_background, read_logo
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.publish.writing import write_file

PICTURES = {"background": read_background, "logo": read_logo, "signature": read_logo}


def _check_table(upload: Upload) -> None:
    """So that a wrong file, such as a PDF, replaces nothing."""
    with on_disk([upload]) as (path,):
        read_sheets(path, TableSettings(file=path.name), Files(path.parent, Findings()), known_headers=len)


def replace_table(folder: ContestFolder, table: NamedTable, upload: Upload) -> None:
    """A file of another type gets a new name. So does one outside the folder, since other contests may use that."""
    _check_table(upload)
    is_own = folder.holds(table.path)
    if is_own and table.path.suffix.lower() == upload.suffix:
        put(table.path, upload.content, folder.path)
        return
    place = table.path.parent if is_own else folder.path
    path = place / free_name(place, table.path.stem + upload.suffix)
    write_file(path, upload.content)
    changes: list[Change] = []
    for one in (one for one in folder.tables if one.path == table.path):
        changes += folder.opening(one)
        changes += [
            Change((*mention.keys, "file"), path.relative_to(folder.path).as_posix()) for mention in one.mentions
        ]
    folder.file.change(changes)
    if is_own and table.path.exists():
        set_aside(table.path, folder.path / KEPT)


def add_table(folder: ContestFolder, kind: str, upload: Upload) -> None:
    """The register, or the plaques."""
    _check_table(upload)
    name = free_name(folder.path, kind + upload.suffix)
    write_file(folder.path / name, upload.content)
    if upload.suffix not in SUFFIXES:  # Or it is found by its name.
        folder.file.change([Change((kind,), name)])


def add_rosters(folder: ContestFolder, uploads: Sequence[Upload]) -> None:
    """One with the name of an earlier one replaces it."""
    for upload in uploads:
        _check_table(upload)
        if upload.suffix not in SUFFIXES:
            raise Problem(Source(upload.name), "Save this roster as CSV or as an Excel file, and add it again.")
    for upload in uploads:
        put(folder.path / "members" / upload.plain_name, upload.content, folder.path)
    now = ContestFolder(folder.path, folder.root)
    read = {table.path for table in now.tables}
    names = dict.fromkeys(f"members/{upload.plain_name}" for upload in uploads)
    if unread := [name for name in names if folder.locate(name) not in read]:
        given = folder.file.data["members"]
        changes = [] if isinstance(given, list) else [Change(("members",), [given])]
        changes += [Change(("members", index), name) for index, name in enumerate(unread, len(folder.settings.members))]
        folder.file.change(changes)


def add_logs(folder: ContestFolder, event: str, uploads: Sequence[Upload]) -> None:
    if wrong := next((upload for upload in uploads if not log_kind(upload.content)), None):
        raise Problem(Source(wrong.name), "This is no Cabrillo or REG1TEST log, so no log was added. Leave it out.")
    given = folder.settings.events[event].logs
    name = given or free_name(folder.path, f"logs-{event}")
    if not folder.holds(place := folder.locate(name)):
        raise Problem(Source(name), "This folder of logs is outside the contest's folder. Copy the logs there by hand.")
    present = {Upload(path.name, b"").plain_name: path for path in place.glob("*")}
    for upload in uploads:
        put(present.get(upload.plain_name, place / upload.plain_name), upload.content, folder.path)
    folder.file.change([] if given else [Change(("events", event, "logs"), name)])


def set_picture(folder: ContestFolder, key: str, upload: Upload) -> None:
    PICTURES[key](upload.content, Source(upload.name))
    name = f"certificate-{key}{upload.suffix}"
    put(folder.path / name, upload.content, folder.path)
    folder.file.change([Change(("certificate", key), name)])


def remove_table(folder: ContestFolder, table: NamedTable) -> None:
    """Not of results, which go with their event."""
    if folder.file.data.get(table.kind):
        rosters = [one for index, one in enumerate(folder.rosters) if ("members", index) not in _keys_of(table)]
        folder.file.change([Change((table.kind,), rosters or None if table.kind == "members" else None)])
    _set_aside_if_unused(folder, table.path, {one.path for one in folder.tables if one.id != table.id})


def _keys_of(table: NamedTable) -> list[object]:
    return [mention.keys for mention in table.mentions]


def remove_event(folder: ContestFolder, event: str) -> None:
    """The settings as they were are kept too, with the event's comments."""
    if len(folder.settings.events) == 1:
        raise Problem(Source(""), "A contest needs one event. Replace its file, or remove the whole contest.")
    kept = folder.path / KEPT
    write_file(kept / free_name(kept, f"contest-with-{event}.toml"), folder.file.text.encode())
    folder.file.change([Change(("events", event))])
    in_use = {table.path for table in folder.tables if any(one.event != event for one in table.mentions)}
    for table in folder.tables:
        _set_aside_if_unused(folder, table.path, in_use)


def _set_aside_if_unused(folder: ContestFolder, path: Path, in_use: set[Path]) -> None:
    if path not in in_use and path.exists() and folder.holds(path):
        set_aside(path, folder.path / KEPT)
