"""Whether a home is plainly outside the country of its call.

The outlines take sides in disputes, so they serve this alone: no border is drawn, and the other country is not named.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from math import ceil, cos, floor, hypot, radians

from babel.core import get_global

from site_gen.radio import topology
from site_gen.radio.countries import Country, territory
from site_gen.radio.geo import Point, Position, longitude_near
from site_gen.resources import data_table

MARGIN_KM = 25  # The outlines are coarse, and border towns must raise no alarm.
_DEGREE_KM = 111.2
_STEP_DEGREES = 0.03
_BANDS_IN_A_DEGREE = 4


def lies_within(home: Position, country: Country) -> bool:
    own = territory(country.prefix)
    return own in _geometries() and _outline(own).holds(home.lat, home.lon)


def lies_abroad(home: Position, country: Country) -> bool:
    """Tells whether a home is in another country, with its whole square more than the margin from its own.

    A home on the open sea or on a tiny island is in no country, and so is not abroad.
    """
    own = territory(country.prefix)
    if own not in _geometries() or lies_within(home, country) or _outline(own).is_near(home):
        return False
    enclaves = [country.centre[:2], *data_table("territories")["enclaves"].get(own, ())]
    if any(_km_from_square(point, home) <= MARGIN_KM for point in enclaves):
        return False
    return any(_outline(other).holds(*point) for other in _geometries() for point in _middle_and_corners(home))


def _middle_and_corners(square: Position) -> set[Point]:
    corners = {
        (square.lat + up * square.height / 2, square.lon + east * square.height) for up in (-1, 1) for east in (-1, 1)
    }
    return {(square.lat, square.lon), *corners}


class _Outline:
    """A country's edges, sorted into bands of latitude so that a test looks at few."""

    def __init__(self, rings: list[topology.Ring]) -> None:
        self._bands: defaultdict[int, list[tuple[Point, Point]]] = defaultdict(list)
        for start, end in (edge for ring in rings for edge in pairwise([*ring, ring[0]])):
            for band in _bands(min(start[0], end[0]), max(start[0], end[0])):
                self._bands[band].append((start, end))

    def holds(self, lat: float, lon: float) -> bool:
        crossings = [
            lon_a + (lat - lat_a) / (lat_b - lat_a) * (lon_b - lon_a)
            for (lat_a, lon_a), (lat_b, lon_b) in self._bands.get(floor(lat * _BANDS_IN_A_DEGREE), ())
            if (lat_a > lat) != (lat_b > lat)
        ]
        # Russia and Fiji run on past the date line.
        return any(sum(crossing > meridian for crossing in crossings) % 2 for meridian in (lon, lon - 360, lon + 360))

    def is_near(self, square: Position) -> bool:
        reach = square.height / 2 + MARGIN_KM / _DEGREE_KM
        edges = {edge for band in _bands(square.lat - reach, square.lat + reach) for edge in self._bands.get(band, ())}
        return any(_km_from_square(point, square) <= MARGIN_KM for edge in edges for point in _along(*edge))


def _bands(south: float, north: float) -> range:
    return range(floor(south * _BANDS_IN_A_DEGREE), floor(north * _BANDS_IN_A_DEGREE) + 1)


def _along(start: Point, end: Point) -> Iterator[Point]:
    north, east = end[0] - start[0], end[1] - start[1]
    steps = max(ceil(hypot(north, east) / _STEP_DEGREES), 1)
    return ((start[0] + north * step / steps, start[1] + east * step / steps) for step in range(steps + 1))


def _km_from_square(point: Point, square: Position) -> float:
    lat, lon = point
    north = max(abs(lat - square.lat) - square.height / 2, 0)
    east = max(abs(longitude_near(lon, square.lon) - square.lon) - square.height, 0)
    return hypot(north, east * cos(radians(lat))) * _DEGREE_KM


@cache
def _geometries() -> dict[str, list[int]]:
    """Returns the indexes of each territory's geometries. Places without an ISO code count as no country."""
    codes = get_global("territory_aliases")
    indexes = defaultdict(list)
    for index, geometry in enumerate(topology.geometries("countries")):
        if code := codes.get(geometry.get("id", "")):
            indexes[code[0]].append(index)
    return dict(indexes)


@cache
def _outline(code: str) -> _Outline:
    countries = topology.geometries("countries")
    polygons = (polygon for index in _geometries()[code] for polygon in topology.polygons(countries[index]))
    return _Outline([ring for polygon in polygons for ring in polygon])
