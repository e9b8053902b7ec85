"""Files in assets/ that come from dependencies and data: Leaflet, the fonts and the land outline."""

import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xstatic.pkg import leaflet

from site_gen.radio import topology
from site_gen.render.certificates.coverage import font_file
from site_gen.render.context import SiteContext
from site_gen.render.jobs import Job, ReadyFile
from site_gen.render.renderer import Renderer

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
        (outline,) = topology.geometries("land")
        rings = [list(map(_deltas, polygon)) for polygon in topology.polygons(outline)]
        land = {"scale": _STEPS_PER_DEGREE, "polygons": rings}
        credit = "// Natural Earth (public domain), from world-atlas, copyright 2013-2019 Michael Bostock (ISC)."
        yield f"{credit}\nvar land = {json.dumps(land, separators=(',', ':'))};\n".encode()


def _deltas(ring: topology.Ring) -> list[int]:
    steps: list[int] = []
    last = (0, 0)
    for lat, lon in ring:
        point = (round(lat * _STEPS_PER_DEGREE), round(lon * _STEPS_PER_DEGREE))
        if point != last:
            steps += (point[0] - last[0], point[1] - last[1])
            last = point
    return steps
