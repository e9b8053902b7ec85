"""Which text the certificate's fonts can show. What they cannot is left off, with a warning."""

import io
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import font_source_sans_pro

from site_gen.findings import Findings, Source, quoted
from site_gen.model.contest import Title
from site_gen.model.project import Project
from site_gen.model.standings import Archive


def font_file(weight: str) -> Path:
    return Path(font_source_sans_pro.font_directory) / f"SourceSansPro-{weight}.ttf"


@cache
def packaged_characters() -> frozenset[str]:
    return _characters(font_file("Regular").read_bytes())


@lru_cache(maxsize=2)
def _characters(font: bytes) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    codes = TTFont(io.BytesIO(font), fontNumber=0, lazy=True).getBestCmap() or ()
    # Letters are set one by one from left to right, which would garble Arabic and Hebrew.
    return frozenset(c for c in map(chr, codes) if unicodedata.bidirectional(c) not in ("R", "AL") and c <= "\uffff")


def is_printable(text: str, fallback_font: bytes | None) -> bool:
    if text.isascii():
        return True
    lacking = set("".join(text.split())) - packaged_characters()
    return not lacking or (fallback_font is not None and lacking <= _characters(fallback_font))


def warn_of_unprintable(project: Project, archive: Archive, findings: Findings) -> None:
    def check(source: Source, what: str, text: str) -> None:
        if not is_printable(text, project.artwork.fallback_font):
            findings.warn(
                source,
                "font",
                f"{what} {quoted(text)} has letters that no certificate font can set, so it is left off. "
                "Set `fallback_font` under [certificate] in site.toml, or write it in Latin letters.",
            )

    settings = project.settings
    printed = settings.languages if isinstance(settings.certificate_languages, str) else settings.certificate_languages
    titles: list[Title] = [settings.certificate.signer_title]
    for standings in archive.contests:
        titles += [standings.contest.title, *(event.title for event in standings.contest.events.values())]
        titles += [dict(level.label) for level in standings.contest.levels]
        titles += map(dict, standings.contest.category_titles.values())
        for result in standings.results:
            for listing in result.listings:
                if listing.certificate:
                    check(result.entry.source, "name", result.entry.name)
                    check(result.entry.source, "category", listing.category.code)
                    for area in result.entry.areas:
                        check(result.entry.source, area.level, area.code)
    check(project.settings_source, "signer", settings.certificate.signer)
    for title in titles:
        for text in title.values():
            check(project.settings_source, "The title", text)
    for language in printed:
        texts = (form for translation in project.catalogs[language].values() for form in translation.forms)
        first = next((text for text in texts if not is_printable(text, project.artwork.fallback_font)), "")
        check(Source(f"locales/{language}/LC_MESSAGES/messages.po"), "Text such as", first)
