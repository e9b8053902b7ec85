"""The table of corrections."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial

from site_gen.findings import BadValue, Findings, did_you_mean, quoted
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import column_meant, column_names, table_request
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.model.contest import Event
from site_gen.model.corrections import SKIP, CorrectedCell, Correction, CorrectionResult
from site_gen.names import name_key

_NARROWING = {"results": ("event", "category"), "members": ("club",)}


def read_corrections(
    tables: TableReader, settings: TableSettings, own_columns: Collection[str]
) -> Iterator[Correction]:
    """`own_columns` has the ids of the contest's own levels and figures."""
    findings = tables.files.findings
    table = tables.read(table_request("corrections", ("column",)), settings)
    warn_of_unread(table.unread, findings)
    for row in table.rows:
        errors = findings.errors
        correction = _correction(row, own_columns)
        if errors == findings.errors:
            yield correction


def _correction(row: Row, own_columns: Collection[str]) -> Correction:
    table = row.get("table", _table) or "results"
    column = row.require("column", partial(_column, table, own_columns if table == "results" else ())) or ""
    for other in {"event", "category", "club"}.intersection(row.values).difference(_NARROWING[table]):
        row.error(other, f"cannot narrow a correction of the {table}.", "Empty the cell, or correct `table`.")
    if column == "call" and "new" not in row.values:
        row.error(
            "new", "is empty, but a row needs a call.", f"Fill it in. To leave the row out, write {SKIP} as `column`."
        )
    elif column != SKIP and not row.has_column("new"):  # Under a misspelt header, the new values would all be empty.
        row.error("column", "would be emptied, because this table has no column `new`.", "Add one.")
    return Correction(
        row.source,
        table,
        call=row.require("call", str) or "",
        column=column,
        new=_as_written(row, "new") or "",
        old=_as_written(row, "old"),
        event=row.text("event"),
        category=row.text("category"),
        club=row.text("club"),
        reason=row.text("reason"),
    )


def _as_written(row: Row, column: str) -> str | None:
    """A dash or NA is kept, since only the corrected column says whether it means an empty cell."""
    return row.values.get(column) or row.blanks.get(column) or None


def _table(text: str) -> str:
    if text.casefold() not in _NARROWING:
        raise BadValue("is not a table that can be corrected.", "Write results or members.")
    return text.casefold()


def _column(table: str, own_columns: Collection[str], text: str) -> str:
    known = [*column_names(table), SKIP, *own_columns]
    by_key = {name_key(name): name for name in known}
    if column := by_key.get(name_key(text)) or column_meant(table, text):
        return column
    remedy = f"Write our name for it, such as {'score or status' if table == 'results' else 'grid'}."
    raise BadValue(f"is not a column of the {table}.", remedy + did_you_mean(text, known))


def of_events(events: Sequence[Event], corrections: Sequence[Correction]) -> list[Correction]:
    """Returns the corrections of results that name one of these events, or no event."""
    ids = {"", *(event.id.casefold() for event in events)}
    return [one for one in corrections if one.table == "results" and one.event.casefold() in ids]


def correction_results(
    corrections: Sequence[Correction], cells: Iterable[CorrectedCell], findings: Findings, all_was_read: bool
) -> tuple[CorrectionResult, ...]:
    """Warns of those that fit no row, unless an error may have kept their rows from being read."""
    by_correction = defaultdict(list)
    for cell in cells:
        by_correction[cell.correction].append(cell)
    for one in corrections:
        if all_was_read and one.source not in by_correction:
            narrowing = one.event, one.category, one.club, one.old if one.column == SKIP else ""
            narrowed = " and ".join(map(quoted, filter(None, narrowing)))
            fault = f"This correction has no effect, because the {one.table} have no row for {one.call}"
            fault += f" with {narrowed}." if narrowed else "."
            findings.warn(
                one.source, "idle-correction", fault, "Write the call as the file has it, or remove the correction."
            )
    return tuple(CorrectionResult(one, tuple(by_correction.get(one.source, ()))) for one in corrections)
