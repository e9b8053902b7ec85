"""Invents contests from a seed: the demo in content/, and the benchmark's input.

    python -m tools.invent    rewrites the demo's contests

Every call, club and sponsor is made up. Suffixes start with Q, which is rarely issued.
"""

import csv
import itertools
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from geopy.distance import great_circle

from site_gen.inputs.contest.rulesets import packaged_rules
from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.model.rules import Rules
from site_gen.radio.countries import territory
from site_gen.radio.geo import Position, rough_distance_km
from site_gen.radio.outlines import lies_within
from site_gen.radio.postal import packaged_centres
from tools import invent_party, invent_season
from tools.invent_artwork import write_artwork

Row = dict[str, object]


class Region(NamedTuple):
    prefixes: str
    weight: float
    lat: float
    lon: float
    location: str = ""


REGIONS = [
    Region("K1 W1 N1 KB1", 5, 42.5, -72.2, "MA"),
    Region("K2 W2 N2", 3, 42.3, -75.4, "NY"),
    Region("K3 W3 N3", 4, 40.6, -77.3, "PA"),
    Region("K4 W4 N4 AA4", 5, 35.6, -80.4, "NC"),
    Region("K5 W5 N5", 2.5, 31.5, -97.6, "TX"),
    Region("K6 W6 N6", 3, 37.2, -120.0, "CA"),
    Region("K7 W7 N7", 2.5, 34.2, -111.7, "AZ"),
    Region("K8 W8", 2, 40.2, -82.8, "OH"),
    Region("K9 W9", 2, 40.3, -89.2, "IL"),
    Region("K0 W0 N0", 2, 45.4, -94.2, "MN"),
    Region("VE3 VA3", 2, 44.6, -79.6, "ON"),
    Region("VE7", 0.8, 50.1, -121.6, "BC"),
    Region("DL1 DL2 DK3 DJ5 DF7 DL8", 12, 50.9, 9.4),
    Region("PA0 PA3 PD1", 4, 52.1, 5.7),
    Region("ON4 ON7", 1.5, 50.7, 4.7),
    Region("G3 G4 M0", 3, 52.6, -1.4),
    Region("F5 F6", 2, 47.0, 2.4),
    Region("I2 IK4 IZ1", 3.5, 45.0, 10.2),
    Region("EA1 EA4", 3, 40.8, -3.9),
    Region("SP3 SP9 SQ5", 3.5, 51.9, 19.3),
    Region("OK1 OK2", 2, 49.8, 15.3),
    Region("OH2 OH6", 1.3, 62.0, 25.4),
    Region("S51 S57", 1, 46.1, 14.9),
    Region("UA3 RA3 RN3", 3, 55.4, 38.0),
    Region("UR5 UT7", 1.5, 49.4, 31.2),
    Region("JA1 JH1 JA3 JR2 JA7", 8, 36.2, 138.6),
    Region("BG2 BD4", 1.5, 33.5, 116.0),
    Region("RA0 UA0", 1, 56.0, 93.0),
    Region("YB1 YC2", 2.5, -7.2, 109.4),
    Region("VK2 VK3", 1.3, -35.4, 147.4),
    Region("ZL1 ZL2", 0.8, -38.6, 175.8),
    Region("PY2 PU2", 3, -22.4, -47.8),
    Region("LU1 LU7", 1.3, -34.4, -60.4),
    Region("ZS6", 0.9, -26.0, 28.1),
    Region("EA8", 0.7, 28.3, -16.5),
    Region("CN8", 0.5, 33.2, -6.7),
]
PLACES = "Harbour Granite Heron Lantern Beacon Cedar Falcon Meadow Summit Willow Amber Otter Juniper Marble Quarry"
SETTINGS = "Hills Valley Coast Ridge Plains Lakes"
KINDS = ("Contest Club", "DX Association", "Contest Group", "Radio Society", "Contesters")
LOCAL_NAMES = {
    "DL1": ["Funkfreunde Möwenstein", "Contestgruppe Eichenhügel"],
    "PA0": ["Contestgroep Reigerdijk"],
    "UA3": ["Радиоклуб «Северный маяк»"],
}
PLAQUE_CATEGORIES = {
    "SO HP": "Single Operator High Power",
    "SO LP": "Single Operator Low Power",
    "ROOKIE": "Rookie",
    "MS": "Multi-Single",
    "SA HP": "Assisted High Power",
    "SA LP": "Assisted Low Power",
    "SO SA QRP": "QRP",
    "CLASSIC": "Classic",
    "M2": "Multi-Two",
}
PLAQUE_AREAS = [
    ({}, "World", "Welt", "Wereld"),
    ({"continent": "EU"}, "Europe", "Europa", "Europa"),
    ({"continent": "NA"}, "North America", "Nordamerika", "Noord-Amerika"),
    ({"country": "K"}, "USA", "USA", "VS"),
    ({"country": "DL"}, "Germany", "Deutschland", "Duitsland"),
    ({"continent": "AS"}, "Asia", "Asien", "Azië"),
    ({"country": "K", "cq_zone": 3}, "USA Zone 3", "USA Zone 3", "VS zone 3"),
    ({"continent": "SA"}, "South America", "Südamerika", "Zuid-Amerika"),
    ({"continent": "OC"}, "Oceania", "Ozeanien", "Oceanië"),
]
COMMENTS = (
    "Fifteen opened on Sunday morning and made up for a slow night. See you next year.",
    "A wire in a tree and a lot of coffee.",
    "The rotator stuck on Saturday, so the beam stayed where it was. Great fun all the same!",
    "Part-time effort between family duties. Thanks to all who dug my signal out of the noise.",
    "First time out with the new vertical. Good conditions on 40 m.",
    "The amplifier quit after six hours, and the rest was done with the spare one. Still my best score so far.",
)
SPONSORS = ("Example Antenna Works", "Imaginary Keyer Company", "Friends of the Grey Line", "Made-Up Masts", "")


