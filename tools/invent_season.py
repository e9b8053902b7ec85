"""The demo's monthly VHF contest: twelve rounds on two bands, with standings. And the benchmark's long season."""

import random
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from string import ascii_uppercase

from babel.dates import get_month_names

Row = dict[str, object]

_HEAD = """\
# Invented by tools/invent_season.py. No entry or club here is real.
rules = "open"
title = "Harbour VHF Evenings 2021"
series = "Harbour VHF Evenings"

[overrides]
length_hours = 3
separate_entries_by = ["category"]
ties = "dense"
tie_break = ["qsos"]
certificates = "first-places"
club_classes = "one"
club_area_binds = "nothing"
clubs_without_roster = "trust"

[standings.season]
title = { en = "Season", de = "Saison", nl = "Seizoen" }
points = "share"
best_events = 9
min_events = 3

[standings.clubs]
title = { en = "Club championship", de = "Clubmeisterschaft", nl = "Clubkampioenschap" }
of = "club"
points = [10, 8, 6, 4, 2]
best_entries = 3
"""
_ROUND = """
[events.{id}]
title = {{ en = "{en}", de = "{de}", nl = "{nl}" }}
results = {{ file = "results.csv", where = {{ Round = "{id}" }} }}
start = {day}T18:00:00Z
"""
_CLUBS = {"P": "Polder VHF Groep", "D": "UKW-Runde Nordhafen", "O": "Schelde Contest Team"}  # By a call's first letter.
_CALLS = ("PA3QVA", "PA3QVB", "PE1QVC", "PD0QVD", "DL1QVE", "DK2QVF", "DJ5QVG", "ON4QVH", "ON7QVJ")
_PLAQUES = (
    ("Champion on 144 MHz", "Meister auf 144 MHz", "Kampioen op 144 MHz", "144 MHz", "season"),
    ("Champion on 432 MHz", "Meister auf 432 MHz", "Kampioen op 432 MHz", "432 MHz", "season"),
    ("Club cup", "Clubpokal", "Clubbeker", "*", "clubs"),
)


def _month(number: int, language: str) -> str:
    return str(get_month_names("wide", locale=language)[number]).capitalize()


def _round_id(month: int) -> str:
    return _month(month, "en")[:3].lower()


def season_settings() -> str:
    blocks = []
    for month in range(1, 13):
        first = date(2021, month, 1)
        tuesday = first + timedelta(days=(1 - first.weekday()) % 7)
        titles = {language: _month(month, language) for language in ("en", "de", "nl")}
        blocks.append(_ROUND.format(id=_round_id(month), day=tuesday, **titles))
    return _HEAD + "".join(blocks)


def season_tables() -> dict[str, list[Row]]:
    """By file name."""
    rng = random.Random(12)
    results = [
        _entry(month, call, band, rng)
        for month in range(1, 13)
        for call in _CALLS
        for band, chance in (("144 MHz", 0.8), ("432 MHz", 0.35))
        if rng.random() < chance
    ]
    headers = ("title", "title_de", "title_nl", "category", "standings")
    return {
        "results.csv": results,
        "clubs.csv": [{"name": name} for name in _CLUBS.values()],
        "plaques.csv": [dict(zip(headers, plaque, strict=True)) for plaque in _PLAQUES],
    }


def _entry(month: int, call: str, band: str, rng: random.Random) -> Row:
    qsos = int(rng.lognormvariate(3.8 if band == "144 MHz" else 2.9, 0.4))
    club = _CLUBS[call[0]]
    kilometres = int(qsos * rng.uniform(120, 220))
    return {"Round": _round_id(month), "Call": call, "Category": band, "QSOs": qsos, "Score": kilometres, "Club": club}


def write_long_season(folder: Path, has_standings: bool) -> None:
    """100 rounds of 250 entries each, from 2,028 calls, and perhaps standings of calls and of countries."""
    rng = random.Random(100)
    calls = [f"{prefix}Q{a}{b}" for prefix in ("DL1", "PA3", "ON4") for a, b in product(ascii_uppercase, repeat=2)]
    folder.mkdir(parents=True)
    settings = ['rules = "open"']
    for number in range(100):
        rows = (f"{call},{'ABC'[ord(call[-1]) % 3]},{rng.randrange(50_000)}" for call in rng.sample(calls, 250))
        (folder / f"{number}.csv").write_text("\n".join(["call,category,score", *rows]))
        day = date(2021, 1, 1) + timedelta(days=3 * number)
        settings.append(f'[events.round-{number}]\nresults = "{number}.csv"\nstart = {day}')
    if has_standings:
        settings.append('[standings.season]\npoints = "share"\nbest_events = 8')
        settings.append('[standings.nations]\nof = "country"\npoints = "place"\nbest_entries = 10')
    (folder / "contest.toml").write_text("\n".join(settings))
