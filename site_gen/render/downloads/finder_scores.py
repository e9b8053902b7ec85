"""An event's scores for the finder. They are a script, because a page opened from disk may not fetch.

Inside it, they are gzipped columns, so that they are small on any host.
"""

import base64
import gzip
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import msgspec

from site_gen.model.contest import Status
from site_gen.model.levels import Area, Figure
from site_gen.model.standings import Listing, Result
from site_gen.names import slug
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.renderer import Renderer


class FinderScores(NamedTuple):
    contest: str
    event: str
    columns: bytes  # JSON

    def paths(self, context: SiteContext) -> list[str]:
        return [urls.finder_scores(self.contest, self.event)]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        packed = base64.b64encode(gzip.compress(self.columns, compresslevel=6, mtime=0)).decode()
        yield f'finderScores("{self.contest}/{self.event}","{packed}");\n'.encode()


def finder_scores(event: EventResults) -> Iterator[FinderScores]:
    if event.contest.series:
        columns = _columns([result for result in event.results if result.main], event.contest.shown_figures)
        yield FinderScores(event.contest.id, event.event, msgspec.json.encode(columns))


def _columns(results: list[Result], figures: list[Figure]) -> dict[str, list[object]]:
    """assets/finder.js knows these names."""
    entries = [result.entry for result in results]
    club_slug = cache(slug)
    columns: dict[str, list[object]] = {
        "call": [entry.call for entry in entries],
        "people": [" ".join(person for person in entry.people if person != entry.call) for entry in entries],
        "status": ["" if result.status is Status.OK else result.status for result in results],
        "areas": [_area_names(entry.areas) for entry in entries],
        "clubs": [[club_slug(one.claim.name) for one in result.claims if one.share] for result in results],
        "main": [_ranked(result.main) for result in results],
        "overlay": [_ranked(result.overlay) for result in results],
        "hours": [entry.hours and round(entry.hours, 2) for entry in entries],
    }
    for figure in figures:
        columns[urls.finder_figure(figure)] = [entry.figures.get(figure.id) for entry in entries]
    return columns


@cache
def _area_names(areas: tuple[Area, ...]) -> list[str]:
    return list(filter(None, map(urls.finder_area, areas)))


def _ranked(listing: Listing | None) -> tuple[str, int | None, int | None] | None:
    if listing is None:
        return None
    return listing.category.code, listing.score, listing.places[0].rank if listing.places else None
