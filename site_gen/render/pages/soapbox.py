"""The entrants' comments on an event, in order of call."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import escape

from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.jobs import Page

_PAGE_BYTES = 80_000
_COMMENT_WEIGHT = 400  # For its markup, and so that a page has at most 200.


class Comment(NamedTuple):
    call: str
    country: str | None
    text: str


class SoapboxPage(NamedTuple):
    contest: str
    event: str
    number: int
    pages: list[str]  # The first call on each.
    comments: list[Comment]


def soapbox_pages(event: EventResults) -> Iterator[Page]:
    pages = _paginate(
        [
            Comment(entry.call, entry.station.country.prefix if entry.station.country else None, entry.soapbox)
            for entry in (result.entry for result in event.results)
            if entry.soapbox
        ]
    )
    for number, comments in enumerate(pages, 1):
        view = SoapboxPage(event.contest.id, event.event, number, [one[0].call for one in pages], comments)
        yield Page(urls.soapbox(event.contest.id, event.event, number), "soapbox.html", view)


def _paginate(comments: list[Comment]) -> list[list[Comment]]:
    pages: list[list[Comment]] = []
    used = _PAGE_BYTES
    for comment in comments:
        if used >= _PAGE_BYTES:
            pages.append([])
            used = 0
        pages[-1].append(comment)
        used += _COMMENT_WEIGHT + len(escape(comment.text).encode())
    return pages
