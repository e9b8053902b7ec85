"""A sheet's rows, sorted into blocks: each a header with the lines under it, and the headings that stand between."""

from dataclasses import dataclass, field
from typing import NamedTuple

from site_gen.findings import Findings, Source, quoted
from site_gen.inputs.formats.sheet import Cells, Line, Sheet
from site_gen.inputs.tables.header_search import Header, filled_count, has_call, header_at
from site_gen.inputs.tables.headers import Headers
from site_gen.inputs.values import cells as values
from site_gen.names import name_key, tidy


class BodyLine(NamedTuple):
    number: int
    cells: Cells
    heading: str


@dataclass
class Block:
    source: Source
    header: Cells
    title: str  # The line above it, if that is one cell.
    lines: list[BodyLine] = field(default_factory=list)


class Blocks:
    def __init__(
        self, sheet: Sheet, headers: Headers, keeps_headings: bool, source: Source, findings: Findings
    ) -> None:
        self._sheet, self._headers, self._source, self._findings = sheet, headers, source, findings
        self._keeps_headings = keeps_headings
        self._blocks: list[Block] = []
        self._heading = ""
        self._lone: list[Line] = []  # Lines of one cell, until it is clear what follows them.

    def under(self, first: Header) -> list[Block]:
        rows = self._sheet.rows
        spelt = {cell.strip().lower() for _, cells in rows[first.start : first.end] for cell in cells} - {""}
        self._heading = _lone_text(rows[first.start - 1][1]) if first.start else ""
        # A database's header has no row, and nor has one that a setting gives.
        header_line = rows[first.start][0] if first.end > first.start else 0
        self._blocks = [Block(self._source.at(header_line or None), first.cells, self._heading)]
        index, skipped_from = first.end, None
        while index < len(rows):
            number, cells = rows[index]
            if not spelt.isdisjoint(map(str.lower, map(str.strip, cells))):
                repeat = header_at(rows, index, self._headers)
                if not repeat.misfit.missing:
                    self._settle_lone_lines(are_headings=True)
                    self._blocks.append(Block(self._source.at(number), repeat.cells, self._heading))
                    index, skipped_from = repeat.end, None
                    continue
            starts_table = index in self._sheet.table_starts
            if starts_table:
                skipped_from = number if self._is_another_table(cells) else None
            if filled_count(cells) == 1:
                self._lone.append((number, cells))
            elif skipped_from:
                self._skip(cells, skipped_from)
            else:
                self._settle_lone_lines(are_headings=self._keeps_headings or starts_table)
                self._blocks[-1].lines.append(BodyLine(number, cells, self._heading))
            index += 1
        self._settle_lone_lines(are_headings=self._keeps_headings or bool(self._sheet.table_starts))
        return self._blocks

    def _settle_lone_lines(self, are_headings: bool) -> None:
        for number, cells in self._lone:
            text = _lone_text(cells)
            if not are_headings or values.is_one_call(text):
                self._blocks[-1].lines.append(BodyLine(number, cells, self._heading))
                continue
            self._heading = text
            if not self._keeps_headings and values.names_status(name_key(text).removesuffix("s")):
                message = (
                    f"The heading {quoted(text)} is not read, so the entries below it count like all others. "
                    "Give them a `status` or a `category` that says so, and delete the heading."
                )
                self._findings.warn(self._source.at(number), "heading", message)
        self._lone = []

    def _is_another_table(self, first_row: Cells) -> bool:
        """Such as a menu, or the clubs' totals. One as wide as the last, with no header of its own, goes on with it."""
        return len(first_row) != len(self._blocks[-1].header) or self._headers.count_known(first_row) > 1

    def _skip(self, cells: Cells, table_line: int) -> None:
        self._lone = []
        if has_call(cells):
            message = "This table has calls, but not the columns of the first, so it was skipped. Make them alike."
            self._findings.warn(self._source.at(table_line), "other-table", message)


def _lone_text(cells: Cells) -> str:
    return tidy("".join(cells)) if filled_count(cells) == 1 else ""
