"""What one contest adds to each call's page: its entries, and those that it operated under other calls."""

from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

import msgspec

from site_gen.judging.eligibility import hours_needed
from site_gen.model.contest import Category, Status, Title
from site_gen.model.levels import WORLD, Area, Figure, FigureValue
from site_gen.model.standings import (
    AwardBar,
    ClaimReason,
    ClaimVerdict,
    Listing,
    OverlayDrop,
    Place,
    Result,
    Standings,
)
from site_gen.render.downloads.certificates import ContestCertificates, Download
from site_gen.render.pages import plaques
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
    places: tuple[tuple[Place, str], ...]  # Each with the link to its row.
    records: tuple[Area, ...]
    chart: Chart | None


class ShareView(NamedTuple):
    name: str
    reason: ClaimReason
    share: str
    claimed: str
    points: int
    place: int | None
    logs: int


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

    # For projects that have a copy of an earlier entry.html.
    @property
    def certificates(self) -> tuple[str, ...]:
        return self.download.languages

    @property
    def overlay_certificates(self) -> tuple[str, ...]:
        return self.overlay_download.languages


class Outing(NamedTuple):
    """An entry in one line."""

    contest: str
    event: str
    call: str
    category: Category
    score: int | None
    status: Status
    place: Place | None


class Appearances(NamedTuple):
    """Newest first."""

    entries: list[EntryView]
    outings: list[Outing]


unpacked = msgspec.msgpack.Decoder(Appearances).decode


def packed_appearances(standings: Standings, tables: ResultTables, issued: ContestCertificates) -> dict[str, bytes]:
    """By call. Packed, ten years of them fit in memory, and only a page that has changed unpacks its own."""
    found: defaultdict[str, Appearances] = defaultdict(lambda: Appearances([], []))
    views = _EntryViews(standings, tables, issued)
    for result in reversed(standings.results):
        entry, main = result.entry, result.main
        found[entry.call].entries.append(views.of(result))
        if main:
            world = Place(WORLD, main.places[0].rank, main.places[0].of) if main.places else None
            outing = Outing(
                standings.contest.id, entry.event, entry.call, main.category, main.score, main.status, world
            )
            for call in dict.fromkeys((entry.call, *entry.people)):
                found[call].outings.append(outing)
    return {call: msgspec.msgpack.encode(appearances) for call, appearances in found.items()}


class _EntryViews:
    def __init__(self, standings: Standings, tables: ResultTables, issued: ContestCertificates) -> None:
        self._contest = standings.contest
        self._figures = standings.contest.shown_figures
        self._tables = tables
        self._issued = issued
        self._clubs = {result.club: result for result in standings.clubs}
        anchors = {result.plaque: plaques.anchor(index) for index, result in enumerate(standings.plaques)}
        self._plaques = {
            winner: tuple((plaque.title, anchors[plaque]) for plaque in won)
            for winner, won in standings.plaques_won().items()
        }
        fields: defaultdict[tuple[str, Category], list[int]] = defaultdict(list)
        for listing in (listing for result in standings.results for listing in result.listings if listing.places):
            fields[listing.entry.event, listing.category].append(listing.score or 0)
        self._charts = {key: _Field(scores) for key, scores in fields.items()}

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
            download=self._issued.download(entry.event, entry.call),
            overlay_download=self._issued.download(entry.event, entry.call, is_overlay=True),
            lacks_first_place=result.may_win and not result.certificate and not self._contest.provisional,
            bar=(result.bar, hours_needed(entry, rules)) if result.bar else None,
            overlay_drop=(result.overlay_drop, entry.overlay) if result.overlay_drop else None,
            plaques=self._plaques.get((entry.event, entry.call), ()),
            shares=tuple(map(self._share, result.claims)),
            soapbox=entry.soapbox,
        )

    def _listing(self, listing: Listing | None) -> ListingView | None:
        if listing is None:
            return None
        field = self._charts[listing.entry.event, listing.category] if listing.places else None
        return ListingView(
            listing.category,
            listing.score,
            self._tables.row_link(listing, WORLD),
            tuple((place, self._tables.row_link(listing, place.area)) for place in listing.places),
            listing.records,
            field.chart(listing) if field else None,
        )

    def _share(self, verdict: ClaimVerdict) -> ShareView:
        club = self._clubs.get(verdict.claim.club) if verdict.claim.club else None
        place, logs = (club.place, 0 if club.place else len(club.logs)) if club else (None, 0)
        shares = str(verdict.share), str(verdict.claimed)
        return ShareView(verdict.claim.name, verdict.reason, *shares, verdict.points, place, logs)


class _Field:
    def __init__(self, scores: list[int]) -> None:
        scores.sort(reverse=True)
        bars = min(len(scores), _BARS)
        self._best = scores[0]
        self._first_ranks = [bar * len(scores) // bars + 1 for bar in range(bars)]
        heights = (self._height(scores[rank - 1]) for rank in self._first_ranks)
        self._bars = f"M-{_BAR_PITCH} 0" + "".join(f"m{_BAR_PITCH}-{height}V0" for height in heights)

    def _height(self, score: int) -> int:
        return max(round(_CHART_HEIGHT * score / max(self._best, 1)), 1)

    def chart(self, listing: Listing) -> Chart | None:
        if len(self._first_ranks) < 2:
            return None
        own_bar = bisect_left(self._first_ranks, listing.places[0].rank + 1) - 1
        width = max(len(self._first_ranks), _BARS // 2) * _BAR_PITCH
        return Chart(self._bars, width, own_bar * _BAR_PITCH, self._height(listing.score or 0), self._best)
