"""A row that the desk can correct: how a correction names it, and the corrections that it has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.tables.corrector import call_keys
from site_gen.model.contest import Contest, Entry
from site_gen.model.corrections import SKIP, CorrectedCell, Correction, Effect
from site_gen.radio import calls


class Made(NamedTuple):
    correction: Correction
    cell: CorrectedCell


class Correctable(NamedTuple):
    naming: Correction  # It has the table, the call, and what narrows a correction to this row.
    made: dict[str, Made]  # By column.

    def applied(self, column: str) -> Correction | None:
        """Returns the cell's correction, unless a newer file has overtaken it."""
        made = self.made.get(column)
        return made.correction if made and made.cell.effect is Effect.APPLIED else None

    @property
    def is_skipped(self) -> bool:
        return self.applied(SKIP) is not None

    def correction(self, column: str, new: str, old: str | None, reason: str) -> Correction:
        """If the cell has a correction, this one takes its place in the table."""
        base = self.made[column].correction if column in self.made else self.naming
        return base._replace(column=column, new=new, old=old, reason=reason)


class CorrectionsByRow:
    def __init__(self, contest: Contest | None) -> None:
        self._by_row: defaultdict[Source, list[Made]] = defaultdict(list)
        for result in contest.corrections if contest else ():
            for cell in result.cells:
                self._by_row[cell.row].append(Made(result.correction, cell))

    def row(self, source: Source, table: str, call: str, **narrowing: str) -> Correctable:
        """`call` may be the file's or the corrected one. It is needed since two rows can share a line of the file."""
        keys = call_keys(call)
        made = [
            one for one in self._by_row[source] if keys & (call_keys(one.correction.call) | call_keys(one.cell.call))
        ]
        naming = Correction(Source(""), table, made[0].correction.call if made else call, "", "", **narrowing)
        return Correctable(naming, {one.correction.column: one for one in made})


class Subject(NamedTuple):
    """An entry, or a member's row, as a call's explanation offers it."""

    label: str
    correctable: Correctable
    values: dict[str, str]  # The cells that are known to be as the file has them.


def subjects_of(typed: str, contest: Contest) -> Iterator[Subject]:
    call, corrections = calls.normalise(typed), CorrectionsByRow(contest)
    entries = [entry for entry in contest.entries if call in (entry.call, entry.home_call)]
    for entry in entries:
        if subject := _entry_subject(entry, entries, corrections, contest):
            yield subject
    for member in contest.members:
        if call in member.calls:
            row = corrections.row(member.source, "members", member.cells["call"], club=member.club.name)
            yield Subject(f"{member.calls[0]} on the roster of {member.club.name}", row, dict(member.cells))


def _entry_subject(
    entry: Entry, of_the_call: Sequence[Entry], corrections: CorrectionsByRow, contest: Contest
) -> Subject | None:
    """Returns None if a correction could not tell this entry from another of its call."""
    rivals = [one for one in of_the_call if (one.call, one.event) == (entry.call, entry.event) and one is not entry]
    code = entry.category.code if entry.category else ""
    row = corrections.row(entry.source, "results", entry.call, event=entry.event, category=code if rivals else "")
    if earlier := next((one.correction.category for one in row.made.values() if one.correction.category), None):
        row = row._replace(naming=row.naming._replace(category=earlier))
    elif rivals and (not code or any(one.category == entry.category for one in rivals)):
        return None
    label = " ".join(filter(None, (entry.call, f"in {entry.event}" if len(contest.events) > 1 else "", code)))
    return Subject(label, row, {"score": "" if entry.score is None else str(entry.score), "category": code})
