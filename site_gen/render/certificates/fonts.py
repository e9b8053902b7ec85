"""The certificate's fonts: measuring text, and the subsets that each PDF embeds."""

import io
import zlib
from functools import cache, lru_cache
from itertools import groupby
from string import ascii_uppercase, digits
from typing import NamedTuple

from fontTools import ttLib
from reportlab.pdfbase.ttfonts import TTFontFace

from site_gen.render.certificates.coverage import font_file, is_printable, packaged_characters

SUBSET_SIZE = 255  # A simple PDF font has one byte for a character, and code 0 stays free.
_UNUSED_TABLES = ("cvt ", "fpgm", "prep", "gasp", "GPOS", "GSUB", "GDEF", "BASE", "DSIG")
_KEPT_NAMES = (1, 6)  # Family and PostScript name.
_SYMBOLIC = 4


class Subset(NamedTuple):
    """The parts of an embedded font, ready for any number of PDFs."""

    name: str
    codes: dict[int, str]  # For str.translate: each character's code in hex.
    widths: str
    descriptor: dict[str, object]
    program_size: int
    program: bytes  # Deflated, like the next.
    to_unicode: bytes


class Face:
    def __init__(self, data: bytes, always: str = "") -> None:
        """Subsets also hold the characters in `always`, so that most certificates share one and it is made once."""
        self._font = TTFontFace(io.BytesIO(data))
        self._widths = {chr(code): width / 1000 for code, width in self._font.charWidths.items()}
        self.always = frozenset(always)
        self.subset = lru_cache(maxsize=2048)(self._subset)

    def width(self, text: str) -> float:
        return float(sum(map(self._widths.__getitem__, text)))

    def _subset(self, characters: str) -> Subset:
        font, points = self._font, [0, *map(ord, characters)]
        tag = "".join(ascii_uppercase[int(digit, 16)] for digit in f"{zlib.crc32(characters.encode()):08x}"[:6])
        name = f"{tag}+{font.name.decode('ascii', 'ignore')}"
        program = font.makeSubset(points)
        descriptor = {
            "Type": "/FontDescriptor",
            "FontName": f"/{name}",
            "Flags": _SYMBOLIC,
            "FontBBox": f"[{' '.join(str(round(edge)) for edge in font.bbox)}]",
            "ItalicAngle": round(font.italicAngle),
            "Ascent": round(font.ascent),
            "Descent": round(font.descent),
            "CapHeight": round(font.capHeight),
            "StemV": font.stemV,
        }
        return Subset(
            name,
            {point: f"{code:02x}" for code, point in enumerate(points)},
            f"[{' '.join(str(round(font.getCharWidth(point))) for point in points)}]",
            descriptor,
            len(program),
            zlib.compress(program, 9),
            zlib.compress(_to_unicode(points), 9),
        )


def _to_unicode(points: list[int]) -> bytes:
    """The map that makes text selectable. Characters that follow each other share a line."""
    runs = groupby(list(enumerate(points))[1:], lambda pair: (pair[1] - pair[0], pair[1] >> 8))
    spans = [list(run) for _, run in runs]
    lines = [f"<{span[0][0]:02x}> <{span[-1][0]:02x}> <{span[0][1]:04x}>" for span in spans]
    blocks = [lines[start : start + 100] for start in range(0, len(lines), 100)]
    return "\n".join(
        [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <00> <ff> endcodespacerange",
            *(line for block in blocks for line in (f"{len(block)} beginbfrange", *block, "endbfrange")),
            "endcmap CMapName currentdict /CMap defineresource pop end end",
        ]
    ).encode()


class Fonts:
    def __init__(self, fallback: bytes | None) -> None:
        self._fallback = fallback
        self._faces = {
            False: _packaged("Regular", "abcdefghiklmnoprstuvwyABCEHLMOPSW ,." + digits),
            True: _packaged("Semibold", ascii_uppercase + digits),
        }
        self._fallback_face = Face(fallback) if fallback else self._faces[False]
        self.runs = lru_cache(maxsize=4096)(self._runs)
        self.width = lru_cache(maxsize=4096)(self._width)

    def can_set(self, text: str) -> bool:
        return is_printable(text, self._fallback)

    def _runs(self, text: str, bold: bool) -> list[tuple[Face, str]]:
        """The text in pieces, each with a font that has its letters."""
        if text.isascii():
            return [(self._faces[bold], " ".join(text.split()))]
        groups = groupby(" ".join(text.split()), packaged_characters().__contains__)
        return [(self._faces[bold] if packaged else self._fallback_face, "".join(run)) for packaged, run in groups]

    def _width(self, text: str, bold: bool) -> float:
        """At a size of one point."""
        return sum(face.width(run) for face, run in self.runs(text, bold))


@cache
def _packaged(weight: str, always: str) -> Face:
    """Hinting and licence texts would be copied into every PDF and triple its size."""
    font = ttLib.TTFont(font_file(weight), recalcBBoxes=False, recalcTimestamp=False)
    for glyph in font["glyf"].glyphs.values():
        glyph.trim(remove_hinting=True)
    for table in _UNUSED_TABLES:
        if table in font:
            del font[table]
    font["name"].names = [name for name in font["name"].names if name.nameID in _KEPT_NAMES and name.platformID == 3]
    slim = io.BytesIO()
    font.save(slim)
    return Face(slim.getvalue(), always)
