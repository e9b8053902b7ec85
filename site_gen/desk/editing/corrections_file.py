"""Writing the table of corrections. Its other rows and columns stay, and a spreadsheet takes each cell as text."""

import re
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.layouts import sheets_at
from site_gen.desk.editing.spreadsheets import as_csv, as_workbook
from site_gen.desk.editing.uploads import free_name
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.sheet import Cells, without_padding
from site_gen.inputs.grid.fates import Fate, Reading
from site_gen.inputs.grid.headers import table_request
from site_gen.model.corrections import Correction

NEW_FILE = "corrections.xlsx"  # Unlike CSV, it opens rightly in every country's spreadsheet program.
_COLUMNS = ("table", "event", "category", "club", "call", "column", "old", "new", "reason")
_STAYS_TEXT = re.compile(r"|-|[1-9][0-9]{0,10}|[^\W\d_][^\n]*")


def save_corrections(
    folder: ContestFolder, saved: Sequence[Correction], removed: Collection[Source] = ()
) -> list[Change]:
    """Returns the change that names the table in contest.toml, if it is new.

    A correction that has a row of the table as its source replaces that row. The others are added.
    """
    given = folder.settings.corrections
    path = folder.locate(given.file) if given else folder.path / free_name(folder.path, NEW_FILE)
    is_csv = path.suffix.lower() == ".csv"
    if path.exists():
        reading = _reading(folder, path)
        lines = _edited(reading, saved, removed, is_csv)
        data = as_csv(lines, _separator(path, reading)) if is_csv else as_workbook(lines, reading.sheet)
    else:
        data = as_csv(_new_lines(saved, is_csv), ",") if is_csv else new_workbook(saved)
    folder.history.write(path, data)
    return [] if given else [Change(("corrections",), path.name)]


def new_workbook(corrections: Iterable[Correction]) -> bytes:
    return as_workbook(_new_lines(corrections, is_csv=False), "corrections")


def _new_lines(corrections: Iterable[Correction], is_csv: bool) -> list[Cells]:
    return [list(_COLUMNS), *(list(_cells(one, is_csv).values()) for one in corrections)]


def _cells(correction: Correction, is_csv: bool) -> dict[str, str]:
    texts = {column: getattr(correction, column) or "" for column in _COLUMNS}
    return {column: _kept_as_text(text) for column, text in texts.items()} if is_csv else texts


def _kept_as_text(text: str) -> str:
    """A spreadsheet would run =... as a formula, and make a date of 1/2. It shows ="1/2" as it is, and so do we."""
    return text if _STAYS_TEXT.fullmatch(text) else '="{}"'.format(text.replace('"', '""'))


def _reading(folder: ContestFolder, path: Path) -> Reading:
    given, reader = folder.settings.corrections, folder.table_reader()
    is_plain = path.suffix.lower() in (".csv", ".xlsx") and len(sheets_at(path)) == 1 and folder.owns(path)
    if given and is_plain and not (given.header or given.where or given.columns_per_list):
        reader.read(table_request("corrections", ("column",)), given)
    if not reader.readings or sum(line.fate is Fate.HEADER for line in reader.readings[0].lines) != 1:
        fault = "The desk can write corrections only into this contest's own CSV or xlsx file, with one table in it."
        raise Problem(reader.files.source(path), fault, "Save the table in that form, and replace it under Files.")
    return reader.readings[0]


def _edited(reading: Reading, saved: Sequence[Correction], removed: Collection[Source], is_csv: bool) -> list[Cells]:
    header = next(line for line in reading.lines if line.fate is Fate.HEADER)
    lines = {reading.source.at(one.line.number): list(map(without_padding, one.line.cells)) for one in reading.lines}
    width = max(map(len, lines.values()))
    positions = dict(header.block.roles.positions)
    for column in _COLUMNS:
        if column not in positions and any(getattr(one, column) for one in saved):
            positions[column], width = width, width + 1
            _put(lines[reading.source.at(header.line.number)], positions[column], column)
    for number, correction in enumerate(saved):
        cells = lines.setdefault(correction.source if correction.source in lines else Source("", number), [])
        for column, text in _cells(correction, is_csv).items():
            if column in positions:
                _put(cells, positions[column], text)
    kept = (cells for source, cells in lines.items() if source not in removed)
    # Excel knows the line sep=; only if nothing follows it.
    return [cells if cells[:1] == ["sep="] else cells + [""] * (width - len(cells)) for cells in kept]


def _put(cells: Cells, position: int, text: str) -> None:
    cells += [""] * (position + 1 - len(cells))
    cells[position] = text


def _separator(path: Path, reading: Reading) -> str:
    """Returns the separator in the file's header, which is the one that the committee's spreadsheet program expects."""
    number = next(one.line.number for one in reading.lines if one.fate is Fate.HEADER)
    header = path.read_bytes().replace(b"\0", b"").splitlines()[number - 1]  # The zeros are those of UTF-16.
    return max(",;\t", key=lambda mark: header.count(mark.encode()))
