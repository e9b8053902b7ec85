"""The demo's QSO party: a contest with areas, figures and plaques of its own. Its counties are made up too."""

import random
from collections.abc import Mapping
from string import ascii_uppercase

Row = dict[str, object]

COUNTIES = ("Alder", "Beacon", "Cedar Point", "Heron", "Lantern", "Otter Creek", "Quarry", "Willow")
SETTINGS = """\
# Invented by tools/invent_party.py. No entry, county, club or sponsor here is real.
rules = "open"
title = "Harbour QSO Party 2021"
series = "Harbour QSO Party"

[events.main]
results = "results.csv"
start = 2021-10-16T16:00:00Z

[certificate]
background = "artwork.png"
layout = "layout.toml"

[overrides]
length_hours = 12
club_classes = "one"
club_area_binds = "nothing"
clubs_without_roster = "trust"
min_logs = 3

[areas.side]
title = { en = "Group", de = "Gruppe", nl = "Groep" }
column = "State"
groups = { "In state" = ["OH"] }
other = "Out of state"

[areas.county]
title = "County"
column = "County"

[figures.mults]
title = { en = "Multipliers", de = "Multiplikatoren", nl = "Multipliers" }
column = "Mults"

[category_titles]
SO-HP = "Single Operator, High Power"
SO-LP = "Single Operator, Low Power"
MOBILE = { en = "Mobile", de = "Mobilstation", nl = "Mobiel" }
"""
_PLAQUES = (
    ("Top in-state score", "Bestes Ergebnis im Staat", "Hoogste score in de staat", {"side": "In state"}),
    ("Top out-of-state score", "Bestes Ergebnis von außerhalb", "Hoogste score van buiten", {"side": "Out of state"}),
    ("Heron County", "Heron County", "Heron County", {"category": "SO-HP|SO-LP", "county": "Heron"}),
    (
        "Most multipliers",
        "Meiste Multiplikatoren",
        "Meeste multipliers",
        {"by": "mults", "min_qsos": 50, "exclusive": "no"},
    ),
    ("Top club", "Bester Club", "Beste club", {"category": "CLUB"}),
)
_CLUBS = ("Heron County Radio Club", "Quarry Road Contesters")


def party_tables(visitors: Mapping[str, str]) -> dict[str, list[Row]]:
    """By file name. `visitors` has the out-of-state calls with their states."""
    rng = random.Random(9)
    suffixes = rng.sample([a + b for a in ascii_uppercase for b in ascii_uppercase], 32)
    locals_ = [_entry(f"N8Q{suffix}", "OH", COUNTIES[n % len(COUNTIES)], rng) for n, suffix in enumerate(suffixes)]
    others = [_entry(call, state, "", rng) for call, state in visitors.items()]
    return {
        "results.csv": sorted(locals_ + others, key=lambda row: str(row["Call"])),
        "clubs.csv": [{"name": name} for name in _CLUBS],
        "plaques.csv": [
            {"title": english, "title_de": german, "title_nl": dutch, "category": "*", **terms}
            for english, german, dutch, terms in _PLAQUES
        ],
    }


def _entry(call: str, state: str, county: str, rng: random.Random) -> Row:
    category = rng.choices(("SO-HP", "SO-LP", "MOBILE"), (3, 6, 1 if county else 0))[0]
    qsos = int(rng.lognormvariate(5.2 if county else 3.6, 0.7)) + 3
    mults = max(
        int((70 if county else len(COUNTIES)) * qsos / (qsos + (120 if county else 8)) * rng.uniform(0.8, 1)), 1
    )
    return {
        "Call": call,
        "Class": category,
        "State": state,
        "County": county,
        "QSOs": qsos,
        "Mults": mults,
        "Score": int(qsos * rng.uniform(1.2, 2)) * mults,
        "Club": rng.choice((*_CLUBS, "", "")) if county else "",
    }
