"""Text whose columns are lined up by spaces."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse, takewhile
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Cells, KnownHeaders, Line, Sheet, limited
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.wide_headings import wide_headings
from site_gen.inputs.values.cells import is_figure
from site_gen.names import name_key
from site_gen.radio import calls
from site_gen.resources import data_table

_PIECE = re.compile(r"\S+(?: \S+)*")  # Words with single spaces between them.
_WORD = re.compile(r"\S+")
_RULER = re.compile(r"\s*[-=_~]{2,}(?:[\s+]+[-=_~]+)*\s*")
_FIGURE_AND_FLAG = re.compile(r"([0-9][0-9.,]*) (?![KM]$|CM$)([A-Z]{1,2}|\*+)")  # Such as L for low power.
_FEWEST_HEADERS = 2
_STAND_IN = "#"  # A header for places, which is narrower than any heading.
_LINES_BELOW_HEADER = 20  # So many show how far the first column reaches.


class _Span(NamedTuple):
    start: int
    end: int

    def overlap(self, other: "_Span") -> int:
        """Returns how many characters the two share. A gap between them counts as negative."""
        return min(self.end, other.end) - max(self.start, other.start)

    def joined(self, other: "_Span") -> "_Span":
        return _Span(min(self.start, other.start), max(self.end, other.end))


@dataclass
class _Stretch:
    """Lines that are lined up alike: those under one header, or on one page of a PDF's text."""

    headers: list[_Span]  # Empty if its first line is no header.
    lines: list[tuple[int, str]] = field(default_factory=list)

    @property
    def entries(self) -> list[str]:
        return [text for _, text in self.lines if _is_entry(text)]


def read_aligned(
    numbered: Sequence[tuple[int, str]], source: Source, known_headers: KnownHeaders, settings: TableSettings
) -> Sheet:
    """A wide heading is taken out while the lines are cut, and then gets the column of the places whole."""
    headings = wide_headings(numbered, settings)
    narrowed = [
        (number, _narrowed(text, headings[number]) if number in headings else text) for number, text in numbered
    ]
    lines = list(_cut(narrowed, known_headers, len(settings.header)))
    for line in lines:
        if line.number in headings and _STAND_IN in line.cells:
            line.cells[line.cells.index(_STAND_IN)] = headings[line.number]
    return Sheet("", limited(lines, source))


def _narrowed(text: str, heading: str) -> str:
    return text.replace(heading, _STAND_IN.ljust(len(heading)), 1)


def _cut(numbered: Sequence[tuple[int, str]], known_headers: KnownHeaders, width: int) -> Iterator[Line]:
    """Cuts lines into cells. Each header sets the columns below it; without one, the gaps that all entries leave do.

    `width` is the number of columns that the setting `header` names, or 0.
    """
    stretches = list(_stretches(numbered, known_headers))
    columns = _columns_between_gaps([text for stretch in stretches for text in stretch.entries], width)
    first_count = next((len(_columns_between_gaps(one.entries, width)) for one in stretches if one.entries), 0)
    for stretch in stretches:
        if stretch.headers:
            columns = _columns_under(stretch.headers, stretch.entries)
        elif len(own := _columns_between_gaps(stretch.entries, width)) >= max(first_count, len(columns)):
            columns = own  # Each page is laid out afresh, but one that lacks a column tells too little.
        for at, (number, text) in enumerate(stretch.lines):
            is_header = bool(stretch.headers) and not at
            yield Line(number, _by_position(text, columns) if is_header else _cells(text, columns))


def _stretches(numbered: Sequence[tuple[int, str]], known_headers: KnownHeaders) -> Iterator[_Stretch]:
    pages = {number for number, text in numbered if text.startswith("\f")}
    lines = [(number, text.lstrip("\f").expandtabs().rstrip()) for number, text in numbered]
    lines = [(number, text) for number, text in lines if text or number in pages]
    stretch = _Stretch([])
    first_header: set[str] = set()
    for at, (number, text) in enumerate(lines):
        headers = []
        if _is_like_header(text, first_header, known_headers) and not _is_entry(text):
            below = [text for _, text in lines[at + 1 : at + 1 + _LINES_BELOW_HEADER]]
            headers = _header_spans(text, below, known_headers)
        if headers or number in pages:
            yield stretch
            stretch, first_header = (
                _Stretch(headers),
                first_header or (set(text.casefold().split()) if headers else set()),
            )
        if text and not _RULER.fullmatch(text):
            stretch.lines.append((number, text))
    yield stretch


