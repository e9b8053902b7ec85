"""Warnings of what a certificate cannot show. Text that its fonts do not cover is left off."""

from collections import defaultdict
from collections.abc import Iterator

from site_gen.findings import Findings, Source, quoted
from site_gen.model.contest import Title
from site_gen.model.design import Design
from site_gen.model.project import Project
from site_gen.model.verdicts import Judgement
from site_gen.render.certificates.overflow import warn_of_overflow
from site_gen.render.certificates.page_design import fonts_of
from site_gen.render.certificates.shaping import can_set

_PLACES = ("places", "medals")


def warn_of_unprintable(project: Project, judgement: Judgement, findings: Findings) -> None:
    design = project.designs[judgement.contest.id]
    sources: defaultdict[str, list[Source]] = defaultdict(list)
    for source, text in (*_uncovered_texts(project, judgement, design), *_uncovered_wording(project, design)):
        sources[text].append(source)
    for text, (first, *others) in sources.items():
        rows = len({first, *others})
        findings.warn(
            first,
            "font",
            f"{quoted(text)} has letters that no certificate font can set, so it is left off."
            + (f" This is the first of {rows:,} rows that have it." if rows > 1 else ""),
            "Add a font to `fallback_font` under [certificate], or write it in Latin letters.",
        )
    warn_of_overflow(project, judgement, findings)


def _uncovered_texts(project: Project, judgement: Judgement, design: Design) -> Iterator[tuple[Source, str]]:
    fields = [(field, fonts_of(design, field.font)) for field in design.layout.field]
    for source, show, text in _texts(project, judgement, design):
        if not text.isascii() and any(field.show == show and not can_set(text, fonts) for field, fonts in fields):
            yield source, text
    for source, (field, fonts) in zip(design.field_sources, fields, strict=False):  # Our own layout has no such text.
        yield from ((source, text) for text in (field.text or {}).values() if not can_set(text, fonts))


def _uncovered_wording(project: Project, design: Design) -> Iterator[tuple[Source, str]]:
    """One example from each catalog."""
    fonts, printed = fonts_of(design), project.settings.certificate_languages
    for language in project.settings.languages if isinstance(printed, str) else printed:
        texts = (form for translation in project.catalogs[language].values() for form in translation.forms)
        if example := next((text for text in texts if not can_set(text, fonts)), None):
            yield Source(f"locales/{language}/LC_MESSAGES/messages.po"), example


def _texts(project: Project, judgement: Judgement, design: Design) -> Iterator[tuple[Source, str, str]]:
    """Each with its source, and the field that shows it."""
    contest, settings_source = judgement.contest, project.settings_source
    for result in judgement.results:
        entry = result.entry
        for listing in result.listings:
            if listing.certificate:
                yield entry.source, "name", entry.name
                yield entry.source, "category", "" if listing.category.label else listing.category.code
                yield from ((entry.source, show, area.code) for area in entry.areas if area.label for show in _PLACES)
    yield from ((total.club.source, "call", total.club.name) for total in judgement.clubs if total.certificate)
    for row in (row for result in judgement.standings for row in result.rows if row.certificate):
        yield from [(row.total.latest.source, "call", row.name)] if row.total.competitor.area else []
    titles: list[tuple[str, Title]] = [("contest", contest.title), ("signer_title", design.settings.signer_title)]
    titles += [("event", event.title) for event in contest.events.values()]
    titles += [("event", standings.title) for standings in contest.standings.values()]
    titles += [("category", dict(label)) for label in contest.category_titles.values()]
    titles += [(show, dict(level.label)) for level in contest.levels for show in _PLACES]
    yield from ((settings_source, show, text) for show, title in titles for text in title.values())
    yield settings_source, "signer", design.settings.signer
