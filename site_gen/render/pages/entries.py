"""What one contest adds to each call's page: its entries, and those that it operated under other calls."""

from bisect import bisect_right
from collections import defaultdict
from typing import NamedTuple

import msgspec

from site_gen.judging.eligibility import hours_needed
from site_gen.model.category_order import category_order
from site_gen.model.contest import Category, Status, Title
from site_gen.model.levels import WORLD, Area, Figure, FigureValue
from site_gen.model.verdicts import (
    AwardBar,
    ClaimReason,
    ClaimVerdict,
    Listing,
    OverlayDrop,
    Place,
    Result,
)
from site_gen.render.downloads.certificates import Download, IssuedCertificates
from site_gen.render.event_results import EventResults
from site_gen.render.pages.tables import ResultTables

_BARS = 24
_BAR_PITCH = 4
_CHART_HEIGHT = 36


class Chart(NamedTuple):
    """A category's scores from best to last, as at most 24 bars."""

    bars: str  # An SVG path.
    width: int
    own_x: int
    own_height: int
    best: int


class ListingView(NamedTuple):
    category: Category
    score: int | None
    link: str
    places: tuple[tuple[Place, str], ...]  # Each place, with the link to its row.
    records: tuple[Area, ...]
    chart: Chart | None


class ShareView(NamedTuple):
    name: str
    reason: ClaimReason
    share: str
    claimed: str
    points: int
    is_listed: bool
    logs: int

    @property
    def place(self) -> bool:
        """Projects that have a copy of an earlier entry.html still use this, only to ask whether there is a place."""
        return self.is_listed


class EntryView(NamedTuple):
    contest: str
    event: str
    call: str
    status: Status
    name: str
    country: str | None
    operators: tuple[str, ...]
    counts: tuple[tuple[Figure, FigureValue], ...]
    hours: float | None
    main: ListingView | None
    overlay: ListingView | None
    download: Download
    overlay_download: Download
    lacks_first_place: bool
    bar: tuple[AwardBar, float] | None
    overlay_drop: tuple[OverlayDrop, str] | None
    plaques: tuple[tuple[Title, str], ...]
    shares: tuple[ShareView, ...]
    soapbox: str
    variant: str

    # Projects that have a copy of an earlier entry.html still use these two.
    @property
    def certificates(self) -> tuple[str, ...]:
        return self.download.languages

    @property
    def overlay_certificates(self) -> tuple[str, ...]:
        return self.overlay_download.languages


class EntryLine(NamedTuple):
    """An entry in one line."""

    contest: str
    event: str
    call: str
    category: Category
    score: int | None
    status: Status
    place: Place | None
    variant: str


class Appearances(NamedTuple):
    """What one event adds to one call's page: the call's own entries, and a line for each that it took part in."""

    entries: list[EntryView]
    outings: list[EntryLine]


unpacked = msgspec.msgpack.Decoder(Appearances).decode


def packed_appearances(event: EventResults, tables: ResultTables, issued: IssuedCertificates) -> dict[str, bytes]:
    """Returns each call's `Appearances`. Packed, ten years fit in memory, and only changed pages unpack theirs."""
    found: defaultdict[str, Appearances] = defaultdict(lambda: Appearances([], []))
    views = _EntryViews(event, tables, issued)
    for result in reversed(event.results):
        entry, main = result.entry, result.main
        found[entry.call].entries.append(views.of(result))
        if main:
            world = Place(WORLD, main.places[0].rank, main.places[0].of) if main.places else None
            outing = EntryLine(
                event.contest.id, entry.event, entry.call, main.category, main.score, main.status, world, entry.variant
            )
            for call in dict.fromkeys((entry.call, *entry.people)):
                found[call].outings.append(outing)
    for appearances in found.values():
        if len(appearances.entries) > 1:
            appearances.entries.sort(key=_in_order)
    return {call: msgspec.msgpack.encode(appearances) for call, appearances in found.items()}


def _in_order(view: EntryView) -> tuple[object, ...]:
    return view.main is None, category_order(view.main.category) if view.main else (), view.variant


class _EntryViews:
    def __init__(self, event: EventResults, tables: ResultTables, issued: IssuedCertificates) -> None:
        self._event, self._contest, self._tables, self._issued = event, event.contest, tables, issued
        self._figures = event.contest.shown_figures
        scores = defaultdict(list)
        for listing in event.listings:
            if listing.places:
                scores[listing.category].append(listing.score or 0)
        self._charts = {category: _CategoryChart(some) for category, some in scores.items()}

    def of(self, result: Result) -> EntryView:
        entry, rules = result.entry, self._contest.rules
        return EntryView(
            contest=self._contest.id,
            event=entry.event,
            call=entry.call,
            status=result.status,
            name=entry.name,
            country=entry.station.country.prefix if result.main and entry.station.country else None,
            operators=entry.people if result.main and entry.people != (entry.call,) else (),
            counts=tuple((figure, entry.figures[figure.id]) for figure in self._figures if figure.id in entry.figures),
            hours=entry.hours,
            main=self._listing(result.main),
            overlay=self._listing(result.overlay),
            download=self._issued.download(entry.event, entry.call, entry.variant),
            overlay_download=self._issued.download(entry.event, entry.call, entry.variant, is_overlay=True),
            lacks_first_place=result.may_win and not result.certificate and not self._contest.provisional,
            bar=(result.bar, hours_needed(entry, rules)) if result.bar else None,
            overlay_drop=(result.overlay_drop, entry.overlay) if result.overlay_drop else None,
            plaques=tuple(self._event.plaques.get(entry.key, ())),
            shares=tuple(map(self._share, result.claims)),
            soapbox=entry.soapbox,
            variant=entry.variant,
        )

    def _listing(self, listing: Listing | None) -> ListingView | None:
        if listing is None:
            return None
        field = self._charts[listing.category] if listing.places else None
        return ListingView(
            listing.category,
            listing.score,
            self._tables.row_link(listing, WORLD),
            tuple((place, self._tables.row_link(listing, place.area)) for place in listing.places),
            listing.records,
            field.chart(listing) if field else None,
        )

    def _share(self, verdict: ClaimVerdict) -> ShareView:
        name, shares = verdict.claim.name, (str(verdict.share), str(verdict.claimed))
        return ShareView(name, verdict.reason, *shares, verdict.points, *self._event.clubs[name])


class _CategoryChart:
    def __init__(self, scores: list[int]) -> None:
        scores.sort(reverse=True)
        bars = min(len(scores), _BARS)
        self._best = scores[0]
        self._positions = {score: position for position, score in reversed(list(enumerate(scores)))}
        self._starts = [bar * len(scores) // bars for bar in range(bars)]
        heights = (self._height(scores[start]) for start in self._starts)
        self._bars = f"M-{_BAR_PITCH} 0" + "".join(f"m{_BAR_PITCH}-{height}V0" for height in heights)

    def _height(self, score: int) -> int:
        return max(round(_CHART_HEIGHT * score / max(self._best, 1)), 1)

    def chart(self, listing: Listing) -> Chart | None:
        if len(self._starts) < 2:
            return None
        own_bar = bisect_right(self._starts, self._positions[listing.score or 0]) - 1
        width = max(len(self._starts), _BARS // 2) * _BAR_PITCH
        return Chart(self._bars, width, own_bar * _BAR_PITCH, self._height(listing.score or 0), self._best)
