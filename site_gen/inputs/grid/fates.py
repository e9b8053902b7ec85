"""What became of each line of a file."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Cells, Line
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import ColumnRoles


class Fate(StrEnum):
    """Where several sources read one file, the fate that is listed first wins."""

    ENTRY = "entry"
    LEFT_OUT = "left out"
    HEADER = "header"
    HEADING = "heading"
    OTHER_TABLE = "another table"
    SKIPPED = "skipped"
    PASSED_OVER = "passed over"


_FATES = list(Fate)
_COUNTED = {
    Fate.ENTRY: "read",
    Fate.LEFT_OUT: "left out by `where`",
    Fate.HEADER: "as a header",
    Fate.HEADING: "as a heading",
    Fate.OTHER_TABLE: "in another table",
    Fate.SKIPPED: "skipped",
    Fate.PASSED_OVER: "passed over",
}


@dataclass(frozen=True, eq=False)
class Block:
    """A header, which holds for the lines down to the next."""

    source: Source
    header: Cells
    roles: ColumnRoles
    settings: TableSettings
    needs_only_calls: bool = False


class ReadLine(NamedTuple):
    position: int  # Its index among the sheet's lines.
    line: Line
    fate: Fate
    block: Block
    heading: str = ""
    heading_number: int = 0  # The number of the line on which the heading stands.


class Reading(NamedTuple):
    """The lines of one file or sheet, each with its fate."""

    source: Source
    sheet: str
    table: str  # Such as "results".
    settings: TableSettings  # Those of the first source that read it.
    lines: list[ReadLine]

    @property
    def tally(self) -> str:
        counts = Counter(line.fate for line in self.lines)
        fates = ", ".join(f"{counts[fate]:,} {_COUNTED[fate]}" for fate in Fate if counts[fate])
        return f'Lines of "{self.sheet}": {fates}.' if self.sheet else f"Lines: {fates}."


def merged(readings: Iterable[Reading]) -> list[Reading]:
    """Returns one reading for each sheet, however many sources have read it."""
    by_sheet: dict[tuple[Source, str, str], Reading] = {}
    for reading in readings:
        key = (reading.source, reading.sheet, reading.table)
        by_sheet[key] = _better_lines(by_sheet[key], reading) if key in by_sheet else reading
    return list(by_sheet.values())


def _better_lines(first: Reading, second: Reading) -> Reading:
    fates = {line.position: _FATES.index(line.fate) for line in first.lines}
    better = [line for line in second.lines if _FATES.index(line.fate) < fates.get(line.position, len(Fate))]
    replaced = {line.position for line in better}
    kept = [line for line in first.lines if line.position not in replaced]
    return first._replace(lines=sorted(kept + better, key=lambda line: line.position))
