"""Making the committee's corrections in the rows of one event, or of the rosters. The files stay as they are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress

from site_gen.findings import BadValue, Source, quoted
from site_gen.inputs.grid.rows import Row, cell_value
from site_gen.inputs.values import cells, dates
from site_gen.model.corrections import REPEAT, SKIP, CorrectedCell, Correction, Effect
from site_gen.radio import calls

_PARSERS: tuple[Callable[[str], object], ...] = (cells.number, cells.status, dates.moment, cells.hours)


def _whole_key(text: str) -> str:
    return calls.normalise(text).replace(" ", "")


def call_keys(text: str) -> set[str]:
    """Returns the cell as a whole, and the call in it if it has a note too, such as "CR2B (OP: EA1BP)"."""
    keys = {_whole_key(text)}
    if not text.isalnum():
        with suppress(BadValue):
            keys.add(cells.call_with_note(text).call)
    return keys


def is_same_value(one: str, other: str) -> bool:
    """Compares two cells as values, so that 2,000 is 2000 and DQ is disqualified."""
    if one.casefold() == other.casefold():
        return True
    for parse in _PARSERS if one and other else ():
        with suppress(BadValue):
            return parse(one) == parse(other)
    return False


def has_cell(row: Row, text: str) -> bool:
    """Tells whether a skip's `old` names this row. A figure names it by its score, and any other text by any cell."""
    by_score = bool(row.written("score")) and cells.is_figure(text)
    return any(is_same_value(cell, text) for cell in ([row.written("score")] if by_score else row.values.values()))


class Corrector:
    """Calls are corrected first, so that a log can find its row. The other cells wait until logs have filled it."""

    def __init__(self, corrections: Iterable[Correction], headers: Mapping[str, str] = {}) -> None:
        """`headers` has the header that each own level or figure reads."""
        self._headers = headers
        self._by_call: defaultdict[str, list[Correction]] = defaultdict(list)
        for correction in corrections:
            self._by_call[_whole_key(correction.call)].append(correction)
        self._waiting: dict[Row, list[Correction]] = {}
        self.cells: list[CorrectedCell] = []

    def fits(self, correction: Correction, row: Row) -> bool:
        """Tells whether a row of the correction's call is the one that it is narrowed to."""
        raise NotImplementedError

    def cell(self, row: Row, column: str) -> str:
        return row.written(column)

    def says(self, row: Row, column: str, text: str) -> bool:
        if column == "status" and is_same_value(row.text(column) or "ok", text):
            return True
        return is_same_value(row.written(column), text) or is_same_value(row.text(column), cell_value(column, text))

    def with_right_calls(self, rows: Sequence[Row]) -> list[Row]:
        """Returns the rows that are not skipped, with their calls corrected."""
        for row in rows if self._by_call else ():
            if own := [one for key in call_keys(row.text("call")) for one in self._by_call.get(key, ())]:
                self._waiting[row] = sorted(own)
        self._follow_mended_calls(rows)
        skipped = self._skipped()
        for row, own in self._waiting.items():
            self._correct(row, [one for one in own if one.column == "call"])
        return [row for row in rows if row not in skipped]

    def correct_cells(self) -> None:
        for row, own in self._waiting.items():
            self._correct(row, [one for one in own if one.column != "call" and not self._is_skip(one)])

    def _follow_mended_calls(self, rows: Sequence[Row]) -> None:
        """If a newer file has a mistyped call right, the corrections that were made under the wrong one still hold."""
        found = {one for own in self._waiting.values() for one in own}
        by_right_call: defaultdict[str, list[Correction]] = defaultdict(list)
        for own in self._by_call.values():
            # A correction for the whole contest may be about another event, where the right call is someone else's row.
            own = [one for one in own if (one.event or one.club) and not self._is_skip(one)]
            if found.isdisjoint(own):
                for key in {key for one in own if one.column == "call" for key in call_keys(one.new)}:
                    by_right_call[key] += own
        for row in rows if by_right_call else ():
            if following := {one for key in call_keys(row.text("call")) for one in by_right_call.get(key, ())}:
                self._waiting[row] = sorted([*self._waiting.get(row, ()), *following])

    def _is_skip(self, correction: Correction) -> bool:
        return correction.column == SKIP and SKIP not in self._headers

    def _skipped(self) -> set[Row]:
        candidates = defaultdict(list)
        for row, own in self._waiting.items():
            for one in filter(self._is_skip, own):
                if self.fits(one, row) and (one.old is None or has_cell(row, one.old)):
                    candidates[one].append(row)
        skipped = set()
        # The skips that are most choosy take their rows first.
        for correction in sorted(candidates, key=lambda one: (one.old is None, one.new != REPEAT)):
            left = [row for row in candidates[correction] if row not in skipped]
            if len(left) == 1 and correction.new == REPEAT:
                fact = f"This correction is no longer needed, because the row of {correction.call} is not repeated now."
                left[0].findings.note(correction.source, "overtaken", fact)
                self._record(correction, Effect.IN_THE_FILE, left[0], "")
            elif left:
                skipped.add(left[-1])
                del self._waiting[left[-1]]
                self._record(correction, Effect.APPLIED, left[-1], "")
        return skipped

    def _correct(self, row: Row, corrections: list[Correction]) -> None:
        """Each correction is held against the row as it was before any of them."""
        firsts: dict[str, Source] = {}
        due = []
        for one in (one for one in corrections if self.fits(one, row)):
            key = row.key(self._headers[one.column]) if one.column in self._headers else one.column
            if (first := firsts.setdefault(key, one.source)) != one.source:
                fault = f"The {one.column} of {one.call} is corrected twice: here and in row {first.row}."
                row.findings.error(one.source, "correction", fault, "Keep only the right correction.")
            else:
                due.append((one, key, self._effect(one, row, key), self.cell(row, key)))
        for one, key, effect, before in due:
            if effect is Effect.APPLIED:
                row.correct(key, one.new, one.source)
            self._record(one, effect, row, before)

    def _effect(self, correction: Correction, row: Row, key: str) -> Effect:
        if correction.old is None or self.says(row, key, correction.old):
            return Effect.APPLIED
        cell = f"the {correction.column} of {correction.call} in {row.source}"
        if self.says(row, key, correction.new):
            fact = f"This correction is no longer needed, because {cell} has the new value already."
            row.findings.note(correction.source, "overtaken", fact)
            return Effect.IN_THE_FILE
        now = quoted(text) if (text := self.cell(row, key)) else "empty"
        fault = f"This correction was not made, because {cell} is now {now} and no longer {quoted(correction.old)}."
        remedy = "If the file is right, remove the correction. If not, correct the cell again."
        row.findings.warn(correction.source, "overtaken", fault, remedy)
        return Effect.OUTDATED

    def _record(self, correction: Correction, effect: Effect, row: Row, before: str) -> None:
        self.cells.append(CorrectedCell(correction.source, effect, row.source, row.text("call"), before))