@dataclass(eq=False)
class Ham:
    call: str
    region: Region
    skill: float
    club: str = ""
    name: str = ""


@dataclass
class World:
    """The people and clubs that stay the same from one contest to the next."""

    hams: list[Ham] = field(default_factory=list)
    clubs: list[Row] = field(default_factory=list)
    members: list[Row] = field(default_factory=list)


class Plan(NamedTuple):
    id: str
    rules: str
    series: str
    events: Mapping[str, date]
    entries: int  # In each event.
    plaque_categories: int
    plaque_areas: int
    has_soapbox: bool = False


def invent_world(rng: random.Random, hams: int, clubs: int, members: int) -> World:
    world = World()
    rare = _rare_regions(0.05 if hams > 1000 else 0.01)
    regions = REGIONS + rare
    calls: dict[str, Region] = {}
    while len(calls) < hams:
        region = rng.choices(regions, [region.weight for region in regions])[0]
        suffix = "Q" + "".join(rng.choices(ascii_uppercase, k=2 if hams < 1000 else rng.choice((2, 3))))
        calls[rng.choice(region.prefixes.split()) + suffix] = region
    world.hams = [Ham(call, region, rng.lognormvariate(0, 0.75)) for call, region in calls.items()]

    names = [" ".join(parts) for parts in itertools.product(PLACES.split(), SETTINGS.split(), KINDS)]
    rng.shuffle(names)
    local_names = {prefix: list(known) for prefix, known in LOCAL_NAMES.items()}
    seats = sorted(((r.weight / rank, r) for r in REGIONS for rank in range(1, 60)), reverse=True)[:clubs]
    centres: dict[Region, list[Row]] = {}
    for _, region in seats:
        prefix = region.prefixes.split()[0]
        name = local_names[prefix].pop(0) if local_names.get(prefix) else names.pop()
        lat, lon = region.lat + rng.uniform(-0.5, 0.5), region.lon + rng.uniform(-0.8, 0.8)
        world.clubs.append({"name": name, "country": _country(prefix), "lat": round(lat, 2), "lon": round(lon, 2)})
        centres.setdefault(region, []).append(world.clubs[-1])

    candidates = [ham for ham in world.hams if ham.region in centres]
    for number, ham in enumerate(rng.sample(candidates, min(members, len(candidates)))):
        club = rng.choice(centres[ham.region])
        distance = rng.uniform(430, 520) if number % 9 == 0 else rng.uniform(10, 190)  # Some live outside the circle.
        home = _home(club, ham.call, distance, rng.uniform(0, 360))
        ham.club = str(club["name"])
        world.members.append({"club": ham.club, "call": ham.call, "lat": home.lat, "lon": home.lon})
    return world


