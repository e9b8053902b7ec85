"""An event's scores for the finder. They are a script, because a page opened from disk may not fetch.

Inside it, they are gzipped columns, so that they are small on any host.
"""

import base64
import gzip
from collections.abc import Iterator

import msgspec

from site_gen.model.contest import Entry, Status
from site_gen.model.levels import Figure
from site_gen.model.verdicts import Listing, Result
from site_gen.names import slug
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.jobs import ReadyFile


def finder_scores(event: EventResults) -> Iterator[ReadyFile]:
    contest = event.contest
    if contest.series:
        columns = _columns([result for result in event.results if result.main], contest.shown_figures)
        packed = base64.b64encode(gzip.compress(msgspec.json.encode(columns), compresslevel=6, mtime=0)).decode()
        script = f'finderScores("{contest.id}/{event.event}","{packed}");\n'
        yield ReadyFile(urls.finder_scores(contest.id, event.event), script.encode())


def _columns(results: list[Result], figures: list[Figure]) -> dict[str, list[object]]:
    """Returns the results column by column, under the names that assets/finder.js knows."""
    entries = [result.entry for result in results]
    columns: dict[str, list[object]] = {
        "call": [entry.call for entry in entries],
        "people": list(map(_other_operators, entries)),
        "status": ["" if result.status is Status.OK else result.status for result in results],
        "areas": [list(filter(None, map(urls.finder_area, entry.areas))) for entry in entries],
        "clubs": list(map(_credited_clubs, results)),
        "main": [_ranked(result.main) for result in results],
        "overlay": [_ranked(result.overlay) for result in results],
        "hours": [entry.hours and round(entry.hours, 2) for entry in entries],
    }
    if any(entry.variant for entry in entries):
        columns["variant"] = [entry.variant for entry in entries]
    for figure in figures:
        columns[urls.finder_figure(figure)] = [entry.figures.get(figure.id) for entry in entries]
    return columns


def _other_operators(entry: Entry) -> str:
    return " ".join(person for person in entry.people if person != entry.call)


def _credited_clubs(result: Result) -> list[str]:
    return [slug(verdict.claim.name) for verdict in result.claims if verdict.share]


def _ranked(listing: Listing | None) -> tuple[str, int | None, int | None] | None:
    if listing is None:
        return None
    return listing.category.code, listing.score, listing.places[0].rank if listing.places else None
