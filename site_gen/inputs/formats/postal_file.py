"""A table of postal codes in GeoNames' format."""

from collections import defaultdict
from statistics import fmean

from site_gen.findings import Problem, Source
from site_gen.radio.geo import Position
from site_gen.radio.postal import Centres, plain_code

_COUNTRY, _CODE, _LAT, _LON = 0, 1, 9, 10


def parse_postal_file(text: str, source: Source) -> dict[str, Centres]:
    """Returns the centre of each postal code, by country. A code with several places gets their mean."""
    places: defaultdict[tuple[str, str], list[Position]] = defaultdict(list)
    for number, line in enumerate(text.split("\n"), 1):
        cells = line.split("\t")
        try:
            if line.strip() and (cells[_LAT] or cells[_LON]):
                place = Position(float(cells[_LAT]), float(cells[_LON]))
                if not (abs(place.lat) <= 90 and abs(place.lon) <= 180):
                    raise ValueError(line)
                country = cells[_COUNTRY].strip().upper()
                code = cells[_CODE].removeprefix(f"{country}-").removesuffix(".0")  # As a spreadsheet may save it.
                places[country, plain_code(code)].append(place)
        except (IndexError, ValueError):
            raise Problem(
                source.at(number),
                "This is not a line of GeoNames' postal codes: cells between tabs, with the country and code first, "
                "and latitude and longitude in the tenth and eleventh.",
                "Use their .txt file, unpacked and unchanged.",
            ) from None
    centres: defaultdict[str, dict[str, Position]] = defaultdict(dict)
    for (country, code), found in places.items():
        centres[country][code] = Position(fmean(one.lat for one in found), fmean(one.lon for one in found))
    return dict(centres)
