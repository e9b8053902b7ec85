"""A drawing as the operators of a PDF page."""

from collections.abc import Sequence
from functools import cache

from site_gen.render.certificates.drawing import Drawing, Shape

_QUIET_MODULES = 2  # The white margin that a reader needs, where there is artwork behind the code.


def operators(drawing: Drawing, picture_names: Sequence[str]) -> bytes:
    """Returns the content of the drawing's PDF page. It refers to the QR codes as the images Q0, Q1 and so on."""
    lines = [
        f"q {image.width:.2f} 0 0 {image.height:.2f} {image.x:.2f} {image.y:.2f} cm/{name} Do Q"
        for image, name in zip(drawing.images, picture_names, strict=True)
    ]
    for shapes, x, y, scale in drawing.ornaments:
        lines.append(f"q {scale:.3g} 0 0 {scale:.3g} {x:.1f} {y:.1f} cm\n{_shapes(shapes)}\nQ")
    for number, (code, x, y, size) in enumerate(drawing.qr_codes):
        margin = _QUIET_MODULES / code.side
        white = f"1 g {-margin:.3f} {-margin:.3f} {1 + 2 * margin:.3f} {1 + 2 * margin:.3f} re f"
        lines.append(f"q {size:.1f} 0 0 {size:.1f} {x:.1f} {y:.1f} cm {white} 0 g/Q{number} Do Q")
    lines.append("BT")
    for line, x, y, size, colour in drawing.texts:
        lines.append(f"{_rgb(colour)} rg {size:.3g} 0 0 {size:.3g} {x:.1f} {y:.1f} Tm")
        lines += [run.operators for run in line.runs]
    return "\n".join([*lines, "ET"]).encode()


@cache  # A certificate has few colours and many lines.
def _rgb(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"{red / 255:.3f} {green / 255:.3f} {blue / 255:.3f}"


def _numbers(values: tuple[float, ...]) -> str:
    return " ".join(f"{round(value, 2):g}" for value in values)


@cache  # Ornaments recur on every certificate. This saves a sixth of the time of `site-gen certificates`.
def _shapes(shapes: tuple[Shape, ...]) -> str:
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
        lines += [f"q {_numbers(matrix)} cm {painted} Q" for matrix in shape.copies] or [painted]
    return "\n".join(lines)
