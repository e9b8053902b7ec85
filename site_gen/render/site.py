"""The whole site, as jobs: each event's own, each contest's own, and the rest."""

from collections.abc import Iterator, Sequence
from itertools import chain

from site_gen.judging.history import legacy_of
from site_gen.model.languages import variants_by_region
from site_gen.model.project import HOME_ARTICLE, Project
from site_gen.model.settings import SiteSettings
from site_gen.model.verdicts import Judgement
from site_gen.render import urls
from site_gen.render.archive.calls import CallFiles, call_pages
from site_gen.render.archive.clubs import club_pages
from site_gen.render.archive.finder import finder_page
from site_gen.render.archive.history import history_pages
from site_gen.render.archive.home import home_page
from site_gen.render.archive.search import search_files
from site_gen.render.archive.statistics import statistics_page
from site_gen.render.archive.summary import EventSummary, Summary, by_series
from site_gen.render.certificates.facts import club_certificates, entry_certificates
from site_gen.render.downloads.assets import library_assets
from site_gen.render.downloads.certificates import IssuedCertificates, SharedHead
from site_gen.render.downloads.exports import JsonDocument, event_exports, without_entries
from site_gen.render.downloads.finder_scores import finder_scores
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.context import info_of
from site_gen.render.machinery.jobs import Job, Page, Part, ReadyFile, RootFile
from site_gen.render.machinery.portions import portions
from site_gen.render.pages.census import census, summed
from site_gen.render.pages.clubs import clubs_page, listed_clubs
from site_gen.render.pages.contest import event_page, map_page, rounds_page
from site_gen.render.pages.entries import packed_appearances
from site_gen.render.pages.front import event_overview, front_page, turnout
from site_gen.render.pages.plaques import plaque_pages
from site_gen.render.pages.soapbox import soapbox_pages
from site_gen.render.pages.tables import ResultTables
from site_gen.render.standings_plan import plan_standings

_PAGES_PER_SITEMAP = 40_000  # The format allows 50,000.


def plan_event(event: EventResults, settings: SiteSettings) -> tuple[Part, EventSummary]:
    tables, issued = ResultTables(event), IssuedCertificates(entry_certificates(event, settings), settings)
    index = event_page(event)
    pages = [Page(urls.event(index.contest, index.event), "event.html", index), *tables.pages, *soapbox_pages(event)]
    entries = [result.entry for result in event.results]
    spreadsheet, json_entries = event_exports(event)
    summary = EventSummary(
        certificates=issued.count,
        pages=[page.path for page in pages],
        overview=event_overview(event, index, tables),
        census=census(event),
        stations=[(entry.call, entry.home_call, entry.operators) for entry in entries],
        calls=packed_appearances(event, tables, issued),
        json_entries=json_entries,
    )
    return Part((event.contest.id,), [*pages, *issued.jobs, spreadsheet, *finder_scores(event)]), summary


def plan_contest(judgement: Judgement, events: Sequence[EventSummary], settings: SiteSettings) -> tuple[Part, Summary]:
    """Plans the contest's files that belong to no single event. The caller fills in the summary's `events`."""
    contest = judgement.contest
    issued = IssuedCertificates(club_certificates(judgement, settings), settings)
    standings = plan_standings(judgement, settings)
    clubs = listed_clubs(judgement, issued, standings.club_lines)
    pages = [front_page(judgement, [event.overview for event in events], clubs, standings.leaders), map_page(judgement)]
    pages += [
        *standings.pages,
        *plaque_pages(judgement),
        *rounds_page(info_of(contest), [one.census for one in events]),
    ]
    if contest.clubs is not None:
        pages.append(clubs_page(contest.id, clubs))
    summary = Summary(
        info=info_of(contest),
        legacy=legacy_of(judgement),
        turnout=turnout(judgement),
        certificates=issued.count + standings.certificates + sum(event.certificates for event in events),
        pages=[*(page.path for page in pages), *(path for event in events for path in event.pages)],
        census=summed([event.census for event in events], contest),
        clubs=clubs,
        standings_lines=standings.call_lines,
    )
    document = JsonDocument(contest.id, without_entries(judgement), [event.json_entries for event in events])
    head = [SharedHead(contest.id)] if settings.certificate_files == "shared" and summary.certificates else []
    return Part((contest.id,), [*pages, *issued.jobs, *standings.downloads, *head, document]), summary


def plan_rest(project: Project, summaries: Sequence[Summary]) -> Iterator[Part]:
    """Plans the files that belong to no single contest. The summaries must be oldest first."""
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
    yield RootFile("index.html", "root.html", variants_by_region(project.settings.languages))
    yield RootFile("404.html", "404.html")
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
    parts = portions(paths, lambda path: 1, _PAGES_PER_SITEMAP)
    if len(parts) == 1:
        yield RootFile("sitemap.xml", "sitemap.xml", paths)
        return
    names = [f"sitemap-{number}.xml" for number in range(1, len(parts) + 1)]
    yield RootFile("sitemap.xml", "sitemap-index.xml", names)
    yield from (RootFile(name, "sitemap.xml", part) for name, part in zip(names, parts, strict=True))
