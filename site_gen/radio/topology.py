"""Natural Earth's land and countries, decoded from TopoJSON."""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from site_gen.radio.geo import Point, longitude_near
from site_gen.resources import DATA

Ring = list[Point]


@cache
def _topology() -> dict[str, Any]:
    return dict(json.loads((DATA / "countries-50m.json").read_bytes()))


def geometries(name: str) -> list[dict[str, Any]]:
    """Returns the shapes of one layer of the map, which is "land" or "countries"."""
    return list(_topology()["objects"][name]["geometries"])


def polygons(geometry: dict[str, Any], topology: dict[str, Any] | None = None) -> list[list[Ring]]:
    """Returns each polygon as its outer ring and then its holes. Without `topology`, the packaged arcs are used."""
    parts = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
    return [[_unwrapped(_points(ring, topology or _topology())) for ring in polygon] for polygon in parts]


def _points(ring: list[int], topology: dict[str, Any]) -> Iterator[Point]:
    """Decodes a TopoJSON ring. It is a list of arcs, each given in steps, and a negative index runs backwards."""
    (x_scale, y_scale), (x_start, y_start) = topology["transform"]["scale"], topology["transform"]["translate"]
    for index in ring:
        x = y = 0
        points = []
        for dx, dy in topology["arcs"][max(index, ~index)]:
            x, y = x + dx, y + dy
            points.append((y * y_scale + y_start, x * x_scale + x_start))
        yield from points if index >= 0 else reversed(points)


def _unwrapped(points: Iterator[Point]) -> Ring:
    """Lets longitudes run on past the date line, or Russia and Fiji would streak across the map."""
    ring = [next(points)]
    for lat, lon in points:
        ring.append((lat, longitude_near(lon, ring[-1][1])))
    if abs(ring[-1][1] - ring[0][1]) > 180:  # Antarctica goes all the way round: close it along the pole.
        ring += [(-90, ring[-1][1]), (-90, ring[0][1])]
    # A ring may start beyond the date line. Its middle belongs in the main copy of the world.
    middle = (min(lon for _, lon in ring) + max(lon for _, lon in ring)) / 2
    shift = longitude_near(middle, 0) - middle
    return [(lat, lon + shift) for lat, lon in ring]
