"""Certificates for printing, and drafts of those that provisional results would bring."""

from collections.abc import Iterator

from msgspec.structs import replace

from site_gen.judging.contest import judge
from site_gen.model.contest import Contest
from site_gen.model.history import Past
from site_gen.model.settings import SiteSettings
from site_gen.names import name_key
from site_gen.render.certificates.facts import Certificate, certificates
from site_gen.render.downloads.certificates import writer_for
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


def with_drafts(contest: Contest, past: Past, settings: SiteSettings) -> Iterator[Certificate]:
    """A provisional contest is judged as if it were final."""
    return certificates(judge(replace(contest, provisional=False), past), settings)


def is_for(certificate: Certificate, wanted: str) -> bool:
    """A call with or without its portable part, or a club's name."""
    wanted = wanted.replace("Ø", "0")
    forms = (wanted, *wanted.split("/")) if certificate.standings else (wanted,)  # Standings know no portable parts.
    return not set(map(name_key, forms)).isdisjoint(map(name_key, (certificate.holder, *certificate.holder.split("/"))))


def as_one_pdf(context: SiteContext, chosen: list[Certificate], language: str | None) -> bytes:
    renderer = Renderer(context)
    return writer_for(renderer).pdf((one, renderer.wordings[language or one.home_language]) for one in chosen)
