"""A field of the committee's layout that runs off the page gets a warning."""

from collections.abc import Hashable, Iterator

from site_gen.findings import Findings, quoted
from site_gen.i18n.wording import Wording
from site_gen.model.project import Project
from site_gen.model.verdicts import Judgement
from site_gen.render.certificates.composer import Composer
from site_gen.render.certificates.facts import Certificate, certificates
from site_gen.render.certificates.page_design import PageDesign
from site_gen.render.machinery.context import info_of


def warn_of_overflow(project: Project, judgement: Judgement, findings: Findings) -> None:
    design = project.designs[judgement.contest.id]
    if not design.field_sources:
        return  # Our own layout always fits.
    if not judgement.contest.intact:
        return  # No certificate can be drawn until its errors are mended.
    holders: dict[int, str] = {}  # For each field that runs off, the first certificate where it does.
    for position, holder in _fields_off_the_page(project, judgement):
        holders.setdefault(position, holder)
    for position, holder in holders.items():
        findings.warn(
            design.field_sources[position],
            "layout",
            f"The field {quoted(design.layout.field[position].show)} runs off the page on the certificate of {holder}.",
            "Move it with `x` and `y`, or make its `size` smaller. "
            "Or add `height` beside the `y` that places it, and it shrinks to fit.",
        )


def _fields_off_the_page(project: Project, judgement: Judgement) -> Iterator[tuple[int, str]]:
    """Drawing every certificate would be slow, so one stands for all that have the same lines."""
    contest, settings = info_of(judgement.contest), project.settings
    samples: dict[Hashable, Certificate] = {}
    for one in certificates(judgement, settings):
        samples.setdefault(_lines_of(one), one)
    pages = {on_letter: PageDesign(project.designs[contest.id], on_letter) for on_letter in (False, True)}
    wordings = {code: Wording(code, project.catalogs[code], project.countries.names()) for code in settings.languages}
    for one in samples.values():
        composer = Composer(one, contest, pages[one.on_letter], wordings[one.home_language], settings.base_url)
        composer.draw()
        yield from ((box.position, one.holder) for box in composer.off_the_page)


def _lines_of(one: Certificate) -> Hashable:
    optional = bool(one.name), bool(one.operators), bool(one.records)
    return one.kind, one.on_letter, optional, len(one.places), len(one.plaques)
