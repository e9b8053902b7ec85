"""Lines of one cell: each is a heading, a remark, or an entry with nothing but its call."""

import re
from collections.abc import Iterator, Sequence, Set
from itertools import groupby, pairwise
from typing import NamedTuple

from site_gen.findings import Findings, quoted
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.fates import Fate, ReadLine
from site_gen.inputs.grid.marks import marking
from site_gen.inputs.values.cells import has_call, is_one_call
from site_gen.names import tidy

_LONGEST_HEADING = 12  # Words.
_CONTINUED = re.compile(r"(?<=\S)\W+(continued|cont|cont'd|fortsetzung|forts|vervolg)\W*$", re.IGNORECASE)


class _Headings(NamedTuple):
    outer: str = ""
    inner: str = ""
    number: int = 0  # The number of the inner one's line.


def with_headings(
    lines: Sequence[ReadLine], settings: TableSettings, skipped: Set[int], findings: Findings
) -> list[ReadLine]:
    """Settles the lines of one cell, and gives each entry its heading. `skipped` has the numbers of skipped lines."""
    settled = list(_Settler(lines, bool(settings.headings), skipped, findings).settled())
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


class _Run(NamedTuple):
    """Lines of one cell that follow each other, with the lines just before and after them."""

    before: ReadLine | None
    lines: list[ReadLine]
    after: ReadLine | None


class _Settler:
    """Decides whether each line of one cell is a heading, an entry, or to be passed over.

    A heading is set off if it has an empty line above it or a header below it. Once one is, the others must be too.
    """

    def __init__(self, lines: Sequence[ReadLine], reads_headings: bool, skipped: Set[int], findings: Findings) -> None:
        self._skipped = frozenset(skipped)
        self._lines, self._reads_headings, self._findings = lines, reads_headings, findings
        self._is_page = any(one.line.table for one in lines)
        first_entry = next((one.position for one in lines if one.fate is Fate.ENTRY), 0)
        self._first_header = next((one.position for one in lines if one.fate is Fate.HEADER), first_entry)
        # If a further heading comes between the header and its entries, the lines above were only a title.
        self._title_is_heading = all(one.fate is not Fate.HEADING for one in lines[self._first_header : first_entry])
        # The last line above the entries is their heading, and those before it are the title.
        self._titles = [text_of(one) for one in lines[:first_entry] if one.fate is Fate.HEADING][:-1]
        self._must_be_set_off = False

    def settled(self) -> Iterator[ReadLine]:
        runs = [list(run) for _, run in groupby(self._lines, key=lambda one: one.fate is Fate.HEADING)]
        befores, afters = [None, *(run[-1] for run in runs)], [*(run[0] for run in runs[1:]), None]
        for before, lines, after in zip(befores, runs, afters, strict=False):
            yield from self._settled_run(_Run(before, lines, after)) if lines[0].fate is Fate.HEADING else lines

    def _settled_run(self, run: _Run) -> Iterator[ReadLine]:
        is_set_off = self._is_outside_blocks(run)
        for above, one in pairwise([run.before or run.lines[0], *run.lines]):
            is_set_off |= self._has_gap(above, one)
            fate = self._fate(one, run, is_set_off)
            if fate is Fate.HEADING and not one.line.mark:
                sets_the_style = self._title_is_heading if self._is_title(run) else is_set_off
                self._must_be_set_off |= sets_the_style
            yield one._replace(fate=fate)

    def _fate(self, one: ReadLine, run: _Run, is_set_off: bool) -> Fate:
        text = text_of(one)
        if one.line.mark:
            return Fate.HEADING
        if is_one_call(text):
            return Fate.PASSED_OVER if self._is_title(run) or self._is_outside_tables(one) else Fate.ENTRY
        if not self._may_be_headings(run):
            return Fate.ENTRY
        if text in self._titles and not self._is_title(run) and len(run.lines) == 1:  # A PDF's pages repeat it.
            return Fate.PASSED_OVER
        if not _is_remark(text) and (is_set_off or not self._must_be_set_off):
            return Fate.HEADING
        if not self._is_outside_blocks(run) or self._stands_as_heading(run):
            fault = f"{quoted(text)} was skipped as a remark, so the entries below it stay under the heading above."
            self._findings.warn(one.block.source.at(one.line.number), "remark", fault, "", *marking(one))
        return Fate.PASSED_OVER

    def _has_gap(self, above: ReadLine, below: ReadLine) -> bool:
        """Tells whether an empty line stands between the two."""
        between = range(above.line.number + 1, below.line.number)
        return not self._is_page and not self._skipped.issuperset(between)

    def _stands_as_heading(self, run: _Run) -> bool:
        """Tells whether the run is one line after an entry and an empty line, and just above a header."""
        (one, *others), before, after = run.lines, run.before, run.after
        follows_entry = before is not None and before.fate is Fate.ENTRY and self._has_gap(before, one)
        is_above_header = after is not None and after.fate is Fate.HEADER
        return follows_entry and is_above_header and not others and not _is_footnote(text_of(one))

    def _is_title(self, run: _Run) -> bool:
        return run.lines[0].position < self._first_header

    def _is_outside_tables(self, one: ReadLine) -> bool:
        return self._is_page and not one.line.table

    def _is_outside_blocks(self, run: _Run) -> bool:
        """Tells whether the run stands anywhere but between two entries of one table."""
        if self._is_title(run) or self._is_outside_tables(run.lines[0]) or run.after is None:
            return True
        starts_table = run.before is not None and run.after.line.table != run.before.line.table
        return starts_table or run.after.fate is not Fate.ENTRY

    def _may_be_headings(self, run: _Run) -> bool:
        """If no setting asks for headings, a lone cell between the entries or below the last is a row."""
        return self._reads_headings or (self._is_outside_blocks(run) and (run.after is not None or self._is_page))


def _is_remark(text: str) -> bool:
    """Tells whether the text is a footnote, a sentence, or a line that names a call."""
    words = text.split()
    is_sentence = len(words) > _LONGEST_HEADING or (len(words) > 3 and text.endswith((".", "!")))
    return is_sentence or _is_footnote(text) or any(is_one_call(word.strip(",.:;()")) for word in words)


def _is_footnote(text: str) -> bool:
    """A text with the same marks at both ends, such as ** QRP **, is only decorated."""
    return bool(re.match(r"[*†‡(\[+]", text)) and not re.fullmatch(r"(\W+) ?\w.*? ?\1", text)


def _headings_in_force(lines: Sequence[ReadLine], headers_are_headings: bool) -> Iterator[_Headings]:
    """Yields the headings that each line stands under. Of two headings in a row, the first is the outer one."""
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
            fault = "This line is not read as a heading, because it has several cells."
            findings.warn(one.block.source.at(one.line.number), "heading", fault, "", *marking(one))
