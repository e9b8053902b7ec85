"""Files in assets/ that come from dependencies and data: Leaflet, the fonts and the land outline."""

import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from xstatic.pkg import leaflet

from site_gen.radio.geo import longitude_near
from site_gen.render.certificates.coverage import font_file
from site_gen.render.context import SiteContext
from site_gen.render.jobs import Job, ReadyFile
from site_gen.render.renderer import Renderer
from site_gen.resources import DATA

_STEPS_PER_DEGREE = 50


def library_assets() -> Iterator[Job]:
    folder = Path(leaflet.BASE_DIR)
    for name in ("leaflet.js", "leaflet.css", "images/layers.png", "images/layers-2x.png", "images/marker-icon.png"):
        yield ReadyFile(f"assets/{name}", (folder / name).read_bytes())
    yield ReadyFile("assets/font-licence.txt", font_file("Regular").with_name("LICENSE.txt").read_bytes())
    yield from (WebFont("Regular"), WebFont("Semibold"), Land())


class WebFont(NamedTuple):
    weight: str

    def paths(self, context: SiteContext) -> list[str]:
        return [f"assets/source-sans-{self.weight.lower()}.woff"]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        from fontTools.ttLib import TTFont

        font = TTFont(font_file(self.weight), recalcTimestamp=False)
        font.flavor = "woff"
        packed = io.BytesIO()
        font.save(packed)
        yield packed.getvalue()


class Land(NamedTuple):
    """The outline as a script, because a page opened from disk may not fetch data."""

    def paths(self, context: SiteContext) -> list[str]:
        return ["assets/land.js"]

    def render(self, renderer: Renderer) -> Iterator[bytes]:
        topology = json.loads((DATA / "land-50m.json").read_bytes())
        polygons = topology["objects"]["land"]["geometries"][0]["arcs"]
        rings = [[_deltas(_unwrapped(_points(ring, topology))) for ring in polygon] for polygon in polygons]
        land = {"scale": _STEPS_PER_DEGREE, "polygons": rings}
        credit = "// Natural Earth (public domain), from world-atlas, copyright 2013-2019 Michael Bostock (ISC)."
        yield f"{credit}\nvar land = {json.dumps(land, separators=(',', ':'))};\n".encode()


def _points(ring: list[int], topology: dict[str, Any]) -> Iterator[tuple[float, float]]:
    """Decode TopoJSON: a ring is a list of arcs, each in steps, and a negative index runs backwards."""
    (x_scale, y_scale), (x_start, y_start) = topology["transform"]["scale"], topology["transform"]["translate"]
    for index in ring:
        x = y = 0
        points = []
        for dx, dy in topology["arcs"][max(index, ~index)]:
            x, y = x + dx, y + dy
            points.append((y * y_scale + y_start, x * x_scale + x_start))
        yield from points if index >= 0 else reversed(points)


def _unwrapped(points: Iterator[tuple[float, float]]) -> list[tuple[float, float]]:
    """Let longitudes run on past the date line, or Russia and Fiji would streak across the map."""
    ring = [next(points)]
    for lat, lon in points:
        ring.append((lat, longitude_near(lon, ring[-1][1])))
    if abs(ring[-1][1] - ring[0][1]) > 180:  # Antarctica goes all the way round: close it along the pole.
        ring += [(-90, ring[-1][1]), (-90, ring[0][1])]
    # A ring may start beyond the date line. Its middle belongs in the main copy of the world.
    middle = (min(lon for _, lon in ring) + max(lon for _, lon in ring)) / 2
    shift = longitude_near(middle, 0) - middle
    return [(lat, lon + shift) for lat, lon in ring]


def _deltas(ring: list[tuple[float, float]]) -> list[int]:
    steps: list[int] = []
    last = (0, 0)
    for lat, lon in ring:
        point = (round(lat * _STEPS_PER_DEGREE), round(lon * _STEPS_PER_DEGREE))
        if point != last:
            steps += (point[0] - last[0], point[1] - last[1])
            last = point
    return steps
