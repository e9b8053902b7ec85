"""When much of a file of results cannot be read, one error says that its layout is the cause."""

from collections.abc import Sequence
from itertools import zip_longest

from site_gen.findings import Findings
from site_gen.inputs.formats.sheet import INTO_A_SPREADSHEET
from site_gen.inputs.grid.fates import Fate, Reading
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.lost_calls import lost_calls
from site_gen.inputs.values import cells

_FEWEST_LINES = 3
_MUCH = 1 / 3  # A share of the lines that have calls.


def stop_at_unreadable_layout(reading: Reading, rows: Sequence[Row], findings: Findings) -> None:
    """The error takes the place of the file's other findings, whose advice would lead nowhere."""
    file = reading.source.file
    has_error = findings.errors and any(one.level == "error" and one.source.file == file for one in findings)
    if not (has_error or any(map(_misses_its_header, rows))):
        return
    lines = {one.line.number for one in reading.lines if one.fate is not Fate.SKIPPED and _is_unsplit(one.line.cells)}
    lines |= {one.line_number for one in lost_calls(reading)} if rows else set()
    # A call that comes again under another header belongs to another ranking. Under the same one, it is just a slip.
    has_several_headers = sum(one.fate is Fate.HEADER for one in reading.lines) > 1
    bad_rows = [row for row in rows if _is_misread(row) or (row.is_bare_repeat and has_several_headers)]
    bad_lines = lines - {row.source.row for row in rows}
    bad, total = len(bad_rows) + len(bad_lines), len(rows) + len(bad_lines)
    if bad >= max(_FEWEST_LINES, total * _MUCH):
        findings.withdraw(lambda finding: finding.source.file == file)
        first = min([*bad_lines, *(row.source.row or 0 for row in bad_rows)])
        fault = (
            f"The layout of this file cannot be read as one entry in each row: {bad:,} of its {total:,} lines with "
            f"calls go wrong, the first in row {first}."
        )
        findings.error(reading.source, "unreadable-layout", fault, INTO_A_SPREADSHEET)


def _is_unsplit(line: Sequence[str]) -> bool:
    """Tells whether one cell holds a call and figures, which belong in columns of their own."""
    return any(
        any(map(cells.is_sure_call, words)) and len(words) > 2 and cells.is_figure(words[-1])
        for words in map(str.split, line)
    )


def _misses_its_header(row: Row) -> bool:
    """Tells whether a row without a score has several cells under no header, and several headers over nothing."""
    if "score" in row.values or row.origin is None:
        return False
    pairs = list(zip_longest(row.origin.block.header, row.origin.line.cells, fillvalue=""))
    unheaded = sum(bool(cell.strip()) and not header.strip() for header, cell in pairs)
    at_the_end = [cell for header, cell in pairs if header.strip()][-2:]
    return unheaded > 1 and not "".join(at_the_end).strip()


def _is_misread(row: Row) -> bool:
    """A typing mistake or a footnote's mark spoils one cell, and leaves a call's digit and letters in one word."""
    call = row.text("call")
    is_slip = " " not in call and any(map(str.isdigit, call)) and any(map(str.isalpha, call))
    has_bad_call = row.readable.get("call") is False and not is_slip
    return has_bad_call or _misses_its_header(row)
