"""From a drawing to PDF bytes, with ReportLab tuned for tens of thousands of small files."""

import io
import re
from functools import cache

import segno
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from site_gen.i18n.wording import Wording
from site_gen.render.certificates.drawing import Drawing, QrCode, Shape
from site_gen.render.certificates.fonts import Fonts
from site_gen.render.certificates.job import Certificate
from site_gen.render.certificates.layout import Layout
from site_gen.render.kit import Kit

_DARK_RUN = re.compile(b"\x01+")


class Press:
    def __init__(self, kit: Kit) -> None:
        rl_config.useA85 = 0  # Binary streams are a fifth smaller, and quicker to make.
        self._kit = kit
        self.fonts = Fonts(kit.artwork.fallback_font)
        self._image = cache(lambda jpeg: ImageReader(io.BytesIO(jpeg)))

    def print(self, certificate: Certificate, wording: Wording) -> bytes:
        return self._pdf(Layout(certificate, self._kit, wording, self.fonts).draw())

    def _pdf(self, drawing: Drawing) -> bytes:
        canvas = Canvas(None, drawing.size, invariant=True, initialFontName="Regular", lang=drawing.language)
        canvas.setTitle(drawing.title)
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.setCreator("site-gen")
        for shapes, x, y in drawing.ornaments:
            canvas.addLiteral(f"q 1 0 0 1 {x:.1f} {y:.1f} cm\n{_operators(shapes)}\nQ")
        for picture, x, y, width, height in drawing.images:
            canvas.drawImage(self._image(picture.jpeg), x, y, width, height)
        if drawing.qr_code:
            canvas.addLiteral(_qr_operators(drawing.qr_code))
        pen = canvas.beginText()
        for text in drawing.texts:
            pen.setTextOrigin(round(text.x, 1), round(text.y, 1))
            pen.setFillColorRGB(*_rgb(text.colour))
            for font, run in self.fonts.runs(text.text, text.bold):
                pen.setFont(font, round(text.size, 1))
                pen.textOut(run)
        canvas.drawText(pen)
        return bytes(canvas.getpdfdata())


@cache
def _rgb(colour: str) -> tuple[float, ...]:
    return tuple(round(channel / 255, 3) for channel in bytes.fromhex(colour[1:]))


@cache
def _operators(shapes: tuple[Shape, ...]) -> str:
    """Ornaments recur on every certificate, so each is turned into PDF operators once."""

    def numbers(values: tuple[float, ...], digits: int = 1) -> str:
        return " ".join(f"{round(value, digits):g}" for value in values)

    lines = []
    for shape in shapes:
        if shape.fill:
            lines.append(f"{numbers(_rgb(shape.fill), 3)} rg")
        if shape.stroke:
            lines.append(f"{numbers(_rgb(shape.stroke), 3)} RG {shape.width:g} w")
        for start, *segments in shape.outlines:
            lines.append(f"{numbers(start)} m")
            lines += (f"{numbers(segment)} {'l' if len(segment) == 2 else 'c'}" for segment in segments)
        lines.append("B" if shape.fill and shape.stroke else "f" if shape.fill else "S")
    return "\n".join(lines)


def _qr_operators(code: QrCode) -> str:
    # Any mask is valid. Choosing the best of eight would take most of a certificate's time.
    matrix = segno.make_qr(code.url, error="L", mask=2, boost_error=False).matrix
    module = code.size / len(matrix)
    runs = (
        f"{run.start()} {row} {run.end() - run.start()} 1 re"
        for row, modules in enumerate(matrix)
        for run in _DARK_RUN.finditer(modules)
    )
    return f"q 0 g {module:.3f} 0 0 {-module:.3f} {code.x:.1f} {code.y + code.size:.1f} cm\n{chr(10).join(runs)}\nf Q"
