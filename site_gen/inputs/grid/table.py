"""What the sources of one reading take from a sheet's rows, and what they leave."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product

from site_gen.findings import Findings, Source
from site_gen.inputs.formats.sheet import cell_at, filled_count
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, Reading, ReadLine
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.grid.sheet_rows import SheetRows
from site_gen.model.levels import area_key
from site_gen.names import tidy

Where = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class UnreadColumn:
    table: str
    source: Source
    header: str  # Empty if it has none.
    position: int
    lines: Sequence[ReadLine]
    present: Collection[str]  # The columns that the table has.
    settings: TableSettings
    has_places: bool

    @cached_property
    def cells(self) -> list[str]:
        return [cell_at(line.line.cells, self.position) for line in self.lines]


class Table:
    """Sources that differ only in the values of `where` share one, so a file of many events is read once."""

    def __init__(self, read: SheetRows, findings: Findings) -> None:
        self.sheet, self.source, self.settings = read.sheet, read.source, read.matcher.settings
        self._lines, self._rows, self._remarks = read.lines, read.rows, read.remarks
        self._name = read.matcher.request.table
        self._findings = findings
        self._taken: set[Row] = set()
        findings.absorb(read.findings)

    def take(self, where: Where) -> list[Row]:
        """Returns the rows that fit `where`. The caller may change them."""
        keys = dict.fromkeys(product(*(map(area_key, where[name]) for name in self.settings.where)))
        fitting = sorted((at, row) for key in keys for at, row in self._by_where.get(key, ()))
        if self._rows and not fitting:
            found = ", ".join(sorted(set(map(self.where_cells, self._rows)))[:8])
            wanted = " and ".join(f'{name} = "{values[0]}"' for name, values in where.items())
            fault = f"This file has no rows with {wanted}. It has {found}."
            self._findings.error(self.source, "where", fault, "Use the right file, or correct `where` in contest.toml.")
        rows = []
        for _, row in fitting:
            if row in self._remarks:
                column, fault, remedy, fixes = self._remarks[row]
                row.copy(self._findings).warn(column, fault, remedy, *fixes)
            else:
                self._taken.add(row)
                rows.append(row.copy(self._findings))
        return rows

    @cached_property
    def _by_where(self) -> dict[tuple[str, ...], list[tuple[int, Row]]]:
        groups = defaultdict(list)
        for at, row in enumerate(self._rows):
            groups[tuple(area_key(_cell(row, name)) for name in self.settings.where)].append((at, row))
        return groups

    def where_cells(self, row: Row) -> str:
        return " and ".join(f'{name} = "{_cell(row, name)}"' for name in self.settings.where)

    @property
    def left_out(self) -> list[Row]:
        rows = (row for row in self._rows if row not in self._taken and row not in self._remarks)
        return [row for row in rows if row.origin and filled_count(row.origin.line.cells) > 1]

    @property
    def reading(self) -> Reading:
        fates = {id(row.origin): Fate.LEFT_OUT for row in self.left_out}
        fates |= {id(row.origin): Fate.ENTRY for row in self._taken}
        lines = [
            line._replace(fate=fates.get(id(line), Fate.PASSED_OVER))
            if line.fate is Fate.ENTRY and fates.get(id(line)) is not Fate.ENTRY
            else line
            for line in self._lines
        ]
        aside = enumerate(self.sheet.aside, len(self.sheet.lines) + len(self.sheet.skipped))
        lines += [ReadLine(at, line, Fate.PASSED_OVER, lines[0].block) for at, line in aside]
        return Reading(self.source, self.sheet.name, self._name, self.settings, lines)

    def unread_columns(self, rows: Sequence[Row]) -> Iterator[UnreadColumn]:
        """Yields the columns that are not read, each with its cells in these rows."""
        origins = [row.origin for row in rows if row.origin]
        for block, group in groupby(origins, key=lambda line: line.block):
            lines, roles = list(group), block.roles
            if roles.unread:
                self._findings.note(
                    self.source, "unused", f"These columns are not used: {', '.join(roles.unread.values())}."
                )
            width = max(len(line.line.cells) for line in lines)
            unheaded = (at for at in range(width) if not cell_at(block.header, at))
            others = {at: tidy(cell_at(block.header, at)) for at in (*unheaded, roles.place) if at is not None}
            for at, header in (roles.unread | others).items():
                yield UnreadColumn(
                    self._name,
                    block.source,
                    header,
                    at,
                    lines,
                    present=roles.recognised,
                    settings=self.settings,
                    has_places=at == roles.place,
                )


def _cell(row: Row, name: str) -> str:
    return row.text(row.key(name)) or row.blanks.get(row.key(name), "")
