"""The frame, the medals and the laurel. Each is made once, so that the cache in `content` knows it again."""

from functools import cache
from math import cos, radians, sin

from site_gen.render.certificates.drawing import Matrix, Segment, Shape

MEDAL_RADIUS = 27
_KAPPA = 0.5523  # How far a Bézier curve's handles reach to make a quarter circle.


def tint(colour: str, strength: float) -> str:
    """Mixes the colour with white, or with black for a strength over 1."""
    channels = bytes.fromhex(colour[1:])
    mixed = (255 - (255 - c) * strength if strength <= 1 else c / strength for c in channels)
    return "#" + bytes(map(round, mixed)).hex()


@cache
def frame(width: float, height: float, colour: str, accent: str, golden: bool) -> tuple[Shape, ...]:
    """Draws a double border with radio waves spreading from its corners."""
    inset = 34
    bottom = ((1, 0, 0, 1, inset, inset), (-1, 0, 0, 1, width - inset, inset))
    top = ((1, 0, 0, -1, inset, height - inset), (-1, 0, 0, -1, width - inset, height - inset))
    return (
        Shape(tuple(map(_quarter, range(40, 124, 12))), stroke=tint(accent, 0.28), width=0.6, copies=top),
        Shape(tuple(map(_quarter, range(10, 30, 9))), stroke=accent, width=0.9, copies=top + bottom),
        Shape((_rectangle(inset, width, height),), stroke=colour if golden else accent, width=0.9),
        Shape((_rectangle(25, width, height),), stroke=accent if golden else colour, width=8),
    )


@cache
def medal(colour: str, accent: str, first: bool) -> tuple[Shape, ...]:
    if not first:
        return (Shape((_circle(MEDAL_RADIUS),), fill=tint(colour, 0.06), stroke=colour),)
    wreath = tuple(_turned(side, radians(angle)) for side in (-1, 1) for angle in range(-72, 50, 17))
    return (
        Shape((_circle(MEDAL_RADIUS),), fill=colour),
        Shape((_circle(MEDAL_RADIUS - 2.5),), stroke=accent, width=0.8),
        Shape((_leaf(-8), _leaf(42)), fill=accent, copies=wreath),
    )


@cache
def rule(length: float, colour: str) -> tuple[Shape, ...]:
    return (Shape((((-length / 2, 0), (length / 2, 0)),), stroke=colour, width=0.7),)


def _rectangle(inset: float, width: float, height: float) -> tuple[Segment, ...]:
    right, top = width - inset, height - inset
    return (width / 2, inset), (right, inset), (right, top), (inset, top), (inset, inset), (width / 2 + 1, inset)


def _quarter(r: float) -> tuple[Segment, ...]:
    return _circle(r)[:2]


def _circle(r: float) -> tuple[Segment, ...]:
    k = r * _KAPPA
    return (r, 0), (r, k, k, r, 0, r), (-k, r, -r, k, -r, 0), (-r, -k, -k, -r, 0, -r), (k, -r, r, -k, r, 0)


def _turned(side: int, angle: float) -> Matrix:
    return side * cos(angle), sin(angle), -side * sin(angle), cos(angle), 0, 0


def _leaf(outwards: float) -> tuple[Segment, ...]:
    """Draws a leaf that starts on the wreath, right of the medal, and leans outwards by so many degrees."""
    dx, dy = sin(radians(outwards)), cos(radians(outwards))

    def at(along: float, across: float) -> Segment:
        return MEDAL_RADIUS + 5.5 + along * dx - across * dy, along * dy + across * dx

    return at(0, 0), (*at(3, 2.6), *at(7, 2.2), *at(11, 0)), (*at(7, -2.2), *at(3, -2.6), *at(0, 0))
