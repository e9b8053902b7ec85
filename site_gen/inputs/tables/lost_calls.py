"""Every call in a table of results is accounted for: one that gave no entry is named in a warning."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from site_gen.findings import Findings, Fix
from site_gen.inputs.formats.sheet import Line, cell_at, filled_count
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, Reading, ReadLine
from site_gen.inputs.grid.header_faults import side_by_side
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.values import cells
from site_gen.model.contest import Entry
from site_gen.names import name_key

_NAMED_AT_MOST = 20


class Explanation(NamedTuple):
    where: str
    remedy: str
    fixes: tuple[Fix, ...] = ()


class LostCall(NamedTuple):
    call: str
    line_number: int
    why: Explanation


def warn_of_lost_calls(readings: Sequence[Reading], entries: Sequence[Entry], findings: Findings) -> None:
    for reading in readings:
        lost = list(lost_calls(reading)) if reading.table == "results" else []
        if not lost:
            continue
        events = {entry.event for entry in entries if entry.source.file == reading.source.file}
        listed = {call for entry in entries if entry.event in events for call in (entry.call, *entry.operators)}
        groups: defaultdict[Explanation, dict[str, int]] = defaultdict(dict)
        for one in lost:
            if events and one.call not in listed:
                groups[one.why].setdefault(one.call, one.line_number)
        for why, numbers in groups.items():
            calls = list(numbers)
            more = f" and {len(calls) - _NAMED_AT_MOST:,} more" if calls[_NAMED_AT_MOST:] else ""
            fault = f"These calls gave no entry: {', '.join(calls[:_NAMED_AT_MOST])}{more}. {why.where}"
            findings.warn(reading.source.at(numbers[calls[0]]), "lost-calls", fault, why.remedy, *why.fixes)


def lost_calls(reading: Reading) -> Iterator[LostCall]:
    """Yields the calls in the file that no row has as its entry, an operator, a host or a club."""
    found: list[LostCall] = []
    read_tables = tuple(sorted({one.line.table for one in reading.lines if one.fate is Fate.ENTRY} - {0}))
    for (fate, _), group in groupby(reading.lines, key=lambda one: (one.fate, one.line.table)):
        if fate is Fate.ENTRY:
            found += _beside_entries(list(group))
        elif fate is Fate.OTHER_TABLE:
            found += _in_other_table(list(group), reading.settings, read_tables)
        elif fate is Fate.PASSED_OVER:
            found += _in_passed_lines(list(group), reading.settings)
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
                    width = abs(at - block.roles.positions.get("call", 0))
                    where = f"They are in column {at + 1}, which has no header."
                    remedy = "If they are not entries, give that column a header."
                    why = Explanation(where, remedy, (side_by_side(width, block.settings),))
                    yield LostCall(call, one.line.number, why)


def _in_other_table(lines: list[ReadLine], settings: TableSettings, read_tables: tuple[int, ...]) -> Iterator[LostCall]:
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
    why = Explanation(
        f"They are in table {table} of the page, whose columns are not those of the results.",
        f"If it has results too, add the file to `results` in contest.toml once more, with tables = [{table}] and its "
        "own `columns`.",
        (settings.fix("read only the tables that have results now", ("tables",), read_tables),) if read_tables else (),
    )
    for line in with_calls:
        yield LostCall(next(filter(None, map(_call_in, line.cells))), line.number, why)


def _in_passed_lines(lines: list[ReadLine], settings: TableSettings) -> Iterator[LostCall]:
    where = (
        "Their lines are not rows of the table: they are outside it, are hidden, or have the call in another column."
    )
    by_heading = settings.fix('read lines such as "Checklogs: ..."', ("headings",), "status")
    fixes = () if settings.heading_column else (by_heading,)
    why = Explanation(where, "If they are entries, write them like the other rows.", fixes)
    return (LostCall(call, one.line.number, why) for one in lines for call in _listed_calls(one.line))


def _listed_calls(line: Line) -> list[str]:
    """Returns the calls of a line that is a row of results or a list of calls. A sentence has none."""
    texts = [cell.strip() for cell in line.cells]
    if filled_count(texts) > 1:
        return list(filter(None, map(_call_in, texts))) if _has_figure(texts) else []
    label, _, rest = "".join(texts).rpartition(":")
    words = re.split(r"[\s,;]+", rest)
    calls = list(filter(None, map(_call_in, words)))
    is_sentence = any(word[:1].isalpha() and not _call_in(word) for word in words)
    is_signature = len(calls) == 1 and not (_has_figure(words) or label or line.table or line.cells[1:])
    has_other_label = bool(label) and not cells.status_in_heading(label)
    return [] if is_sentence or is_signature or has_other_label else calls


def _has_figure(words: list[str]) -> bool:
    """The greeting 73 is no figure."""
    return any(cells.is_figure(word) and word != "73" for word in words)
