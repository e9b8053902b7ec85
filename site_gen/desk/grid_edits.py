"""What can be marked and corrected in a grid, and the changes and corrections that its filled-in form asks for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.desk.correctable import Correctable, CorrectionsByRow
from site_gen.desk.grid import Grid, GridRow
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.sheet import filled_count, without_padding
from site_gen.inputs.grid.fates import Fate, ReadLine
from site_gen.inputs.grid.headers import column_names
from site_gen.inputs.grid.marks import headings_switched_on, line_text, mark_key
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.corrector import has_cell
from site_gen.inputs.tables.result_corrector import category_text
from site_gen.inputs.tables.result_sources import category_parts
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Contest
from site_gen.model.corrections import REPEAT, SKIP, Correction
from site_gen.names import tidy

HEADING = "heading"
_LONGEST_CELL = 200
# These are offered also where the file has no column for them.
FURTHER_COLUMNS = {"results": ("category", "status"), "members": ("grid",)}


class EditableCell(NamedTuple):
    column: str
    in_the_file: str
    now: str  # With its correction, if it has one.


@dataclass
class EditableLine:
    number: int  # Its index among the grid's lines, by which the form names it.
    read: ReadLine
    mark: str = ""  # HEADING, SKIP or nothing.
    marks: list[str] = field(default_factory=list)  # Those that it can get.
    row: Correctable | None = None
    cells: dict[int | str, EditableCell] = field(default_factory=dict)  # By position, or by a further column's name.
    is_skipped_privately: bool = False
    twins: list[Row] = field(default_factory=list)  # The other rows that a correction of its cells would hit.


@dataclass
class Edits:
    changes: list[Change] = field(default_factory=list)  # Their keys are those beside the table's `file`.
    saved: list[Correction] = field(default_factory=list)
    removed: set[Source] = field(default_factory=set)
    skipped: set[Row] = field(default_factory=set)


class GridEditor:
    def __init__(self, grid: Grid, contest: Contest | None, events_with_logs: set[str]) -> None:
        self._grid, self._kind, self._settings = grid, grid.table.kind, grid.table.settings
        self._contest, self._events_with_logs = contest, events_with_logs
        self._corrections = CorrectionsByRow(contest)
        self._joined = {column for column, parts in grid.columns.items() if isinstance(parts, tuple)}
        self._category_parts = category_parts(grid.columns)
        self._by_call: defaultdict[tuple[str, str], list[GridRow]] = defaultdict(list)
        for one in grid.rows.values():
            self._by_call[one.event, one.row.text("call").upper()].append(one)

    def line(self, number: int) -> EditableLine:
        read, found = self._grid.lines[number], self._grid.rows.get(number)
        line = EditableLine(number, read, (SKIP if read.fate is Fate.SKIPPED else HEADING) if read.line.mark else "")
        if found and found.row.text("call") and self._contest and self._kind in FURTHER_COLUMNS:
            self._offer_corrections(line, found)
        line.marks = [line.mark] if line.mark else self._marks(line)
        return line

    def _marks(self, line: EditableLine) -> list[str]:
        """A mark copies the line into contest.toml, which may be public. So a person's row cannot have one."""
        if line.is_skipped_privately:
            return [SKIP]
        texts = line.read.line.cells
        if self._kind in ("members", "corrections") or (filled_count(texts) > 1 and _is_someones(texts)):
            return []
        return [HEADING, SKIP] if self._kind == "results" else [SKIP]

    def _offer_corrections(self, line: EditableLine, found: GridRow) -> None:
        row, texts = found.row, line.read.line.cells
        twins = [one for one in self._by_call[found.event, row.text("call").upper()] if one is not found]
        line.row = self._correctable(found, is_repeated=bool(twins))
        has_figure = any(map(cells.is_figure, map(str.strip, texts)))
        line.is_skipped_privately = (
            self._kind == "members" or _is_someones(texts) or has_figure or SKIP in line.row.made
        )
        line.mark = SKIP if line.row.is_skipped else ""
        others = {one.row: self._correctable(one, is_repeated=True) for one in twins}
        line.twins = [row for row, one in others.items() if one.naming == line.row.naming and not one.is_skipped]
        for place, column, text in self._cells_of(found):
            applied = line.row.applied(column)
            if len(text) <= _LONGEST_CELL:
                line.cells[place] = EditableCell(column, text, applied.new if applied else text)

    def _correctable(self, found: GridRow, is_repeated: bool) -> Correctable:
        row = found.row
        if self._kind == "members":
            return self._corrections.row(row.source, "members", row.text("call"), club=self._club_of(found))
        is_narrowed = is_repeated or bool(self._contest and self._contest.rules.separate_entries_by)
        category = category_text(row, self._category_parts) if is_narrowed else ""
        return self._corrections.row(row.source, "results", row.text("call"), event=found.event, category=category)

    def _club_of(self, found: GridRow) -> str:
        if stated := found.row.text("club") or getattr(self._settings, "club", ""):
            return stated
        return self._club_in_file_name

    @cached_property
    def _club_in_file_name(self) -> str:
        club = Register((self._contest and self._contest.clubs) or ()).find(Path(self._settings.file).stem)
        return club.name if club else ""

    def _cells_of(self, found: GridRow) -> Iterator[tuple[int | str, str, str]]:
        """Yields each cell that can be corrected: where it stands, its column and its text."""
        row, positions = found.row, found.row.origin.block.roles.positions if found.row.origin else {}
        ours = {column: column for column in column_names(self._kind)}
        for key, column in (ours | {row.key(header): name for header, name in self._grid.own_ids.items()}).items():
            if key in positions and column not in self._joined:
                yield positions[key], column, without_padding(row.written(key))
        for column in self.further_columns:
            yield column, column, category_text(row, self._category_parts) if column == "category" else row.text(column)

    @cached_property
    def further_columns(self) -> list[str]:
        own = self._grid.block.roles.positions.keys() - self._joined if self._grid.block else set()
        return [column for column in FURTHER_COLUMNS.get(self._kind, ()) if column not in own]

    def edits(self, numbers: range, form: Mapping[str, str], reason: str) -> Edits:
        edits, lines = Edits(), [self.line(number) for number in numbers]
        newly_marked = []
        for line in lines:
            mark = form.get(f"mark-{line.number}", line.mark)
            if mark != line.mark and mark in ("", *line.marks):
                if line.is_skipped_privately:
                    self._skip_privately(line, edits, reason)
                else:
                    newly_marked.append((line.read, mark))
            elif not line.mark:
                self._correct_cells(line, form, edits, reason)
        edits.changes = list(self._mark_changes(newly_marked))
        return edits

    def _skip_privately(self, line: EditableLine, edits: Edits, reason: str) -> None:
        assert line.row
        if line.row.is_skipped:
            edits.removed.add(line.row.made[SKIP].correction.source)
            return
        row = self._grid.rows[line.number].row
        new, old = _telling_apart(row, [twin for twin in line.twins if twin not in edits.skipped])
        edits.saved.append(line.row.correction(SKIP, new, old, reason))
        edits.skipped.add(row)

    def _correct_cells(self, line: EditableLine, form: Mapping[str, str], edits: Edits, reason: str) -> None:
        for cell in line.cells.values():
            typed = tidy(form.get(f"cell-{line.number}-{cell.column}", cell.now))
            if line.row is None or typed == cell.now:
                continue
            if typed == cell.in_the_file:
                edits.removed.add(line.row.made[cell.column].correction.source)
            elif line.twins:
                fault = f"Nothing was saved, because {line.row.naming.call} has several rows that look alike."
                raise Problem(
                    Source(""),
                    fault,
                    "Open the file again, and first skip the wrong row. Or correct the cell in the file itself.",
                )
            else:
                edits.saved.append(line.row.correction(cell.column, typed, self._old(cell, line.row), reason))

    def _old(self, cell: EditableCell, row: Correctable) -> str | None:
        """A correction holds only while the file says the same. The grid does not know what logs add."""
        has_logs = row.naming.event in self._events_with_logs
        if not cell.in_the_file:
            return None if has_logs or cell.column in ("status", "club") else "-"
        return None if has_logs and cell.column in self.further_columns else cell.in_the_file

    def _mark_changes(self, marked: list[tuple[ReadLine, str]]) -> Iterator[Change]:
        unmarked = {mark_key(read.line.mark) for read, mark in marked if not mark}
        for key, kind in (("heading_lines", HEADING), ("skip_lines", SKIP)):
            before = list(getattr(self._settings, key))
            added = (line_text(read.line.cells) for read, mark in marked if mark == kind)
            after = [text for text in dict.fromkeys((*before, *added)) if mark_key(text) not in unmarked]
            if after != before:
                yield Change((key,), after or None)
        if headings := [read for read, mark in marked if mark == HEADING]:
            yield from headings_switched_on(self._settings, headings[0].block.header)


def _telling_apart(row: Row, twins: list[Row]) -> tuple[str, str | None]:
    """Returns the `new` and the `old` with which a skip takes this row, and none of its twins."""
    if not twins:
        return "", None
    for text in filter(None, (row.written("score"), *row.values.values())):
        if has_cell(row, text) and not any(has_cell(twin, text) for twin in twins):
            return "", text
    score = row.written("score")
    alike = [twin for twin in twins if not score or has_cell(twin, score)]
    if max([row, *alike], key=lambda one: one.source.row or 0).values != row.values:
        fault = f"Nothing was saved, because {row.text('call')} has several rows that look alike."
        raise Problem(Source(""), fault, "Skip the last of them, or delete the row in the file itself.")
    return REPEAT, score or None


def _is_someones(texts: list[str]) -> bool:
    return any(cells.is_sure_call(word.strip("*#†+,.:;()")) for word in " ".join(texts).split())
