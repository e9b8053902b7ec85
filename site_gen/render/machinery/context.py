"""What all files of a site share. With a job's own view, it is all that a file depends on."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, nodes

from site_gen.i18n.language import own_language_name
from site_gen.model.contest import Contest, Event, Standings, Title
from site_gen.model.design import Design
from site_gen.model.project import HOME_ARTICLE, Catalog, Project, own_templates
from site_gen.model.rules import Rules
from site_gen.model.settings import SiteSettings

MOST_TABS = 4  # With more events than this, pages link to a list of them.


class ContestInfo(NamedTuple):
    """A contest without its entries and members."""

    id: str
    title: Title
    series: str
    year: int
    provisional: bool
    rules: Rules
    events: Mapping[str, Event]
    has_own_levels: bool
    has_clubs: bool
    has_plaques: bool
    standings: Mapping[str, Standings]

    @property
    def start(self) -> datetime:
        return next(iter(self.events.values())).start

    @property
    def has_many_events(self) -> bool:
        return len(self.events) > MOST_TABS


@dataclass(frozen=True)
class SiteContext:
    """What worker processes and templates get. It holds only public data."""

    settings: SiteSettings
    languages: Mapping[str, str]  # Each language's name for itself, by code.
    contests: Mapping[str, ContestInfo]
    articles: Mapping[str, Title]
    country_names: Mapping[str, str]
    catalogs: Mapping[str, Catalog]
    templates: Mapping[str, str]
    designs: Mapping[str, Design]

    def seen_by(self, contests: Collection[str]) -> "SiteContext":
        """Leaves out all other contests, unless a committee's template uses `contests` and so may list them."""
        if any(map(_uses_contests, own_templates(self.templates).values())):
            return self
        return replace(
            self,
            contests={name: self.contests[name] for name in contests},
            designs={name: self.designs[name] for name in contests},
        )


@cache
def _uses_contests(template: str) -> bool:
    return any(name.name == "contests" for name in Environment().parse(template).find_all(nodes.Name))


def context_of(project: Project, contests: Iterable[ContestInfo]) -> SiteContext:
    return SiteContext(
        settings=project.settings,
        languages={code: own_language_name(code) for code in project.settings.languages},
        contests={contest.id: contest for contest in contests},
        articles={
            slug: {code: article.title for code, article in versions.items()}
            for slug, versions in project.articles.items()
            if slug != HOME_ARTICLE
        },
        country_names=project.countries.names(),
        catalogs=project.catalogs,
        templates=project.templates,
        designs=project.designs,
    )


def info_of(contest: Contest) -> ContestInfo:
    return ContestInfo(
        contest.id,
        contest.title,
        contest.series,
        contest.year,
        contest.provisional,
        contest.rules,
        contest.events,
        has_own_levels=any(level.label for level in contest.levels),
        has_clubs=contest.clubs is not None,
        has_plaques=bool(contest.plaques),
        standings=contest.standings,
    )
