"""Text whose columns are lined up by spaces."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, limited
from site_gen.radio import calls

_PIECE = re.compile(r"\S+(?: \S+)*")  # Words with single spaces between them.
_WORD = re.compile(r"\S+")
_RULER = re.compile(r"\s*[-=_~]{2,}(?:[\s+]+[-=_~]+)*\s*")
_FIGURE = re.compile("[0-9]([0-9.,']*[0-9])?")
_FEWEST_HEADERS = 2


class _Span(NamedTuple):
    start: int
    end: int

    def overlap(self, other: "_Span") -> int:
        """Negative for the gap between the two."""
        return min(self.end, other.end) - max(self.start, other.start)


def read_aligned(
    numbered: Sequence[tuple[int, str]], source: Source, known_headers: Callable[[Cells], int], width: int
) -> Sheet:
    """Each header sets the columns for the lines below it. Without one, the gaps that all entries leave do.

    `width` is the number of columns that a setting gives a file without a header.
    """
    lines = [(number, text.expandtabs().rstrip()) for number, text in numbered if text.strip()]
    columns = _columns_between_gaps([text for _, text in lines if _is_entry(text)], width)
    rows: list[Line] = []
    header_words: set[str] = set()
    for (number, text), (_, below) in zip(lines, [*lines[1:], (0, "")], strict=False):
        if _RULER.fullmatch(text):
            continue
        # "Single Operator Low Power" has two words that could be headers, but a repeated header is like the first.
        words = set(text.casefold().split())
        could_be_header = (
            len(words & header_words) * 2 > len(header_words) if header_words else _is_spaced(text, known_headers)
        )
        if (
            not width
            and could_be_header
            and not _is_entry(text)
            and (headed := _header_columns(text, below, known_headers))
        ):
            columns, header_words = headed, header_words or words
            rows.append((number, _by_position(text, columns)))
        else:
            rows.append((number, _cells(text, columns)))
    return Sheet("", limited(rows, source))


def _spans(pattern: re.Pattern[str], text: str, within: _Span | None = None) -> list[_Span]:
    return [_Span(*found.span()) for found in pattern.finditer(text, *within or ())]


def _texts(text: str, spans: list[_Span]) -> Cells:
    return [text[span.start : span.end] for span in spans]


def _is_entry(text: str) -> bool:
    """Whether it has a call and a figure."""
    words = text.upper().split()
    return any(map(calls.is_call, words)) and any(_FIGURE.fullmatch(word) for word in words)


def _is_spaced(text: str, known_headers: Callable[[Cells], int]) -> bool:
    """Laid out in columns, or else nearly all known words."""
    return len(_PIECE.findall(text)) > 1 or known_headers(text.split()) * 3 >= len(text.split()) * 2


def _header_columns(text: str, below: str, known_headers: Callable[[Cells], int]) -> list[_Span]:
    """Nothing if the line is no header."""
    columns = []
    for piece in _spans(_PIECE, text):
        # "Final Score" is one header, and "Pl Call" is two.
        words = _spans(_WORD, text, piece)
        is_several = not known_headers(_texts(text, [piece])) and known_headers(_texts(text, words)) * 2 >= len(words)
        columns += words if is_several else [piece]
    if _RULER.fullmatch(below) and len(below.split()) > 1:
        columns = _spans(_WORD, below)
    return columns if known_headers(_by_position(text, columns)) >= _FEWEST_HEADERS else []


def _columns_between_gaps(entries: list[str], width: int) -> list[_Span]:
    used = {index for text in entries for index, character in enumerate(text) if character != " "}
    shadow = "".join("x" if index in used else " " for index in range(max(used, default=0) + 1))
    narrow = _spans(_WORD, shadow)
    if len(narrow) == width:
        return narrow
    # One space parts two columns only beside calls or figures: "1. K1ABC", but not "SO LP".
    columns: list[_Span] = []
    for span in narrow:
        is_close = bool(columns) and span.start == columns[-1].end + 1
        if is_close and not any(_is_uniform(one, entries) for one in (columns[-1], span)):
            span = _Span(columns.pop().start, span.end)
        columns.append(span)
    return columns


def _is_uniform(column: _Span, entries: list[str]) -> bool:
    cells = [text[column.start : column.end].strip(" .)").upper() for text in entries]
    return all(map(calls.is_call, cells)) or all(map(_FIGURE.fullmatch, cells))


def _cells(text: str, columns: list[_Span]) -> Cells:
    pieces = _PIECE.findall(text)
    if not columns:
        return pieces
    is_heading = len(pieces) == 1 and not _is_entry(text)
    return pieces if is_heading else _by_position(text, columns)


def _by_position(text: str, columns: list[_Span]) -> Cells:
    """From the right, so that a cell which is too long cannot run into the column of the next."""
    cells: list[list[str]] = [[] for _ in columns]
    free = len(columns)
    for piece in reversed(_spans(_PIECE, text)):
        starts_a_taken_column = any(piece.start == column.start for column in columns[free:])  # It has a double space.
        choices = columns[: max(free + starts_a_taken_column, 1)]
        words = _spans(_WORD, text, piece)
        is_several = sum(piece.overlap(column) > 0 for column in choices) > 1
        index = free = _nearest(words[0] if is_several else piece, choices)
        placed: list[list[str]] = [[] for _ in columns]
        for word, spelt in zip(words, _texts(text, words), strict=True):
            if is_several and any(word.overlap(column) > 0 for column in choices):  # One in a gap goes with the last.
                index = _nearest(word, choices)
            placed[index].append(spelt)
        cells = [new + old for new, old in zip(placed, cells, strict=True)]
    return [" ".join(words) for words in cells]


def _nearest(span: _Span, columns: list[_Span]) -> int:
    return max(range(len(columns)), key=lambda index: span.overlap(columns[index]))
