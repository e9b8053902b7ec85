"""A cell that cannot be read is a warning. It is an error too if a place, a club or a plaque depends on it."""

from collections.abc import Sequence

from site_gen.findings import Findings, quoted
from site_gen.inputs.tables.entries import UnreadCell
from site_gen.model.contest import Contest, Plaque
from site_gen.model.rules import Rules


def refuse_deciding_cells(
    unread: Sequence[UnreadCell], contest: Contest, plaques: Sequence[Plaque], findings: Findings
) -> None:
    deciding = _deciding_columns(contest.rules, plaques)
    all_standings = contest.standings.values()
    in_formulas = {(figure.id, event) for one in all_standings for figure in one.figures for event in one.events}
    for cell in unread:
        if cell.name in deciding or (cell.name, cell.event) in in_formulas:
            fault = f"{cell.name} {quoted(cell.text)} cannot be read, and a place or an award may depend on it."
            findings.error(cell.source, "deciding-cell", fault, "Correct the cell.")


def _deciding_columns(rules: Rules, plaques: Sequence[Plaque]) -> set[str]:
    deciding = {name.removeprefix("-") for name in rules.tie_break} | {plaque.by.id for plaque in plaques if plaque.by}
    if any(plaque.min_qsos for plaque in plaques):
        deciding.add("qsos")
    if rules.club_area_binds == "home-and-station" or any(plaque.for_expeditions for plaque in plaques):
        deciding.add("expedition")
    return deciding
