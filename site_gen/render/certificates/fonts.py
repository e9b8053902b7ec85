"""A font: the characters that it has, and the part of it that a PDF embeds."""

import unicodedata
import zlib
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import font_source_sans_pro
import uharfbuzz as hb

# Text is shaped before it is written, and a PDF finds glyphs by number.
_UNUSED_TABLES = frozenset(
    map(int.from_bytes, b"GPOS GSUB GDEF BASE JSTF MATH STAT DSIG gasp vhea vmtx VORG kern".split())
)
_UNUSED_IN_TRUETYPE = _UNUSED_TABLES.union(map(int.from_bytes, b"cmap name post OS/2".split()))
_SUBSET_FLAGS = (
    hb.SubsetFlags.NO_HINTING
    | hb.SubsetFlags.RETAIN_GIDS
    | hb.SubsetFlags.NO_LAYOUT_CLOSURE
    | hb.SubsetFlags.CFF_IDENTITY_CHARSET
)
_POSTSCRIPT_NAME = hb.OTNameIdPredefined.POSTSCRIPT_NAME
_LIGATURES = ("ff", "fi", "fl", "ft", "ffi", "ffl", "fft")
_HEX_AS_CAPITALS = str.maketrans("0123456789abcdef", "ABCDEFGHIJKLMNOP")
_USUAL_CHARACTERS, _MOST_SPARE_GLYPHS = "abcdefghiklmnoprstuvwy0123456789,", 7
_MANY_GLYPHS = 54  # A subset with more is rare, and makes one of the largest files.
_QUICK = 3  # At this level, zlib takes two thirds of its usual time for a font, and 2 % more room.
_BLOCK = 100  # The most lines that a block of a character map may have.


def font_file(weight: str) -> Path:
    return Path(font_source_sans_pro.font_directory) / f"SourceSansPro-{weight}.ttf"


class Subset(NamedTuple):
    name: str
    widths: str
    program_size: int
    program: bytes  # Deflated, like the next.
    to_unicode: bytes


class Font:
    """Glyphs keep their numbers in every subset, so a line of text is the same in every file."""

    def __init__(self, data: bytes) -> None:
        self._face = hb.Face(data)
        self.shaper = hb.Font(self._face)
        self.shaper.scale = (1000, 1000)
        self.key = f"F{zlib.crc32(data):x}"
        self.characters = frozenset(map(chr, self._face.unicodes))
        self.glyph_count: int = self._face.glyph_count
        self.has_cff_outlines = "CFF " in self._face.table_tags
        self.advance = cache(self.shaper.get_glyph_h_advance)
        self._usual = frozenset(filter(None, map(self.shaper.get_nominal_glyph, map(ord, _USUAL_CHARACTERS))))
        self._subset = lru_cache(maxsize=2048)(self._new_subset)

    def subset(self, glyphs: frozenset[int], shaped_texts: tuple[tuple[int, str], ...] = ()) -> Subset:
        """`shaped_texts` has what those glyphs read as that only shaping reaches."""
        if len(self._usual - glyphs) <= _MOST_SPARE_GLYPHS and len(self._usual | glyphs) <= _MANY_GLYPHS:
            glyphs |= self._usual  # The same subset then serves many more certificates.
        return self._subset(glyphs, shaped_texts)

    @cached_property
    def texts(self) -> Mapping[int, str]:
        """What each glyph reads as, where it stands for the same text everywhere."""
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
        name = self._face.get_name(_POSTSCRIPT_NAME) or ""
        return "".join(character for character in name if character.isascii() and character.isalnum()) or "Font"

    @cached_property
    def _slim(self) -> hb.Face:
        return hb.subset_preprocess(self._cut(self._face, range(self.glyph_count)))

    def _cut(self, face: hb.Face, glyphs: Iterable[int]) -> hb.Face:
        wanted = hb.SubsetInput()
        wanted.glyph_set.update(set(glyphs))
        wanted.flags = _SUBSET_FLAGS
        wanted.drop_table_tag_set.update(set(_UNUSED_TABLES if self.has_cff_outlines else _UNUSED_IN_TRUETYPE))
        wanted.name_id_set.clear()
        wanted.name_id_set.add(_POSTSCRIPT_NAME)
        if face.has_var_data:
            wanted.pin_all_axes_to_default(face)
        return hb.subset(face, wanted)

    def _new_subset(self, glyphs: frozenset[int], shaped_texts: tuple[tuple[int, str], ...]) -> Subset:
        ordered = sorted(glyphs)
        program = self._cut(self._slim, ordered).blob.data
        tag = f"{zlib.crc32(program):08x}"[:6].translate(_HEX_AS_CAPITALS)
        texts = dict(shaped_texts) | {glyph: self.texts[glyph] for glyph in ordered if glyph in self.texts}
        return Subset(
            f"{tag}+{self._name}",
            self._widths(ordered),
            len(program),
            zlib.compress(program, zlib.Z_BEST_COMPRESSION if len(glyphs) > _MANY_GLYPHS else _QUICK),
            zlib.compress(_to_unicode(texts), _QUICK),
        )

    def _widths(self, ordered: Iterable[int]) -> str:
        """Glyphs that follow each other share a list."""
        parts, expected = [], None
        for glyph in ordered:
            parts.append(f" {self.advance(glyph)}" if glyph == expected else f"]{glyph}[{self.advance(glyph)}")
            expected = glyph + 1
        return f"[{''.join(parts).removeprefix(']')}]]"


@lru_cache(maxsize=64)
def font_of(data: bytes) -> Font:
    return Font(data)


@cache
def packaged_font(bold: bool) -> Font:
    return Font(font_file("Semibold" if bold else "Regular").read_bytes())


@cache
def _mapping(glyph: int, text: str) -> str:
    return f"<{glyph:04x}><{text.encode('utf-16-be').hex()}>"


def _to_unicode(texts: Mapping[int, str]) -> bytes:
    """The map that makes text selectable."""
    lines = [_mapping(glyph, texts[glyph]) for glyph in sorted(texts)]
    blocks = [lines[start : start + _BLOCK] for start in range(0, len(lines), _BLOCK)]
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
