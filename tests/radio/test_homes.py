"""Postal codes as people type them, and homes that contradict their calls."""

import pytest

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.radio.countries import territory
from site_gen.radio.geo import Position, locator_centre
from site_gen.radio.outlines import lies_abroad
from site_gen.radio.postal import PostalCodes, packaged_centres

COUNTRIES = packaged_countries().countries


@pytest.mark.parametrize(
    ("typed", "asked_in", "country", "code"),
    [
        ("02134-0001", "US", "US", "02134"),
        ("2134", "US", "US", "02134"),
        ("21340001", "US", "US", "02134"),
        ("901", "US", "PR", "00901"),
        ("1012 AB", "NL", "NL", "1012"),
        ("NL-1012ab", "NL", "NL", "1012"),
        ("h2x 1a1", "CA", "CA", "H2X"),
        ("D-80331", "DE", "DE", "80331"),
        ("D80331", "DE", "DE", "80331"),
        ("D-80331", "NL", "DE", "80331"),
        ("1067", "DE", "DE", "01067"),
        ("B1 1AA", "GB", "GB", "B1"),
        ("sw1a1aa", "GB", "GB", "SW1A"),
        ("JE2 3AB", "JE", "GB", "JE2"),
        ("D02 X285", "IE", "IE", "D02"),
        ("1000-001", "PT", "PT", "1000"),
        ("00-002", "PL", "PL", "00002"),
        ("114 55", "SE", "SE", "11455"),
        ("LV-1050", "LV", "LV", "1050"),
    ],
)
def test_a_postal_code_as_typed(typed, asked_in, country, code):
    assert PostalCodes({}).find(typed, asked_in).centre == packaged_centres(country)[code]


@pytest.mark.parametrize(("typed", "asked_in"), [("99999", "US"), ("21", "US"), ("H2X 1A1", "US"), ("100-0001", "JP")])
def test_what_is_no_postal_code(typed, asked_in):
    assert PostalCodes({}).find(typed, asked_in) is None


def test_no_packaged_postal_centre_is_abroad_for_a_call_of_its_country():
    """As coordinates, for every tenth code. US forces' codes and the Crown dependencies' really are abroad."""
    tried = []
    prefixes = "K VE G F DL EA CT I PA ON LX HB HB0 OE OK OM SP HA S5 9A YU LZ OZ LA SM OH ES YL LY EI KP4"
    for prefix in prefixes.split():
        elsewhere = {"K": ("09", "340", "96"), "G": ("GY", "IM", "JE")}.get(prefix, ())
        centres = list(packaged_centres(territory(prefix)).items())[::10]
        tried += [(prefix, code, centre) for code, centre in centres if not code.startswith(elsewhere)]
    assert len(tried) > 16_000
    assert [(prefix, code) for prefix, code, centre in tried if lies_abroad(centre, COUNTRIES[prefix])] == []


@pytest.mark.parametrize(
    ("prefix", "home", "abroad"),
    [
        ("PA", Position(51.05, 13.74), True),
        ("PA", Position(50.78, 6.08), False),
        ("PA", locator_centre("JO31"), False),
        ("PA", locator_centre("JO40"), True),
        ("DL", Position(54.18, 7.89), False),
        ("DL", Position(56, 3), False),
        ("EA9", Position(35.29, -2.94), False),
        ("KG4", Position(19.92, -75.15), False),
        ("UA9", Position(66, -175), False),
        ("KL", Position(66, -175), True),
        ("3D2", Position(-16.8, -179.95), False),
        ("I", Position(43.94, 12.45), False),
        ("ZS", Position(-29.5, 28.2), True),
        ("VE", Position(48.9, -105), False),
        ("VE", Position(48.6, -105), True),
    ],
)
def test_borders_islands_and_the_date_line(prefix, home, abroad):
    assert lies_abroad(home, COUNTRIES[prefix]) == abroad
