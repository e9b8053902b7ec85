"""Lines of one cell: each is a heading, a remark, or an entry with nothing but its call."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from site_gen.findings import Findings, quoted
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, ReadLine
from site_gen.inputs.values.cells import has_call, is_one_call
from site_gen.names import tidy

_LONGEST_HEADING = 12  # Words.
_CONTINUED = re.compile(r"(?<=\S)\W+(continued|cont|cont'd|fortsetzung|forts|vervolg)\W*$", re.IGNORECASE)


class _Headings(NamedTuple):
    outer: str = ""
    inner: str = ""
    number: int = 0  # The inner one's line.


def with_headings(lines: Sequence[ReadLine], settings: TableSettings, findings: Findings) -> list[ReadLine]:
    """Settles the lines of one cell, and gives each entry the heading that it stands under."""
    settled = list(_settled(lines, bool(settings.headings), findings))
    if settings.headings:
        _warn_of_crowded_headings(settled, findings)
    headings = list(_headings_in_force(settled, bool(settings.header_starts_with)))
    # Where "Low Power" stands under both "CW" and "SSB", it takes both to tell the blocks apart.
    pairs = {(one.outer, one.inner) for line, one in zip(settled, headings, strict=True) if line.fate is Fate.ENTRY}
    needs_outer = len(pairs) > len({inner for _, inner in pairs})
    return [
        line._replace(heading=f"{outer} {inner}".strip() if needs_outer else inner, heading_number=number)
        if inner and not line.heading
        else line
        for line, (outer, inner, number) in zip(settled, headings, strict=True)
    ]


def text_of(line: ReadLine) -> str:
    return tidy("".join(line.line.cells))


def _settled(lines: Sequence[ReadLine], reads_headings: bool, findings: Findings) -> Iterator[ReadLine]:
    """Once one heading has been set off, by an empty line above or a header below, the others must be too."""
    is_page = any(one.line.table for one in lines)
    runs = [list(run) for _, run in groupby(lines, key=lambda one: one.fate is Fate.HEADING)]
    first_entry = next((one.position for one in lines if one.fate is Fate.ENTRY), 0)
    first_header = next((one.position for one in lines if one.fate is Fate.HEADER), first_entry)
    # If a further heading comes between the header and its entries, the lines above were only a title.
    is_titled_block = all(one.fate is not Fate.HEADING for one in lines[first_header:first_entry])
    titles = [text_of(one) for one in lines[:first_entry] if one.fate is Fate.HEADING][:-1]
    must_be_set_off = False
    for before, run, after in zip([[], *runs], runs, [*runs[1:], []], strict=False):
        if run[0].fate is not Fate.HEADING:
            yield from run
            continue
        is_title = run[0].position < first_header
        starts_table = bool(before and after) and after[0].line.table != before[-1].line.table
        is_outside_tables = is_page and not run[0].line.table
        ends_block = is_title or starts_table or is_outside_tables or not after or after[0].fate is not Fate.ENTRY
        may_be_headings = reads_headings or (ends_block and (bool(after) or is_page))
        is_set_off = ends_block
        for above, one in zip([*(before or run[:1])[-1:], *run], run, strict=False):
            text = text_of(one)
            is_set_off = is_set_off or (not is_page and one.line.number > above.line.number + 1)
            if is_one_call(text) and (is_title or (is_page and not one.line.table)):
                yield one._replace(fate=Fate.PASSED_OVER)
            elif is_one_call(text) or not may_be_headings:
                yield one._replace(fate=Fate.ENTRY)
            elif text in titles and not is_title and len(run) == 1:  # A PDF repeats its title on each page.
                yield one._replace(fate=Fate.PASSED_OVER)
            elif _is_remark(text) or (must_be_set_off and not is_set_off):
                if not ends_block:
                    remedy = "If it is a heading, write it in plain words, with an empty line above."
                    message = f"{quoted(text)} was skipped as a remark. {remedy} If it is not needed, delete it."
                    findings.warn(one.block.source.at(one.line.number), "remark", message)
                yield one._replace(fate=Fate.PASSED_OVER)
            else:
                must_be_set_off |= is_titled_block if is_title else is_set_off
                yield one


def _is_remark(text: str) -> bool:
    """A footnote, a sentence, or a line that names someone."""
    words = text.split()
    is_sentence = len(words) > _LONGEST_HEADING or (len(words) > 3 and text.endswith((".", "!")))
    is_footnote = bool(re.match(r"[*†‡(\[+]", text)) and not re.fullmatch(r"(\W+) ?\w.*? ?\1", text)
    return is_sentence or is_footnote or any(is_one_call(word.strip(",.:;()")) for word in words)


def _headings_in_force(lines: Sequence[ReadLine], headers_are_headings: bool) -> Iterator[_Headings]:
    """For each line. Of two headings in a row, the first is the outer one."""
    headings = _Headings()
    follows_heading = False
    for one in lines:
        if one.fate is Fate.HEADING or (one.fate is Fate.HEADER and headers_are_headings):
            outer = headings.inner if follows_heading else headings.outer
            headings = _Headings(
                outer, _CONTINUED.sub("", tidy(next(filter(str.strip, one.line.cells)))), one.line.number
            )
        if one.fate is not Fate.PASSED_OVER:
            follows_heading = one.fate is Fate.HEADING
        yield headings


def _warn_of_crowded_headings(lines: Sequence[ReadLine], findings: Findings) -> None:
    """A heading with a note beside it has several cells, and would be lost."""
    for one, below in pairwise(lines):
        if one.fate is Fate.ENTRY and below.fate is Fate.HEADER and not has_call(one.line.cells):
            message = "This line is not read as a heading, because it has several cells. If it is one, leave one cell."
            findings.warn(one.block.source.at(one.line.number), "heading", message)
