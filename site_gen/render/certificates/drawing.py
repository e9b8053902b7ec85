"""A page as plain values, in points from the bottom left."""

from dataclasses import dataclass, field
from typing import NamedTuple

from site_gen.model.design import Picture
from site_gen.render.certificates.qr import QrImage
from site_gen.render.certificates.shaping import ShapedLine

Segment = tuple[float, ...]  # Two numbers draw a line, six a Bézier curve.
Matrix = tuple[float, float, float, float, float, float]  # As PDF has it: a, b, c, d, x, y.


@dataclass(frozen=True, eq=False)
class Shape:
    """Outlines that are painted alike. Each outline starts with the point to move to."""

    outlines: tuple[tuple[Segment, ...], ...]
    fill: str | None = None
    stroke: str | None = None
    width: float = 1
    copies: tuple[Matrix, ...] = ()  # If any, the shape is drawn once through each.


class Ornament(NamedTuple):
    shapes: tuple[Shape, ...]
    x: float = 0
    y: float = 0
    scale: float = 1


class PlacedText(NamedTuple):
    line: ShapedLine
    x: float
    y: float
    size: float
    colour: str


class Image(NamedTuple):
    picture: Picture
    x: float
    y: float
    width: float
    height: float


class QrCode(NamedTuple):
    image: QrImage
    x: float
    y: float
    size: float


@dataclass
class Drawing:
    size: tuple[float, float]
    title: str
    language: str
    ornaments: list[Ornament] = field(default_factory=list)
    images: list[Image] = field(default_factory=list)
    texts: list[PlacedText] = field(default_factory=list)
    qr_codes: list[QrCode] = field(default_factory=list)
