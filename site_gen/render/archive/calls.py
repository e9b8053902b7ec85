"""A page for each call, over all contests."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from site_gen.model.contest import Title
from site_gen.names import name_key
from site_gen.render import urls
from site_gen.render.archive.summary import Summary
from site_gen.render.machinery.context import ContestInfo, SiteContext
from site_gen.render.machinery.jobs import Page, in_each_language
from site_gen.render.machinery.renderer import Renderer
from site_gen.render.pages.entries import EntryLine, EntryView, unpacked
from site_gen.render.pages.standings import StandingsLine


class Bar(NamedTuple):
    outing: EntryLine
    event: int  # The position of its event among the chart's events.
    percent: int


class CareerChart(NamedTuple):
    series: str
    events: list[Title]
    years: dict[int, list[Bar]]
    best: int


class CallPage(NamedTuple):
    call: str
    entries: list[EntryView]
    operated: list[EntryLine]
    newest: int  # How many of the entries are shown in full.
    charts: list[CareerChart]  # One chart for each series with scores in more than one year.
    standings: Sequence[StandingsLine]

    @property
    def career(self) -> dict[str, list[EntryLine]]:
        """Projects that have a copy of an earlier call.html still use this."""
        return {chart.series: [bar.outing for bars in chart.years.values() for bar in bars] for chart in self.charts}


class CallFiles(NamedTuple):
    call: str
    packed: list[bytes]  # The call's packed `Appearances` in each event, newest first.
    standings: Sequence[StandingsLine]
    template: str = "call.html"

    @property
    def path(self) -> str:
        return urls.call(self.call)

    def paths(self, context: SiteContext) -> list[str]:
        return in_each_language(self.path, context)

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        appearances = list(map(unpacked, self.packed))
        entries = [entry for one in appearances for entry in one.entries]
        outings = [outing for one in appearances for outing in one.outings]
        operated = [outing for outing in outings if outing.call != self.call]
        contests = renderer.context.contests
        charts = [_chart(series, scored, contests) for series, scored in _career(outings, contests).items()]
        view = CallPage(self.call, entries, operated, _shown_in_full(entries, contests), charts, self.standings)
        return Page(self.path, self.template, view).render(renderer)


def call_pages(summaries: Sequence[Summary]) -> list[CallFiles]:
    by_call = defaultdict(list)
    for event in reversed([event for summary in summaries for event in summary.events]):
        for call, packed in event.calls.items():
            by_call[call].append(packed)
    lines: defaultdict[str, list[StandingsLine]] = defaultdict(list)
    for summary in reversed(summaries):
        for call, some in summary.standings_lines.items():
            lines[call] += some
    return [CallFiles(call, by_call[call], lines.get(call, ())) for call in sorted(by_call)]


def _shown_in_full(entries: list[EntryView], contests: Mapping[str, ContestInfo]) -> int:
    """Counts the entries shown in full: those of the call's last year, but of many rounds only the last."""
    last_events: dict[str, str] = {}
    for number, entry in enumerate(entries):
        contest, last_event = contests[entry.contest], last_events.setdefault(entry.contest, entry.event)
        if contest.year != contests[entries[0].contest].year or (contest.has_many_events and entry.event != last_event):
            return number
    return len(entries)


def _career(outings: list[EntryLine], contests: Mapping[str, ContestInfo]) -> dict[str, list[EntryLine]]:
    groups = defaultdict(list)
    for outing in reversed(outings):
        if outing.score:
            groups[name_key(contests[outing.contest].series)].append(outing)
    return {
        contests[group[-1].contest].series: group
        for group in groups.values()
        if len({contests[outing.contest].year for outing in group}) > 1
    }


def _chart(series: str, outings: list[EntryLine], contests: Mapping[str, ContestInfo]) -> CareerChart:
    events = {event.id.lower(): event.title for outing in outings for event in contests[outing.contest].events.values()}
    positions = {event: position for position, event in enumerate(events)}
    best = max(outing.score or 0 for outing in outings)
    years: dict[int, list[Bar]] = {}
    for outing in outings:
        bar = Bar(outing, positions[outing.event.lower()], round(100 * (outing.score or 0) / best))
        years.setdefault(contests[outing.contest].year, []).append(bar)
    return CareerChart(series, list(events.values()), years, best)
