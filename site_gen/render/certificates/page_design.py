"""A design on one size of paper: where its fields' boxes are, and their fonts and colours."""

from typing import NamedTuple

from site_gen.model.design import Design, LayoutField, Picture
from site_gen.render.certificates import ornaments
from site_gen.render.certificates.drawing import Image
from site_gen.render.certificates.fonts import font_of, packaged_font
from site_gen.render.certificates.shaping import Fonts

A4, LETTER = (841.89, 595.28), (792.0, 612.0)
INK, GREY, WHITE = "#1c2430", "#555f6d", "#ffffff"
_USUAL_MARGIN = 10  # In percent of the artwork's width.
_USUAL_SIZES = {"medals": 100, "logo": 56, "signature": 36, "qr_code": 46}
_USUAL_TEXT_SIZE = 16


class Box(NamedTuple):
    """A field with its defaults filled in. Lengths are in points, and `left` is from the edge of the paper."""

    position: int  # The field's index in the layout.
    field: LayoutField
    left: float
    width: float
    align: str
    gap: float
    size: float
    colour: str
    fonts: Fonts

    def left_of(self, width: float) -> float:
        return self.left + (self.width - width) * {"left": 0, "centre": 0.5, "right": 1}[self.align]


class Stack(NamedTuple):
    """A field with a position of its own, and the fields that follow below it."""

    top: float
    height: float | None
    boxes: list[Box]


class PageDesign:
    def __init__(self, design: Design, on_letter: bool) -> None:
        self.design = design
        picture = design.background
        is_portrait = picture.height > picture.width if picture else design.layout.orientation == "portrait"
        self.size = _turned(LETTER if on_letter else A4, is_portrait)
        self.background = _centred(picture, self.size) if picture else None
        self._left: float = self.background.x if self.background else 0
        self._bottom: float = self.background.y if self.background else 0
        self._width, self._height = (self.background.width, self.background.height) if self.background else self.size
        # Text keeps its size against the artwork, which is smaller on one paper than on the other.
        self._scale = self._width / _centred(picture, _turned(A4, is_portrait)).width if picture else 1
        frames = [field for field in design.layout.field if field.show == "frame" and not picture]
        self.framed_kinds = {kind for field in frames for kind in field.only_for}
        self.stacks: list[Stack] = []
        above = LayoutField()
        for position, field in enumerate(design.layout.field):
            if field.show != "frame":
                above = self._add(position, field, above)

    def _add(self, position: int, field: LayoutField, above: LayoutField) -> LayoutField:
        if field.y is None:
            inherited = {key: getattr(above, key) for key in ("x", "width", "align") if getattr(field, key) is None}
            field = field.model_copy(update=inherited)
        else:
            height = field.height * self._height / 100 if field.height else None
            self.stacks.append(Stack(self._bottom + self._height * (1 - field.y / 100), height, []))
        x = field.x if field.x is not None else (100 - field.width) / 2 if field.width else _USUAL_MARGIN
        width = min(field.width or max(100 - x - _USUAL_MARGIN, _USUAL_MARGIN), max(100 - x, 1))
        box = Box(
            position,
            field,
            left=self._left + self._width * x / 100,
            width=self._width * width / 100,
            align=field.align or "centre",
            gap=field.gap * self._scale,
            size=(field.size or _USUAL_SIZES.get(field.show, _USUAL_TEXT_SIZE)) * self._scale,
            colour=self._colour(field.colour),
            fonts=fonts_of(self.design, field.font, field.bold),
        )
        self.stacks[-1].boxes.append(box)
        return field

    def _colour(self, name: str) -> str:
        settings = self.design.settings
        named = {
            "main": settings.colour,
            "accent": ornaments.tint(settings.accent_colour, 1.3),
            "ink": INK,
            "grey": GREY,
        }
        return named.get(name, name)


def fonts_of(design: Design, named: str = "", bold: bool = False) -> Fonts:
    own = [font_of(design.fonts[named], bold)] if named in design.fonts else []
    return (*own, packaged_font(bold), *(font_of(data, bold) for data in design.fallback_fonts))


def _turned(landscape: tuple[float, float], is_portrait: bool) -> tuple[float, float]:
    return (landscape[1], landscape[0]) if is_portrait else landscape


def _centred(picture: Picture, paper: tuple[float, float]) -> Image:
    """Fits the whole picture on the paper without stretching it, so the paper may show on two sides."""
    scale = min(paper[0] / picture.width, paper[1] / picture.height)
    width, height = picture.width * scale, picture.height * scale
    return Image(picture, (paper[0] - width) / 2, (paper[1] - height) / 2, width, height)
