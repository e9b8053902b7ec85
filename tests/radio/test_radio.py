import pytest
from geopy.distance import geodesic
from hypothesis import given
from hypothesis import strategies as st

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.radio import geo
from site_gen.radio.calls import is_call
from site_gen.radio.countries import own_name, territory
from site_gen.radio.stations import locate


@pytest.mark.parametrize(
    ("call", "location", "country", "area", "zone"),
    [
        ("KH6QAA/4", "", "K", "W4", 5),
        ("UA3FQA/9", "", "UA9", "UA9", 17),
        ("UA9QAA/3", "", "UA", "UA3", 16),
        ("EA1QAA/8", "", "EA8", None, 33),
        ("VP2E/K1QAA", "", "VP2E", None, 8),
        ("K1QAA/VP2E", "MA", "VP2E", None, 8),
        ("W2E/DL1QAA", "", "K", "W2", 5),
        ("DL1QAA/W2QAA", "", "DL", None, 14),
        ("MM/DL1QAA", "", "GM", None, 14),
        ("DL1QAA/LH", "", "DL", None, 14),
        ("DL1QAA/F", "", "F", None, 14),
        ("DL1QAA/W4", "KY", "K", "W4", 4),
        ("W1QAA/4A", "ORG", "K", "W6", 3),
        ("W1QAA/4A", "", "XE", None, 6),
        ("K1QAA/KH6", "MA", "KH6", None, 31),
        ("K1QAA", "ON", "VE", "VE3", 4),
        ("VE3QAA", "BC", "VE", "VE7", 3),
        ("VO1QAA", "NL", "VE", "VO1", 5),
        ("VY2QAA", "MAR", "VE", "VY2", 5),
        ("KH6QAA", "PAC", "KH6", None, 31),
        ("K8QAA", "West Virginia", "K", "W8", 5),
        ("KG4Q", "", "K", "W4", 5),
        ("7K4QAA/2", "", "JA", "JA2", 25),
        ("8J3QAA", "", "JA", "JA3", 25),
        ("K6QAA/W", "", "K", "W6", 5),
        ("VO1QAA/2", "", "VE", "VO2", 2),
        ("LU1QAA/F", "", "LU", None, 13),
        ("4U1VIC", "", "4U1V", None, 15),
        ("3D2AG/P", "", "3D2/r", None, 32),
        ("3D2AG/P", "CA", "3D2/r", None, 32),
        ("KH6DX/M", "CA", "K", "W6", 3),
        ("KH6DX/M", "HI", "KH6", None, 31),
        ("N1QAA/C6A", "MA", "C6", None, 8),
        ("K7QAA/OR", "Oregon", "K", "W7", 3),
        ("K7QAA/OR", "CT", "ON", None, 14),
        ("K8QAA/OH", "OH", "K", "W8", 4),
        ("W9QAA/M4", "NFL", "K", "W4", 5),
        ("W9QAA/M4", "", "G", None, 14),
    ],
)
def test_where_a_station_is(call, location, country, area, zone):
    station = locate(call, packaged_countries(), location)
    assert (station.country.prefix, station.call_area, station.cq_zone) == (country, area, zone)


def test_every_call_that_the_country_file_lists_whole_is_where_it_says():
    countries = packaged_countries()
    listed = {call: tuple(allocation) for call, allocation in countries.exact_calls.items() if is_call(call)}
    assert len(listed) > 18_000
    assert [call for call, allocation in listed.items() if locate(call, countries)[:3] != allocation] == []


@pytest.mark.parametrize(("call", "home"), [("C6A/N1QAA", "N1QAA"), ("N1QAA/C6A", "N1QAA"), ("K1QAA/W2QAA", "K1QAA")])
def test_the_home_call(call, home):
    assert packaged_countries().home_call(call) == home


@pytest.mark.parametrize(
    ("text", "prefix"),
    [
        ("dl", "DL"),
        ("Germany", "DL"),
        ("Duitsland", "DL"),
        ("USA", "K"),
        ("Sicily", "IT9"),
        ("IS0", "IS"),
        ("gm/s", "GM/s"),
    ],
)
def test_a_country_is_its_prefix_or_name(text, prefix):
    assert packaged_countries().named(text).prefix == prefix


@pytest.mark.parametrize("code", ["NL", "CH", "DE", "85"])
def test_an_iso_code_is_not_taken_for_a_prefix(code):
    assert packaged_countries().named(code) is None


def test_every_country_has_a_name_for_each_language():
    assert [prefix for prefix in packaged_countries().countries if not (territory(prefix) or own_name(prefix))] == []


def test_a_locator_means_the_centre_of_its_square():
    assert geo.locator_centre("JO31")[:2] == (51.5, 7)
    assert geo.locator_centre("fn42aa")[:2] == pytest.approx((42 + 1 / 48, -72 + 1 / 24))
    assert [geo.locator_centre(text) for text in ("JO31ZZ", "1234", "JO3", "SS00")] == [None] * 4


@given(st.floats(-85, 85), st.floats(-180, 180), st.floats(0, 360), st.floats(-8, 8))
def test_the_quick_test_of_a_circle_agrees_with_the_ellipsoid(lat, lon, bearing, beyond):
    home = geodesic(kilometers=400 + round(beyond, 3)).destination((lat, lon), bearing)
    assert geo.is_inside(geo.Position(home.latitude, home.longitude), geo.Position(lat, lon), 400) == (
        round(beyond, 3) <= 0
    )


def test_a_circle_runs_on_across_the_date_line():
    fiji = geo.Position(-17.8, 179.5)
    ring = geo.circle(fiji, 400)
    assert all(175 < lon < 184 for _, lon in ring)
    assert all(geodesic(fiji[:2], (lat, lon)).km == pytest.approx(400, abs=0.2) for lat, lon in ring)
