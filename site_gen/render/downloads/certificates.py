"""The jobs that make a contest's certificates, in a file each or shared, and the way to them from a page."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from site_gen.model.settings import SiteSettings
from site_gen.render import urls
from site_gen.render.certificates.facts import Certificate
from site_gen.render.certificates.shards import Shard, packed, shards_of
from site_gen.render.certificates.writer import CertificateWriter
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.jobs import Job
from site_gen.render.machinery.renderer import Renderer


@lru_cache(maxsize=1)
def writer_for(renderer: Renderer) -> CertificateWriter:
    return CertificateWriter(renderer.context)


class OwnFiles(NamedTuple):
    """One certificate, in each of its languages."""

    facts: Certificate

    def paths(self, context: SiteContext) -> list[str]:
        return list(map(self.facts.address, self.facts.languages))

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        for code in self.facts.languages:
            yield writer_for(renderer).pdf([(self.facts, renderer.wordings[code])])


class SharedHead(NamedTuple):
    contest: str

    def paths(self, context: SiteContext) -> list[str]:
        return [urls.certificate_head(self.contest)]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        yield writer_for(renderer).head(self.contest)


class SharedTails(NamedTuple):
    shard: Shard

    def paths(self, context: SiteContext) -> list[str]:
        return [self.shard.path]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        writer = writer_for(renderer)
        tails = {
            facts.address(code): writer.tail(facts, renderer.wordings[code])
            for facts in self.shard.certificates
            for code in facts.languages
        }
        yield packed(len(writer.head(self.shard.certificates[0].contest)), tails)


class Download(NamedTuple):
    languages: tuple[str, ...] = ()  # It is empty if there is no certificate.
    shard: str = ""

    def in_one(self, language: str) -> "Download":
        """Keeps only this language if the certificate has it, and else only its first."""
        return Download((language,) if language in self.languages else self.languages[:1], self.shard)


class IssuedCertificates:
    def __init__(self, certificates: Iterable[Certificate], settings: SiteSettings) -> None:
        issued = tuple(certificates)
        self.count = sum(len(one.languages) for one in issued)
        is_shared = settings.certificate_files == "shared"
        shards = list(shards_of(issued)) if is_shared else [Shard("", issued)]
        self.jobs: list[Job] = list(map(SharedTails, shards)) if is_shared else list(map(OwnFiles, issued))
        self._downloads = {
            (one.event, one.holder, one.variant, one.is_overlay): Download(one.languages, shard.path)
            for shard in shards
            for one in shard.certificates
        }

    def download(self, event: str, holder: str, variant: str = "", is_overlay: bool = False) -> Download:
        return self._downloads.get((event, holder, variant, is_overlay), Download())
