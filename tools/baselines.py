"""What the benchmark compares against: an untuned certificate, and trivial sites for Pelican and Hugo."""

import io
import sys
from pathlib import Path

import segno
from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from site_gen.render.certificates.coverage import font_file
from site_gen.render.certificates.drawing import Drawing, Shape

TRIVIAL_PAGES = 10_000


def register_stock_fonts() -> None:
    for weight in ("Regular", "Semibold"):
        pdfmetrics.registerFont(TTFont(weight, font_file(weight)))


def untuned_pdf(drawing: Drawing) -> bytes:
    """The same drawing with ReportLab's and segno's defaults."""
    output = io.BytesIO()
    canvas = Canvas(output, drawing.size)
    for shapes, x, y in drawing.ornaments:
        for shape in shapes:
            for matrix in shape.copies or [(1, 0, 0, 1, 0, 0)]:
                canvas.saveState()
                canvas.translate(x, y)
                canvas.transform(*matrix)
                _draw(canvas, shape)
                canvas.restoreState()
    if code := drawing.qr_code:
        matrix = segno.make_qr(code.url).matrix
        module = code.size / len(matrix)
        for row, modules in enumerate(reversed(matrix)):
            for column in (column for column, dark in enumerate(modules) if dark):
                canvas.rect(code.x + column * module, code.y + row * module, module, module, stroke=0, fill=1)
    for text in drawing.texts:
        canvas.setFont("Semibold" if text.bold else "Regular", text.size)
        canvas.setFillColor(HexColor(text.colour))
        canvas.drawString(text.x, text.y, text.text)
    canvas.save()
    return output.getvalue()


def _draw(canvas: Canvas, shape: Shape) -> None:
    path = canvas.beginPath()
    for start, *segments in shape.outlines:
        path.moveTo(*start)
        for segment in segments:
            (path.lineTo if len(segment) == 2 else path.curveTo)(*segment)
    canvas.setFillColor(HexColor(shape.fill or "#000000"))
    canvas.setStrokeColor(HexColor(shape.stroke or "#000000"))
    canvas.setLineWidth(shape.width)
    canvas.drawPath(path, stroke=bool(shape.stroke), fill=bool(shape.fill))


def pelican_command(folder: Path) -> list[object]:
    _write_pages(folder / "content" / "pages", "Title: Page {n}\n\nText of page {n}.\n")
    (folder / "theme" / "templates").mkdir(parents=True)
    (folder / "theme" / "templates" / "page.html").write_text("<h1>{{ page.title }}</h1>{{ page.content }}")
    (folder / "settings.py").write_text(
        "THEME = 'theme'\nTIMEZONE = 'UTC'\nDIRECT_TEMPLATES = []\nFEED_ALL_ATOM = None\n"
    )
    return [
        sys.executable,
        "-m",
        "pelican",
        folder / "content",
        "-s",
        folder / "settings.py",
        "-o",
        folder / "out",
        "-q",
    ]


def hugo_command(folder: Path) -> list[object]:
    _write_pages(folder / "content", "---\ntitle: Page {n}\n---\nText of page {n}.\n")
    (folder / "layouts").mkdir()
    (folder / "layouts" / "single.html").write_text("<h1>{{ .Title }}</h1>{{ .Content }}")
    (folder / "hugo.toml").write_text('disableKinds = ["home", "section", "taxonomy", "term", "rss", "sitemap"]\n')
    return [sys.executable, "-m", "hugo", "--quiet", "--source", folder, "--destination", folder / "out"]


def _write_pages(folder: Path, text: str) -> None:
    folder.mkdir(parents=True)
    for n in range(TRIVIAL_PAGES):
        (folder / f"page-{n}.md").write_text(text.format(n=n))
