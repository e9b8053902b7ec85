"""From drawings to a PDF. Fonts and pictures come first, so that many files can begin with the same bytes."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Self

from pydyf import Dictionary, Stream, String

from site_gen.model.design import Picture
from site_gen.render.certificates.content import operators
from site_gen.render.certificates.drawing import Drawing
from site_gen.render.certificates.fonts import Font, Subset

MARK = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3 site-gen\n"
_IDENTITY = "<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"


class Pdf:
    """A PDF being written. pydyf writes each object, but not the table of their positions, as it needs a whole file."""

    def __init__(self) -> None:
        self._written = [MARK]
        self._length = len(MARK)
        self._offsets: list[int] = []
        self._fonts: dict[Font, int] = {}
        self._pictures: dict[Picture, int] = {}

    def written(self) -> bytes:
        return b"".join(self._written)

    def continued(self) -> Self:
        """Returns a file that goes on from this one. Its `written` gives only the bytes that it adds."""
        rest = copy(self)
        rest._written, rest._offsets = [], self._offsets.copy()
        rest._fonts, rest._pictures = self._fonts.copy(), self._pictures.copy()
        return rest

    def add_whole(self, fonts: Iterable[Font], pictures: Iterable[Picture]) -> None:
        """Embeds the pictures, and the fonts with all their glyphs, so that any page can follow."""
        for font in fonts:
            self._add_font(font, font.subset(range(font.glyph_count), {}))
        for picture in pictures:
            self._add_picture(picture)

    def finish(self, drawings: Sequence[Drawing], deflate: bool = True) -> None:
        """Adds the pages, with any fonts and pictures that are not embedded yet, and ends the file."""
        self._add_subsets(drawings)
        pages = [self._page_parts(drawing, deflate) for drawing in drawings]
        tree = _reference(len(self._offsets) + len(pages) + 1)
        kids = [_reference(self._add(Dictionary({"Type": "/Page", "Parent": tree, **page}))) for page in pages]
        self._add(Dictionary({"Type": "/Pages", "Kids": f"[{' '.join(kids)}]", "Count": len(kids)}))
        catalog = self._add(Dictionary({"Type": "/Catalog", "Pages": tree, "Lang": String(drawings[0].language)}))
        info = self._add(Dictionary({"Title": String(drawings[0].title)} if len(drawings) == 1 else {}))
        size = len(self._offsets) + 1
        table = "".join(f"{offset:010} 00000 n \n" for offset in self._offsets)
        trailer = f"<</Size {size}/Root {_reference(catalog)}/Info {_reference(info)}>>"
        xref = f"xref\n0 {size}\n0000000000 65535 f \n{table}"
        self._written.append(f"{xref}trailer\n{trailer}\nstartxref\n{self._length}\n%%EOF\n".encode())

    def _add(self, item: Dictionary | Stream) -> int:
        self._offsets.append(self._length)
        self._written.append(written := b"%d 0 obj\n%b\nendobj\n" % (len(self._offsets), item.data))
        self._length += len(written)
        return len(self._offsets)

    def _add_deflated(self, data: bytes, **keys: object) -> str:
        deflated = zlib.compress(data, zlib.Z_BEST_SPEED)  # The usual level is slower, and gains only 3 % here.
        return _reference(self._add(Stream([deflated], {"Filter": "/FlateDecode", **keys})))

    def _add_subsets(self, drawings: Sequence[Drawing]) -> None:
        glyphs: defaultdict[Font, set[int]] = defaultdict(set)
        texts: defaultdict[Font, dict[int, str]] = defaultdict(dict)
        for run in (run for drawing in drawings for text in drawing.texts for run in text.line.runs):
            if run.font not in self._fonts:
                glyphs[run.font] |= run.glyphs
                texts[run.font].update(run.shaped_texts)
        for font, used in glyphs.items():
            self._add_font(font, font.subset(used, texts[font]))

    def _add_font(self, font: Font, subset: Subset) -> None:
        name = f"/{subset.name}"
        if font.has_cff_outlines:
            program = {"FontFile3": self._add_deflated(subset.program, Subtype="/OpenType")}
            kind = {"Subtype": "/CIDFontType0"}
        else:
            program = {"FontFile2": self._add_deflated(subset.program, Length1=len(subset.program))}
            kind = {"Subtype": "/CIDFontType2", "CIDToGIDMap": "/Identity"}
        descriptor = self._add(Dictionary({"Type": "/FontDescriptor", "FontName": name, **font.descriptor, **program}))
        glyphs = {
            "BaseFont": name,
            "CIDSystemInfo": _IDENTITY,
            "FontDescriptor": _reference(descriptor),
            "W": subset.widths,
        }
        composite = {
            "Type": "/Font",
            "Subtype": "/Type0",
            "BaseFont": name,
            "Encoding": "/Identity-H",
            "DescendantFonts": f"[{_reference(self._add(Dictionary({'Type': '/Font', **kind, **glyphs})))}]",
            "ToUnicode": self._add_deflated(subset.to_unicode),
        }
        self._fonts[font] = self._add(Dictionary(composite))

    def _add_picture(self, picture: Picture) -> int:
        if picture not in self._pictures:
            space, samples = ("/DeviceGray", 1) if picture.is_grey else ("/DeviceRGB", 3)
            if picture.palette:
                space, samples = f"[/Indexed/DeviceRGB {len(picture.palette) // 3 - 1}<{picture.palette.hex()}>]", 1
            keys = {"Subtype": "/Image", "Width": picture.width, "Height": picture.height, "BitsPerComponent": 8}
            keys |= {"ColorSpace": space, "Filter": "/DCTDecode" if picture.is_jpeg else "/FlateDecode"}
            if not picture.is_jpeg:
                keys["DecodeParms"] = f"<</Predictor 15/Colors {samples}/Columns {picture.width}>>"
            if picture.opacity:
                keys["SMask"] = _reference(self._add_picture(picture.opacity))
            self._pictures[picture] = self._add(Stream([picture.data], keys))
        return self._pictures[picture]

    def _page_parts(self, drawing: Drawing, deflate: bool) -> dict[str, object]:
        numbers = [self._add_picture(image.picture) for image in drawing.images]
        objects = {f"I{number}": _reference(number) for number in numbers}
        for index, code in enumerate(drawing.qr_codes):
            side, bits = code.image
            mask = Stream([bits], {"Subtype": "/Image", "Width": side, "Height": side, "ImageMask": "true"})
            objects[f"Q{index}"] = _reference(self._add(mask))
        fonts = {run.font.key: _reference(self._fonts[run.font]) for text in drawing.texts for run in text.line.runs}
        content = operators(drawing, [f"I{number}" for number in numbers])
        return {
            "MediaBox": f"[0 0 {drawing.size[0]} {drawing.size[1]}]",
            "Resources": Dictionary({"Font": Dictionary(fonts), "XObject": Dictionary(objects)}),
            "Contents": self._add_deflated(content) if deflate else _reference(self._add(Stream([content]))),
        }


def _reference(number: int) -> str:
    return f"{number} 0 R"
