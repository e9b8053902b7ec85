"""Whether two files are laid out alike, so that what was chosen for one holds for the other."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.proposals import is_log
from site_gen.desk.editing.uploads import Upload, sheets_in
from site_gen.findings import Problem
from site_gen.inputs.formats.sheet import Cells, Sheet, filled_count
from site_gen.inputs.grid.marks import headings_switched_on
from site_gen.inputs.tables.result_sources import open_choices
from site_gen.inputs.values.cells import has_call
from site_gen.proposing.contests import ContestProposal
from site_gen.proposing.proposal import SourceProposal

_HEADING_KEYS = ("headings", "header_starts_with")


class SheetShape(NamedTuple):
    width: int
    headers: list[Cells]  # The lines of several cells above the first call.


def sheets_at(path: Path) -> list[Sheet]:
    """Returns no sheets if the file cannot be read."""
    with suppress(Problem, OSError):
        return sheets_in(Upload(path.name, path.read_bytes()))
    return []


def shape_of(sheets: list[Sheet], name: str) -> SheetShape:
    """Returns the shape of the sheet with this name, or else of the first sheet."""
    own = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()] or sheets
    lines = [line.cells for line in own[0].lines] if own else []
    above = takewhile(lambda cells: not has_call(cells), lines)
    return SheetShape(max(map(len, lines), default=0), [cells for cells in above if filled_count(cells) > 1])


def with_earlier_choices(contest: ContestProposal, earlier: ContestFolder) -> ContestProposal:
    """A further round or year usually comes from the same program. Its columns need not be explained again."""
    known = list(_choices_in(earlier))
    sheets = {name: sheets_in(Upload(name, content)) for name, content in contest.copies.items() if not is_log(name)}

    def chosen(source: SourceProposal) -> SourceProposal:
        shape = shape_of(sheets[source.table_settings.file], source.table_settings.sheet)
        choices = next((some for other, some in reversed(known) if other == shape), None)
        return _with_marks(_with_choices(source, choices) if choices else source, earlier)

    return contest.with_sources(chosen)


def _with_choices(source: SourceProposal, choices: list[Change]) -> SourceProposal:
    keys = [change.keys for change in choices]
    replaced = ["columns", "header", "undecided", *(["fill"] if ("columns", "category") in keys else [])]
    if any(change.value == "category" for change in choices if change.keys[0] in _HEADING_KEYS):
        replaced += ["fill", *_HEADING_KEYS]
    guesses = [change.keys for change in source.changes if change.keys[0] in replaced]
    return source.without(*guesses, *keys).with_changes(*choices)


def _with_marks(source: SourceProposal, earlier: ContestFolder) -> SourceProposal:
    """A mark goes by its line's text, so it holds whatever the file's shape. One that fits no line does no harm."""
    tables = [table.settings for table in earlier.tables if table.kind == "results"]
    for key in ("heading_lines", "skip_lines"):
        if texts := list(dict.fromkeys(text for table in tables for text in getattr(table, key))):
            source = source.with_changes(Change((key,), texts, "These lines were marked in earlier results."))
    if source.table_settings.heading_lines and any(table.heading_column == "category" for table in tables):
        changes = headings_switched_on(source.table_settings, header=[])
        source = source.without(*(change.keys for change in changes))
        return source.with_changes(*(change for change in changes if change.value is not None))
    return source


def _choices_in(folder: ContestFolder) -> Iterator[tuple[SheetShape, list[Change]]]:
    """Yields the shape and the choices of each table of results that has headers and no open question."""
    for table in folder.tables:
        if table.kind == "results" and not open_choices(table.settings, folder.settings.columns):
            shape = shape_of(sheets_at(table.path), table.sheet)
            if shape.headers:
                yield shape, list(_choices_for(folder, table))


def _choices_for(folder: ContestFolder, table: NamedTable) -> Iterator[Change]:
    settings, evidence = table.settings, f"As in {table.path.name}, which has the same headers."
    for ours, header in (folder.settings.columns | settings.columns).items():
        yield Change(("columns", ours), header or False, evidence)
    for key in ("header", *_HEADING_KEYS):
        if value := getattr(settings, key):
            yield Change((key,), value, evidence)
    if "category" in settings.fill and len(folder.settings.events[table.mentions[0].event].results) == 1:
        yield Change(("fill", "category"), settings.fill["category"], evidence)
