"""Whether one of the committee's own files looks private, by what it holds and whatever it is called."""

import io
import re
import tempfile
import zipfile
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from site_gen.findings import Findings, Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.detect import log_kind
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.other_documents import ZIP_DAMAGE
from site_gen.inputs.formats.sheet import HEADER_SEARCH_ROWS, Cells, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import HeaderMatcher, TableRequest, column_meant
from site_gen.inputs.grid.reader import sheets_of
from site_gen.inputs.tables.result_sources import is_private
from site_gen.inputs.values import cells
from site_gen.model.project import Project
from site_gen.model.settings import SiteSettings
from site_gen.names import name_key

REPORT_MARK = '<meta name="generator" content="site-gen committee report">'
_LOG = re.compile(
    rb"(?im)^\W*(START-OF-LOG *:|CALLSIGN *:.*\n(.*\n)*?(CATEGORY|ADDRESS|QSO)[\w-]*:|REG1TEST;)|<call:\d+>"
)
_HOME = re.compile(r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2})?)?|-?[0-9]{1,3}[.,][0-9]{4,}", re.IGNORECASE)
_DEEPEST_ARCHIVE = 4
_ONLY_IN_ROSTERS = {"lat", "lon", "postal_code", "joined", "left", "is_member"}


def is_meant_to_be_public(path: str, settings: SiteSettings) -> bool:
    return any(fnmatchcase(path, pattern) or path == pattern for pattern in settings.publish_anyway)


def remedy_for(path: str) -> str:
    """`path` is the one that the file has on the site."""
    return (
        f'Move it out of this folder. If everyone may see it, write publish_anyway = ["{path}"] at the top of '
        "content/site.toml, and build again."
    )


def warn_of_private_copies(project: Project, files: Files) -> None:
    """The built site can also be uploaded by hand, so this does not wait for `deploy`."""

    def look_into(source: Source, own: Files) -> str | None:
        return private_kind(own.locate(own.root, source.file))

    for path, source in project.copies.items():
        is_public = is_meant_to_be_public(path, project.settings)
        if not is_public and (kind := files.reused(f"/kind of {path}", source, partial(look_into, source))):
            fault = f"This file is copied into the site, but it looks private: it seems to be {kind}."
            files.findings.warn(source, "private-file", fault, remedy_for(path))


def private_kind(path: Path, depth: int = 0) -> str | None:
    """Returns what the file seems to be, such as "a list of members", or None if it does not look private."""
    files = Files(path.parent, Findings())
    try:
        data = files.read_bytes(path)
    except Problem:
        return None
    if REPORT_MARK.encode() in data:
        return "the committee's private report"
    if log_kind(data) or _LOG.search(data[:5000].replace(b"\0", b"")):  # The zeros are those of UTF-16.
        return "a log"
    with suppress(Problem):
        matcher = HeaderMatcher(TableRequest("members", ()), TableSettings(file=path.name))
        return next(filter(None, map(_private_table, sheets_of(path, matcher, files))), None)
    return _private_in_archive(data, depth)


def _private_table(sheet: Sheet) -> str | None:
    lines = [[cell.strip() for cell in line.cells] for line in (*sheet.lines, *sheet.aside)]
    rows = [line for line in lines if any(map(cells.is_sure_call, line))]
    has_figures = sum(any(map(cells.is_figure, row)) for row in rows) * 2 > len(rows)
    # A script may have the word "call" where a header would be, but it has hardly any call signs.
    is_plain_list = not has_figures and len(rows) * 10 > len(lines)
    headers = (line for line in lines[:HEADER_SEARCH_ROWS] if not cells.has_call(line))
    if kind := next(filter(None, (_private_header(header, is_plain_list) for header in headers)), None):
        return kind
    with_homes = sum(any(map(_HOME.fullmatch, row)) for row in rows if not has_figures or _has_coordinates(row))
    with_e_mail = sum(any(re.fullmatch(r"\S+@\S+\.\w+", cell) for cell in row) for row in rows)
    return "a list of members" if max(with_homes, with_e_mail) * 2 > len(rows) > 1 else None


def _has_coordinates(row: Cells) -> bool:
    return sum(bool(_HOME.fullmatch(cell)) and not cell[0].isalpha() for cell in row) > 1


def _private_header(header: Cells, is_plain_list: bool) -> str | None:
    header = [cell for cell in header if 0 < len(cell) < 40]
    if name_key("suggested_aliases") in map(name_key, header):
        return "a draft of the club register"
    if {"call", "column"} <= {column_meant("corrections", cell) for cell in header}:
        return "a table of corrections"
    in_rosters = {column_meant("members", cell) for cell in header}
    if "call" not in in_rosters:
        return None
    is_results = not {"score", "points", "place"}.isdisjoint(column_meant("results", cell) for cell in header)
    if is_results:
        return "results with private columns" if any(map(is_private, header)) else None
    has_private_column = any(map(is_private, header)) or not _ONLY_IN_ROSTERS.isdisjoint(in_rosters)
    return "a list of members" if has_private_column or "grid" in in_rosters or is_plain_list else None


def _private_in_archive(data: bytes, depth: int) -> str | None:
    """Looks into each file of a zip archive, such as a backup. `depth` counts the archives around it."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_DAMAGE:
        return None
    if depth == _DEEPEST_ARCHIVE:
        return "further archives, too deep to look into"
    with archive, tempfile.TemporaryDirectory() as folder:
        for member in (one for one in archive.infolist() if one.file_size < limits.FILE_BYTES):
            try:
                content = archive.read(member)
            except ZIP_DAMAGE:  # A file that is damaged, or has a password, must not hide those after it.
                continue
            (copy := Path(folder, "member")).write_bytes(content)
            if kind := private_kind(copy, depth + 1):
                return f"an archive with {kind}"
    return None
