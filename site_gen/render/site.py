"""The whole site, as jobs: each contest's own, and the rest."""

from collections.abc import Iterator, Sequence
from itertools import chain

from site_gen.judging.history import legacy_of
from site_gen.model.languages import variants_by_region
from site_gen.model.project import HOME_ARTICLE, Project
from site_gen.model.settings import SiteSettings
from site_gen.model.standings import Standings
from site_gen.render import urls
from site_gen.render.archive.calls import CallFiles, call_pages
from site_gen.render.archive.clubs import club_pages
from site_gen.render.archive.finder import finder_page
from site_gen.render.archive.history import history_pages
from site_gen.render.archive.home import home_page
from site_gen.render.archive.search import search_files
from site_gen.render.archive.statistics import statistics_page
from site_gen.render.archive.summary import Summary, by_series
from site_gen.render.downloads.assets import library_assets
from site_gen.render.downloads.certificates import ContestCertificates
from site_gen.render.downloads.exports import export_files
from site_gen.render.downloads.finder_scores import finder_scores
from site_gen.render.machinery.context import info_of
from site_gen.render.machinery.jobs import Job, Page, Part, ReadyFile, RootFile
from site_gen.render.pages.census import census
from site_gen.render.pages.clubs import listed_clubs, standings_page
from site_gen.render.pages.contest import contest_pages, event_page
from site_gen.render.pages.entries import packed_appearances
from site_gen.render.pages.front import front_page, turnout
from site_gen.render.pages.plaques import plaque_pages
from site_gen.render.pages.soapbox import soapbox_pages
from site_gen.render.pages.tables import ResultTables

_PAGES_PER_SITEMAP = 40_000  # The format allows 50,000.


def plan_contest(standings: Standings, settings: SiteSettings) -> tuple[Part, Summary]:
    contest = standings.contest
    tables, issued = ResultTables(standings), ContestCertificates(standings, settings)
    clubs = listed_clubs(standings, issued)
    events = [event_page(standings, event) for event in contest.events]
    pages = [front_page(standings, events, tables, clubs), *contest_pages(standings, events), *tables.pages]
    pages += (*plaque_pages(standings), *soapbox_pages(standings))
    if contest.clubs is not None:
        pages.append(standings_page(contest.id, clubs))
    entries = [result.entry for result in standings.results]
    summary = Summary(
        info=info_of(contest),
        legacy=legacy_of(standings),
        turnout=turnout(standings),
        certificates=issued.count,
        pages=[page.path for page in pages],
        census=census(standings),
        clubs=clubs,
        stations=list(dict.fromkeys((entry.call, entry.home_call, entry.operators) for entry in entries)),
        calls=packed_appearances(standings, tables, issued),
    )
    return Part((contest.id,), [*pages, *issued.jobs, *export_files(standings), *finder_scores(standings)]), summary


def plan_rest(project: Project, summaries: Sequence[Summary]) -> Iterator[Part]:
    """All that belongs to no single contest. The summaries are oldest first."""
    contests = tuple(summary.info.id for summary in summaries)
    articles = [
        Page(urls.article(name), "article.html", versions)
        for name, versions in project.articles.items()
        if name != HOME_ARTICLE
    ]
    yield Part((), [*articles, *_plain_files(project), *search_files(summaries)])
    clubs = list(club_pages(summaries))
    yield from (Part(contests[:number], pages) for number, pages in enumerate(clubs, 1))
    spanning = list(_spanning_pages(project, summaries))
    yield Part(contests, spanning)
    if project.settings.base_url:
        pages: list[Page | CallFiles] = [*articles, *chain(*clubs), *spanning]
        paths = sorted([*(page.path for page in pages), *(path for summary in summaries for path in summary.pages)])
        yield Part((), list(_sitemaps([f"{code}/{path}" for code in project.settings.languages for path in paths])))


def _plain_files(project: Project) -> Iterator[Job]:
    yield from library_assets()
    yield from (ReadyFile(name, content) for name, content in project.assets.items())
    yield from (ReadyFile(f"files/{name}", content) for name, content in project.attachments.items())
    yield from (
        RootFile("index.html", "root.html", variants_by_region(project.settings.languages)),
        RootFile("404.html", "404.html"),
    )
    if project.settings.certificate_files == "shared":
        yield Page(urls.JOINER, "certificates.js", None)
    if project.settings.host == "github-pages":
        yield ReadyFile(".nojekyll", b"")  # Or GitHub would run the whole site through Jekyll.


def _spanning_pages(project: Project, summaries: Sequence[Summary]) -> Iterator[Page | CallFiles]:
    yield home_page(summaries, project.articles.get(HOME_ARTICLE))
    for series in by_series(summaries):
        for spelling in series.spellings:
            yield from history_pages(series, spelling)
            yield from (finder_page(series, spelling), statistics_page(series, spelling))
    yield from call_pages(summaries)


def _sitemaps(paths: list[str]) -> Iterator[Job]:
    parts = [paths[start : start + _PAGES_PER_SITEMAP] for start in range(0, len(paths), _PAGES_PER_SITEMAP)]
    if len(parts) == 1:
        yield RootFile("sitemap.xml", "sitemap.xml", paths)
        return
    names = [f"sitemap-{number}.xml" for number in range(1, len(parts) + 1)]
    yield RootFile("sitemap.xml", "sitemap-index.xml", names)
    yield from (RootFile(name, "sitemap.xml", part) for name, part in zip(names, parts, strict=True))
