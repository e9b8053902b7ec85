"""Certificates for printing, and drafts of those that provisional results would bring."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from site_gen.judging.history import judge_all
from site_gen.model.project import Project
from site_gen.model.standings import Archive
from site_gen.names import name_key
from site_gen.render.certificates.facts import Certificate, certificates
from site_gen.render.downloads.certificates import writer_for
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


def with_drafts(project: Project, archive: Archive, contests: Collection[str]) -> Iterator[Certificate]:
    """Newest contest first."""
    stated = [standings.contest for standings in archive]
    drafts = {one.id for one in stated if one.provisional and one.id in contests}
    as_if_final = archive
    if drafts:
        as_if_final = judge_all([replace(one, provisional=False) if one.id in drafts else one for one in stated])
    for standings, as_if in zip(reversed(archive), reversed(as_if_final), strict=True):
        if standings.contest.id in drafts:
            yield from certificates(as_if, project.settings)
        elif standings.contest.id in contests:
            yield from certificates(standings, project.settings)


def is_for(certificate: Certificate, wanted: str) -> bool:
    """A call with or without its portable part, or a club's name."""
    return name_key(wanted.replace("Ø", "0")) in map(name_key, (certificate.holder, *certificate.holder.split("/")))


def as_one_pdf(context: SiteContext, chosen: list[Certificate], language: str | None) -> bytes:
    renderer = Renderer(context)
    return writer_for(renderer).pdf((one, renderer.wordings[language or one.home_language]) for one in chosen)
