"""The JSON document and the CSV files."""

import csv
import io
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

import msgspec

from site_gen.model.contest import Contest, Entry, default_title
from site_gen.model.formula import Points
from site_gen.model.standings import StandingsResult, StandingsRow
from site_gen.model.verdicts import ClaimVerdict, Judgement, Listing, Result
from site_gen.radio.stations import Station
from site_gen.render import urls
from site_gen.render.event_results import EventResults
from site_gen.render.machinery.context import SiteContext
from site_gen.render.machinery.jobs import ReadyFile
from site_gen.render.machinery.renderer import Renderer

Json = dict[str, Any]
_PLAIN_COLUMNS = ("call", "name", "category", "score", "status", "country", "dxcc", "continent", "cq_zone", "call_area")


class JsonDocument(NamedTuple):
    contest: str
    rest: Json
    entries: list[bytes]  # Each event's entries, as a compressed JSON list.

    def paths(self, context: SiteContext) -> list[str]:
        return [urls.document(self.contest)]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        lists = (msgspec.json.decode(zlib.decompress(one), type=list[msgspec.Raw]) for one in self.entries)
        yield msgspec.json.encode(self.rest | {"entries": list(chain(*lists))})


def event_exports(event: EventResults) -> tuple[ReadyFile, bytes]:
    """Returns the event's CSV file, and its entries as the `JsonDocument` takes them."""
    entries = [_entry(result, event.contest) for result in event.results]
    spreadsheet = ReadyFile(
        urls.spreadsheet(event.contest.id, event.event), as_csv(_entry_lines(entries, event.contest))
    )
    return spreadsheet, zlib.compress(msgspec.json.encode(entries), 1)


def document(judgement: Judgement) -> Json:
    return without_entries(judgement) | {"entries": [_entry(result, judgement.contest) for result in judgement.results]}


def without_entries(judgement: Judgement) -> Json:
    return {
        "format": 1,
        "provisional": judgement.contest.provisional,
        "entries": [],
        "clubs": [
            {
                "name": result.club.name,
                "class": result.club.club_class,
                "place": result.place,
                "score": result.score,
                "logs": len(result.logs),
                "verified": result.verified,
                "certificate": result.certificate,
            }
            for result in judgement.listed_clubs
        ],
        "plaques": [
            {
                "title": default_title(result.plaque.title),
                "event": "+".join(result.plaque.events) or None,
                "sponsor": result.plaque.sponsor or None,
                "winners": [winner.name for winner in result.winners],
                "passed_over": [holder.name for holder in result.passed_over],
                "by": result.plaque.by.id if result.plaque.by else "score",
                "standings": result.plaque.standings or None,
            }
            for result in judgement.plaques
        ],
        "standings": [
            {"id": result.standings.id, "provisional": result.provisional, "rows": list(map(_row, result.rows))}
            for result in judgement.standings
        ],
    }


def _row(row: StandingsRow) -> Json:
    return {
        "name": row.name,
        "category": row.category and row.category.code,
        "place": row.place,
        "points": _as_number(row.total.points),
        "events": {event: _as_number(points) for event, points in row.total.by_event.items()},
        "dropped": list(row.total.dropped),
        "certificate": row.certificate,
    }


def _as_number(points: Points) -> float:
    return points if isinstance(points, int) else float(points)


def standings_spreadsheet(contest: str, result: StandingsResult) -> ReadyFile:
    events = result.standings.events
    lines: list[list[object]] = [
        ["name", "category", "place", "points", "dropped", *(f"points_{one}" for one in events)]
    ]
    for row in map(_row, result.rows):
        own = [row["name"], row["category"], row["place"], row["points"], " ".join(row["dropped"])]
        lines.append([*own, *map(row["events"].get, events)])
    return ReadyFile(urls.standings_spreadsheet(contest, result.standings.id), as_csv(lines))


