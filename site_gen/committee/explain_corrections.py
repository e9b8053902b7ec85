"""The committee's corrections in words, for `explain`, the report and the desk."""

from collections.abc import Iterator, Set

from site_gen.findings import quoted
from site_gen.inputs.tables.corrector import call_keys
from site_gen.model.contest import Contest
from site_gen.model.corrections import SKIP, CorrectedCell, CorrectionResult, Effect


def correction_lines(calls: Set[str], contest: Contest) -> Iterator[str]:
    """Explains the corrections of these calls, under the call that the file has or the corrected one."""
    for result in contest.corrections:
        one = result.correction
        if not calls.isdisjoint(call_keys(one.call).union(*(call_keys(cell.call) for cell in result.cells))):
            yield f"Correction of {one.call} in {contest.id} ({one.source})"
            yield f"  {describe_change(result)} {describe_effect(result)}"
            yield from [f"  Reason: {one.reason}"] if one.reason else []
            yield ""


def describe_change(result: CorrectionResult) -> str:
    one = result.correction
    where = ", ".join(filter(None, (one.event, one.category, one.club)))
    place = f"in the {one.table}" + (f" ({where})" if where else "")
    if one.column == SKIP:
        return f"One row is left out {place}."
    return f"The {one.column} becomes {_shown(one.new)} {place}."


def describe_effect(result: CorrectionResult) -> str:
    if not result.cells:
        return "It has no effect, because no row fits it."
    return " ".join(dict.fromkeys(_effect(cell, result.correction.column) for cell in result.cells))


def _effect(cell: CorrectedCell, column: str) -> str:
    row = f"{cell.row.file.rpartition('/')[2]}" + (f", row {cell.row.row}," if cell.row.row else "")
    match cell.effect:
        case Effect.APPLIED if column == SKIP:
            return f"It applies to {row.rstrip(',')}."
        case Effect.APPLIED:
            return f"It applies to {row} which has {_shown(cell.before)}."
        case Effect.IN_THE_FILE if column == SKIP:
            return f"It is no longer needed: {row} is not repeated now."
        case Effect.IN_THE_FILE:
            return f"It is no longer needed: {row} has this value already."
        case Effect.OUTDATED:
            return f"It does not apply: {row} now has {_shown(cell.before)}."


def _shown(text: str) -> str:
    return quoted(text) if text else "an empty cell"
