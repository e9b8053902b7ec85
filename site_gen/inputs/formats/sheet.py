"""What every format is turned into: numbered rows of text."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

from site_gen.findings import Problem, Source, nearest_word
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.table_settings import TableSettings

HEADER_SEARCH_ROWS = 100
# The remedy for any file whose layout cannot be read.
INTO_A_SPREADSHEET = (
    "Use the spreadsheet that the list was made from, or bring the list into a spreadsheet program, with one row "
    'for each entry. The manual shows how, on the page "Bring a list into a spreadsheet".'
)
_MOST_SHEETS_OFFERED = 6
_DAYS_ZERO = (datetime(1899, 12, 31), datetime(1904, 1, 1))  # Where a workbook's days count from.
_LONGEST_TIME = timedelta(days=31)
_ISO_DURATION = re.compile(r"PT(\d{1,5})H(\d\d?)M(\d\d?)(?:\.\d+)?S")
Cells = list[str]
KnownHeaders = Callable[[Cells], int]  # It counts the known headers among some cells.


class Line(NamedTuple):
    number: int  # The number of the line or row, as an editor shows it.
    cells: Cells
    table: int = 0  # The number of its table in a page, from 1. Text between tables has 0.
    mark: str = ""  # The text by which the committee has marked it as a heading, or to be skipped.


class CellAddress(NamedTuple):
    row: int  # Rows and columns count from 0.
    column: int


class Sheet(NamedTuple):
    name: str
    lines: list[Line]
    usual_width: int | None = None  # The commonest number of cells in a CSV row. An unquoted separator adds one.
    hidden: bool = False
    merged_rows: frozenset[int] = frozenset()  # The rows that got a value from a merged cell above.
    aside: Sequence[Line] = ()  # What a page has that cannot be a row or a heading: prose, and rows that it hides.
    header_only: bool = False  # A database's table is read whole only once it is chosen.
    skipped: Mapping[int, Line] = {}  # The lines that marks have taken out, by their index among all lines.


def chosen(names: Sequence[str], settings: TableSettings, source: Source) -> Sequence[str]:
    """Returns the name that the settings ask for, or all names if they ask for none."""
    wanted = settings.sheet or settings.table
    chosen = [name for name in names if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    if wanted and not chosen:
        raise _no_such_sheet(wanted, names, settings, source)
    return chosen


def _no_such_sheet(wanted: str, names: Sequence[str], settings: TableSettings, source: Source) -> Problem:
    key, fault = "sheet" if settings.sheet else "table", f'The file has no sheet or table "{wanted}".'
    if not any(names):
        return Problem(source, fault, f"Nothing in it has a name, so remove `{key}` from contest.toml.")
    nearest = nearest_word(wanted, names)
    offered = sorted(names, key=lambda name: name != nearest)[:_MOST_SHEETS_OFFERED]
    fixes = (settings.fix(f'read "{name}"', (key,), name) for name in offered)
    return Problem(source, fault, f"Choose one that it has: {', '.join(names)}.", *fixes)


def unreadable_workbook(error: Exception, source: Source) -> Problem:
    remedy = "Save it again as xlsx, without a password."
    return Problem(source, f"The file cannot be read as a workbook ({error}).", remedy)


def typed_sheet(name: str, rows: Iterable[tuple[int, Sequence[object]]], source: Source) -> Sheet:
    """Makes a sheet of text from numbered rows that may also hold numbers and dates."""
    filled = ((number, row) for number, row in rows if row.count("") < len(row))
    return Sheet(name, limited((Line(number, _texts(row)) for number, row in filled), source))


def _texts(row: Sequence[object]) -> Cells:
    """Turns a row into text, up to its last filled cell. One stray cell far to the right makes all rows very long."""
    remaining, cells = len(row) - row.count(""), []
    for value in row:
        if not remaining:
            break
        cells.append(_text(value))
        remaining -= value != ""
    return cells


def limited(lines: Iterable[Line], source: Source) -> list[Line]:
    filled = list(islice((line for line in lines if "".join(line.cells).strip()), limits.ROWS + 1))
    if len(filled) > limits.ROWS:
        raise Problem(source, f"The table has more than {limits.ROWS:,} rows.", "Export only this contest's rows.")
    return filled


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case float() if value.is_integer():
            return str(int(value))
        case float() if math.isfinite(value):
            return f"{value:.9f}"  # Never three decimals, which would read as a mark of thousands.
        case str() if value.startswith("PT") and (found := _ISO_DURATION.fullmatch(value)):
            return _text(timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=int(found[3])))
        case date() if elapsed := _as_duration(value):
            return _text(elapsed)
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case datetime() | time():
            return value.isoformat(timespec="seconds")
        case _:
            return str(value)


def _as_duration(day: date) -> timedelta | None:
    """Recovers a time of 24 hours or more, which a workbook gives as a date just after its day zero."""
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    return next((moment - zero for zero in _DAYS_ZERO if zero < moment < zero + _LONGEST_TIME), None)


def with_merges_filled(sheet: Sheet, merged_down: Mapping[CellAddress, int]) -> Sheet:
    """Copies each cell that is merged downwards into the filled rows that it covers.

    `merged_down` has the top left cell of each merged range, with the range's last row. Nothing is copied sideways,
    since a cell that is merged that way is a title.
    """
    indexes = {line.number - 1: index for index, line in enumerate(sheet.lines)}
    filled = set()
    for corner, last_row in merged_down.items():
        if corner.row not in indexes:
            continue
        index = indexes[corner.row]
        text = cell_at(sheet.lines[index].cells, corner.column)
        for number, cells, *_ in sheet.lines[index + 1 : index + 1 + last_row - corner.row]:
            if text and number - 1 <= last_row:
                cells += [""] * (corner.column + 1 - len(cells))
                cells[corner.column] = text
                filled.add(number)
    return sheet._replace(merged_rows=frozenset(filled))


def without_padding(text: str) -> str:
    """Takes off the zeros that a workbook's decimals get, where the rest cannot be taken for thousands."""
    short = text.rstrip("0") if re.fullmatch(r"-?[0-9]+\.[0-9]{9}", text) else text
    return f"{short}0" if short != text and len(short.partition(".")[2]) in (0, 3) else short


def cell_at(cells: Cells, position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def filled_count(cells: Cells) -> int:
    return len(list(filter(str.strip, cells)))
