"""Maidenhead locators and WGS-84 geodesics."""

import re
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2}([A-X]{2})?)?)?")
_DIVISIONS = (18, 10, 24, 10, 24)
_LONGEST_DEGREE_KM = 111.7
_MEAN_RADIUS_KM = 6371.0
_SPHERE_ERROR = 0.01  # A sphere is never this far off the ellipsoid; 0.6 % is the worst case.
_EDGE_KM = 1e-6  # The edge is inside, whatever the last bit of a float says.
Point = tuple[float, float]  # Latitude, then longitude.


class Position(NamedTuple):
    lat: float
    lon: float
    height: float = 0.0  # Degrees of latitude that a locator's square spans. Its width is twice that.


def locator_centre(locator: str) -> Position | None:
    text = locator.upper()
    if not _LOCATOR.fullmatch(text):
        return None
    lat, lon, height = -90.0, -180.0, 180.0
    for east, north, divisions in zip(text[::2], text[1::2], _DIVISIONS, strict=False):
        first = ord("0" if east.isdigit() else "A")
        height /= divisions
        lon += (ord(east) - first) * 2 * height
        lat += (ord(north) - first) * height
    return Position(lat + height / 2, lon + height, height)


def square_of(position: Position) -> str:
    """Returns the four-character locator of the square that holds a position."""
    east, north = int((position.lon + 180) % 360 // 2), min(int(position.lat + 90), 179)
    return f"{chr(65 + east // 10)}{chr(65 + north // 10)}{east % 10}{north % 10}"


def distance_km(a: Position, b: Position) -> float:
    from geopy.distance import geodesic  # It is slow to import, and the sphere nearly always answers.

    return float(geodesic(a[:2], b[:2]).km)


def rough_distance_km(a: Position, b: Position) -> float:
    """Measures on a sphere, which is far quicker than on the ellipsoid."""
    north, east = radians(b.lat - a.lat), radians(b.lon - a.lon)
    haversine = sin(north / 2) ** 2 + cos(radians(a.lat)) * cos(radians(b.lat)) * sin(east / 2) ** 2
    return 2 * _MEAN_RADIUS_KM * asin(min(sqrt(haversine), 1))


def half_diagonal_km(square: Position) -> float:
    return rough_distance_km(square, Position(square.lat + square.height / 2, square.lon + square.height))


def is_inside(position: Position, centre: Position, radius_km: float) -> bool:
    """Judges by the distance on the ellipsoid. The quicker sphere answers only where the two cannot disagree."""
    rough = rough_distance_km(centre, position)
    if abs(rough - radius_km) > radius_km * _SPHERE_ERROR:
        return rough < radius_km
    return distance_km(centre, position) <= radius_km + _EDGE_KM


def straddles(square: Position, centre: Position, radius_km: float) -> bool:
    """Tells whether part of a locator's square is inside the circle and part outside."""
    reach = square.height * 1.2 * _LONGEST_DEGREE_KM + radius_km * _SPHERE_ERROR
    if not square.height or abs(rough_distance_km(centre, square) - radius_km) > reach:
        return False
    south, north = max(square.lat - square.height / 2, -90), min(square.lat + square.height / 2, 90)
    middle = longitude_near(square.lon, centre.lon)
    west, east = middle - square.height, middle + square.height
    nearest = Position(min(max(centre.lat, south), north), min(max(centre.lon, west), east))
    corners = (Position(lat, lon) for lat in (south, north) for lon in (west, east))
    return is_inside(nearest, centre, radius_km) and not all(is_inside(corner, centre, radius_km) for corner in corners)


def circle(centre: Position, radius_km: float) -> list[Point]:
    """Returns points on a geodesic circle, with longitudes that run on across the date line."""
    from geopy.distance import geodesic

    radius = geodesic(kilometers=radius_km)
    points = (radius.destination(centre[:2], bearing) for bearing in range(0, 181, 6))
    east = [(point.latitude, longitude_near(point.longitude, centre.lon)) for point in points]
    west = [(lat, 2 * centre.lon - lon) for lat, lon in reversed(east[1:-1])]
    return [(round(lat, 3), round(lon, 3)) for lat, lon in east + west]


def longitude_near(lon: float, reference: float) -> float:
    """Adds or subtracts whole turns of 360°, to bring a longitude as near as possible to the reference."""
    return lon + 360 * round((reference - lon) / 360)
