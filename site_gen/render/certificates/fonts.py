"""The certificate's fonts, slimmed and registered with ReportLab."""

import io
from functools import cache, lru_cache
from itertools import groupby

from fontTools import ttLib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from site_gen.render.certificates.coverage import font_file, is_printable, packaged_characters

_UNUSED_TABLES = ("cvt ", "fpgm", "prep", "gasp", "GPOS", "GSUB", "GDEF", "BASE", "DSIG")
_KEPT_NAMES = (1, 6)  # Family and PostScript name.


class Fonts:
    def __init__(self, fallback: bytes | None) -> None:
        self._fallback = fallback
        self._names = {False: _packaged("Regular"), True: _packaged("Semibold")}
        self._fallback_name = _register("Fallback", fallback) if fallback else ""
        self.width = lru_cache(maxsize=4096)(self._width)

    def can_set(self, text: str) -> bool:
        return is_printable(text, self._fallback)

    def runs(self, text: str, bold: bool) -> list[tuple[str, str]]:
        """The text in pieces, each with the name of a font that has its letters."""
        if text.isascii():
            return [(self._names[bold], text)]
        groups = groupby(" ".join(text.split()), packaged_characters().__contains__)
        return [(self._names[bold] if packaged else self._fallback_name, "".join(run)) for packaged, run in groups]

    def _width(self, text: str, bold: bool) -> float:
        """At a size of one point."""
        return float(sum(pdfmetrics.stringWidth(run, font, 1) for font, run in self.runs(text, bold)))


@cache
def _packaged(weight: str) -> str:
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
    return _register(weight, slim.getvalue())


def _register(name: str, data: bytes) -> str:
    if name in pdfmetrics.getRegisteredFontNames():  # `serve` builds many times in one process.
        pdfmetrics.getFont(name).unregister()
    pdfmetrics.registerFont(TTFont(name, io.BytesIO(data), asciiReadable=False))
    return name
