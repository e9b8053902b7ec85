"""An event's entries, from its results table, its logs, or both."""

from collections.abc import Iterable, Sequence, Set

from msgspec.structs import replace

from site_gen.findings import BadValue
from site_gen.inputs.formats import limits
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.log_owners import logs_by_row
from site_gen.inputs.tables.repeats import report_repeat
from site_gen.inputs.tables.result_corrector import CategoryParts, ResultCorrector, category_text
from site_gen.inputs.tables.separate_entries import with_variants
from site_gen.inputs.values import categories, cells, soapbox
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import Entry
from site_gen.model.rules import Rules
from site_gen.names import tidy
from site_gen.radio import listeners

_CLAIMED = ("score", "qsos")
_STRUCK_BY_A_DASH = ("club", "overlay", "name", "soapbox")
# What Cabrillo means where a single operator leaves a tag out.
_UNSAID = {"category_assisted": "NON-ASSISTED", "category_transmitter": "ONE"}


def read_entries(
    table: list[Row] | None, logs: list[Row], parts: CategoryParts, reader: EntryReader, corrector: ResultCorrector
) -> dict[Entry, Row]:
    """With no table, the logs and their claimed scores are the entries."""
    if table is None:
        logs = corrector.with_right_calls(logs)
    else:
        table = corrector.with_right_calls(table)
        logs = corrector.logs_that_follow(logs, table)
    listening = corrector.made_listeners()
    logged = _with_calls(logs, parts, listening, reader)
    listening |= {call for log, call in logged.items() if categories.names_listener(log.values)}
    rows = logged if table is None else _with_calls(table, parts, listening, reader)
    log_of = logs_by_row(rows, logged, reader.rules) if table else {}
    # A checklog's comment stays private, even if the table then gives the entry a category.
    private = {row for row, log in log_of.items() if categories.names_checklog(log.values)}
    for row, log in log_of.items():
        _fill(row, log, reader.rules, reader.spellings)
    every_row = logs if table is None else table
    _complete(every_row, parts, corrector)
    for row in every_row:
        if row not in rows:
            reader.entry("", row)  # The row is lost, but its other faults are reported in the same run.
    entries = {entry: row for row, call in rows.items() if (entry := reader.entry(call, row))}
    if reader.rules.separate_entries_by:
        entries = with_variants(entries, reader)
    for entry, row in entries.items():
        _warn_of_unread_calls(entry, row, reader)
        corrector.warn_of_overruled(entry, row)
    if reader.publish_soapbox:
        return {_with_soapbox(entry, row, private): row for entry, row in entries.items()}
    return entries


def _complete(rows: list[Row], parts: CategoryParts, corrector: ResultCorrector) -> None:
    """Makes the corrections, and then joins the categories that are in parts."""
    in_parts = [row for row in rows if row in parts]
    _say_the_unsaid(in_parts)
    corrector.correct_cells()
    for row in in_parts:
        if "category" not in row.corrected:
            _join_category(row, parts[row])
    for row in rows:
        row.report_formula_errors()


def _with_soapbox(entry: Entry, row: Row, private: Set[Row]) -> Entry:
    if entry.status.is_call_only or row in private:
        return entry
    comment = tidy(soapbox.without_email(row.text("soapbox")))
    # The comment was cut at the limit, which may have taken a space too.
    if len(row.text("soapbox")) >= limits.SOAPBOX_LENGTH - 1:
        comment = comment.rpartition(" ")[0] + " …"
    return replace(entry, soapbox=comment) if any(map(str.isalnum, comment)) else entry


def _with_calls(rows: Iterable[Row], parts: CategoryParts, listening: Set[str], reader: EntryReader) -> dict[Row, str]:
    """Returns the rows whose calls can be read. If a call may have only one entry, its further rows are errors."""
    calls: dict[Row, str] = {}
    first_rows: dict[str, Row] = {}
    for row in rows:
        cell = _call_cell(row, parts, listening, reader.spellings)
        if cell and cell.operators:
            row.values["operators"] = f"{cell.operators} {row.text('operators')}"
        if cell and (reader.rules.separate_entries_by or first_rows.setdefault(cell.call, row) is row):
            calls[row] = cell.call
            continue
        if cell:
            report_repeat(cell.call, first_rows[cell.call], row, ())
    return calls


