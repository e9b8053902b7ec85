"""The committee's corrections to single cells, and what became of them. All of it is private."""

from enum import StrEnum
from typing import NamedTuple

from site_gen.findings import Source

SKIP = "skip"  # As a correction's column, it leaves the row out.
REPEAT = "repeat"  # As the new value of a skip, it makes that hold only while the row is in the file twice.


class Correction(NamedTuple):
    source: Source
    table: str  # "results" or "members"
    call: str  # As the file has it.
    column: str  # Our name for it, or the id of an own level or figure.
    new: str
    old: str | None = None  # None if the correction holds whatever the cell says.
    event: str = ""
    category: str = ""
    club: str = ""
    reason: str = ""


class Effect(StrEnum):
    APPLIED = "applied"
    IN_THE_FILE = "in the file"  # A newer file has the new value already.
    OUTDATED = "outdated"  # A newer file has neither the old value nor the new one.


class CorrectedCell(NamedTuple):
    correction: Source
    effect: Effect
    row: Source
    call: str  # After any correction.
    before: str


class CorrectionResult(NamedTuple):
    correction: Correction
    cells: tuple[CorrectedCell, ...]  # Empty if it fits no row.

    @property
    def is_overtaken(self) -> bool:
        return not any(cell.effect is Effect.APPLIED for cell in self.cells)
