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
from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.table_settings import RosterSettings
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.tables.rosters import roster_rows
from site_gen.inputs.values.claims import Register
from site_gen.names import name_key


class Coverage(NamedTuple):
    """Whose members a roster lists."""

    clubs: frozenset[str]  # Their names' keys. It is empty if the file does not say.
    is_answer: bool  # A secretary's sheet answers our questions, and stands beside the club's own list.

    def takes_the_place_of(self, other: "Coverage") -> bool:
        return bool(other.clubs) and other.clubs <= self.clubs and other.is_answer == self.is_answer


class AddedRoster(NamedTuple):
    path: Path
    replaced: list[str]  # The names of the files that it has replaced.


def add_rosters(folder: ContestFolder, uploads: Sequence[Upload], register: Register) -> list[AddedRoster]:
    """A roster replaces the earlier ones of its clubs. Rosters that are added together never replace each other."""
    rosters = {table.id: table.settings for table in folder.tables if table.kind == "members"}
    earlier = {name: _coverage(folder, cast(RosterSettings, roster), register) for name, roster in rosters.items()}
    added = []
    for upload in uploads:
        coverage = _coverage_of_upload(folder, upload, register)
        outdated = [table_id for table_id, other in earlier.items() if coverage.takes_the_place_of(other)]
        earlier = {table_id: other for table_id, other in earlier.items() if table_id not in outdated}
        names = [folder.table(table_id).path.name for table_id in outdated]
        added.append(AddedRoster(_put_in_place_of(folder, outdated, upload, register), names))
        folder = folder.afresh()
    return added


def _put_in_place_of(folder: ContestFolder, outdated: list[str], upload: Upload, register: Register) -> Path:
    if len(outdated) == 1 and _has_the_layout_of(table := folder.table(outdated[0]), upload):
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


def _has_the_layout_of(table: NamedTable, upload: Upload) -> bool:
    return shape_of(sheets_at(table.path), table.sheet) == shape_of(sheets_in(upload), table.sheet)


def _coverage_of_upload(folder: ContestFolder, upload: Upload, register: Register) -> Coverage:
    sheets_in(upload)
    if upload.suffix not in SUFFIXES:
        remedy = "Save it as CSV or as an Excel file, and add it again."
        raise Problem(Source(upload.name), "This kind of file cannot be a roster.", remedy)
    with on_disk([upload]) as (path,):
        return _coverage(folder, RosterSettings(file=str(path)), register)


def _coverage(folder: ContestFolder, roster: RosterSettings, register: Register) -> Coverage:
    reader = TableReader(folder.path, Files(folder.root, Findings()), folder.settings.encoding)
    rows = roster_rows(reader, roster, register).rows
    names = {row.text("club") for row in rows} - {""}
    clubs = frozenset(name_key(club.name if (club := register.find(name)) else name) for name in names)
    return Coverage(clubs, any(row.has_column("is_member") for row in rows))