def _spans(pattern: re.Pattern[str], text: str, within: _Span | None = None) -> list[_Span]:
    return [_Span(*found.span()) for found in pattern.finditer(text, *within or ())]


def _texts(text: str, spans: list[_Span]) -> Cells:
    return [text[span.start : span.end] for span in spans]


def _is_entry(text: str) -> bool:
    """Tells whether a line has a call and a figure. The greeting "73 de K1ABC" does not count."""
    words = re.sub(r"^\s*(VY )?73,? DE ", "", text.upper()).split()
    return any(map(calls.is_call, words)) and any(map(is_figure, words))


def _is_like_header(text: str, first_header: set[str], known_headers: KnownHeaders) -> bool:
    """Tells whether a line may be a header. The first has wide gaps, or else mostly known words."""
    if first_header:
        # "Single Operator Low Power" has two words that could be headers, but a repeated header is like the first.
        return len(first_header.intersection(text.casefold().split())) * 2 > len(first_header)
    return len(_PIECE.findall(text)) > 1 or known_headers(text.split()) * 3 >= len(text.split()) * 2


def _header_spans(text: str, below: list[str], known_headers: KnownHeaders) -> list[_Span]:
    """Returns where each header stands in a line, or an empty list if the line is no header."""
    spans: list[_Span] = []
    for piece in _spans(_PIECE, text):
        # "Final Score" is one header, and "Pl Call" is two.
        words = _spans(_WORD, text, piece)
        is_several = not known_headers(_texts(text, [piece])) and known_headers(_texts(text, words)) * 2 >= len(words)
        if is_several and not spans:
            words = _with_heading_whole(text, words, _entries_first_in(below), known_headers)
        spans += words if is_several else [piece]
    if below and _RULER.fullmatch(below[0]) and len(below[0].split()) > 1:
        spans = _spans(_WORD, below[0])
    return spans if spans and known_headers(_by_position(text, spans)) >= _FEWEST_HEADERS else []


def _entries_first_in(lines: list[str]) -> list[str]:
    return list(takewhile(_is_entry, filterfalse(_RULER.fullmatch, lines)))


def _with_heading_whole(text: str, words: list[_Span], entries: list[str], known_headers: KnownHeaders) -> list[_Span]:
    """Joins a header's first words if they are a heading, such as LOW POWER above the calls.

    They are one if no further column of the entries starts below them, and none of them is a header for calls.
    Unless one of them is a known header, a column of places before the calls does not part them either.
    """
    has_known_word = any(known_headers([word]) for word in _texts(text, words))
    edge = min((_next_cell_start(entry, after_call=not has_known_word) for entry in entries), default=0)
    heading = list(takewhile(lambda word: word.end < edge, words))
    call_headers = set(map(name_key, ["call", *data_table("headers")["results"]["call"]]))
    if not heading or call_headers.intersection(map(name_key, _texts(text, heading))):
        return words
    return [heading[0].joined(heading[-1]), *words[len(heading) :]]


def _next_cell_start(entry: str, after_call: bool) -> int:
    """Returns where the word after an entry's call starts, or else its second word."""
    words = _spans(_WORD, entry)
    passed = [calls.is_call(word.upper()) for word in _texts(entry, words)].index(True) if after_call else 0
    return words[passed + 1].start if passed + 1 < len(words) else words[-1].end + 1


