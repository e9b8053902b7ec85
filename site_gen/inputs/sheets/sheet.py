"""What every format is turned into: numbered rows of text."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

from site_gen.findings import Problem, Source, did_you_mean
from site_gen.inputs import limits
from site_gen.inputs.contest_settings import TableSettings

HEADER_SEARCH_ROWS = 100
_DAY_ZERO = datetime(1899, 12, 31)
Cells = list[str]


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, Cells]]
    usual_width: int | None = None  # For delimited text, where an unquoted separator makes a row too long.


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
        case datetime() if value - _DAY_ZERO < timedelta(days=31):  # 24 hours or more, formatted as a time of day.
            return _text(value - _DAY_ZERO)
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case datetime() | time():
            return value.isoformat(timespec="seconds")
        case _:
            return str(value)
