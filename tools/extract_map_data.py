"""Remakes the maps' lakes and towns in site_gen/data. NOTICE.md says where the two inputs come from.

python -m tools.extract_map_data world_50m.json cities15000.json
"""

import csv
import json
import sys
from collections import defaultdict
from itertools import product
from pathlib import Path

from site_gen.radio import topology
from site_gen.radio.geo import Position, rough_distance_km
from site_gen.resources import DATA

FEWEST_PEOPLE = 45_000
LEAST_KM_APART = 55  # Nearer than this, a smaller town's name would have no room at the closest zoom.


def write_lakes(source: Path) -> None:
    world = json.loads(source.read_bytes())
    lakes = [
        [[[round(lat, 2), round(lon, 2)] for lat, lon in ring] for ring in polygon]
        for lake in world["objects"]["lakes"]["geometries"]
        if lake["type"]
        for polygon in topology.polygons(lake, world)
    ]
    (DATA / "lakes.json").write_text(json.dumps(lakes, separators=(",", ":")) + "\n", newline="\n")


def write_towns(source: Path) -> None:
    """Largest first."""
    towns = sorted(json.loads(source.read_bytes()).values(), key=lambda town: -town["population"])
    kept: defaultdict[tuple[int, int], list[Position]] = defaultdict(list)
    with (DATA / "towns.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for town in (town for town in towns if town["population"] >= FEWEST_PEOPLE):
            position = Position(round(town["latitude"], 2), round(town["longitude"], 2))
            row, column = int(position.lat // 2), int(position.lon // 2)
            near = [other for y, x in product((-1, 0, 1), repeat=2) for other in kept[row + y, column + x]]
            if all(rough_distance_km(position, other) >= LEAST_KM_APART for other in near):
                kept[row, column].append(position)
                writer.writerow([town["name"], position.lat, position.lon])


if __name__ == "__main__":
    write_lakes(Path(sys.argv[1]))
    write_towns(Path(sys.argv[2]))
