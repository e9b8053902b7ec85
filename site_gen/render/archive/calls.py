"""A page for each call, over all contests."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from site_gen.names import name_key
from site_gen.render import urls
from site_gen.render.context import ContestInfo, SiteContext
from site_gen.render.jobs import Page, in_each_language
from site_gen.render.pages.entries import EntryView, Outing, unpacked
from site_gen.render.renderer import Renderer
from site_gen.render.summary import Summary


class CallPage(NamedTuple):
    call: str
    entries: list[EntryView]
    operated: list[Outing]
    career: dict[str, list[Outing]]  # For each series with scores in more than one year, oldest first.


class CallFiles(NamedTuple):
    call: str
    packed: list[bytes]  # One for each contest, newest first.

    @property
    def path(self) -> str:
        return urls.call(self.call)

    def paths(self, context: SiteContext) -> list[str]:
        return in_each_language(self.path, context)

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        contests = list(map(unpacked, self.packed))
        entries = [entry for contest in contests for entry in contest.entries]
        outings = [outing for contest in contests for outing in contest.outings]
        operated = [outing for outing in outings if outing.call != self.call]
        view = CallPage(self.call, entries, operated, _career(outings, renderer.context.contests))
        return Page(self.path, "call.html", view).render(renderer)


def call_pages(summaries: Sequence[Summary]) -> list[CallFiles]:
    by_call = defaultdict(list)
    for summary in reversed(summaries):
        for call, packed in summary.calls.items():
            by_call[call].append(packed)
    return [CallFiles(call, by_call[call]) for call in sorted(by_call)]


def _career(outings: list[Outing], contests: Mapping[str, ContestInfo]) -> dict[str, list[Outing]]:
    groups = defaultdict(list)
    for outing in reversed(outings):
        if outing.score:
            groups[name_key(contests[outing.contest].series)].append(outing)
    return {
        contests[group[-1].contest].series: group
        for group in groups.values()
        if len({contests[outing.contest].year for outing in group}) > 1
    }
