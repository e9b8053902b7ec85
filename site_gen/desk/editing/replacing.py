"""A corrected file in place of a table's old one."""

from collections.abc import Iterator

from site_gen.changes import Change, as_data
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.layouts import shape_of, sheets_at
from site_gen.desk.editing.proposals import propose
from site_gen.desk.editing.uploads import Upload, free_name, sheets_in
from site_gen.inputs.formats.sheet import Sheet

_OF_THE_LAYOUT = ("header", "columns", "undecided")


def replace_table(folder: ContestFolder, table: NamedTable, upload: Upload) -> NamedTable:
    """Returns the table as it is read from the upload. The old file stays if another contest or table needs it."""
    new, sharing = sheets_in(upload), [one for one in folder.tables if one.path == table.path]
    old = sheets_at(table.path) if sharing[1:] or table.settings.header else []  # Only then do they matter.
    moving = sharing if _serves_all(new, old, sharing) else [table]
    is_free = moving == sharing and folder.owns(table.path)
    is_in_place = is_free and table.path.suffix.lower() == upload.suffix
    place = table.path.parent if is_free else folder.path
    path = table.path if is_in_place else place / free_name(place, table.path.stem + upload.suffix)
    renaming = [] if is_in_place else [Change(("file",), path.relative_to(folder.path).as_posix())]
    text = folder.with_tables_changed([(one, [*renaming, *_refitted(folder, one, upload, old, new)]) for one in moving])
    folder.history.write(path, upload.content)
    folder.file.save(text)
    if is_free and not is_in_place and table.path.exists():
        folder.history.remove(table.path)
    # A roster that is found in a folder has its place in the list by its name, which may have changed.
    readers = [one for one in folder.afresh().tables if (one.kind, one.path) == (table.kind, path)]
    return next((one for one in readers if one.mentions[0].keys == table.mentions[0].keys), readers[0])


def _serves_all(new: list[Sheet], old: list[Sheet], sharing: list[NamedTable]) -> bool:
    """Tells whether the new file has a sheet for each table that was read from the old one."""
    if len(sharing) == 1 or len(old) < 2:
        return True
    needed = [table.sheet for table in sharing]
    return _names(new).issuperset(map(str.casefold, needed) if all(needed) else _names(old))


def _names(sheets: list[Sheet]) -> set[str]:
    return {sheet.name.casefold() for sheet in sheets}


def _refitted(
    folder: ContestFolder, table: NamedTable, upload: Upload, old: list[Sheet], new: list[Sheet]
) -> Iterator[Change]:
    """Takes back the settings that were true only of the old file."""
    if table.sheet and table.sheet.casefold() not in _names(new):
        yield from (Change(("sheet",)), Change(("table",)))
    # `header` names columns by their positions, so it would misread another layout without any error.
    if not table.settings.header:
        return
    proposed = _proposed(folder, table, upload)
    is_alike = shape_of(old, table.sheet) == shape_of(new, table.sheet)
    if not is_alike or proposed != _proposed(folder, table, Upload(table.path.name, table.path.read_bytes())):
        for key in _OF_THE_LAYOUT:
            yield Change((key,))
            yield Change((key,), proposed.get(key))


def _proposed(folder: ContestFolder, table: NamedTable, upload: Upload) -> dict[str, object]:
    """Returns the layout that is proposed for the table's sheet in the new file, or else for its first list."""
    if table.kind != "results":
        return {}
    contest, *_ = propose([upload], None, table.settings.encoding or folder.settings.encoding)
    fitting = [one for one in contest.sources if one.table_settings.sheet == table.settings.sheet] or contest.sources
    settings = as_data(fitting[0].changes) if fitting else {}
    return {key: settings.get(key) for key in _OF_THE_LAYOUT}
