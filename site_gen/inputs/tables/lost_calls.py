"""Every call in a table of results is accounted for: one that gave no entry is named in a warning."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from site_gen.findings import Findings
from site_gen.inputs.formats.sheet import cell_at, filled_count
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, Reading, ReadLine
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.values import cells
from site_gen.model.contest import Entry
from site_gen.names import name_key

_NAMED_AT_MOST = 20


class LostCall(NamedTuple):
    call: str
    number: int  # Of its line.
    explanation: str  # Where it stands, and what to do.


def warn_of_lost_calls(readings: Sequence[Reading], entries: Sequence[Entry], findings: Findings) -> None:
    for reading in readings:
        lost = list(lost_calls(reading)) if reading.table == "results" else []
        if not lost:
            continue
        events = {entry.event for entry in entries if entry.source.file == reading.source.file}
        listed = {call for entry in entries if entry.event in events for call in (entry.call, *entry.operators)}
        groups: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for one in lost:
            if events and one.call not in listed:
                groups[one.explanation].setdefault(one.call, one.number)
        for explanation, numbers in groups.items():
            calls = list(numbers)
            more = f" and {len(calls) - _NAMED_AT_MOST:,} more" if calls[_NAMED_AT_MOST:] else ""
            message = f"These calls gave no entry: {', '.join(calls[:_NAMED_AT_MOST])}{more}. {explanation}"
            findings.warn(reading.source.at(numbers[calls[0]]), "lost-calls", message)


def lost_calls(reading: Reading) -> Iterator[LostCall]:
    """Those that stand in no row's own columns, as an entry, an operator, a host or a club."""
    found: list[LostCall] = []
    for (fate, _), group in groupby(reading.lines, key=lambda one: (one.fate, one.line.table)):
        if fate is Fate.ENTRY:
            found += _beside_entries(list(group))
        elif fate is Fate.OTHER_TABLE:
            found += _in_other_table(list(group), reading.settings)
        elif fate is Fate.PASSED_OVER:
            found += _in_passed_lines(list(group))
    rows = (one for one in reading.lines if found and one.fate in (Fate.ENTRY, Fate.LEFT_OUT))
    read = (cell_at(one.line.cells, at) for one in rows for at in one.block.roles.positions.values())
    words = set(re.findall(r"[\w/]+", " ".join(read).upper().replace("Ø", "0")))
    return (one for one in found if one.call not in words)


def _call_in(cell: str) -> str:
    return cells.call_with_note(cell.strip()).call if cell and cells.is_sure_call(cell) else ""


def _beside_entries(lines: list[ReadLine]) -> Iterator[LostCall]:
    for block, group in groupby(lines, key=lambda one: one.block):
        headed = {at for at, header in enumerate(block.header) if header.strip()} | {*block.roles.positions.values()}
        for one in group:
            for at in range(len(one.line.cells)):
                if at not in headed and (call := _call_in(one.line.cells[at])):
                    explanation = (
                        f"They are in column {at + 1}, which has no header. If two lists stand side by side, write "
                        f"columns_per_list = {abs(at - block.roles.positions.get('call', 0))} beside `file` in "
                        "contest.toml. If they are not entries, give that column a header."
                    )
                    yield LostCall(call, one.line.number, explanation)


def _in_other_table(lines: list[ReadLine], settings: TableSettings) -> Iterator[LostCall]:
    """Only a table that mostly lists calls, with figures or under a header for calls, may be results."""
    table, header = lines[0].line.table, lines[0].line.cells
    with_calls = [one.line for one in lines if any(map(_call_in, one.line.cells))]
    meant = {column_meant("results", cell) for cell in header}
    has_figures = any(cells.is_figure(cell.strip()) for line in with_calls for cell in line.cells)
    if len(with_calls) * 2 < len(lines) or not (has_figures or "call" in meant) or not settings.takes_table(table):
        return
    named_score = settings.columns.get("score")
    ranks_by_something_else = "call" in meant and "score" not in meant and has_figures
    if isinstance(named_score, str) and ranks_by_something_else and name_key(named_score) not in map(name_key, header):
        return
    explanation = (
        f"They are in table {table} of the page, whose columns are not those of the results. If it has results too, "
        f"add the file to `results` in contest.toml once more, with tables = [{table}] and its own `columns`. If not, "
        "list the tables to read in `tables`."
    )
    for line in with_calls:
        yield LostCall(next(filter(None, map(_call_in, line.cells))), line.number, explanation)


def _in_passed_lines(lines: list[ReadLine]) -> Iterator[LostCall]:
    """Not those in prose."""
    explanation = (
        "Their lines are not rows of the table: they are outside it, are hidden, or have the call in another column. "
        'If they are entries, write them like the other rows. For "Checklogs: ...", write headings = "status" beside '
        "`file` in contest.toml."
    )
    for one in lines:
        texts = [cell.strip() for cell in one.line.cells]
        label, _, rest = "".join(texts).rpartition(":")
        words = texts if filled_count(texts) > 1 else re.split(r"[\s,;]+", rest)
        calls = [call for call in map(_call_in, words) if call]
        figures = [word for word in words if cells.is_figure(word) and word != "73"]
        if filled_count(texts) > 1:
            is_listing = bool(figures)
        else:
            has_words = any(word[:1].isalpha() and not _call_in(word) for word in words)
            is_signature = len(calls) == 1 and not (figures or label or one.line.table or one.line.cells[1:])
            is_listing = not (has_words or is_signature) and (not label or bool(cells.status_in_heading(label)))
        yield from (LostCall(call, one.line.number, explanation) for call in calls if is_listing)
