"""Adding rosters. A roster is known by its clubs, whatever its file is called."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, cast

from site_gen.changes import Added, Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.layouts import shape_of, sheets_at
from site_gen.desk.editing.removing import remove_table
from site_gen.desk.editing.replacing import replace_table
from site_gen.desk.editing.uploads import Upload, free_name, on_disk, sheets_in
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.table_settings import RosterSettings, TableSettings
from site_gen.inputs.tables.rosters import roster_rows
from site_gen.inputs.values.claims import Register


class Coverage(NamedTuple):
    """Whose members a roster lists."""

    clubs: frozenset[str]  # It is empty if the file does not say.
    is_secretarys_sheet: bool  # Such a sheet answers our questions, and is meant to stand beside the club's own list.


class AddedRoster(NamedTuple):
    path: Path
    clubs: list[str]
    replaced: list[str]  # The names of the files whose place it has taken.
    overlapping: list[str]  # The names of the files that stay, and have some of its clubs too.


def add_rosters(folder: ContestFolder, uploads: Sequence[Upload], register: Register) -> list[AddedRoster]:
    """A roster replaces the earlier ones of exactly its clubs. Uploads never replace each other."""
    rosters = {table.id: [one.settings for one in table.mentions] for table in folder.tables if table.kind == "members"}
    earlier = {name: _coverage(folder, parts, register) for name, parts in rosters.items()}
    added = []
    for upload in uploads:
        new = _coverage_of_upload(folder, upload, register)
        rivals = {name: folder.table(name).path.name for name, old in earlier.items() if _overlap(old, new)}
        outdated = [name for name in rivals if earlier[name] == new]
        earlier = {name: old for name, old in earlier.items() if name not in outdated}
        path = _put_in_place_of(folder, outdated, upload, register)
        added.append(AddedRoster(path, sorted(new.clubs), [*map(rivals.pop, outdated)], [*rivals.values()]))
        folder = folder.afresh()
    return added


def _overlap(one: Coverage, other: Coverage) -> bool:
    return one.is_secretarys_sheet == other.is_secretarys_sheet and not one.clubs.isdisjoint(other.clubs)


def _put_in_place_of(folder: ContestFolder, outdated: list[str], upload: Upload, register: Register) -> Path:
    if len(outdated) == 1 and _can_take(folder, table := folder.table(outdated[0]), upload):
        return replace_table(folder, table, upload).path  # So what was chosen for its columns still holds.
    for table_id in outdated:
        remove_table(folder, folder.table(table_id))
        folder = folder.afresh()
    name = f"members/{free_name(folder.path / 'members', upload.plain_name)}"
    folder.history.write(path := folder.locate(name), upload.content)
    if all(table.path != path for table in folder.afresh().tables):
        folder.file.change([Change(("members",), Added(({"file": name},)))])
    club = register.find(Path(upload.name).stem)
    if club and club != register.find(path.stem):  # The file's name said its club, and we have changed that name.
        folder = folder.afresh()
        naming = [(table, [Change(("club",), club.name)]) for table in folder.tables if table.path == path]
        folder.file.save(folder.with_tables_changed(naming))
    return path


def _can_take(folder: ContestFolder, table: NamedTable, upload: Upload) -> bool:
    """Tells whether the upload has the table's layout, and the table's file serves no other."""
    is_alone = sum(other.path == table.path for other in folder.tables) == 1
    return is_alone and shape_of(sheets_at(table.path), table.sheet) == shape_of(sheets_in(upload), table.sheet)


def _coverage_of_upload(folder: ContestFolder, upload: Upload, register: Register) -> Coverage:
    sheets_in(upload)
    if upload.suffix not in SUFFIXES:
        remedy = "Save it as CSV or as an Excel file, and add it again."
        raise Problem(Source(upload.name), "This kind of file cannot be a roster.", remedy)
    with on_disk([upload]) as (path,):
        return _coverage(folder, [RosterSettings(file=str(path))], register)


def _coverage(folder: ContestFolder, parts: Sequence[TableSettings], register: Register) -> Coverage:
    reader = folder.table_reader()
    rows = [row for part in parts for row in roster_rows(reader, cast(RosterSettings, part), register).rows]
    names = {row.text("club") for row in rows} - {""}
    clubs = frozenset(club.name if (club := register.find(name)) else name.upper() for name in names)
    return Coverage(clubs, any(row.has_column("is_member") for row in rows))
