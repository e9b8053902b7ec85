"""One certificate, from its facts to its PDF."""

from site_gen.i18n.wording import Wording
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.fonts import Fonts
from site_gen.render.certificates.layout import Layout
from site_gen.render.certificates.pdf import to_pdf
from site_gen.render.context import SiteContext


class CertificateWriter:
    def __init__(self, context: SiteContext) -> None:
        self._context = context
        self.fonts = Fonts(context.artwork.fallback_font)

    def pdf(self, certificate: Certificate, wording: Wording) -> bytes:
        return to_pdf(Layout(certificate, self._context, wording, self.fonts).draw(), self.fonts)
