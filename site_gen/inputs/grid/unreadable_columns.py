"""A column in which no cell can be read gets one finding, since its header is the likely fault."""

from collections import defaultdict
from collections.abc import Sequence

from site_gen.findings import Findings
from site_gen.inputs.grid.headers import is_required
from site_gen.inputs.grid.rows import Row

_FEWEST_CELLS = 3


def condense_unreadable_columns(table: str, rows: Sequence[Row], findings: Findings) -> None:
    failed = defaultdict(list)
    for row in rows if findings else ():
        for column in (column for column, was_read in row.readable.items() if not was_read):
            failed[column].append(row)
    for column, bad_rows in failed.items():
        if len(bad_rows) >= _FEWEST_CELLS and not any(row.readable.get(column) for row in rows):
            _condense(table, column, bad_rows, findings)


def _condense(table: str, column: str, rows: Sequence[Row], findings: Findings) -> None:
    origin, sources = rows[0].origin, {row.source for row in rows}
    if origin is None or column not in origin.block.roles.positions:
        return
    withdrawn = findings.withdraw(lambda finding: finding.kind == column and finding.source in sources)
    if withdrawn:
        first, block = min(withdrawn, key=lambda finding: (finding.level, finding.source.row or 0)), origin.block
        example = f"In row {first.source.row}, {first.fault}"
        fault = f"None of the {len(rows):,} cells that are read as {column} can be used. {example}"
        remedy = f"{first.remedy} Or check that the right column is read as {column}.".strip()
        unused = block.settings.fix(f"use no column as {column}", ("columns", column), False)
        can_do_without = not is_required(table, column) and not column.startswith("column ")
        fixes = (*first.fixes, *([unused] if can_do_without else []))
        findings.add(first._replace(fault=fault, remedy=remedy, fixes=fixes))
