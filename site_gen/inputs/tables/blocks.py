"""A sheet's rows, sorted into blocks: each a header with the lines under it, and the headings that stand between."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from site_gen.findings import Findings, Source, quoted
from site_gen.inputs.formats.sheet import Cells, Sheet
from site_gen.inputs.tables.header_search import Header, filled_count, has_call, header_at
from site_gen.inputs.tables.headers import Headers
from site_gen.inputs.values import cells as values
from site_gen.names import tidy

_LONGEST_HEADING = 12  # Words.


class BodyLine(NamedTuple):
    number: int
    cells: Cells
    heading: str
    outer_heading: str = ""


@dataclass
class Block:
    source: Source
    header: Cells
    title: str  # The line above it, if that is one cell.
    lines: list[BodyLine] = field(default_factory=list)


class _LoneLine(NamedTuple):
    """A line of one cell: a heading, a remark, or an entry with nothing but its call."""

    number: int
    cells: Cells
    after_gap: bool


class Blocks:
    def __init__(
        self, sheet: Sheet, headers: Headers, keeps_headings: bool, source: Source, findings: Findings
    ) -> None:
        self._sheet, self._headers, self._source, self._findings = sheet, headers, source, findings
        self._keeps_headings = keeps_headings
        self._blocks: list[Block] = []
        self._heading = self._outer_heading = ""
        self._lone: list[_LoneLine] = []  # Until it is clear what follows them.
        self._headings_are_set_off = False

    def under(self, first: Header) -> list[Block]:
        rows = self._sheet.rows
        spelt = {cell.strip().lower() for _, cells in rows[first.start : first.end] for cell in cells} - {""}
        above = [text for _, cells in rows[: first.start] if (text := _lone_text(cells)) and not _is_remark(text)]
        self._outer_heading, self._heading = ["", "", *above][-2:]
        self._headings_are_set_off = bool(above) and any(filled_count(cells) > 1 for _, cells in rows[first.end :][:1])
        # A database's header has no row, and nor has one that a setting gives.
        header_line = rows[first.start][0] if first.end > first.start else 0
        self._blocks = [Block(self._source.at(header_line or None), first.cells, self._heading)]
        index, skipped_from = first.end, None
        while index < len(rows):
            number, cells = rows[index]
            if not spelt.isdisjoint(map(str.lower, map(str.strip, cells))):
                repeat = header_at(rows, index, self._headers)
                if not repeat.misfit.missing:
                    self._warn_of_crowded_heading()
                    self._settle_lone_lines(are_headings=True, before_table=True)
                    self._blocks.append(Block(self._source.at(number), repeat.cells, self._heading))
                    index, skipped_from = repeat.end, None
                    continue
            starts_table = index in self._sheet.table_starts
            if starts_table:
                skipped_from = number if self._is_another_table(cells) else None
            if filled_count(cells) == 1:
                after_gap = not self._sheet.table_starts and index > 0 and number > rows[index - 1][0] + 1
                self._lone.append(_LoneLine(number, cells, after_gap))
            elif skipped_from:
                self._skip(cells, skipped_from)
            else:
                self._settle_lone_lines(are_headings=self._keeps_headings or starts_table, before_table=starts_table)
                self._add(number, cells)
            index += 1
        self._settle_lone_lines(are_headings=self._keeps_headings or bool(self._sheet.table_starts), before_table=True)
        self._join_nested_headings()
        return self._blocks

    def _add(self, number: int, cells: Cells) -> None:
        self._blocks[-1].lines.append(BodyLine(number, cells, self._heading, self._outer_heading))

    def _settle_lone_lines(self, are_headings: bool, before_table: bool) -> None:
        headings: list[str] = []
        is_set_off = False
        for line in self._lone:
            text, at = _lone_text(line.cells), self._source.at(line.number)
            is_set_off = is_set_off or before_table or line.after_gap
            if not are_headings or values.is_one_call(text):
                self._add(line.number, line.cells)
            elif _is_remark(text) or (self._headings_are_set_off and not is_set_off):
                if self._keeps_headings and not before_table:
                    remedy = "Delete it or, if it is a heading, write it plainly with an empty line above."
                    self._findings.warn(at, "remark", f"{quoted(text)} was skipped as a remark. {remedy}")
            else:
                headings.append(text)
                self._take_heading(text, at)
                self._headings_are_set_off |= is_set_off
        if len(headings) > 1:
            self._outer_heading = headings[-2]
        self._lone = []

    def _warn_of_crowded_heading(self) -> None:
        """Before a repeated header. A heading with a note beside it is not a lone line, and would be lost."""
        for line in self._blocks[-1].lines[-1:]:
            if self._keeps_headings and not self._lone and not has_call(line.cells):
                message = "This line is not read as a heading, because it has several cells. If it is one, leave one."
                self._findings.warn(self._source.at(line.number), "heading", message)

    def _take_heading(self, text: str, source: Source) -> None:
        self._heading = text
        if not self._keeps_headings and values.status_in_heading(text):
            message = (
                f"The heading {quoted(text)} is not read, so the entries below it count like all others. "
                "Give them a `status` or a `category` that says so, and delete the heading."
            )
            self._findings.warn(source, "heading", message)

    def _join_nested_headings(self) -> None:
        """Where "Low Power" stands under both "CW" and "SSB", a block needs both to be told apart."""
        pairs = {(line.outer_heading, line.heading) for block in self._blocks for line in block.lines}
        if len(pairs) > len({heading for _, heading in pairs}):
            for block in self._blocks:
                block.lines = [
                    line._replace(heading=f"{line.outer_heading} {line.heading}".strip()) for line in block.lines
                ]

    def _is_another_table(self, first_row: Cells) -> bool:
        """Such as a menu, or the clubs' totals. One as wide as the last, with no header of its own, goes on with it."""
        is_header = self._headers.count_known(first_row) > 1 or not any(map(str.isdigit, "".join(first_row)))
        return is_header or len(first_row) != len(self._blocks[-1].header)

    def _skip(self, cells: Cells, table_line: int) -> None:
        self._lone = []
        if has_call(cells):
            message = "This table has calls, but not the columns of the first, so it was skipped. Make them alike."
            self._findings.warn(self._source.at(table_line), "other-table", message)


def _is_remark(text: str) -> bool:
    """A footnote, a sentence, or a line that names someone."""
    words = text.split()
    is_sentence = len(words) > _LONGEST_HEADING or (len(words) > 3 and text.endswith((".", "!")))
    is_footnote = bool(re.match(r"[*†‡(\[+]", text)) and not re.fullmatch(r"(\W+) ?\w.*? ?\1", text)
    return is_sentence or is_footnote or any(values.is_one_call(word.strip(",.:;()")) for word in words)


def _lone_text(cells: Cells) -> str:
    return tidy("".join(cells)) if filled_count(cells) == 1 else ""