def _home(club: Row, call: str, distance: float, bearing: float) -> Position:
    """In the country of the call: on another bearing if need be, or else nearer. Most members live close by."""
    country = packaged_countries().countries[_country(call)]
    kilometres = distance if distance > 400 else distance**2 / 450
    for reach, turn in itertools.product((kilometres, kilometres / 4, 0), range(0, 360, 30)):
        point = great_circle(kilometers=reach).destination((club["lat"], club["lon"]), bearing + turn)
        if lies_within(home := Position(round(point.latitude, 3), round(point.longitude, 3)), country):
            break
    return home


def _as_secretaries_keep_them(world: World) -> None:
    """US and German clubs list postal codes. One Dutch member has moved to Germany, and the roster says so."""
    for member in world.members:
        country = _country(str(member["call"]))
        if country in ("K", "DL"):
            home = Position(float(member.pop("lat")), float(member.pop("lon")))
            centres = packaged_centres(territory(country))
            near = [code for code, centre in centres.items() if abs(centre.lat - home.lat) < 0.5]
            member["postal_code"] = min(near, key=lambda code: rough_distance_km(centres[code], home))
    emigrant = next(member for member in world.members if member["call"] == "PA0QXZ")
    del emigrant["lat"], emigrant["lon"]
    emigrant |= {"postal_code": "01067", "country": "Germany"}


def _country(prefix: str) -> str:
    found = packaged_countries().by_prefix(prefix)
    return found.country.prefix if found else ""


def _rare_regions(weight: float) -> list[Region]:
    common = {_country(region.prefixes.split()[0]) for region in REGIONS}
    return [
        Region(prefix, weight, *country.centre[:2])
        for name, country in packaged_countries().countries.items()
        if name.isalnum() and len(name) < 4 and name not in common and not name.startswith(("K", "BS", "1"))
        if _country((prefix := name if name[-1].isdigit() and name[-2].isalpha() else f"{name}1") + "QAA") == name
    ]


def write_contest(folder: Path, plan: Plan, world: World, rng: random.Random) -> None:
    rules = packaged_rules(plan.rules)
    year = next(iter(plan.events.values())).year
    folder.mkdir(parents=True, exist_ok=True)
    lines = [
        "# Invented by tools/invent.py. No entry, club or sponsor here is real.",
        f'rules = "{plan.rules}"',
        f'title = "{plan.series} {year}"',
        f'series = "{plan.series}"',
    ]
    if plan.has_soapbox:
        lines.append("publish_soapbox = true")
    for event, start in plan.events.items():
        lines += ["", f"[events.{event}]", f'results = "{event}.csv"', f"start = {start}"]
        rows = _results(plan.entries, start, rules, world, rng)
        for row, comment in zip(rows[start.month :: 11] if plan.has_soapbox else (), itertools.cycle(COMMENTS)):
            row["soapbox"] = comment
        _write_csv(folder / f"{event}.csv", rows)
    (folder / "contest.toml").write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
    _write_csv(folder / "clubs.csv", world.clubs)
    _write_csv(folder / "members.csv", world.members)
    _write_csv(folder / "plaques.csv", _plaques(plan, rules, rng))


def _results(entries: int, start: date, rules: Rules, world: World, rng: random.Random) -> list[Row]:
    neighbours: dict[str, list[Ham]] = {}
    for ham in world.hams:
        neighbours.setdefault(ham.region.prefixes[0], []).append(ham)
    rows = []
    scores: set[object] = set()
    for number, ham in enumerate(rng.sample(world.hams, entries)):
        row = _entry(ham, rules, rng)
        while row["score"] in scores and len(scores) < 1000:  # A tie for a plaque would be a warning.
            row = _entry(ham, rules, rng)
        scores.add(row["score"])
        if str(row["category"]).startswith("M"):
            nearby = neighbours[ham.region.prefixes[0]]
            team = list(dict.fromkeys([ham, *rng.choices(nearby, k=rng.randint(2, 6))]))
            row |= {"operators": " ".join(member.call for member in team), "club": _split(team)}
        elif number % 40 == 7 and ham.region.prefixes.startswith(("DL", "G3", "K")):
            row |= {"call": f"{rng.choice(('EA8', 'CT9', 'VP9', '9H'))}/{ham.call}", "location": ""}
        days = rules.deadline_days + 4 if number % 60 == 11 else rng.randint(2, rules.deadline_days)
        row["received"] = start + timedelta(days=days)
        if number % 30 == 13:
            row = {"call": ham.call, "category": "CHECKLOG"}
        elif number % 900 == 17:
            row["status"] = "disqualified"
        rows.append(row)
    return sorted(rows, key=lambda row: str(row["call"]))


