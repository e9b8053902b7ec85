"""Maps, drawn by folium.

folium runs any text that it is given as a template, so it gets only numbers. Names and links reach a map
in the browser, where assets/map.js takes them from the table beside it.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from site_gen.radio import geo


class Frame(NamedTuple):
    points: tuple[geo.Point, ...]  # These must be in view.
    centre: geo.Position | None = None
    radius_km: float = 0


@lru_cache(maxsize=1)  # A page is rendered in each language in turn, and folium is slow.
def script(frame: Frame) -> Markup:
    """Returns JavaScript that draws the map into the element `map_0`."""
    import folium  # It is slow to import, and few pages need it.

    chart = folium.Map(
        tiles=None, zoom_control=False, attribution_control=False, scroll_wheel_zoom=False, zoom_snap=0.25
    )
    points, layers = list(frame.points), []
    if frame.centre:
        ring = geo.circle(frame.centre, frame.radius_km)
        points += ring
        layers = [
            folium.Polygon(ring, fill=True, class_name="club-circle", smooth_factor=0),
            folium.CircleMarker(frame.centre[:2], radius=4, fill=True, class_name="club-centre"),
        ]
    lats, lons = zip(*points or [(-50, -150), (70, 170)], strict=True)
    corners = [(min(lats), min(lons)), (max(lats), max(lons))]
    view = folium.FitBounds(corners, padding=(24, 24), max_zoom=6 if frame.centre else 4)
    # Only the scripts are needed. To render a whole page, folium would compile each of them as a template again.
    elements = [chart, *(element.add_to(chart) for element in (*layers, view))]
    code = " ".join(element._template.module.script(element, {}) for element in elements)  # type: ignore[attr-defined]

    for number, random_id in enumerate(dict.fromkeys(re.findall("[0-9a-f]{32}", code))):
        code = code.replace(random_id, str(number))
    return Markup(" ".join(code.split()))
