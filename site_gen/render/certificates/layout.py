"""What goes where on a certificate."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from site_gen.i18n.wording import Wording
from site_gen.model.project import Picture
from site_gen.model.standings import Place
from site_gen.render import urls
from site_gen.render.certificates import ornaments
from site_gen.render.certificates.drawing import Drawing, Image, Ornament, QrCode, Text
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.fonts import Fonts
from site_gen.render.context import SiteContext

A4, LETTER = (841.89, 595.28), (792.0, 612.0)
_INK, _GREY, _WHITE = "#1c2430", "#555f6d", "#ffffff"
_MARGIN = 96
_FOOTER = 128
_MEDAL_PITCH = 142
_MEDALS_HEIGHT = 98


class _Line(NamedTuple):
    text: str
    size: float
    colour: str = _INK
    bold: bool = False


class Layout:
    def __init__(self, certificate: Certificate, context: SiteContext, t: Wording, fonts: Fonts) -> None:
        self._facts, self._context, self._t, self._fonts = certificate, context, t, fonts
        self._style = context.settings.certificate
        self._contest = context.contests[certificate.contest]
        self._width, self._height = size = LETTER if certificate.on_letter else A4
        self._dark_accent = ornaments.tint(self._style.accent_colour, 1.3)
        self._drawing = Drawing(size, f"{certificate.call} – {t.title(self._contest.title)}", t.tag)

    def draw(self) -> Drawing:
        style, places = self._style, self._facts.places
        golden = any(place.rank == 1 for place in places)
        frame = ornaments.frame(self._width, self._height, style.colour, style.accent_colour, golden)
        self._drawing.ornaments.append(Ornament(frame))

        blocks = [
            list(self._fitted(block)) for block in (self._contest_lines(), self._entrant_lines(), self._result_lines())
        ]
        top = self._height - 46
        needed = sum(line.size * 1.25 for block in blocks for line in block)
        room = top - _FOOTER - (_MEDALS_HEIGHT if places else 0)
        squeeze = min(room / (needed + 24), 1)
        gap = (room - needed * squeeze) / (len(blocks) + 1)
        for block in blocks:
            top -= gap
            for line in block:
                self._centred(
                    line._replace(size=line.size * squeeze), self._width / 2, top - line.size * squeeze * 0.92
                )
                top -= line.size * squeeze * 1.25
        for index, place in enumerate(places):
            self._medal(place, self._width / 2 + (index - (len(places) - 1) / 2) * _MEDAL_PITCH, top - gap - 30)
        self._footer()
        return self._drawing

    def _contest_lines(self) -> Iterator[_Line]:
        t, event = self._t, self._contest.events[self._facts.event]
        yield _Line(t.title(self._contest.title), 31, self._style.colour)
        when = t.dates(event.start.date(), event.end.date())
        yield _Line(t.joined(t.title(event.title), when), 14, _GREY)

    def _entrant_lines(self) -> Iterator[_Line]:
        t, facts = self._t, self._facts
        # Translators: the heading of a certificate. The call sign stands below it.
        yield _Line(t.gettext("Certificate awarded to"), 16, self._dark_accent)
        yield _Line(facts.call, 66, self._style.colour, bold=True)
        yield _Line(facts.name, 21)
        if facts.operators:
            calls = ", ".join(facts.operators)
            yield _Line(
                t.ngettext("Operator: {calls}", "Operators: {calls}", len(facts.operators), calls=calls), 12, _GREY
            )

    def _result_lines(self) -> Iterator[_Line]:
        t, facts = self._t, self._facts
        if facts.category is None:
            yield _Line(t.gettext("Thank you for your checklog."), 21, self._style.colour)
            yield _Line(t.gettext("It helped to make the results accurate."), 14, _GREY)
            return
        category = t.category(facts.category)
        if facts.category.is_overlay:
            # Translators: {category} is such as "Rookie · Low Power".
            category = t.gettext("Overlay: {category}", category=category)
        yield _Line(category, 16)
        yield _Line(t.ngettext("{n} point", "{n} points", facts.score or 0), 25, self._style.colour)
        if facts.records:
            yield _Line(t.record(facts.records), 13, self._dark_accent)

    def _fitted(self, lines: Iterator[_Line]) -> Iterator[_Line]:
        """Shrink a long line a little, and wrap a very long one."""
        room = self._width - 2 * _MARGIN
        for line in lines:
            if not line.text or not self._fonts.can_set(line.text):
                continue
            excess = self._fonts.width(line.text, line.bold) * line.size / room
            parts = [line.text]
            if excess > (1.05 if line.size < 14 else 1.4):
                parts = textwrap.wrap(line.text, len(line.text) // (int(excess) + 1) + 8, break_on_hyphens=False)
            widest = max(self._fonts.width(part, line.bold) for part in parts)
            yield from (line._replace(text=part, size=min(line.size, room / widest)) for part in parts)

    def _centred(self, line: _Line, x: float, y: float, room: float | None = None) -> None:
        if line.text and self._fonts.can_set(line.text):
            width = self._fonts.width(line.text, line.bold)
            size = min(line.size, room / width) if room else line.size
            self._drawing.texts.append(Text(line.text, x - width * size / 2, y, size, line.colour, line.bold))

    def _medal(self, place: Place, x: float, y: float) -> None:
        t, style, first = self._t, self._style, place.rank == 1
        self._drawing.ornaments.append(Ornament(ornaments.medal(style.colour, style.accent_colour, first), x, y))
        ordinal = t.ordinal(place.rank)
        size = 22 if len(ordinal) < 4 else 17
        self._centred(_Line(ordinal, size, _WHITE if first else style.colour, bold=True), x, y - size * 0.32, 44)
        # Translators: under a place on a certificate: "3rd", "of 41 entries", "Germany".
        field = t.ngettext("of {n} entry", "of {n} entries", place.of)
        self._centred(_Line(field, 9.5, _GREY), x, y - 49, _MEDAL_PITCH - 10)
        self._centred(_Line(t.area(place.area), 13), x, y - 64, _MEDAL_PITCH - 10)

    def _footer(self) -> None:
        t, style, artwork = self._t, self._style, self._context.artwork
        base_url = self._context.settings.base_url
        left, right = 170, self._width - 170
        if style.signer or artwork.signature:
            self._picture(artwork.signature, left, 81, 150, 36)
            self._drawing.ornaments.append(Ornament(ornaments.rule(170, _GREY), left, 79))
            self._centred(_Line(style.signer, 11), left, 66, 190)
            self._centred(_Line(t.title(style.signer_title), 9.5, _GREY), left, 54, 190)
        self._picture(artwork.logo, self._width / 2, 52, 150, 56)
        if base_url:
            self._drawing.qr_code = QrCode(f"{base_url}{t.code}/{urls.call(self._facts.call)}", right - 23, 64, 46)
            # Translators: under the QR code on a certificate.
            self._centred(_Line(t.gettext("Check this result online"), 9.5, _GREY), right, 49, 190)

    def _picture(self, picture: Picture | None, x: float, y: float, width: float, height: float) -> None:
        if picture:
            scale = min(width / picture.width, height / picture.height)
            width, height = picture.width * scale, picture.height * scale
            self._drawing.images.append(Image(picture, x - width / 2, y, width, height))