def _columns_under(headers: list[_Span], entries: list[str]) -> list[_Span]:
    """Widens each header to the room that its cells take, and adds the columns that have no header."""
    filled = _columns_between_gaps([text for text in entries if not _is_pushed_right(text, headers)], 0)
    columns = list(headers)
    for span in sorted(filled, key=lambda span: -max(map(span.overlap, headers))):
        above = [at for at, header in enumerate(headers) if span.overlap(header) > 0]
        if not above:  # Numbers may stand beside their header, and not under it.
            left = sum(header.end <= span.start for header in headers) - 1
            beside = [at for at in (left, left + 1) if 0 <= at < len(headers) and columns[at] is headers[at]]
            above = [at for at in beside if not any(one.overlap(headers[at]) > 0 for one in filled)]
            above = sorted(above, key=lambda at: -span.overlap(headers[at]))[:1]
        if not above:
            columns.append(span)
        elif len(above) == 1:
            columns[above[0]] = columns[above[0]].joined(span)
    return sorted(columns)


def _is_pushed_right(text: str, headers: list[_Span]) -> bool:
    """Tells whether a name is too long for its column, and so has pushed the cells after it to the right."""
    names = (piece for piece in _spans(_PIECE, text) if not any(map(str.isdigit, text[piece.start : piece.end])))
    return any(sum(name.overlap(header) > 0 for header in headers) > 1 for name in names)


def _columns_between_gaps(entries: list[str], width: int) -> list[_Span]:
    used = {index for text in entries for index, character in enumerate(text) if character != " "}
    shadow = "".join("x" if index in used else " " for index in range(max(used, default=0) + 1))
    narrow = _spans(_WORD, shadow)
    if len(narrow) == width:
        return narrow
    # One space parts two columns only beside calls or figures: "1. K1ABC", but not "SO LP" or "12 500".
    columns: list[_Span] = []
    for span in narrow:
        is_close = bool(columns) and span.start == columns[-1].end + 1
        if is_close and not _are_apart(_cells_in(columns[-1], entries), _cells_in(span, entries)):
            span = columns.pop().joined(span)
        columns.append(span)
    return columns


def _cells_in(column: _Span, entries: list[str]) -> Cells:
    return [text[column.start : column.end].strip(" .)").upper() for text in entries]


def _are_apart(left: Cells, right: Cells) -> bool:
    pairs = [f"{one} {other}" for one, other in zip(left, right, strict=True) if one]
    if all(re.fullmatch("[0-9]{1,3}( [0-9]{3})+", pair) for pair in pairs):
        return False
    return any(all(map(calls.is_call, cells)) or all(map(is_figure, cells)) for cells in (left, right))


def _cells(text: str, columns: list[_Span]) -> Cells:
    pieces = _PIECE.findall(text)
    is_heading = len(pieces) == 1 and not _is_entry(text)
    if is_heading or not columns:
        return pieces
    cells = _by_position(text, columns)
    if flagged := _FIGURE_AND_FLAG.fullmatch(cells[-1]):  # It may stand too close to be a column of its own.
        cells[-1:] = flagged.groups()
    return cells


def _by_position(text: str, columns: list[_Span]) -> Cells:
    """Gives each word to a column. It works from the right, so that a long cell cannot run into the next one."""
    cells: list[list[str]] = [[] for _ in columns]
    free = len(columns)
    for piece in reversed(_spans(_PIECE, text)):
        starts_a_taken_column = any(piece.start == column.start for column in columns[free:])  # A cell with a wide gap.
        choices = columns[: max(free + starts_a_taken_column, 1)]
        words = _spans(_WORD, text, piece)
        is_several = sum(piece.overlap(column) > 0 for column in choices) > 1
        index = free = _nearest(words[0] if is_several else piece, choices)
        placed: list[list[str]] = [[] for _ in columns]
        for word, spelt in zip(words, _texts(text, words), strict=True):
            if is_several and any(word.overlap(column) > 0 for column in choices):  # Else it stays with the last.
                index = _nearest(word, choices)
            placed[index].append(spelt)
        cells = [new + old for new, old in zip(placed, cells, strict=True)]
    return [" ".join(words) for words in cells]


def _nearest(span: _Span, columns: list[_Span]) -> int:
    return max(range(len(columns)), key=lambda index: span.overlap(columns[index]))
