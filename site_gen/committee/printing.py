"""Certificates for printing, and drafts of those that provisional results would bring."""

from collections.abc import Iterator

from msgspec.structs import replace

from site_gen.judging.contest import judge
from site_gen.model.history import Past
from site_gen.model.settings import SiteSettings
from site_gen.model.verdicts import Judgement
from site_gen.names import name_key
from site_gen.render.certificates.facts import Certificate, certificates
from site_gen.render.downloads.certificates import writer_for
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


def with_drafts(judgement: Judgement, past: Past, settings: SiteSettings) -> Iterator[Certificate]:
    """Returns the contest's certificates. A provisional contest has none, so it is judged again as if it were final."""
    if judgement.contest.provisional:
        judgement = judge(replace(judgement.contest, provisional=False), past)
    return certificates(judgement, settings)


def is_for(certificate: Certificate, wanted: str) -> bool:
    """Tells whether `wanted` names the holder. It is a club's name, or a call with or without its portable part."""
    wanted = wanted.replace("Ø", "0")
    forms = (wanted, *wanted.split("/")) if certificate.standings else (wanted,)  # Standings know no portable parts.
    return not set(map(name_key, forms)).isdisjoint(map(name_key, (certificate.holder, *certificate.holder.split("/"))))


def as_one_pdf(context: SiteContext, chosen: list[Certificate], language: str | None) -> bytes:
    renderer = Renderer(context)
    return writer_for(renderer).pdf((one, renderer.wordings[language or one.home_language]) for one in chosen)
