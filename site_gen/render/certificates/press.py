"""One certificate, from its facts to its PDF."""

from site_gen.i18n.wording import Wording
from site_gen.render.certificates.fonts import Fonts
from site_gen.render.certificates.job import Certificate
from site_gen.render.certificates.layout import Layout
from site_gen.render.certificates.pdf import to_pdf
from site_gen.render.kit import Kit


class Press:
    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self.fonts = Fonts(kit.artwork.fallback_font)

    def print(self, certificate: Certificate, wording: Wording) -> bytes:
        return to_pdf(Layout(certificate, self._kit, wording, self.fonts).draw(), self.fonts)
