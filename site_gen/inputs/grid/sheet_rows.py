"""One sheet, read by one set of settings: its lines with their fates, and the rows among them."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

from site_gen.findings import Findings, Source
from site_gen.inputs.formats.sheet import Sheet, filled_count
from site_gen.inputs.grid.fates import Block, Fate, ReadLine
from site_gen.inputs.grid.header_faults import header_faults
from site_gen.inputs.grid.header_search import Header
from site_gen.inputs.grid.headers import HeaderMatcher
from site_gen.inputs.grid.headings import text_of, with_headings
from site_gen.inputs.grid.line_reader import LineReader, Remark
from site_gen.inputs.grid.lines import LineSorter
from site_gen.inputs.grid.marks import report_idle_marks
from site_gen.inputs.grid.rows import Row


def sorted_lines(
    sheet: Sheet, first: Header, matcher: HeaderMatcher, source: Source, findings: Findings
) -> list[ReadLine]:
    """Gives every line of the sheet its fate, also those that marks have taken out."""
    first_fates = list(LineSorter(sheet.lines, first, matcher, source).sorted_lines())
    lines = with_headings(first_fates, matcher.settings, {line.number for line in sheet.skipped.values()}, findings)
    if not sheet.skipped:
        return lines
    positions = [at for at in range(len(sheet.lines) + len(sheet.skipped)) if at not in sheet.skipped]
    lines = [line._replace(position=positions[line.position]) for line in lines]
    for position, line in sheet.skipped.items():
        at = bisect_left(lines, position, key=lambda one: one.position)
        lines.insert(at, ReadLine(position, line, Fate.SKIPPED, lines[max(at - 1, 0)].block))
    return lines


class SheetRows:
    """Nothing in it changes once it is made, so several readings can use it. They get copies of its rows."""

    def __init__(self, sheet: Sheet, first: Header, matcher: HeaderMatcher, source: Source) -> None:
        self.sheet, self.matcher, self.source, self.findings = sheet, matcher, source, Findings()
        self.lines = sorted_lines(sheet, first, matcher, source, self.findings)
        report_idle_marks(sheet, matcher.settings, source, self.findings)
        self.remarks: dict[Row, Remark] = {}
        self.rows = list(self._read_rows())

    def _read_rows(self) -> Iterator[Row]:
        reader = LineReader(self.sheet, self.matcher, self.findings)
        blocks = [(block, list(lines)) for block, lines in groupby(self.lines, key=lambda line: line.block)]
        for block, lines in blocks:
            if not block.needs_only_calls and self._complains(block, lines):
                return
            entries = [line for line in lines if line.fate is Fate.ENTRY]
            earlier: dict[str, str] = {}
            for line in entries:
                if row := reader.row(line, is_last=line is entries[-1]):
                    if remark := reader.remark_in(row):
                        self.remarks[row] = remark
                    reader.complete(row)
                    # A row that only repeats the one above, through merged cells, is no further row.
                    if line.line.number not in self.sheet.merged_rows or row.values != earlier:
                        earlier = row.values
                        yield row

    def _complains(self, block: Block, lines: Sequence[ReadLine]) -> bool:
        lone = [line for line in lines if filled_count(line.line.cells) == 1 and line.fate is Fate.ENTRY]
        heading = text_of(lone[0]) if lone else next((line.heading for line in lines if line.fate is Fate.HEADER), "")
        faults = list(header_faults(block, self.matcher, heading))
        for fault in faults:
            self.findings.add(fault)
        return bool(faults)
