"""Our name for a band, such as 2M, from the many ways to write it."""

import re

from site_gen.names import tidy

# Each band's lowest and highest frequency in MHz, wide enough for its round names: 1.2 GHz and 1.3 GHz are both 23CM.
_BANDS = {
    "160M": (1.8, 2),
    "80M": (3.5, 4),
    "40M": (7, 7.3),
    "20M": (14, 14.35),
    "15M": (21, 21.45),
    "10M": (28, 29.7),
    "6M": (50, 54),
    "4M": (70, 70.5),
    "2M": (144, 148),
    "125CM": (222, 225),
    "70CM": (430, 440),
    "33CM": (902, 928),
    "23CM": (1200, 1300),
    "13CM": (2300, 2450),
    "9CM": (3300, 3600),
    "6CM": (5600, 5850),
    "3CM": (10_000, 10_500),
    "24GHZ": (24_000, 24_250),
    "47GHZ": (47_000, 47_200),
    "76GHZ": (75_000, 81_000),
}
_LOWEST_WITHOUT_UNIT = 50  # A smaller number is more likely a class: "Section 7".
_BAND = re.compile(r"(?<![0-9.,])([0-9]{1,6}(?:[.,][0-9]{1,3})?) ?(MHZ|GHZ|G|CM|MM|M)?(?![A-Z0-9])", re.IGNORECASE)


def band_in(text: str) -> str:
    """Returns the band in a text such as "145 MHz" or "SO 1,3 GHz", or "" if it names none or several."""
    named = {_name(found) for found in _BAND.finditer(text)} - {""}
    return named.pop() if len(named) == 1 else ""


def without_band(text: str) -> str:
    return tidy(_BAND.sub(lambda found: "" if _name(found) else found[0], text)).strip(" -/,")


def _name(found: re.Match[str]) -> str:
    number, unit = float(found[1].replace(",", ".")), (found[2] or "").upper()
    if unit in ("M", "CM", "MM"):
        return f"{number:g}{unit}"
    if not unit and number < _LOWEST_WITHOUT_UNIT:
        return ""
    unit = "GHZ" if unit == "G" else unit
    megahertz = round(number * 1000) if unit == "GHZ" else number
    known = (name for name, (lowest, highest) in _BANDS.items() if lowest <= megahertz <= highest)
    return next(known, f"{number:g}{unit}" if unit else "")
