"""Whether two files are laid out alike, so that what was chosen for one holds for the other."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.proposals import is_log
from site_gen.desk.editing.uploads import Upload, sheets_in
from site_gen.findings import Problem
from site_gen.inputs.formats.sheet import Cells, Sheet, filled_count
from site_gen.inputs.tables.result_sources import open_choices
from site_gen.inputs.values.cells import has_call
from site_gen.proposing.contests import ContestProposal
from site_gen.proposing.proposal import Setting, SourceProposal

Layout = tuple[int, list[Cells]]


def sheets_at(path: Path) -> list[Sheet]:
    """Empty if the file cannot be read."""
    with suppress(Problem, OSError):
        return sheets_in(Upload(path.name, path.read_bytes()))
    return []


def layout_of(sheets: list[Sheet], name: str) -> Layout:
    """The sheet's width, and the lines of several cells above its first call."""
    own = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()] or sheets
    lines = [line.cells for line in own[0].lines] if own else []
    above = takewhile(lambda cells: not has_call(cells), lines)
    return max(map(len, lines), default=0), [cells for cells in above if filled_count(cells) > 1]


def with_earlier_choices(contest: ContestProposal, earlier: ContestFolder) -> ContestProposal:
    """A further round or year usually comes from the same program. Its columns need not be explained again."""
    known = list(_choices_in(earlier))
    sheets = {name: sheets_in(Upload(name, content)) for name, content in contest.copies.items() if not is_log(name)}

    def chosen(source: SourceProposal) -> SourceProposal:
        layout = layout_of(sheets[source.table_settings.file], source.table_settings.sheet)
        if not (choices := next((some for other, some in reversed(known) if other == layout), None)):
            return source
        keys = {setting.key for setting in choices}
        replaced = ("columns", "header", "undecided", *(["fill"] if "columns.category" in keys else []))
        kept = [one for one in source.settings if one.key.partition(".")[0] not in replaced and one.key not in keys]
        return source._replace(settings=[*kept, *choices])

    return contest.with_sources(chosen)


def _choices_in(folder: ContestFolder) -> Iterator[tuple[Layout, list[Setting]]]:
    """Of each table of results that has headers, and no open question."""
    for table in folder.tables:
        settings, shared = table.settings, folder.settings.columns
        if table.kind != "results" or open_choices(settings, shared):
            continue
        values: dict[str, object] = {
            f"columns.{ours}": header or False for ours, header in (shared | settings.columns).items()
        }
        values |= {
            key: getattr(settings, key)
            for key in ("header", "headings", "header_starts_with")
            if getattr(settings, key)
        }
        if "category" in settings.fill and len(folder.settings.events[table.mentions[0].event].results) == 1:
            values["fill.category"] = settings.fill["category"]
        evidence = f"As in {table.path.name}, which has the same headers."
        if (layout := layout_of(sheets_at(table.path), table.sheet))[1]:
            yield layout, [Setting(key, value, evidence) for key, value in values.items()]
