"""Certificates for printing, and drafts of those that provisional results would bring."""

from collections.abc import Iterator
from heapq import nlargest

from msgspec.structs import replace

from site_gen.judging.contest import judge
from site_gen.model.history import Past
from site_gen.model.settings import SiteSettings
from site_gen.model.verdicts import Judgement
from site_gen.names import name_key
from site_gen.radio import calls
from site_gen.render.certificates.facts import Certificate, certificates
from site_gen.render.downloads.certificates import writer_for
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


def as_if_final(judgement: Judgement, past: Past) -> Judgement:
    """A provisional contest has no certificates, so for drafts of them it is judged again."""
    return judge(replace(judgement.contest, provisional=False), past) if judgement.contest.provisional else judgement


def with_drafts(judgement: Judgement, past: Past, settings: SiteSettings) -> Iterator[Certificate]:
    return certificates(as_if_final(judgement, past), settings)


def sample(final: Judgement, wanted: str, settings: SiteSettings) -> Certificate | None:
    """Returns the certificate of this call or club, or else that of the highest score."""
    entitled = [one for one in final.results if one.certificate or any(each.certificate for each in one.listings)]
    best = nlargest(1, entitled, key=lambda result: result.entry.score or 0)
    call = calls.normalise(wanted)
    own = [result for result in entitled if call in (result.entry.call, result.entry.home_call)]
    issued = list(certificates(replace(final, results=(*own, *best)), settings))
    chosen = [one for one in issued if is_for(one, wanted)] or issued
    return max(chosen, key=lambda one: (one.kind == "entry", one.score or 0), default=None)


def is_for(certificate: Certificate, wanted: str) -> bool:
    """Tells whether `wanted` names the holder. It is a club's name, or a call with or without its portable part."""
    wanted = wanted.replace("Ø", "0")
    forms = (wanted, *wanted.split("/")) if certificate.standings else (wanted,)  # Standings know no portable parts.
    return not set(map(name_key, forms)).isdisjoint(map(name_key, (certificate.holder, *certificate.holder.split("/"))))


def as_one_pdf(context: SiteContext, chosen: list[Certificate], language: str | None) -> bytes:
    renderer = Renderer(context)
    return writer_for(renderer).pdf((one, renderer.wordings[language or one.home_language]) for one in chosen)
