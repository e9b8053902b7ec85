"""The one way in for all four tables: from any file to rows with our column names.

The steps are the same for every format: sheets, the header, blocks, rows, and the rows that `where` takes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from site_gen.findings import Problem, Source
from site_gen.inputs.formats.detect import read_sheets
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.sheet import Cells, Sheet
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.block_reader import BlockReader, Wanted
from site_gen.inputs.tables.blocks import Block, Blocks
from site_gen.inputs.tables.header_search import (
    Found,
    Header,
    Misfit,
    filled_count,
    find_header,
    has_call,
    several_sheets,
)
from site_gen.inputs.tables.headers import Headers
from site_gen.inputs.tables.rows import Row
from site_gen.inputs.tables.selection import Selections
from site_gen.inputs.tables.unread import UnreadColumn

_SHEET_NAMES = {
    "results": ("results", "ergebnisse", "uitslag"),
    "clubs": ("clubs", "vereine"),
    "members": ("members", "mitglieder", "leden"),
    "plaques": ("plaques", "plaketten", "plaquettes"),
}


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    unread: list[UnreadColumn] = field(default_factory=list)


@dataclass(frozen=True)
class Tables:
    """Reads the tables in one contest's folder."""

    folder: Path
    files: Files
    encoding: str | None = None
    ignored: Sequence[str] = ()
    selections: Selections = field(default_factory=Selections)

    def read(self, wanted: Wanted, settings: TableSettings) -> Table:
        """A table that cannot be read is reported, and has no rows."""
        path, findings = self.files.locate(self.folder, settings.file), self.files.findings
        source = self.files.source(path)
        headers = Headers(wanted.table, wanted.required, settings, wanted.named, self.ignored, wanted.own)
        settings = settings.model_copy(update={"encoding": settings.encoding or self.encoding})
        try:
            sheet, first = self._find(path, wanted, settings, headers)
        except Problem as problem:
            findings.report(problem)
            return Table()
        readers, rows = [], []
        for block in Blocks(sheet, headers, bool(settings.headings), source, findings).under(first):
            if complaints := list(_complaints(block, headers)):
                for complaint in complaints:
                    findings.error(block.source, "header", complaint)
                break
            readers.append(reader := BlockReader(block, sheet, headers, wanted, settings, findings))
            rows += reader.rows()
        rows = self.selections.select(rows, settings.where, source, sheet.name, findings)
        taken = {row.source.row for row in rows}
        return Table(rows, [column for reader in readers for column in reader.unread(taken)])

    def _find(self, path: Path, wanted: Wanted, settings: TableSettings, headers: Headers) -> Found:
        source = self.files.source(path)
        sheets = read_sheets(path, settings, self.files, headers.count_known)
        if settings.header:
            return _under_given_header(sheets, list(settings.header), source)
        found = find_header(sheets, headers, (wanted.event, *_SHEET_NAMES[wanted.table]), source)
        if found.sheet.header_only:
            return self._find(path, wanted, settings.model_copy(update={"table": found.sheet.name}), headers)
        if found.sheet.hidden and not settings.sheet:
            message = (
                f'The only sheet with the columns, "{found.sheet.name}", is hidden and may be a draft. '
                f'Unhide it, or name it in contest.toml: sheet = "{found.sheet.name}".'
            )
            self.files.findings.warn(source, "hidden-sheet", message)
        return found


def _under_given_header(sheets: list[Sheet], header: Cells, source: Source) -> Found:
    filled = [sheet for sheet in sheets if sheet.rows and (len(sheets) == 1 or not sheet.hidden)]
    if len(filled) > 1:
        raise several_sheets(filled, source)
    if not filled or filled[0].header_only:
        raise Problem(
            source, "The file has no rows under which `header` could stand. Name another, or remove that key."
        )
    rows = filled[0].rows
    titles = next((index for index, (_, cells) in enumerate(rows) if filled_count(cells) > 1 or has_call(cells)), 0)
    return Found(filled[0], Header(Misfit(0, False, False), header, titles, titles))


def _complaints(block: Block, headers: Headers) -> Iterator[str]:
    if has_call(block.header) and headers.missing(headers.layout(block.header)):
        names = ", ".join('"call"' if has_call([cell]) else '""' for cell in block.header[:20])
        yield (
            "The table has no row of headers. Add one, or name the columns in contest.toml, beside `file`, "
            f'with "" for those that are not needed: header = [{names}].'
        )
    else:
        lone = next((cell for line in block.lines if filled_count(line.cells) == 1 for cell in line.cells if cell), "")
        yield from headers.complaints(block.header, lone or block.title)