def _entry(result: Result, contest: Contest) -> Json:
    entry, main = result.entry, result.main
    station = entry.station if main else Station()  # A checklog or a disqualified entry shows only its call.
    areas = {area.level: area.code for area in entry.areas}
    return {
        "event": entry.event,
        "call": entry.call,
        "variant": entry.variant or None,
        "name": entry.name or None,
        "category": main and main.category.code,
        "score": main and main.score,
        "status": result.status.value,
        "country": station.country and station.country.prefix,
        "dxcc": station.dxcc,
        "continent": station.continent,
        "cq_zone": station.cq_zone,
        "call_area": station.call_area,
        "places": main and _places(main, contest),
        "records": _records(main),
        "certificate": result.certificate,
        "operators": list(entry.operators),
        **_figures(entry, contest, own=False),
        "hours": entry.hours and round(entry.hours, 2),
        "overlay": _overlay(result.overlay, contest),
        "clubs": list(map(_claim, result.claims)),
        "areas": {level.id: areas.get(level.id) for level in contest.levels if level.label},
        "figures": _figures(entry, contest, own=True),
    }


def _figures(entry: Entry, contest: Contest, own: bool) -> Json:
    """Returns the figures that the committee has defined if `own` is true, and the built-in ones if not."""
    return {figure.id: entry.figures.get(figure.id) for figure in contest.figures if bool(figure.label) == own}


def _overlay(listing: Listing | None, contest: Contest) -> Json | None:
    if listing is None:
        return None
    return {
        "category": listing.category.code,
        "score": listing.score,
        "places": _places(listing, contest),
        "records": _records(listing),
        "certificate": listing.certificate,
    }


def _claim(verdict: ClaimVerdict) -> Json:
    return {"name": verdict.claim.name, "share": str(verdict.share), "points": verdict.points, "reason": verdict.reason}


def _places(listing: Listing, contest: Contest) -> dict[str, int | None] | None:
    ranks = {place.area.level: place.rank for place in listing.places}
    return {level.id: ranks.get(level.id) for level in contest.levels} if ranks else None


def _records(listing: Listing | None) -> list[str]:
    return [area.level for area in listing.records] if listing else []


def _entry_lines(entries: list[Json], contest: Contest) -> Iterator[list[object]]:
    """The committee's own columns come last, so that ours keep their positions."""
    plain = (*_PLAIN_COLUMNS, *(figure.id for figure in contest.shown_figures if not figure.label), "hours")
    our_levels = [level.id for level in contest.levels if not level.label]
    own_levels = [level.id for level in contest.levels if level.label]
    yield (
        [
            *plain,
            *(f"place_{level}" for level in our_levels),
            *("operators", "overlay", "overlay_score", "clubs"),
            *own_levels,
            *(figure.id for figure in contest.figures if figure.label),
            *(f"place_{level}" for level in own_levels),
        ]
    )
    for entry in entries:
        places, overlay = entry["places"] or {}, entry["overlay"] or {}
        clubs = [club for club in entry["clubs"] if club["share"] != "0"]
        yield [
            *(entry[column] for column in plain),
            *map(places.get, our_levels),
            " ".join(entry["operators"]),
            overlay.get("category"),
            overlay.get("score"),
            ", ".join(club["name"] if club["share"] == "1" else f"{club['name']} {club['share']}" for club in clubs),
            *entry["areas"].values(),
            *entry["figures"].values(),
            *map(places.get, own_levels),
        ]


def as_csv(lines: Iterable[list[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, line) for line in lines)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to read UTF-8.


def _inert(cell: object) -> object:
    """Keeps a spreadsheet from running text as a formula, also where it splits the line at semicolons."""
    if not isinstance(cell, str):
        return cell
    if ";" in cell:
        return ";".join(str(_inert(part)) for part in cell.split(";"))
    return f"'{cell}" if cell.lstrip(' "').startswith(("=", "+", "-", "@")) else cell
