"""Text that a certificate's fonts cannot show is left off, with a warning."""

from collections.abc import Iterator

from site_gen.findings import Findings, Source, quoted
from site_gen.model.contest import Title
from site_gen.model.design import Design
from site_gen.model.project import Project
from site_gen.model.standings import Standings
from site_gen.render.certificates.page_design import fonts_of
from site_gen.render.certificates.shaping import can_set

_PLACES = ("places", "medals")


def warn_of_unprintable(project: Project, standings: Standings, findings: Findings) -> None:
    design = project.designs[standings.contest.id]
    own_fonts: dict[str, str] = {field.show: field.font for field in design.layout.field}
    for source, show, text in _texts(project, standings, design):
        is_printed = show in own_fonts or show == "wording"
        if is_printed and not text.isascii() and not can_set(text, fonts_of(design, own_fonts.get(show, ""))):
            findings.warn(
                source,
                "font",
                f"{quoted(text)} has letters that no certificate font can set, so it is left off. "
                "Add a font to `fallback_font` under [certificate], or write it in Latin letters.",
            )
            if show == "wording":
                break


def _texts(project: Project, standings: Standings, design: Design) -> Iterator[tuple[Source, str, str]]:
    """Each with its source, and the field that shows it."""
    contest, settings_source = standings.contest, project.settings_source
    for result in standings.results:
        entry = result.entry
        for listing in result.listings:
            if listing.certificate:
                yield entry.source, "name", entry.name
                yield entry.source, "category", "" if listing.category.label else listing.category.code
                yield from ((entry.source, show, area.code) for area in entry.areas if area.label for show in _PLACES)
    yield from ((total.club.source, "call", total.club.name) for total in standings.clubs if total.certificate)
    titles: list[tuple[str, Title]] = [("contest", contest.title), ("signer_title", design.settings.signer_title)]
    titles += [("event", event.title) for event in contest.events.values()]
    titles += [("category", dict(label)) for label in contest.category_titles.values()]
    titles += [(show, dict(level.label)) for level in contest.levels for show in _PLACES]
    titles += [("text", field.text or {}) for field in design.layout.field if not field.font]
    yield from ((settings_source, show, text) for show, title in titles for text in title.values())
    yield settings_source, "signer", design.settings.signer
    printed = project.settings.certificate_languages
    for language in project.settings.languages if isinstance(printed, str) else printed:
        source = Source(f"locales/{language}/LC_MESSAGES/messages.po")
        yield from ((source, "wording", form) for one in project.catalogs[language].values() for form in one.forms)
