"""A contest's further files: the register, rosters, plaques, logs and pictures."""

from collections import Counter
from collections.abc import Sequence

from site_gen.changes import Added, Change
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.uploads import Upload, free_name, put, sheets_in
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.detect import SUFFIXES, log_kind
from site_gen.inputs.formats.files import visible_files
from site_gen.inputs.formats.pictures import read_background, read_logo
from site_gen.publish.writing import write_file

PICTURES = {"background": read_background, "logo": read_logo, "signature": read_logo}


def add_table(folder: ContestFolder, kind: str, upload: Upload) -> None:
    """Adds the register or the plaques."""
    sheets_in(upload)
    name = free_name(folder.path, kind + upload.suffix)
    write_file(folder.path / name, upload.content)
    if upload.suffix not in SUFFIXES:  # With a usual ending, it is found by its name.
        folder.file.change([Change((kind,), name)])


def add_rosters(folder: ContestFolder, uploads: Sequence[Upload]) -> None:
    """A roster with the name of an earlier one replaces it."""
    _refuse_twins(uploads)
    for upload in uploads:
        sheets_in(upload)
        if upload.suffix not in SUFFIXES:
            raise Problem(
                Source(upload.name),
                "This kind of file cannot be a roster.",
                "Save it as CSV or as an Excel file, and add it again.",
            )
    for upload in uploads:
        put(folder.path / "members" / upload.plain_name, upload.content, folder.path)
    read = {table.path for table in ContestFolder(folder.path, folder.root).tables}
    names = [f"members/{upload.plain_name}" for upload in uploads]
    if unread := [name for name in names if folder.locate(name) not in read]:
        folder.file.change([Change(("members",), Added(tuple({"file": name} for name in unread)))])


def add_logs(folder: ContestFolder, event: str, uploads: Sequence[Upload]) -> None:
    _refuse_twins(uploads)
    if wrong := next((upload for upload in uploads if not log_kind(upload.content)), None):
        raise Problem(Source(wrong.name), "This is no Cabrillo or REG1TEST log, so no log was added.", "Leave it out.")
    given = folder.settings.events[event].logs
    name = given or free_name(folder.path, f"logs-{event}")
    if not folder.holds(place := folder.locate(name)):
        raise Problem(
            Source(name), "This folder of logs is outside the contest's folder.", "Copy the logs there by hand."
        )
    present = {Upload(path.name, b"").plain_name: path for path in visible_files(place)}
    for upload in uploads:
        put(present.get(upload.plain_name, place / upload.plain_name), upload.content, folder.path)
    folder.file.change([] if given else [Change(("events", event, "logs"), name)])


def _refuse_twins(uploads: Sequence[Upload]) -> None:
    name, times = Counter(upload.plain_name for upload in uploads).most_common(1)[0]
    if times > 1:
        raise Problem(Source(name), "Two of the files have this name, so nothing was added.", "Give one another name.")


def set_picture(folder: ContestFolder, key: str, upload: Upload) -> None:
    PICTURES[key](upload.content, Source(upload.name))
    name = f"certificate-{key}{upload.suffix}"
    put(folder.path / name, upload.content, folder.path)
    folder.file.change([Change(("certificate", key), name)])
