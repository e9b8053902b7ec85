"""From a line of text to positioned glyphs: directions, then fonts and scripts, then HarfBuzz."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import uharfbuzz as hb

from site_gen.render.certificates.directions import embedding_levels
from site_gen.render.certificates.fonts import Font, hex_string

Fonts = tuple[Font, ...]  # In order of preference.
_BYTE_ORDER_MARK = "\ufeff"
_LATIN = re.compile("[ -~·À-ž]+")


class Run(NamedTuple):
    """A part of a line in one font, script and direction."""

    font: Font
    glyphs: frozenset[int]
    shaped_texts: Mapping[int, str]  # The text of glyphs that have no character of their own.
    operators: str  # The PDF operators that show it at a size of one point.
    width: float


class ShapedLine(NamedTuple):
    runs: tuple[Run, ...]  # From left to right.
    width: float  # At a size of one point.


class _Piece(NamedTuple):
    text: str
    font: Font
    level: int  # Odd for right to left.


class _Cluster(NamedTuple):
    """Characters and the glyphs that show them together, such as a letter with its accents."""

    text: str
    glyphs: list[int]
    positions: list[hb.GlyphPosition]


def can_set(text: str, fonts: Fonts) -> bool:
    missing = set(text)
    for font in fonts:
        missing = missing - font.characters
    return all(map(_is_invisible, missing))


def shaped(text: str, fonts: Fonts, right_to_left: bool = False) -> ShapedLine:
    """Turns text into positioned glyphs. `right_to_left` is the direction of the certificate's language."""
    text = " ".join(text.split())
    if _LATIN.fullmatch(text) and fonts[0].characters.issuperset(text):
        # One font and one direction. Not searching for others saves a seventh of the time of `site-gen certificates`.
        pieces = [_Piece(text, fonts[0], 0)]
    else:
        pieces = _in_visual_order(list(_pieces(text, fonts, embedding_levels(text, right_to_left))))
    runs = tuple(map(_run, pieces))
    return ShapedLine(runs, sum(run.width for run in runs))


def _is_invisible(character: str) -> bool:
    return character.isspace() or unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"


def _pieces(text: str, fonts: Fonts, levels: Sequence[int]) -> Iterator[_Piece]:
    """Cuts the text into pieces that each have one direction, font and script."""
    keys = []
    font, script = fonts[0], ""
    for index, (character, level) in enumerate(zip(text, levels, strict=True)):
        if character.isalpha():
            script = unicodedata.name(character, "").partition(" ")[0]
        is_attached = unicodedata.category(character)[0] == "M" or _is_invisible(character)
        if not (is_attached and (character in font.characters or unicodedata.category(character) == "Cf")):
            word = text[text.rfind(" ", 0, index) + 1 :].partition(" ")[0]
            whole_word = (one for one in fonts if character in one.characters and can_set(word, (one,)))
            font = next(whole_word, None) or next((one for one in fonts if character in one.characters), font)
        keys.append((font, script, level))
    for (font, _, level), group in groupby(zip(keys, text, strict=True), key=lambda pair: pair[0]):
        yield _Piece("".join(character for _, character in group), font, level)


def _in_visual_order(pieces: list[_Piece]) -> list[_Piece]:
    for level in range(max((piece.level for piece in pieces), default=0), 0, -1):
        pieces = _reversed_from(level, pieces)
    return pieces


def _reversed_from(level: int, pieces: list[_Piece]) -> list[_Piece]:
    groups = groupby(pieces, key=lambda piece: piece.level >= level)
    return [piece for is_deep, group in groups for piece in (reversed(list(group)) if is_deep else group)]


def _run(piece: _Piece) -> Run:
    font, text, is_right_to_left = piece.font, piece.text, piece.level % 2 == 1
    buffer = hb.Buffer()
    buffer.add_codepoints(list(map(ord, text)))
    buffer.direction = "rtl" if is_right_to_left else "ltr"
    buffer.language = "und"  # Otherwise HarfBuzz takes the computer's language.
    buffer.guess_segment_properties()
    hb.shape(font.shaper, buffer)
    glyphs, positions = [info.codepoint for info in buffer.glyph_infos], buffer.glyph_positions

    # Joined or reordered glyphs do not spell their text, so it is stated beside them. Viewers understand that best
    # for a whole run from left to right, and for each cluster from right to left.
    if is_right_to_left:
        operators = "".join(_operators(font, cluster) for cluster in _clusters(text, buffer))
    else:
        operators = _operators(font, _Cluster(text, glyphs, positions))
    unnamed = {glyph for glyph in glyphs if glyph not in font.texts}
    shaped_texts = _guessed_texts(font, _clusters(text, buffer)) if unnamed else {}
    width = sum(position.x_advance for position in positions) / 1000
    return Run(font, frozenset(glyphs), shaped_texts, f"/{font.key} 1 Tf{operators}", width)


def _clusters(text: str, buffer: hb.Buffer) -> Iterator[_Cluster]:
    """Yields the clusters from left to right. HarfBuzz marks each glyph with where in the text its cluster starts."""
    starts = sorted({info.cluster for info in buffer.glyph_infos})
    ends = dict(pairwise([*starts, len(text)]))
    placed = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
    for start, group in groupby(placed, key=lambda pair: pair[0].cluster):
        infos, positions = zip(*group, strict=True)
        yield _Cluster(text[start : ends[start]], [info.codepoint for info in infos], list(positions))


def _operators(font: Font, cluster: _Cluster) -> str:
    shown = ""
    for glyph, position in zip(cluster.glyphs, cluster.positions, strict=True):
        # A number beside a glyph moves the pen to the left, and `Ts` raises it.
        before, after = -position.x_offset, font.advance(glyph) + position.x_offset - position.x_advance
        placed = f"{before or ''}{hex_string(glyph)}{after or ''} "
        shown += f"]TJ {position.y_offset / 1000:g} Ts[{placed}]TJ 0 Ts[" if position.y_offset else placed
    if "".join(font.texts.get(glyph, "\N{REPLACEMENT CHARACTER}") for glyph in cluster.glyphs) == cluster.text:
        return f"[{shown}]TJ"
    return f"/Span<</ActualText{hex_string(_BYTE_ORDER_MARK + cluster.text)}>>BDC[{shown}]TJ EMC"


def _guessed_texts(font: Font, clusters: Iterable[_Cluster]) -> dict[int, str]:
    """Gives each unnamed glyph a text, for programs that read only glyphs.

    A cluster's widest unnamed glyph gets the letters that the cluster's other glyphs do not spell.
    """
    texts: dict[int, str] = {}
    for rest, glyphs, _ in clusters:
        for glyph in glyphs:
            rest = rest.replace(font.texts.get(glyph, ""), "", 1)
        for glyph in sorted(set(glyphs) - font.texts.keys(), key=font.advance, reverse=True):
            texts.setdefault(glyph, rest)
            rest = ""
    return texts
