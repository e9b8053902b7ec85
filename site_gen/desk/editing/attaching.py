"""A contest's single further files: the register, the plaques and the certificate's pictures."""

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.uploads import Upload, free_name, sheets_in
from site_gen.findings import Source
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.pictures import read_background, read_logo

PICTURES = {"background": read_background, "logo": read_logo, "signature": read_logo}


def add_table(folder: ContestFolder, kind: str, upload: Upload) -> None:
    """Adds the register or the plaques."""
    sheets_in(upload)
    name = free_name(folder.path, kind + upload.suffix)
    folder.history.write(folder.path / name, upload.content)
    if upload.suffix not in SUFFIXES:  # With a usual ending, it is found by its name.
        folder.file.change([Change((kind,), name)])


def set_picture(folder: ContestFolder, key: str, upload: Upload) -> None:
    PICTURES[key](upload.content, Source(upload.name))
    name = f"certificate-{key}{upload.suffix}"
    folder.history.write(folder.path / name, upload.content)
    folder.file.change([Change(("certificate", key), name)])
