"""The entrants' comments on an event, in order of call."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import escape

from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.jobs import Page
from site_gen.render.machinery.portions import portions

_PAGE_BYTES = 80_000
_COMMENT_WEIGHT = 400  # It allows for a comment's markup, and limits a page to 200 comments.


class Comment(NamedTuple):
    call: str
    country: str | None
    text: str
    variant: str


class SoapboxPage(NamedTuple):
    contest: str
    event: str
    number: int
    pages: list[str]  # The first call on each page.
    comments: list[Comment]


def soapbox_pages(event: EventResults) -> Iterator[Page]:
    entries = (result.entry for result in event.results if result.entry.soapbox)
    comments = (
        Comment(one.call, one.station.country.prefix if one.station.country else None, one.soapbox, one.variant)
        for one in entries
    )
    pages = portions(comments, lambda comment: _COMMENT_WEIGHT + len(escape(comment.text).encode()), _PAGE_BYTES)
    for number, page in enumerate(pages, 1):
        view = SoapboxPage(event.contest.id, event.event, number, [one[0].call for one in pages], page)
        yield Page(urls.soapbox(event.contest.id, event.event, number), "soapbox.html", view)