def _call_cell(row: Row, parts: CategoryParts, listening: Set[str], spellings: Spellings) -> cells.CallCell | None:
    """Reads the call. Only a listener may have a number instead. `listening` has those who are known as such."""
    try:
        cell = cells.call_with_note(row.text("call"))
    except BadValue:
        number = cells.listener_number(row.text("call"))
    else:
        row.record("call", was_read=True)
        return cell
    written = category_text(row, parts.get(row, ()))
    named = {"category": f"{written} {spellings.name_for(written)}"}
    if number in listening or categories.names_listener(row.values) or categories.names_listener(named):
        return row.require("call", cells.call_or_number)
    if not listeners.is_surely_number(number):
        return row.require("call", cells.call_with_note)
    if categories.names_checklog(row.values) or spellings.heads_bare_calls(row.text("status")):
        return cells.CallCell(number, "")
    row.error("call", "is not a call sign.", "Correct it or, if it is a listener's number, write SWL in its category.")
    return None


def _fill(row: Row, log: Row, rules: Rules, spellings: Spellings) -> None:
    """A log fills empty cells, but never with its claimed figures, and never against the table's own category."""
    for column in _CLAIMED:
        log.values.pop(column, None)
    for column in _STRUCK_BY_A_DASH:
        if row.blanks.get(column) in cells.DASHES:
            log.values.pop(column, None)
    is_listener = categories.names_listener(log.values)
    if "category" in row.values or "category_operator" in row.values:
        if categories.names_checklog(log.values):
            log.values.pop("category_operator", None)
            if not _states_status(row, spellings):
                row.warn(
                    "call",
                    "sent a checklog, but the category in the table is used.",
                    "If the log is a checklog, write CHECKLOG.",
                )
        log.values.pop("category", None)
    if not rules.open_categories and categories.is_complete(spellings.name_for(row.text("category")), rules):
        if log.text("category_station").upper() == "EXPEDITION":
            log.values["expedition"] = "yes"
        log.values = {column: text for column, text in log.values.items() if not column.startswith("category")}
    if is_listener:
        log.values["category_transmitter"] = "SWL"
    row.fill_from(log)


def _states_status(row: Row, spellings: Spellings) -> bool:
    by_category = categories.names_checklog(row.values) or spellings.status_of(row.text("category"))
    return bool(by_category) or "status" in row.values or "checklog" in row.values


def _say_the_unsaid(rows: list[Row]) -> None:
    """Fills in the tags that single operators may leave out, so that those who write them get the same category."""
    singles = [row for row in rows if row.text("category_operator").upper() == "SINGLE-OP"]
    for column, word in _UNSAID.items():
        if any(row.text(column).upper() == word for row in singles):
            for row in singles:
                row.values.setdefault(column, word)


def _join_category(row: Row, parts: Sequence[str]) -> None:
    if any(categories.is_checklog(row.text(key)) for key in ("category", *map(row.key, parts))):
        row.values["category"] = "CHECKLOG"
    elif any(row.key(part) in row.values for part in parts):  # Without any part, the category stays as it is.
        row.join("category", parts)


def _warn_of_unread_calls(entry: Entry, row: Row, reader: EntryReader) -> None:
    """Warns of a call in brackets beside the entry's own, where it matters whether that is its operator."""
    if not ((entry.claims and reader.register.clubs) or entry.overlay == "ROOKIE"):
        return
    for call in cells.call_or_number(row.text("call")).others:
        if call not in entry.people:
            row.warn(
                "call", f"has {call} in brackets, which is not read.", f"If that is an operator, write ({call} op)."
            )
