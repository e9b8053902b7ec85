"""Files that the committee hands in. Their names never choose a folder."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.detect import log_kind, read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.other_documents import ZIP_DAMAGE, is_archive
from site_gen.inputs.formats.sheet import Sheet, filled_count
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.names import WINDOWS_DEVICE, slug, tidy
from site_gen.publish.outgoing import is_clutter
from site_gen.publish.writing import write_file

MOST_FILES = 50_000  # A large contest has that many logs.
_EMPTY = ("The file is empty, so it was not used.", "Check that you have chosen the right file, and have saved it.")


class Upload(NamedTuple):
    given_name: str
    content: bytes

    @property
    def name(self) -> str:
        """The given name may say what the file holds, so it is kept as far as every disk allows."""
        path = PureWindowsPath(tidy(self.given_name))
        stem = re.sub(r'[<>:"|?*]', " ", path.stem)[:60].strip(" .")
        return (stem if stem and not WINDOWS_DEVICE.fullmatch(stem) else "file") + self.suffix

    @property
    def suffix(self) -> str:
        suffix = PureWindowsPath(self.given_name).suffix.lower()
        return suffix if re.fullmatch(r"\.[a-z0-9]{1,8}", suffix) else ""

    @property
    def plain_name(self) -> str:
        return slug(Path(self.name).stem) + self.suffix

    def check(self) -> None:
        if len(self.content) > limits.FILE_BYTES:
            raise _too_large(self.name)
        if not self.content.strip():
            raise Problem(Source(self.name), *_EMPTY)


def _too_large(name: str) -> Problem:
    limit = limits.FILE_BYTES // limits.MEGABYTE
    return Problem(Source(name), f"The file is larger than {limit} MB.", "Export only what is needed.")


class Unpacked(NamedTuple):
    files: list[Upload]
    remarks: list[str]


def with_logs_unpacked(uploads: Sequence[Upload]) -> Unpacked:
    """Puts the logs that are in a zip archive in its place."""
    unpacked = Unpacked([], [])
    for upload in uploads:
        if upload.suffix != ".zip" and not is_archive(upload.content):
            unpacked.files.append(upload)
            continue
        try:
            members = _members(upload)
        except ZIP_DAMAGE:
            fault = "This zip cannot be unpacked. It has a password, or is damaged."
            raise Problem(Source(upload.name), fault, "Unpack it yourself, and add the logs that are in it.") from None
        logs: list[Upload] = []
        others: list[Upload] = []
        for member in members:
            (logs if log_kind(member.content) else others).append(member)
        if not logs:
            raise Problem(Source(upload.name), "This zip has no logs.", "Unpack it, and add its files one by one.")
        unpacked.files.extend(logs)
        if names := ", ".join(other.name for other in others):
            unpacked.remarks.append(f"These files in {upload.name} are no logs, and were left out: {names}.")
    return unpacked


def _members(upload: Upload) -> list[Upload]:
    """zipfile reads no more of a member than its stated size, so the stated sizes can be held against the limits."""
    source, archive = Source(upload.name), zipfile.ZipFile(io.BytesIO(upload.content))
    members = [one for one in archive.infolist() if not (one.is_dir() or any(map(is_clutter, one.filename.split("/"))))]
    if len(members) > MOST_FILES or sum(one.file_size for one in members) > limits.UNPACKED_BYTES:
        fault = f"This zip holds more than {MOST_FILES:,} files or {limits.UNPACKED_BYTES // limits.MEGABYTE} MB."
        raise Problem(source, fault, "Add the logs in several smaller zips.")
    if large := next((one for one in members if one.file_size > limits.FILE_BYTES), None):
        raise _too_large(Upload(large.filename, b"").name)
    return [Upload(one.filename, archive.read(one)) for one in members]


@contextmanager
def on_disk(uploads: Sequence[Upload]) -> Iterator[list[Path]]:
    """Writes the uploads to a scratch folder, for the readers. Their problems then name a file without that folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        paths = [Path(scratch, str(number), upload.name) for number, upload in enumerate(uploads)]
        for path, upload in zip(paths, uploads, strict=True):
            write_file(path, upload.content)
        try:
            yield paths
        except Problem as problem:
            source = Source(Path(problem.source.file).name, problem.source.row)
            raise Problem(source, problem.finding.fault, problem.finding.remedy) from None


def sheets_in(upload: Upload) -> list[Sheet]:
    """Raises Problem for a file that is no table, such as a PDF, or that has no filled cell."""
    with on_disk([upload]) as (path,):
        sheets = read_sheets(path, TableSettings(file=path.name), Files(path.parent, Findings()), known_headers=len)
    if not any(sheet.header_only or any(filled_count(line.cells) for line in sheet.lines) for sheet in sheets):
        raise Problem(Source(upload.name), *_EMPTY)
    return sheets


def free_name(folder: Path, name: str) -> str:
    path = Path(name)
    names = (name if number == 1 else f"{path.stem}-{number}{path.suffix}" for number in count(1))
    return next(one for one in names if not (folder / one).exists())
