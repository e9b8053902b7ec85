"""Files that the committee hands in. Their names never choose a folder, and what they replace is kept."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.detect import read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.names import slug, tidy
from site_gen.publish.writing import patiently, write_file

KEPT = "replaced"  # Nothing reads this folder of a contest.


class Upload(NamedTuple):
    given_name: str
    content: bytes

    @property
    def name(self) -> str:
        """The given name may say what the file holds, so it is kept as far as every disk allows."""
        path = PureWindowsPath(tidy(self.given_name))
        stem = re.sub(r'[<>:"|?*]', " ", path.stem)[:60].strip(" .")
        return (stem if stem and not PureWindowsPath(stem).is_reserved() else "file") + self.suffix

    @property
    def suffix(self) -> str:
        suffix = PureWindowsPath(self.given_name).suffix.lower()
        return suffix if re.fullmatch(r"\.[a-z0-9]{1,8}", suffix) else ""

    @property
    def plain_name(self) -> str:
        return slug(Path(self.name).stem) + self.suffix

    def check_size(self) -> None:
        if len(self.content) > limits.FILE_BYTES:
            limit = limits.FILE_BYTES // limits.MEGABYTE
            raise Problem(Source(self.name), f"The file is larger than {limit} MB.", "Export only what is needed.")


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
    """Raises Problem for a file that is no table, such as a PDF."""
    with on_disk([upload]) as (path,):
        return read_sheets(path, TableSettings(file=path.name), Files(path.parent, Findings()), known_headers=len)


def free_name(folder: Path, name: str) -> str:
    path = Path(name)
    names = (name if number == 1 else f"{path.stem}-{number}{path.suffix}" for number in count(1))
    return next(one for one in names if not (folder / one).exists())


def set_aside(path: Path, folder: Path) -> Path:
    """Moves the file into the folder, with the time before its name."""
    folder.mkdir(parents=True, exist_ok=True)
    kept = folder / free_name(folder, f"{datetime.now():%Y-%m-%d-%H%M%S}-{path.name}")
    patiently(path.rename, kept)
    return kept


def put(path: Path, content: bytes, contest: Path) -> None:
    if not path.exists():
        write_file(path, content)
    elif path.read_bytes() != content:
        kept = set_aside(path, contest / KEPT)
        try:
            write_file(path, content)
        except Problem:
            kept.rename(path)
            raise
