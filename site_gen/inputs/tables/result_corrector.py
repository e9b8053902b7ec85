"""What corrections of the results need beyond those of a roster: categories, and logs that follow their rows."""

from collections.abc import Mapping, Sequence

from site_gen.findings import quoted
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.corrector import Corrector, call_keys
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.values import categories, cells
from site_gen.inputs.values.spellings import loose_key
from site_gen.model.contest import Entry
from site_gen.model.corrections import SKIP, Correction, Effect

CategoryParts = Mapping[Row, Sequence[str]]  # The names of the parts that each row's category is joined from.


def category_text(row: Row, parts: Sequence[str]) -> str:
    """Returns the row's category as the file has it, also if that is not yet joined from its parts."""
    joined = " ".join(filter(None, (row.text(row.key(part)) for part in parts)))
    return joined or categories.open_code(row.values)


class ResultCorrector(Corrector):
    def __init__(
        self, corrections: Sequence[Correction], headers: Mapping[str, str], parts: CategoryParts, reader: EntryReader
    ) -> None:
        super().__init__(corrections, headers)
        self._corrections = {one.source: one for one in corrections}
        self._parts, self._rules, self._spellings = parts, reader.rules, reader.spellings

    def fits(self, correction: Correction, row: Row) -> bool:
        return not correction.category or self.says(row, "category", correction.category)

    def cell(self, row: Row, column: str) -> str:
        return (column == "category" and category_text(row, self._parts.get(row, ()))) or row.written(column)

    def says(self, row: Row, column: str, text: str) -> bool:
        if column != "category" or not (written := category_text(row, self._parts.get(row, ()))):
            return super().says(row, column, text)
        values = row.values | {"category": written} if row in self._parts else row.values
        return not self._names({"category": text}, text).isdisjoint(self._names(values, written))

    def _names(self, values: Mapping[str, str], text: str) -> set[str]:
        """A category may be given as the file writes it, by the committee's name for it, or by its code."""
        name = self._spellings.category_of(text)
        code = categories.code_in({"category": name} if name else values, self._rules)
        return set(map(loose_key, filter(None, (text, name, code))))

    def correct_cells(self) -> None:
        super().correct_cells()
        for row in (row for row in self._waiting if "category" in row.corrected):
            # The corrected cell wins over the log, as the table's own would.
            is_whole = not self._rules.open_categories and self._is_complete(row)
            for column in categories.CABRILLO_COLUMNS:
                if column not in row.corrected and (is_whole or categories.is_checklog(row.text(column))):
                    row.values.pop(column, None)

    def _is_complete(self, row: Row) -> bool:
        return categories.is_complete(self._spellings.name_for(row.text("category")), self._rules)

    def made_listeners(self) -> set[str]:
        """Returns those whom a correction makes listeners. Their numbers are read before that is made."""
        changes = (one for one in self._corrections.values() if one.column == "category")
        return {
            cells.listener_number(one.call)
            for one in changes
            if categories.names_listener({"category": self._spellings.name_for(one.new)})
        }

    def warn_of_overruled(self, entry: Entry, row: Row) -> None:
        """Warns of each corrected cell that changes nothing, because another cell of the row decides."""
        for column in row.corrected:
            if reason := self._overruling(column, entry, row):
                row.warn(column, f"has no effect, because {reason}.", "Correct that too.")

    def _overruling(self, column: str, entry: Entry, row: Row) -> str:
        if column == "status" and (wanted := row.get(column, self._spellings.status_in_cell)):
            is_overruled = wanted is not entry.status
            return f"another cell gives {entry.call} the status {entry.status}" if is_overruled else ""
        if column == "category" and entry.status.is_call_only and "status" not in row.corrected:
            is_meant = self._spellings.status_of(row.text(column)) or categories.is_checklog(row.text(column))
            return "" if is_meant else f"{entry.call} has the status {entry.status}"
        is_one_cell = "category" in row.values and row not in self._parts
        if column in ("category_power", "category_band") and is_one_cell and self._is_complete(row):
            return f"the category of {entry.call} is given as {quoted(row.text('category'))}"
        return ""

    def logs_that_follow(self, logs: list[Row], table: Sequence[Row]) -> list[Row]:
        """Where a call has left the table, its log goes too: under the corrected call, or not at all."""
        gone = self._calls_that_went(table)
        if not gone:
            return logs
        logged = {key for log in logs for key in call_keys(log.text("call"))}
        kept = []
        for log in logs:
            correction = next((gone[key] for key in call_keys(log.text("call")) if key in gone), None)
            if correction and correction.column == "call" and logged.isdisjoint(call_keys(correction.new)):
                log.values["call"] = correction.new
            if not (correction and correction.column == SKIP):
                kept.append(log)
        return kept

    def _calls_that_went(self, table: Sequence[Row]) -> dict[str, Correction]:
        applied = (self._corrections[cell.correction] for cell in self.cells if cell.effect is Effect.APPLIED)
        gone = {key: one for one in applied for key in call_keys(one.call)}
        left = {key for row in table for key in call_keys(row.text("call"))} if gone else set()
        return {key: one for key, one in gone.items() if key not in left}
