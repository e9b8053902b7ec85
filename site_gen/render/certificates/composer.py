"""One certificate's fields, fitted into their boxes."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from site_gen.i18n.wording import Wording
from site_gen.model.design import Picture
from site_gen.model.verdicts import Place
from site_gen.render.certificates import ornaments
from site_gen.render.certificates.drawing import Drawing, Image, Ornament, PlacedText, QrCode
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.page_design import GREY, WHITE, Box, PageDesign, Stack, fonts_of
from site_gen.render.certificates.qr import qr_image
from site_gen.render.certificates.shaping import Fonts, ShapedLine, can_set, shaped
from site_gen.render.certificates.texts import Texts
from site_gen.render.machinery.context import ContestInfo

_LINE_HEIGHT, _BASELINE = 1.25, 0.92  # As multiples of the text's size.
_MEDAL_PITCH, _MEDALS_HEIGHT = 142, 100  # In points: from one medal to the next, and a medal with its words.
_SMALL_PRINT = 14  # Text under this size wraps before it shrinks much.
_ROUNDING = 0.5  # A field may stick out by so many points and still count as on the page.
_DRAFT_RED = "#b3261e"


class _Item(NamedTuple):
    """One line or picture of a stack."""

    height: float
    draw: Callable[[float, float], None]  # It takes the item's top, and the factor by which the stack has shrunk.


class Composer:
    """Draws one certificate in one language."""

    def __init__(self, facts: Certificate, contest: ContestInfo, page: PageDesign, t: Wording, base_url: str) -> None:
        self._facts, self._page, self._t = facts, page, t
        self._design = page.design
        self._url = f"{base_url}{t.code}/{facts.page}" if base_url else ""
        self._texts = Texts(facts, contest, page.design, t, has_qr_code=bool(base_url))
        self._drawing = Drawing(page.size, f"{self._texts.holder}, {t.title(contest.title)}", t.tag)
        self._is_draft = contest.provisional
        self.off_the_page: list[Box] = []  # `draw` fills this in.

    def draw(self) -> Drawing:
        page, style = self._page, self._design.settings
        if page.background:
            self._drawing.images.append(page.background)
        if self._facts.kind in page.framed_kinds:
            golden = any(place.rank == 1 for place in self._facts.places)
            self._drawing.ornaments.append(
                Ornament(ornaments.frame(*page.size, style.colour, style.accent_colour, golden))
            )
        for stack in page.stacks:
            self._draw_stack(stack)
        if self._is_draft:
            width, height = page.size
            # Translators: across the top of a certificate that is printed before the results are final.
            mark = self._t.gettext("DRAFT: the results are provisional")
            self._centred(mark, fonts_of(self._design, bold=True), width / 2, height - 58, 18, _DRAFT_RED, width - 80)
        return self._drawing

    def _draw_stack(self, stack: Stack) -> None:
        wraps = stack.height is not None
        filled = [(box, items) for box in stack.boxes if (items := list(self._items(box, wraps)))]
        top, shrink = stack.top, 1.0
        if stack.height and filled:
            needed = sum(box.gap + sum(item.height for item in items) for box, items in filled)
            shrink = min(stack.height / needed, 1)
            top -= (stack.height - needed * shrink) / 2
        for box, items in filled:
            top -= box.gap * shrink
            for item in items:
                item.draw(top, shrink)
                top -= item.height * shrink
            if top < -_ROUNDING or box.left + box.width > self._page.size[0] + _ROUNDING:
                self.off_the_page.append(box)

    def _items(self, box: Box, wraps: bool) -> Iterator[_Item]:
        design = self._design
        if self._facts.kind not in box.field.only_for:
            return
        match box.field.show:
            case "logo" | "signature" as kind:
                if picture := design.logo if kind == "logo" else design.signature:
                    yield _Item(box.size, partial(self._picture, picture, box))
            case "signature_line":
                if design.settings.signer or design.signature:
                    yield _Item(1, partial(self._rule, box))
            case "qr_code":
                if self._url:
                    yield _Item(min(box.size, box.width), partial(self._qr_code, box))
            case "medals":
                if places := self._facts.places:
                    scale = min(box.size / _MEDALS_HEIGHT, box.width / (_MEDAL_PITCH * len(places)))
                    yield _Item(_MEDALS_HEIGHT * scale, partial(self._medals, box, scale))
            case _:
                for text in self._texts.of(box.field):
                    lines, size = _fitted(text, box.fonts, self._t.right_to_left, box.size, box.width, wraps)
                    for line in lines:
                        yield _Item(size * _LINE_HEIGHT, partial(self._line, line, box, size))

    def _line(self, line: ShapedLine, box: Box, size: float, top: float, shrink: float) -> None:
        size *= shrink
        self._drawing.texts.append(
            PlacedText(line, box.left_of(line.width * size), top - size * _BASELINE, size, box.colour)
        )

    def _centred(self, text: str, fonts: Fonts, x: float, y: float, size: float, colour: str, room: float) -> None:
        lines, size = _fitted(text, fonts, self._t.right_to_left, size, room, False)
        for line in lines:
            self._drawing.texts.append(PlacedText(line, x - line.width * size / 2, y, size, colour))

    def _picture(self, picture: Picture, box: Box, top: float, shrink: float) -> None:
        scale = min(box.width / picture.width, box.size * shrink / picture.height)
        width, height = picture.width * scale, picture.height * scale
        self._drawing.images.append(Image(picture, box.left_of(width), top - box.size * shrink, width, height))

    def _rule(self, box: Box, top: float, _: float) -> None:
        self._drawing.ornaments.append(Ornament(ornaments.rule(box.width, box.colour), box.left + box.width / 2, top))

    def _qr_code(self, box: Box, top: float, shrink: float) -> None:
        side = min(box.size, box.width) * shrink
        self._drawing.qr_codes.append(QrCode(qr_image(self._url), box.left_of(side), top - side, side))

    def _medals(self, box: Box, scale: float, top: float, shrink: float) -> None:
        scale *= shrink
        pitch = _MEDAL_PITCH * scale
        left = box.left_of(pitch * len(self._facts.places))
        for index, place in enumerate(self._facts.places):
            self._medal(place, box, left + pitch * (index + 0.5), top - 32 * scale, scale)

    def _medal(self, place: Place, box: Box, x: float, y: float, scale: float) -> None:
        style, first = self._design.settings, place.rank == 1
        self._drawing.ornaments.append(Ornament(ornaments.medal(style.colour, style.accent_colour, first), x, y, scale))
        ordinal = self._t.ordinal(place.rank)
        size = (22 if len(ordinal) < 4 else 17) * scale
        bold = fonts_of(self._design, box.field.font, bold=True)
        self._centred(ordinal, bold, x, y - size * 0.32, size, WHITE if first else style.colour, 44 * scale)
        rivals, area = self._texts.under_medal(place)
        room = (_MEDAL_PITCH - 10) * scale
        self._centred(rivals, box.fonts, x, y - 49 * scale, 9.5 * scale, GREY, room)
        self._centred(area, box.fonts, x, y - 64 * scale, 13 * scale, box.colour, room)


@lru_cache(maxsize=8192)  # Most lines recur. This saves a third of the time of `site-gen certificates`.
def _fitted(
    text: str, fonts: Fonts, right_to_left: bool, size: float, room: float, wraps: bool
) -> tuple[Sequence[ShapedLine], float]:
    """Returns the lines that fit into `room`, and their size. Long text shrinks, and wraps too if `wraps` allows."""
    if not can_set(text, fonts):
        return (), size
    lines = [shaped(text, fonts, right_to_left)]
    excess = lines[0].width * size / room
    if wraps and excess > (1.05 if size < _SMALL_PRINT else 1.4):
        count = int(excess) + 1 if size < _SMALL_PRINT else int(excess**0.5) + 1
        lines = [shaped(part, fonts, right_to_left) for part in _wrapped(text, count)]
    widest = max(line.width for line in lines)
    return (lines, min(size, room / widest)) if widest else ((), size)


def _wrapped(text: str, count: int) -> list[str]:
    """Breaks the text into about `count` lines of equal length, only at spaces, which no script joins across."""
    length = len(text) / count
    lines = [""]
    for word in text.split():
        if lines[-1] and len(lines) < count and len(lines[-1]) + len(word) / 2 > length:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines
