"""AD1C's country file, in its CSV form."""

import re
from functools import cache

from site_gen.findings import Problem, Source
from site_gen.radio.countries import CONTINENTS, Allocation, Country, CountryFile
from site_gen.radio.geo import Position
from site_gen.resources import DATA

_ALIAS = re.compile(r"(=?)([A-Z0-9/]+)(?:\((\d+)\))?[^\s{]*(?:\{(\w\w)\})?\S*")


@cache
def packaged_countries() -> CountryFile:
    return parse_country_file((DATA / "cty.csv").read_text("utf-8"), Source("cty.csv"))


def parse_country_file(text: str, source: Source) -> CountryFile:
    countries = []
    prefixes: dict[str, Allocation] = {}
    exact_calls: dict[str, Allocation] = {}
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    # WAE entities, marked *, come last: they share calls with their DXCC parents and must win.
    for number, line in sorted(lines, key=lambda item: item[1].startswith("*")):
        try:
            prefix, *name, dxcc, continent, zone, _, lat, west, _, aliases = line.split(",")
            centre = Position(float(lat), -float(west))
            country = Country(prefix.lstrip("*"), ",".join(name), int(dxcc), continent, int(zone), centre)
            if continent not in CONTINENTS or not re.fullmatch(r"[A-Za-z0-9/]+", country.prefix):
                raise ValueError(line)
        except ValueError:
            remedy = "Use cty.csv, not cty.dat, and do not edit it in Excel."
            raise Problem(source.at(number), "This is not a line of the country file.", remedy) from None
        countries.append(country)
        usual = Allocation(country, continent, country.cq_zone)
        for exact, alias, own_zone, own_continent in _ALIAS.findall(aliases):
            differs = own_zone or own_continent
            allocation = Allocation(country, own_continent or continent, int(own_zone or zone)) if differs else usual
            (exact_calls if exact else prefixes)[alias] = allocation
    if not countries:
        raise Problem(source, "The country file is empty.", "Replace it, or remove `country_file` from site.toml.")
    return CountryFile(countries, prefixes, exact_calls)
