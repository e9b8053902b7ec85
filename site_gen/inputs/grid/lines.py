"""Tells a sheet's headers, entries and other tables apart. Lines of one cell are left to `headings`."""

from collections.abc import Iterator, Sequence

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Cells, Line, filled_count
from site_gen.inputs.grid.fates import Block, Fate, ReadLine
from site_gen.inputs.grid.header_search import Header, header_at
from site_gen.inputs.grid.headers import ColumnRoles, HeaderMatcher
from site_gen.inputs.values.cells import calls_alone


class LineSorter:
    def __init__(self, lines: Sequence[Line], first: Header, matcher: HeaderMatcher, source: Source) -> None:
        self._lines, self._first, self._matcher, self._source = lines, first, matcher, source
        self._settings = matcher.settings
        self._header_words = {word for line in lines[first.start : first.end] for word in _spelt(line.cells)} - {""}
        above = [line for line in lines[: first.start] if self._settings.takes_table(line.table)]
        # Where the setting `header` replaces the file's own headers, those still come again between the blocks.
        self._replaced_headers = [self._without_heading(line) for line in above if self._settings.header]

    def sorted_lines(self) -> Iterator[ReadLine]:
        """Gives each line a first fate. `headings` decides later whether a line of one cell really is a heading."""
        block = self._block(self._first)
        for position, line in enumerate(self._lines[: self._first.end]):
            yield ReadLine(position, line, self._fate_above(position, line), block)

        position = self._first.end
        own_tables = {line.table for line in self._lines[self._first.start :][:1]} | {0}
        other_tables: set[int] = set()
        wants_bare_calls = False
        while position < len(self._lines):
            line = self._lines[position]
            is_lone = filled_count(line.cells) == 1
            label, _, rest = " ".join(line.cells).rpartition(":")  # Such as "Checklogs: K1ABC, K1XYZ".
            may_list_calls = wants_bare_calls and (is_lone or line.table not in own_tables)
            if not self._settings.takes_table(line.table):
                yield ReadLine(position, line, Fate.OTHER_TABLE, block)
            elif line.mark:
                wants_bare_calls = self._heads_bare_calls(line.cells[0])
                yield ReadLine(position, line, Fate.HEADING, block)
            elif header := self._header_at(position, wants_bare_calls):
                block = self._block(header, wants_bare_calls)
                own_tables.add(line.table)
                for position in range(header.start, header.end):
                    yield ReadLine(position, self._lines[position], Fate.HEADER, block)
            elif (self._heads_bare_calls(label) if label else may_list_calls) and calls_alone(rest):
                yield from self._bare_calls(position, line, calls_alone(rest), label)
            elif is_lone:
                wants_bare_calls = self._heads_bare_calls("".join(line.cells))
                yield ReadLine(position, line, Fate.HEADING, block)
            else:
                if line.table not in own_tables and line.table not in other_tables:
                    (other_tables if self._starts_another_table(line.cells, block) else own_tables).add(line.table)
                yield ReadLine(position, line, Fate.ENTRY if line.table in own_tables else Fate.OTHER_TABLE, block)
            position += 1

    def _fate_above(self, position: int, line: Line) -> Fate:
        if position >= self._first.start:
            return Fate.HEADER
        if not self._settings.takes_table(line.table):
            return Fate.OTHER_TABLE
        if filled_count(line.cells) == 1:
            return Fate.HEADING
        if line.table and line.table != self._lines[self._first.start].table:
            return Fate.OTHER_TABLE
        return Fate.HEADER if self._settings.header else Fate.PASSED_OVER

    def _block(self, header: Header, needs_only_calls: bool = False) -> Block:
        # A database's header has no row, and nor has one that a setting gives.
        number = self._lines[header.start].number if header.end > header.start else 0
        roles = self._matcher.roles(header.cells)
        return Block(self._source.at(number or None), header.cells, roles, self._settings, needs_only_calls)

    def _header_at(self, position: int, wants_bare_calls: bool) -> Header | None:
        line = self._lines[position]
        may_be_replaced = self._replaced_headers and filled_count(line.cells) > 1
        if may_be_replaced and self._without_heading(line) in self._replaced_headers:
            return Header(self._first.cells, position, position + 1)
        if wants_bare_calls or not self._header_words.isdisjoint(_spelt(line.cells)):
            header = header_at(self._lines, position, self._matcher)
            has_calls = wants_bare_calls and "call" in self._matcher.roles(header.cells).positions
            if has_calls or not header.mismatch.missing:
                return header
        return None

    def _without_heading(self, line: Line) -> Cells:
        return list(filter(None, _spelt(line.cells)))[bool(self._settings.header_starts_with) :]

    def _heads_bare_calls(self, text: str) -> bool:
        heads_bare_calls = self._matcher.request.heads_bare_calls
        return bool(self._settings.headings and heads_bare_calls and heads_bare_calls(text))

    def _bare_calls(self, position: int, line: Line, calls: list[str], label: str) -> Iterator[ReadLine]:
        block = Block(
            self._source.at(line.number), ["call"], ColumnRoles({"call": 0}), self._settings, needs_only_calls=True
        )
        for call in calls:
            yield ReadLine(position, line._replace(cells=[call]), Fate.ENTRY, block, label.strip())

    def _starts_another_table(self, cells: Cells, block: Block) -> bool:
        """A page may also have a menu or clubs' totals. A table as wide as the last, with no header, continues it."""
        is_header = self._matcher.count_known(cells) > 1 or not any(map(str.isdigit, "".join(cells)))
        return is_header or len(cells) != len(block.header)


def _spelt(cells: Cells) -> Cells:
    return [cell.strip().lower() for cell in cells]
