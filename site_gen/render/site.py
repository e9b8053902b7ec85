"""The whole site, as a list of jobs."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from site_gen.model.project import HOME_ARTICLE, Project
from site_gen.model.standings import Archive
from site_gen.render import urls
from site_gen.render.assets import library_assets
from site_gen.render.certificate_files import ContestCertificates
from site_gen.render.exports import export_files
from site_gen.render.jobs import Job, Page, ReadyFile, RootFile
from site_gen.render.pages.calls import call_pages
from site_gen.render.pages.clubs import club_pages
from site_gen.render.pages.contest import contest_pages
from site_gen.render.pages.history import history_pages
from site_gen.render.pages.home import home_page
from site_gen.render.pages.plaques import plaque_pages
from site_gen.render.pages.tables import ResultTables
from site_gen.render.search import search_files

_PAGES_PER_SITEMAP = 40_000  # The format allows 50,000.


class Plan(NamedTuple):
    jobs: list[Job]
    certificates: int


def plan(project: Project, archive: Archive) -> Plan:
    issued = {one.contest.id: ContestCertificates(one, archive, project.settings) for one in archive.contests}
    pages = list(_pages(project, archive, issued))
    jobs: list[Job] = [*library_assets(), *pages, *search_files(archive)]
    for standings in archive.contests:
        jobs += (*issued[standings.contest.id].jobs, *export_files(standings, archive))
    jobs += (ReadyFile(name, content) for name, content in project.assets.items())
    jobs += (ReadyFile(f"files/{name}", content) for name, content in project.attachments.items())
    jobs += (RootFile("index.html", "root.html"), RootFile("404.html", "404.html"))
    if project.settings.host == "github-pages":
        jobs.append(ReadyFile(".nojekyll", b""))  # Or GitHub would run the whole site through Jekyll.
    if project.settings.base_url:
        jobs += _sitemaps([f"{language}/{page.path}" for language in project.settings.languages for page in pages])
    return Plan(jobs, sum(contest.count for contest in issued.values()))


def _pages(project: Project, archive: Archive, issued: Mapping[str, ContestCertificates]) -> Iterator[Page]:
    yield home_page(archive, project.articles.get(HOME_ARTICLE))
    for name, versions in project.articles.items():
        if name != HOME_ARTICLE:
            yield Page(urls.article(name), "article.html", versions)
    tables = {standings.contest.id: ResultTables(standings) for standings in archive.contests}
    for standings in archive.contests:
        yield from tables[standings.contest.id].pages
        yield from contest_pages(standings, tables[standings.contest.id])
        yield from plaque_pages(standings)
    yield from club_pages(archive, issued)
    yield from history_pages(archive)
    yield from call_pages(archive, tables, issued)


def _sitemaps(paths: list[str]) -> Iterator[Job]:
    parts = [paths[start : start + _PAGES_PER_SITEMAP] for start in range(0, len(paths), _PAGES_PER_SITEMAP)]
    if len(parts) == 1:
        yield RootFile("sitemap.xml", "sitemap.xml", paths)
        return
    names = [f"sitemap-{number}.xml" for number in range(1, len(parts) + 1)]
    yield RootFile("sitemap.xml", "sitemap-index.xml", names)
    yield from (RootFile(name, "sitemap.xml", part) for name, part in zip(names, parts, strict=True))
