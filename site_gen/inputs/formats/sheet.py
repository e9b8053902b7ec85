"""What every format is turned into: numbered rows of text."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

from site_gen.findings import Problem, Source, did_you_mean
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.table_settings import TableSettings

HEADER_SEARCH_ROWS = 100
_DAYS_ZERO = (datetime(1899, 12, 31), datetime(1904, 1, 1))  # Where a workbook's days count from.
_LONGEST_TIME = timedelta(days=31)
_ISO_DURATION = re.compile(r"PT(\d{1,5})H(\d\d?)M(\d\d?)(?:\.\d+)?S")
Cells = list[str]


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, Cells]]
    usual_width: int | None = None  # For delimited text, where an unquoted separator makes a row too long.
    hidden: bool = False
    merged_rows: frozenset[int] = frozenset()  # Those that got a value from a merged cell above.


def chosen(names: Sequence[str], settings: TableSettings, source: Source) -> Sequence[str]:
    wanted = settings.sheet or settings.table
    chosen = [name for name in names if not wanted or name.strip().casefold() == wanted.strip().casefold()]
    if wanted and not chosen:
        hint = did_you_mean(wanted, names) or f" It has: {', '.join(names)}."
        raise Problem(source, f'The file has no sheet or table "{wanted}". Correct the name in contest.toml.{hint}')
    return chosen


def typed_sheet(name: str, rows: Iterable[Sequence[object]], first: int, source: Source) -> Sheet:
    return Sheet(name, limited(((n, [_text(value) for value in row]) for n, row in enumerate(rows, first)), source))


def limited(rows: Iterable[tuple[int, Cells]], source: Source) -> list[tuple[int, Cells]]:
    filled = list(islice(((number, cells) for number, cells in rows if "".join(cells).strip()), limits.ROWS + 1))
    if len(filled) > limits.ROWS:
        raise Problem(source, f"The table has more than {limits.ROWS:,} rows. Export only this contest's rows.")
    return filled


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case float() if value.is_integer():
            return str(int(value))
        case float():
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
    """24 hours or more, formatted as a time of day, arrive as a date just after the workbook's first."""
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    return next((moment - zero for zero in _DAYS_ZERO if zero < moment < zero + _LONGEST_TIME), None)
