"""From a drawing to PDF bytes.

pydyf writes the file's structure. ReportLab's canvas would cut, encode and compress both fonts anew for each
certificate, which takes most of its time; here one subset serves thousands.
"""

import io
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby

import zxingcpp
from pydyf import PDF, Dictionary, Object, Stream, String

from site_gen.render.certificates.drawing import Drawing, Image, QrCode, Shape, Text
from site_gen.render.certificates.fonts import SUBSET_SIZE, Face, Fonts, Subset

_DARK_RUN = re.compile(b"\0+")
Embedded = dict[Face, list[tuple[str, Subset]]]  # Each face's subsets, with their names in the PDF.


def to_pdf(drawing: Drawing, fonts: Fonts) -> bytes:
    pdf = PDF()
    pdf.info["Title"] = String(drawing.title)
    pdf.catalog["Lang"] = String(drawing.language)
    embedded = _subsets(drawing.texts, fonts)
    content = [f"q 1 0 0 1 {x:.1f} {y:.1f} cm\n{_shapes(shapes)}\nQ" for shapes, x, y in drawing.ornaments]
    content += (
        f"q {w:.1f} 0 0 {h:.1f} {x:.1f} {y:.1f} cm /I{n} Do Q" for n, (_, x, y, w, h) in enumerate(drawing.images)
    )
    if drawing.qr_code:
        content.append(_qr_code(drawing.qr_code))
    content += ("BT", *(_text(text, fonts, embedded) for text in drawing.texts), "ET")
    resources = {
        "Font": Dictionary({name: _font(pdf, subset) for subsets in embedded.values() for name, subset in subsets}),
        "XObject": Dictionary({f"I{number}": _image(pdf, image) for number, image in enumerate(drawing.images)}),
    }
    page = {
        "Type": "/Page",
        "Parent": pdf.pages.reference,
        "MediaBox": f"[0 0 {drawing.size[0]} {drawing.size[1]}]",
        "Resources": Dictionary(resources),
        "Contents": _deflated(pdf, zlib.compress("\n".join(content).encode())),
    }
    pdf.add_page(Dictionary(page))
    output = io.BytesIO()
    pdf.write(output, compress=True)
    return output.getvalue()


def _added(pdf: PDF, item: Object) -> bytes:
    pdf.add_object(item)
    return bytes(item.reference)


def _deflated(pdf: PDF, data: bytes, **keys: int) -> bytes:
    return _added(pdf, Stream([data], {"Filter": "/FlateDecode", **keys}))


def _subsets(texts: list[Text], fonts: Fonts) -> Embedded:
    used: defaultdict[Face, set[str]] = defaultdict(set)
    for text in texts:
        for face, run in fonts.runs(text.text, text.bold):
            used[face].update(run)
    embedded = {}
    for number, (face, characters) in enumerate(used.items()):
        ordered = "".join(sorted(characters | face.always))
        starts = range(0, len(ordered), SUBSET_SIZE)
        embedded[face] = [(f"F{number}.{start}", face.subset(ordered[start : start + SUBSET_SIZE])) for start in starts]
    return embedded


def _font(pdf: PDF, subset: Subset) -> bytes:
    program = _deflated(pdf, subset.program, Length1=subset.program_size)
    font = {
        "Type": "/Font",
        "Subtype": "/TrueType",
        "BaseFont": f"/{subset.name}",
        "FirstChar": 0,
        "LastChar": len(subset.codes) - 1,
        "Widths": subset.widths,
        "FontDescriptor": _added(pdf, Dictionary({**subset.descriptor, "FontFile2": program})),
        "ToUnicode": _deflated(pdf, subset.to_unicode),
    }
    return _added(pdf, Dictionary(font))


def _image(pdf: PDF, image: Image) -> bytes:
    jpeg, width, height = image.picture
    keys = {"Subtype": "/Image", "Width": width, "Height": height, "ColorSpace": "/DeviceRGB", "BitsPerComponent": 8}
    return _added(pdf, Stream([jpeg], {**keys, "Filter": "/DCTDecode"}))


def _text(text: Text, fonts: Fonts, embedded: Embedded) -> str:
    operators = f"{_rgb(text.colour)} rg 1 0 0 1 {text.x:.1f} {text.y:.1f} Tm"
    for face, run in fonts.runs(text.text, text.bold):
        for name, subset, piece in _by_subset(run, embedded[face]):
            operators += f"/{name} {text.size:.3g} Tf<{piece.translate(subset.codes)}>Tj"
    return operators


def _by_subset(run: str, subsets: list[tuple[str, Subset]]) -> Iterator[tuple[str, Subset, str]]:
    if len(subsets) == 1:
        yield *subsets[0], run
        return
    for (name, subset), piece in groupby(run, lambda c: next(item for item in subsets if ord(c) in item[1].codes)):
        yield name, subset, "".join(piece)


@cache
def _rgb(colour: str) -> str:
    return _numbers(tuple(channel / 255 for channel in bytes.fromhex(colour[1:])), 3)


def _numbers(values: tuple[float, ...], digits: int = 1) -> str:
    return " ".join(f"{round(value, digits):g}" for value in values)


@cache
def _shapes(shapes: tuple[Shape, ...]) -> str:
    """Ornaments recur on every certificate, so each is turned into operators once."""
    lines = []
    for shape in shapes:
        lines += [f"{_rgb(shape.fill)} rg"] if shape.fill else []
        lines += [f"{_rgb(shape.stroke)} RG {shape.width:g} w"] if shape.stroke else []
        path = [
            f"{_numbers(segment)} {'m' if index == 0 else 'l' if len(segment) == 2 else 'c'}"
            for outline in shape.outlines
            for index, segment in enumerate(outline)
        ]
        painted = " ".join([*path, "B" if shape.fill and shape.stroke else "f" if shape.fill else "S"])
        # The same text for each copy compresses to almost nothing.
        lines += [f"q {_numbers(matrix, 2)} cm {painted} Q" for matrix in shape.copies] or [painted]
    return "\n".join(lines)


@lru_cache(maxsize=16)
def _qr_code(code: QrCode) -> str:
    barcode = zxingcpp.create_barcode(code.url, zxingcpp.BarcodeFormat.QRCode, ec_level="L")
    image = memoryview(barcode.to_image(add_quiet_zones=False))  # type: ignore[arg-type]
    pixels = image.tobytes()
    side = len(image)
    # One path, so that no seams show between rows.
    rows = (pixels[start : start + side] for start in range(0, len(pixels), side))
    runs = [
        "".join(map(_bar, map(re.Match.span, _DARK_RUN.finditer(row)))).replace("y", str(y))
        for y, row in enumerate(rows)
    ]
    module = code.size / side
    return f"q 0 g {module:.3f} 0 0 {-module:.3f} {code.x:.1f} {code.y + code.size:.1f} cm {''.join(runs)}f Q"


@cache
def _bar(span: tuple[int, int]) -> str:
    return f"{span[0]} y {span[1] - span[0]} 1 re "
