"""Warnings of what a certificate cannot show. Text that its fonts do not cover is left off."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from site_gen.findings import Findings, Source, counted, quoted
from site_gen.model.contest import Contest, Title
from site_gen.model.design import Design
from site_gen.model.project import Project
from site_gen.model.verdicts import Judgement, Listing
from site_gen.render.certificates.overflow import warn_of_overflow
from site_gen.render.certificates.page_design import fonts_of
from site_gen.render.certificates.shaping import can_set

_PLACES = ("places", "medals")
_EXAMPLES = 3
_NOUNS = {  # What the warning calls a text, by the `show` of the field that prints it.
    "name": ("name", "names"),
    "call": ("name", "names"),
    "signer": ("name", "names"),
    "category": ("category", "categories"),
    "places": ("area", "areas"),
    "medals": ("area", "areas"),
    "contest": ("title", "titles"),
    "event": ("title", "titles"),
    "signer_title": ("title", "titles"),
    "text": ("text of the layout", "texts of the layout"),
}
_ShownText = tuple[Source, str, str]  # Where a text comes from, the `show` of the field that prints it, and the text.


def warn_of_unprintable(project: Project, judgement: Judgement, findings: Findings) -> None:
    """Gives one warning for all texts of a contest that no font covers, since one more font usually mends them all."""
    design = project.designs[judgement.contest.id]
    left_off = [*_counted_by_kind(_uncovered_texts(project, judgement, design)), *_uncovered_wording(project, design)]
    if left_off:
        sources, descriptions = zip(*left_off, strict=True)
        findings.warn(
            sources[0],
            "font",
            f"These have letters that no certificate font can set, so they are left off: {'; '.join(descriptions)}.",
            "Add a font to `fallback_font` under [certificate], or write them in Latin letters.",
        )
    warn_of_overflow(project, judgement, findings)


def _counted_by_kind(texts: Iterable[_ShownText]) -> Iterator[tuple[Source, str]]:
    """Yields for each kind of text its first source, and words such as `45 categories ("電信", ... and 42 more)`."""
    by_noun: defaultdict[tuple[str, str], dict[str, Source]] = defaultdict(dict)
    for source, show, text in texts:
        by_noun[_NOUNS[show]].setdefault(text, source)
    for noun, sources in by_noun.items():
        examples = ", ".join(map(quoted, list(sources)[:_EXAMPLES]))
        more = f" and {len(sources) - _EXAMPLES:,} more" if len(sources) > _EXAMPLES else ""
        yield next(iter(sources.values())), f"{counted(len(sources), *noun)} ({examples}{more})"


def _uncovered_texts(project: Project, judgement: Judgement, design: Design) -> Iterator[_ShownText]:
    fields = [(field, fonts_of(design, field.font)) for field in design.layout.field]
    for source, show, text in chain(_texts_of_holders(judgement), _texts_of_settings(project, judgement.contest)):
        if not text.isascii() and any(field.show == show and not can_set(text, fonts) for field, fonts in fields):
            yield source, show, text
    for source, (field, fonts) in zip(design.field_sources, fields, strict=False):  # Our own layout has no such text.
        yield from ((source, "text", text) for text in (field.text or {}).values() if not can_set(text, fonts))


def _uncovered_wording(project: Project, design: Design) -> Iterator[tuple[Source, str]]:
    """Yields each catalog that has text which no font covers, with words that give one example."""
    fonts, printed = fonts_of(design), project.settings.certificate_languages
    for language in project.settings.languages if isinstance(printed, str) else printed:
        texts = (form for translation in project.catalogs[language].values() for form in translation.forms)
        if example := next((text for text in texts if not can_set(text, fonts)), None):
            source = Source(f"locales/{language}/LC_MESSAGES/messages.po")
            yield source, f"the translation into {quoted(language)} (such as {quoted(example)})"


def _texts_of_holders(judgement: Judgement) -> Iterator[_ShownText]:
    for listing in (listing for result in judgement.results for listing in result.listings if listing.certificate):
        yield from _texts_of_listing(listing)
    yield from ((total.club.source, "call", total.club.name) for total in judgement.clubs if total.certificate)
    for row in (row for result in judgement.standings for row in result.rows):
        if row.certificate and row.total.competitor.area:
            yield row.total.latest.source, "call", row.name


def _texts_of_listing(listing: Listing) -> Iterator[_ShownText]:
    entry = listing.entry
    yield entry.source, "name", entry.name
    if not listing.category.label:
        yield entry.source, "category", listing.category.code
    yield from ((entry.source, show, area.code) for area in entry.areas if area.label for show in _PLACES)


def _texts_of_settings(project: Project, contest: Contest) -> Iterator[_ShownText]:
    source, settings = project.settings_source, project.designs[contest.id].settings
    titles: list[tuple[str, Title]] = [("contest", contest.title), ("signer_title", settings.signer_title)]
    titles += [("event", event.title) for event in contest.events.values()]
    titles += [("event", standings.title) for standings in contest.standings.values()]
    titles += [("category", dict(label)) for label in contest.category_titles.values()]
    titles += [(show, dict(level.label)) for level in contest.levels for show in _PLACES]
    yield from ((source, show, text) for show, title in titles for text in title.values())
    yield source, "signer", settings.signer
