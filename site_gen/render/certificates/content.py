"""A drawing as the operators of a PDF page."""

from collections.abc import Sequence
from functools import cache, lru_cache

import zxingcpp

from site_gen.render.certificates.drawing import Drawing, Shape

_QUIET_MODULES = 2  # The white margin that a reader needs, where there is artwork behind the code.
_QR_MASK = 0  # A reader takes any of the eight. Trying them all for the best makes a code six times as slow.
_BITS = bytes.maketrans(b"\x00\xff", b"01")


def operators(drawing: Drawing, picture_names: Sequence[str]) -> bytes:
    """Its QR codes are the images Q0, Q1 and so on."""
    lines = [
        f"q {image.width:.2f} 0 0 {image.height:.2f} {image.x:.2f} {image.y:.2f} cm/{name} Do Q"
        for image, name in zip(drawing.images, picture_names, strict=True)
    ]
    for shapes, x, y, scale in drawing.ornaments:
        lines.append(f"q {scale:.3g} 0 0 {scale:.3g} {x:.1f} {y:.1f} cm\n{_shapes(shapes)}\nQ")
    for number, (url, x, y, size) in enumerate(drawing.qr_codes):
        margin = _QUIET_MODULES / qr_mask(url)[0]
        white = f"1 g {-margin:.3f} {-margin:.3f} {1 + 2 * margin:.3f} {1 + 2 * margin:.3f} re f"
        lines.append(f"q {size:.1f} 0 0 {size:.1f} {x:.1f} {y:.1f} cm {white} 0 g/Q{number} Do Q")
    lines.append("BT")
    for line, x, y, size, colour in drawing.texts:
        lines.append(_pen(colour, size, x, y) + "".join([run.operators for run in line.runs]))
    return "\n".join([*lines, "ET"]).encode()


@lru_cache(maxsize=4096)
def _pen(colour: str, size: float, x: float, y: float) -> str:
    return f"{_rgb(colour)} rg {size:.3g} 0 0 {size:.3g} {x:.1f} {y:.1f} Tm"


@lru_cache(maxsize=16)
def qr_mask(url: str) -> tuple[int, bytes]:
    """The modules along a side, and the code as an image of one bit each."""
    barcode = zxingcpp.create_barcode(url, zxingcpp.BarcodeFormat.QRCode, ec_level="L", data_mask=_QR_MASK)
    image = memoryview(barcode.to_image(add_quiet_zones=False))  # type: ignore[arg-type]
    side, bits = len(image), image.tobytes().translate(_BITS)
    padding = b"0" * (-side % 8)
    rows = b"".join(bits[start : start + side] + padding for start in range(0, len(bits), side))
    return side, int(rows, 2).to_bytes(len(rows) // 8)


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
