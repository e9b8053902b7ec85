"""A table as the reader sees it: each line with its fate, and each column with its roles."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.findings import Problem
from site_gen.inputs.contest.category_list import read_spellings
from site_gen.inputs.contest.definitions import Definitions
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import cell_at, without_padding
from site_gen.inputs.formats.table_settings import Columns, TableSettings
from site_gen.inputs.grid.fates import Block, Fate, ReadLine
from site_gen.inputs.grid.headers import PLACE, HeaderMatcher, TableRequest, column_names, table_request
from site_gen.inputs.grid.reader import sheets_of
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.result_sources import open_choices, request_for, take_status_from_headings
from site_gen.model.contest import Contest
from site_gen.names import name_key
from site_gen.recent import Recent


class GridRow(NamedTuple):
    row: Row
    event: str


@dataclass
class Grid:
    table: NamedTable
    shared_columns: Columns  # Those under [columns], which hold for all results.
    offered: list[str]  # Our columns that it can have.
    questions: dict[str, tuple[str, ...]]  # Our columns that are undecided, each with its candidates.
    own_ids: dict[str, str]  # The id of each own level and figure, by the header that it reads.
    lines: list[ReadLine] = field(default_factory=list)
    rows: dict[int, GridRow] = field(default_factory=dict)  # By the index of their lines.
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    failure: str = ""  # Why there are no lines.

    @property
    def columns(self) -> Columns:
        return {**self.shared_columns, **self.table.settings.columns}

    @cached_property
    def block(self) -> Block | None:
        """The header that most lines stand under."""
        blocks = Counter(line.block for line in self.lines if not line.block.needs_only_calls)
        return blocks.most_common(1)[0][0] if blocks else None

    @cached_property
    def headers(self) -> list[str]:
        header = self.block.header if self.block else []
        widths = (len(line.line.cells) for line in self.lines if line.fate is not Fate.OTHER_TABLE)
        return [cell_at(header, at) for at in range(max([len(header), *widths]))]

    @cached_property
    def positions(self) -> dict[str, list[int]]:
        """Where each of our columns is read from. One that is joined has several."""
        if self.block is None:
            return {}
        roles = self.block.roles
        found = {column: [at] for column, at in roles.positions.items() if not column.startswith("column ")}
        found |= {PLACE: [roles.place]} if roles.place is not None else {}
        for column, parts in self.columns.items():
            if isinstance(parts, tuple):
                keys = (roles.named.get(part, part) for part in parts)
                found[column] = [roles.positions[key] for key in keys if key in roles.positions]
        return {column: some for column, some in found.items() if column not in self.questions}

    def role_at(self, position: int) -> str:
        """Returns the role that the column's menu shows. Of several, it is one that a setting has asked for."""
        roles = [column for column, some in self.positions.items() if position in some]
        return min(roles, key=lambda column: column not in self.columns, default="")

    def other_use(self, position: int) -> str:
        """Returns the column's header if a setting uses it to pick an event's rows, or for an area or a figure."""
        roles = self.block.roles if self.block else None
        parts = {part for parts in self.columns.values() if isinstance(parts, tuple) for part in parts}
        named = roles.named.items() if roles else ()
        return next(
            (name for name, key in named if roles and roles.positions.get(key) == position and name not in parts), ""
        )

    @property
    def unused_headers(self) -> list[str]:
        unused = (at for at in range(len(self.headers)) if not (self.role_at(at) or self.other_use(at)))
        return [self.headers[at] or f"column {at + 1}" for at in unused]

    def first_cells(self, header: str, most: int) -> list[str]:
        """Returns the first filled cells under this header, also those of rows that have an error."""
        if (position := self.position_of(header)) is None:
            return []
        rows = (line for line in self.lines if line.fate in (Fate.ENTRY, Fate.PASSED_OVER))
        return list(islice(filter(None, (shown_cell(line, position) for line in rows)), most))

    def position_of(self, header: str) -> int | None:
        return next((at for at, one in enumerate(self.headers) if one and name_key(one) == name_key(header)), None)


def shown_cell(line: ReadLine, position: int) -> str:
    return without_padding(cell_at(line.line.cells, position))


def read_grid(folder: ContestFolder, table: NamedTable, contest: Contest | None, memory: Recent) -> Grid:
    """Reads the table also while the settings are undecided, or do not fit the file."""
    shared = folder.settings.columns if table.kind == "results" else {}
    own = tuple(level.id for level in contest.levels if level.label) if contest and table.kind == "plaques" else ()
    questions = open_choices(table.settings, shared)
    defined = Definitions(contest.levels, contest.figures) if contest else Definitions()
    grid = Grid(
        table,
        shared,
        [*column_names(table.kind), *own],
        questions,
        _own_ids(defined) if table.kind == "results" else {},
    )
    reader = folder.table_reader(memory)
    files = reader.files
    spellings = read_spellings(folder.settings)
    rows: dict[int, GridRow] = {}
    for mention in table.mentions:
        if table.kind == "results":
            has_logs = bool(folder.settings.events[mention.event].logs)
            request, settings = request_for(mention.settings, shared, defined.headers, has_logs, spellings)
        else:
            request, settings = table_request(table.kind, own=own), mention.settings
        taken = reader.read(request, settings, mention.event).rows
        if table.kind == "results":
            take_status_from_headings(taken, settings, spellings, files.findings)
        rows |= {id(row.origin): GridRow(row, mention.event) for row in taken}
    if reader.readings:
        grid.lines, grid.sheet = reader.readings[0].lines, reader.readings[0].sheet
        grid.rows = {at: rows[id(line)] for at, line in enumerate(grid.lines) if id(line) in rows}
    else:
        grid.failure = " ".join(finding.advice for finding in files.findings.shown_errors())
    if grid.sheet or grid.failure:
        with suppress(Problem):
            grid.sheets = files.remembered(("sheets", table.path), partial(_sheet_names, table))
    return grid


def _sheet_names(table: NamedTable, files: Files) -> list[str]:
    matcher = HeaderMatcher(TableRequest(table.kind, ()), TableSettings(file=table.path.name))
    return [sheet.name for sheet in sheets_of(table.path, matcher, files)]


def _own_ids(defined: Definitions) -> dict[str, str]:
    return {header: name for name, header in defined.own_columns.items() if header not in column_names("results")}
