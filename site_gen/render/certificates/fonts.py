"""A font: the characters that it has, and the part of it that a PDF embeds."""

import unicodedata
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import font_source_sans_pro
import uharfbuzz as hb

# Text is shaped before it is written, so a PDF needs no tables for that. And it finds TrueType's glyphs by number.
_SHAPING_TABLES = ("GPOS", "GSUB", "GDEF", "BASE", "JSTF", "MATH", "kern")
_NAMING_TABLES = ("cmap", "name", "post", "OS/2")
_SUBSET_FLAGS = (
    hb.SubsetFlags.NO_HINTING
    | hb.SubsetFlags.RETAIN_GIDS
    | hb.SubsetFlags.NO_LAYOUT_CLOSURE
    | hb.SubsetFlags.CFF_IDENTITY_CHARSET
    | hb.SubsetFlags.DOWNGRADE_CFF2  # PDF does not know the variable kind of CFF.
)
_REGULAR_WEIGHT, _BOLD_WEIGHT = 400, 700
_LIGATURES = ("ff", "fi", "fl", "ft", "ffi", "ffl", "fft")
_HEX_AS_CAPITALS = str.maketrans("0123456789abcdef", "ABCDEFGHIJKLMNOP")
_MOST_LINES_IN_A_BLOCK = 100  # PDF's limit for a character map.


def font_file(weight: str) -> Path:
    return Path(font_source_sans_pro.font_directory) / f"SourceSansPro-{weight}.ttf"


class Subset(NamedTuple):
    name: str
    widths: str
    program: bytes  # The font file, with only the glyphs that are used.
    to_unicode: bytes


class Font:
    """One font at one weight. Glyphs keep their numbers in every subset, so a line is the same in every file."""

    def __init__(self, data: bytes, weight: int | None = None) -> None:
        """`weight` is given only for a variable font."""
        self._face, self._weight = hb.Face(data), weight
        self.shaper = hb.Font(self._face)
        self.shaper.scale = (1000, 1000)
        if weight:
            self.shaper.set_variations({"wght": weight})
        self.key = f"F{zlib.crc32(data):x}{weight or ''}"
        self.characters = frozenset(map(chr, self._face.unicodes))
        self.glyph_count: int = self._face.glyph_count
        self.has_cff_outlines = "glyf" not in self._face.table_tags
        self.advance: Callable[[int], int] = self.shaper.get_glyph_h_advance

    def subset(self, glyphs: Iterable[int], shaped_texts: Mapping[int, str]) -> Subset:
        """`shaped_texts` is the text of glyphs that have no character of their own, such as joined letters."""
        ordered = sorted(glyphs)
        program = hb.subset(self._prepared_face, _subset_input(ordered)).blob.data
        tag = f"{zlib.crc32(program):08x}"[:6].translate(_HEX_AS_CAPITALS)  # PDF tells subsets apart by six capitals.
        widths = " ".join(f"{glyph}[{self.advance(glyph)}]" for glyph in ordered)
        texts = {glyph: self.texts[glyph] for glyph in ordered if glyph in self.texts}
        return Subset(f"{tag}+{self._name}", f"[{widths}]", program, _to_unicode({**texts, **shaped_texts}))

    @cached_property
    def texts(self) -> Mapping[int, str]:
        """Maps each glyph that always stands for the same text to that text."""
        texts = {}
        for character in sorted(self.characters, reverse=True):
            is_variant = "\ufb00" <= character <= "\ufeff"  # Ligatures, and Arabic's forms of a letter.
            plain = unicodedata.normalize("NFKC", character) if is_variant else character
            texts[self.shaper.get_nominal_glyph(ord(character))] = " " if plain.isspace() else plain
        for letters in _LIGATURES:
            buffer = hb.Buffer()
            buffer.add_str(letters)
            buffer.guess_segment_properties()
            hb.shape(self.shaper, buffer)
            if len(buffer) == 1:
                texts[buffer.glyph_infos[0].codepoint] = letters
        return texts

    @cached_property
    def descriptor(self) -> dict[str, object]:
        extents = self.shaper.get_font_extents("ltr")
        top, bottom = extents.ascender, extents.descender
        box = f"[-500 {bottom} 2000 {top}]"
        return {
            "Flags": 4,
            "FontBBox": box,
            "ItalicAngle": 0,
            "Ascent": top,
            "Descent": bottom,
            "CapHeight": 700,
            "StemV": 80,
        }

    @cached_property
    def _name(self) -> str:
        name = self._face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or ""
        return "".join(character for character in name if character.isascii() and character.isalnum()) or "Font"

    @cached_property
    def _prepared_face(self) -> hb.Face:
        """Drops what no PDF needs. With a Chinese font, this saves 1 ms of a build's 3 ms for each certificate."""
        wanted = _subset_input(range(self.glyph_count))
        unused = _SHAPING_TABLES if self.has_cff_outlines else _SHAPING_TABLES + _NAMING_TABLES
        wanted.drop_table_tag_set.update({int.from_bytes(tag.encode()) for tag in unused})
        if self._face.has_var_data:
            wanted.pin_all_axes_to_default(self._face)
        if self._weight:
            wanted.pin_axis_location(self._face, "wght", self._weight)
        return hb.subset_preprocess(hb.subset(self._face, wanted))


def _subset_input(glyphs: Iterable[int]) -> hb.SubsetInput:
    wanted = hb.SubsetInput()
    wanted.glyph_set.update(set(glyphs))
    wanted.flags = _SUBSET_FLAGS
    return wanted


@lru_cache(maxsize=64)  # Each medal asks again, and opening a Chinese font takes a quarter of a certificate's time.
def font_of(data: bytes, bold: bool = False) -> Font:
    """Opens a font. A variable one is set to regular or bold, since its default may be a hairline; others cannot be."""
    wanted = _BOLD_WEIGHT if bold else _REGULAR_WEIGHT
    for axis in hb.Face(data).axis_infos:
        if axis.tag == "wght":
            return _font(data, round(min(max(wanted, axis.min_value), axis.max_value)))
    return _font(data, None)


@lru_cache(maxsize=64)
def _font(data: bytes, weight: int | None) -> Font:
    """Returns the same `Font` for the same file and weight, so that a PDF embeds it once."""
    return Font(data, weight)


@cache
def packaged_font(bold: bool) -> Font:
    return Font(font_file("Semibold" if bold else "Regular").read_bytes())


def hex_string(value: int | str) -> str:
    """Writes a glyph's number or a text as a hexadecimal string of PDF."""
    data = value.to_bytes(2) if isinstance(value, int) else value.encode("utf-16-be")
    return f"<{data.hex()}>"


def _to_unicode(texts: Mapping[int, str]) -> bytes:
    """Writes the map from glyphs to text, which lets a reader select and search the text."""
    lines = [hex_string(glyph) + hex_string(text) for glyph, text in sorted(texts.items())]
    blocks = [lines[start : start + _MOST_LINES_IN_A_BLOCK] for start in range(0, len(lines), _MOST_LINES_IN_A_BLOCK)]
    return "\n".join(
        [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <ffff> endcodespacerange",
            *(line for block in blocks for line in (f"{len(block)} beginbfchar", *block, "endbfchar")),
            "endcmap CMapName currentdict /CMap defineresource pop end end",
        ]
    ).encode()