def _entry(ham: Ham, rules: Rules, rng: random.Random) -> Row:
    kinds = {"SO": 44, "SA": 46, "MS": 6, "M2": 2, "MM": 1.5}
    offered = [kind for kind in kinds if kind in rules.categories]
    kind = rng.choices(offered, [kinds[kind] for kind in offered])[0]
    power = rng.choices(("HP", "LP", "QRP"), (40, 55, 5))[0] if kind in ("SO", "SA") else rng.choice(("HP", "HP", "LP"))
    band = "ALL" if kind[0] == "M" or rng.random() < 0.82 else rng.choice(rules.bands)
    category = f"{kind}-{power}-{band}" if kind[0] == "S" else f"MS-{power}" if kind == "MS" else kind
    hours = rules.length_hours * (rng.uniform(0.8, 1) if kind[0] == "M" else rng.betavariate(1.6, 2.4))
    rate = {"HP": 42, "LP": 26, "QRP": 13}[power] * min(ham.skill, 3) * (1.6 if kind[0] == "M" else 1)
    rate *= _activity(band, ham.region)
    qsos = max(int(hours * rate * rng.uniform(0.8, 1.2)), 3)
    reach = (1 if band == "ALL" else 0.24) * qsos / (qsos + (900 if band == "ALL" else 300))
    ceilings = {"zones": 190, "countries": 680, "qths": 240, "grids": 260}
    multipliers = {name: max(int(ceilings[name] * reach * rng.uniform(0.85, 1)), 1) for name in rules.multipliers}
    points = int(qsos * rng.uniform(*((1.3, 2) if _is_in_europe(ham.region) else (2.3, 2.9))))
    overlays = [name for name in rules.overlays if name != "CLASSIC" or (kind == "SO" and hours < 23.9)]
    return {
        "call": ham.call,
        **({"name": ham.name} if ham.name else {}),
        "category": category,
        "score": points * sum(multipliers.values()),
        "qsos": qsos,
        "points": points,
        **multipliers,
        "hours": round(hours, 1),
        "overlay": rng.choice(overlays) if overlays and kind[0] == "S" and rng.random() < 0.14 else "",
        "operators": "",
        "club": ham.club,
        "location": ham.region.location,
    }


def _is_in_europe(region: Region) -> bool:
    """There, most contacts are within the continent, and bring fewer points."""
    return region.lat > 36 and -12 < region.lon < 45


def _activity(band: str, region: Region) -> float:
    """Against all bands. The low ones carry little from outside Europe, and hardly anything from the south."""
    far = 1 if _is_in_europe(region) else 0.4 if region.lat > 25 else 0.08
    return {"160M": 0.45 * far, "80M": 0.7 * far**0.6, "10M": 0.6}.get(band, 1)


def _split(team: Sequence[Ham]) -> str:
    clubs = [member.club for member in team if member.club]
    shares = [f"{clubs.count(club)}/{len(team)} {club}" for club in dict.fromkeys(clubs)]
    return f"SPLIT {', '.join(shares)}" if len(shares) > 1 else "".join(clubs[:1])


def _plaques(plan: Plan, rules: Rules, rng: random.Random) -> Iterator[Row]:
    def plaque(category: str, name: str, area: int, event: str = "") -> Row:
        where, *names = PLAQUE_AREAS[area]
        titles = dict(zip(("title", "title_de", "title_nl"), (f"{place} {name}" for place in names), strict=True))
        return {**titles, "event": event, "category": category, **where, "sponsor": rng.choice(SPONSORS)}

    offered = [item for item in PLAQUE_CATEGORIES.items() if item[0].split()[0] in (*rules.categories, *rules.overlays)]
    for rank, (category, name) in enumerate(offered[: plan.plaque_categories]):
        areas = plan.plaque_areas if rank < 2 or plan.entries > 1000 else 1
        yield from (plaque(category, name, area) for area in range(areas))
    if len(plan.events) > 1:
        yield plaque("SO SA HP", "High Power SSB + CW", 0, "+".join(plan.events))
    yield {
        "title": "Top USA club",
        "title_de": "Bester US-Club",
        "title_nl": "Beste Amerikaanse club",
        "category": "CLUB USA",
    }
    yield {"title": "Top DX club", "title_de": "Bester DX-Club", "title_nl": "Beste DX-club", "category": "CLUB DX"}


