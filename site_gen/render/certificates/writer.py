"""Certificates, from their facts to PDF bytes.

A shared certificate is a PDF in two parts. The head has a contest's fonts and artwork, and a tail has one page.
"""

from collections.abc import Iterable
from functools import cache

from site_gen.i18n.wording import Wording
from site_gen.render.certificates.composer import Composer
from site_gen.render.certificates.drawing import Drawing
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.page_design import PageDesign, fonts_of
from site_gen.render.certificates.pdf import Pdf
from site_gen.render.machinery.context import SiteContext

_MOST_SHARED_GLYPHS = 4000  # Of a larger font, such as a Chinese one, each tail has the few glyphs that it needs.


class CertificateWriter:
    def __init__(self, context: SiteContext) -> None:
        self._context = context
        self._page_design = cache(self._new_page_design)
        self._head = cache(self._new_head)

    def pdf(self, pages: Iterable[tuple[Certificate, Wording]]) -> bytes:
        pdf = Pdf()
        pdf.finish([self._drawing(facts, wording) for facts, wording in pages])
        return pdf.written()

    def head(self, contest: str) -> bytes:
        """Returns the contest's fonts and artwork. Followed by any of the contest's tails, they make a whole PDF."""
        return self._head(contest).written()

    def tail(self, facts: Certificate, wording: Wording) -> bytes:
        rest = self._head(facts.contest).continued()
        rest.finish([self._drawing(facts, wording)], deflate=False)  # Tails are compressed together.
        return rest.written()

    def _drawing(self, facts: Certificate, wording: Wording) -> Drawing:
        contest, page = self._context.contests[facts.contest], self._page_design(facts.contest, facts.on_letter)
        return Composer(facts, contest, page, wording, self._context.settings.base_url).draw()

    def _new_page_design(self, contest: str, on_letter: bool) -> PageDesign:
        return PageDesign(self._context.designs[contest], on_letter)

    def _new_head(self, contest: str) -> Pdf:
        design = self._context.designs[contest]
        styles = [(field.font, field.bold or field.show == "medals") for field in design.layout.field]
        fonts = dict.fromkeys(font for style in [("", False), *styles] for font in fonts_of(design, *style))
        head = Pdf()
        head.add_whole(
            (font for font in fonts if font.glyph_count <= _MOST_SHARED_GLYPHS),
            filter(None, (design.background, design.logo, design.signature)),
        )
        return head
