"""From a line of text to positioned glyphs: directions, then fonts and scripts, then HarfBuzz."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

import uharfbuzz as hb

from site_gen.render.certificates.fonts import Font

Fonts = tuple[Font, ...]  # In order of preference.
_IN_LATIN = re.compile("[ -~·À-ž]*")


class Run(NamedTuple):
    font: Font
    glyphs: frozenset[int]
    shaped_texts: tuple[tuple[int, str], ...]  # What glyphs read as that the font gives no character.
    operators: str  # For a PDF, at a size of one point.
    width: float


class Line(NamedTuple):
    runs: tuple[Run, ...]  # From left to right.
    width: float  # At a size of one point.


class _Piece(NamedTuple):
    text: str
    font: Font
    level: int  # Odd for right to left.


def can_set(text: str, fonts: Fonts) -> bool:
    if fonts[0].characters.issuperset(text):
        return True
    return all(_is_invisible(c) or any(c in font.characters for font in fonts) for c in text)


def shaped(text: str, fonts: Fonts, right_to_left: bool = False) -> Line:
    """`right_to_left` is the direction of the certificate's language."""
    text = " ".join(text.split())
    if _IN_LATIN.fullmatch(text) and fonts[0].characters.issuperset(text) and not right_to_left:
        pieces = [_Piece(text, fonts[0], 0)] if text else []
    else:
        pieces = _in_visual_order(list(_pieces(text, fonts, _levels(text, right_to_left))))
    runs = tuple(map(_run, pieces))
    return Line(runs, sum(run.width for run in runs))


def _is_invisible(character: str) -> bool:
    return character.isspace() or unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"


def _levels(text: str, right_to_left: bool) -> list[int]:
    """By Unicode's bidirectional algorithm."""
    if not any(unicodedata.bidirectional(character) in ("R", "AL") for character in text):
        return [0] * len(text)
    from bidi import algorithm

    state = algorithm.get_empty_storage()
    state["base_level"] = 1 if right_to_left else algorithm.get_base_level(text)
    state["base_dir"] = "LR"[state["base_level"]]
    # It would drop the joiners, and know nothing of isolates. As marks, both go with their neighbours.
    algorithm.get_embedding_levels("".join("\u0300" if unicodedata.category(c) == "Cf" else c for c in text), state)
    algorithm.explicit_embed_and_overrides(state)
    algorithm.resolve_weak_types(state)
    _resolve_brackets(state["chars"], state["base_dir"])
    algorithm.resolve_neutral_types(state, False)
    algorithm.resolve_implicit_levels(state, False)
    return [character["level"] for character in state["chars"]]


def _resolve_brackets(characters: list[dict[str, Any]], base: str) -> None:
    """The library lacks this step, which keeps a pair of brackets in one direction."""
    directions = ["R" if one["type"] in ("R", "EN", "AN") else one["type"] for one in characters]
    for pair in re.finditer(r"\([^()]*\)", "".join(one["ch"] for one in characters)):
        inside = {"L", "R"}.intersection(directions[pair.start() : pair.end()])
        before = next((one for one in reversed(directions[: pair.start()]) if one in ("L", "R")), base)
        if inside:
            characters[pair.start()]["type"] = characters[pair.end() - 1]["type"] = base if base in inside else before


def _pieces(text: str, fonts: Fonts, levels: Sequence[int]) -> Iterator[_Piece]:
    """Each in one direction, font and script."""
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
    font, text = piece.font, piece.text
    buffer = hb.Buffer()
    buffer.add_codepoints(list(map(ord, text)))
    buffer.direction = "rtl" if piece.level % 2 else "ltr"
    buffer.language = "und"  # Or HarfBuzz would take the process's.
    buffer.guess_segment_properties()
    hb.shape(font.shaper, buffer)
    infos, positions = buffer.glyph_infos, buffer.glyph_positions
    numbers = [info.codepoint for info in infos]

    writer = _RunWriter(font, text, is_reversed=bool(piece.level % 2))
    if _IN_LATIN.fullmatch(text) and list(map(font.texts.get, numbers)) == list(text):  # It has no ligature.
        writer.add_glyphs(numbers, positions)
    else:
        starts = sorted({info.cluster for info in infos})
        ends = dict(zip(starts, [*starts[1:], len(text)], strict=True))
        for start, group in groupby(range(len(infos)), key=lambda index: infos[index].cluster):
            members = list(group)
            writer.add_cluster(
                text[start : ends[start]], [numbers[i] for i in members], [positions[i] for i in members]
            )
    width = sum(position.x_advance for position in positions) / 1000
    return Run(font, frozenset(numbers), tuple(writer.shaped_texts.items()), writer.operators(), width)


class _RunWriter:
    """Where glyphs do not spell their text, as joined and reordered letters do not, it is stated beside them.

    Viewers take that best for a whole run from left to right, and for each letter from right to left.
    """

    def __init__(self, font: Font, text: str, is_reversed: bool) -> None:
        self._text, self._is_reversed, self._spells_itself = text, is_reversed, True
        self.shaped_texts: dict[int, str] = {}
        self._font = font
        self._parts = [f"/{font.key} 1 Tf["]
        self._pending = 0  # How far the next glyph is from where the last one's width would put it.

    def add_cluster(self, text: str, numbers: list[int], positions: list[hb.GlyphPosition]) -> None:
        spells_itself = len(numbers) == 1 and self._font.texts.get(numbers[0]) == text
        if not spells_itself:
            self._spells_itself = False
            self._guess_texts(text, numbers)
        is_stated = self._is_reversed and not spells_itself
        self._parts.append(f"]TJ{_stating(text)}[" if is_stated else "")
        self.add_glyphs(numbers, positions)
        self._parts.append("]TJ EMC[" if is_stated else "")

    def _guess_texts(self, text: str, glyphs: list[int]) -> None:
        """For programs that read only the glyphs: the first unnamed one stands for what the others do not spell."""
        for glyph in glyphs:
            text = text.replace(self._font.texts.get(glyph, ""), "", 1)
        for glyph in sorted(set(glyphs) - self._font.texts.keys(), key=self._font.advance, reverse=True):
            self.shaped_texts.setdefault(glyph, text)
            text = ""

    def add_glyphs(self, numbers: list[int], positions: list[hb.GlyphPosition]) -> None:
        for glyph, position in zip(numbers, positions, strict=True):
            shift = self._pending + position.x_offset
            shown = f"{-shift}{_code(glyph)}" if shift else _code(glyph)
            self._parts.append(f"]TJ {position.y_offset / 1000:g} Ts[{shown}]TJ 0 Ts[" if position.y_offset else shown)
            self._pending = position.x_advance - position.x_offset - self._font.advance(glyph)

    def operators(self) -> str:
        end = f"{-self._pending}]TJ" if self._pending else "]TJ"
        shown = "".join([*self._parts, end]).replace("[]TJ", "").replace("><", "")
        return shown if self._spells_itself or self._is_reversed else f"{_stating(self._text)}{shown} EMC"


@cache
def _code(glyph: int) -> str:
    return f"<{glyph:04x}>"


def _stating(text: str) -> str:
    return f"/Span<</ActualText<feff{text.encode('utf-16-be').hex()}>>>BDC"