def _write_csv(path: Path, rows: Iterable[Row]) -> None:
    table = list(rows)
    columns = dict.fromkeys(column for row in sorted(table, key=len, reverse=True) for column in row)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(columns), lineterminator="\n")
        writer.writeheader()
        writer.writerows(table)


def write_demo(contests: Path) -> None:
    rng = random.Random(73)
    world = invent_world(rng, hams=240, clubs=14, members=110)
    _as_secretaries_keep_them(world)
    dx = "Harbour DX Contest"
    for plan in (
        Plan("harbour-2020", "cqww-2020", dx, {"ssb": date(2020, 10, 24), "cw": date(2020, 11, 28)}, 60, 3, 2),
        Plan("harbour-2021", "cqww-2021", dx, {"ssb": date(2021, 10, 30), "cw": date(2021, 11, 27)}, 150, 4, 5, True),
        Plan("harbour-rtty-2021", "cqww-rtty-2021", "Harbour RTTY Contest", {"rtty": date(2021, 9, 25)}, 45, 2, 1),
        Plan("harbour-digi-2021", "wwdigi-2019", "Harbour Digi Contest", {"digi": date(2021, 8, 28)}, 40, 2, 1),
    ):
        write_contest(contests / plan.id, plan, world, rng)
    party = contests / "harbour-party-2021"
    party.mkdir(exist_ok=True)
    (party / "contest.toml").write_text(invent_party.SETTINGS, "utf-8", newline="\n")
    write_artwork(party)
    visitors = [ham for ham in world.hams if ham.region.location not in ("", "OH")][:20]
    for name, rows in invent_party.party_tables({ham.call: ham.region.location for ham in visitors}).items():
        _write_csv(party / name, rows)
    season = contests / "harbour-vhf-2021"
    season.mkdir(exist_ok=True)
    (season / "contest.toml").write_text(invent_season.season_settings(), "utf-8", newline="\n")
    for name, rows in invent_season.season_tables().items():
        _write_csv(season / name, rows)


def _nonsense_word(rng: random.Random) -> str:
    vowels = "aeiou" * 8 + "éü"
    return "".join(rng.choice("bcdfghjklmnprstvwz") + rng.choice(vowels) for _ in range(rng.randint(2, 4))).title()


def write_full_years(contests: Path, years: int) -> None:
    """From 2021 on, each with 21,000 entries from 24,000 people, 400 clubs, 15,000 members and 150 plaques."""
    rng = random.Random(88)
    world = invent_world(rng, hams=24_000, clubs=400, members=15_000)
    for ham in world.hams:  # Names cost time and bytes on certificates, so the benchmark has them.
        ham.name = f"{_nonsense_word(rng)} {_nonsense_word(rng)}"
    for year in range(2021, 2021 + years):
        events = {"ssb": _last_full_weekend(year, 10), "cw": _last_full_weekend(year, 11)}
        plan = Plan(f"y{year}", "cqww-2021", "Invented DX Contest", events, 10_500, 9, 8)
        write_contest(contests / plan.id, plan, world, rng)


def write_one_event(contests: Path, entries: int) -> World:
    """Writes the contest y2021, with clubs and members in the proportions of a full year."""
    rng = random.Random(5)
    world = invent_world(rng, hams=entries * 8 // 7, clubs=entries // 50, members=entries * 5 // 7)
    plan = Plan("y2021", "cqww-2021", "Invented", {"cw": date(2021, 11, 27)}, entries, 9, 8)
    write_contest(contests / plan.id, plan, world, rng)
    return world


def _last_full_weekend(year: int, month: int) -> date:
    last = date(year, month + 1, 1) - timedelta(days=2)  # The latest day that a Sunday can follow.
    return last - timedelta(days=(last.weekday() - 5) % 7)


if __name__ == "__main__":
    write_demo(Path(__file__).parent.parent / "content" / "contests")
