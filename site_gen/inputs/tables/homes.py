"""Where a member lives, or a club has its centre: from coordinates, a locator or a postal code."""

from dataclasses import dataclass
from functools import cache, partial

from babel import Locale

from site_gen.findings import BadValue
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import cells
from site_gen.model.contest import Basis, Residence, Spot
from site_gen.names import name_key
from site_gen.radio.countries import Country, CountryFile, territory
from site_gen.radio.geo import Position, rough_distance_km
from site_gen.radio.outlines import lies_abroad
from site_gen.radio.postal import PostalCodes
from site_gen.resources import data_table

_USUAL_REACH_KM = 1200
_CELLS = {Basis.COORDINATES: "lon", Basis.LOCATOR: "grid", Basis.POSTAL_CODE: "postal_code"}


@dataclass(frozen=True)
class HomeReader:
    countries: CountryFile
    postal_codes: PostalCodes

    def centre(self, row: Row, country: Country | None) -> Spot | None:
        if country is None and "postal_code" in row.values and row.values.keys().isdisjoint(("grid", "lat")):
            row.warn("postal_code", "cannot be looked up without the club's `country`.", "Fill that in.")
        spot = self._spot(row, country, country_is_sure=True)
        if spot and country:
            _warn_if_far(row, spot, country, "")
        return spot

    def on_roster(self, row: Row, by_call: Country | None) -> Residence:
        stated = stated_country(row, self.countries, by_call)
        country = stated or by_call
        home = self._spot(row, country, country_is_sure=stated is not None)
        source = row.correction_of("lat", "lon", "grid", "postal_code", "country")
        if home and country:
            if not stated and _contradicts(home, country):
                _warn_of_home_abroad(row, _CELLS[home.basis], country, "country")
                return Residence(source, None, True, home)
            _warn_if_far(row, home, country, "" if stated else ", which the call implies")
        return Residence(source, country, stated is None, home)

    def in_log(self, row: Row, by_call: Country | None) -> Residence | None:
        """Returns the home that the log's address gives, or None if it has no address that can be used."""
        stated = row.get("home_country", self._address_territory)
        if stated is None and "home_country" in row.values:
            return None
        own = territory(by_call.prefix) if by_call else ""
        country = by_call if stated in (None, own) else self._only_entity(stated or "", row.text("home_country"))
        home = self._postal_spot(row, "home_postal_code", stated or own, country_is_sure=stated is not None)
        if home and country and not stated and _contradicts(home, country):
            _warn_of_home_abroad(row, "home_postal_code", country, "home_country")
            country = None
        if not stated and "home_postal_code" not in row.values:
            return None
        source = row.borrowed.get("home_postal_code") or row.borrowed.get("home_country") or row.source
        return Residence(source, country, stated is None, home, in_log=True)

    def _spot(self, row: Row, country: Country | None, country_is_sure: bool) -> Spot | None:
        """Returns the most exact position in the row. A postal code is better than a locator of four characters."""
        square = row.get("grid", cells.locator)
        lat, lon = row.get("lat", cells.latitude), row.get("lon", cells.longitude)
        if ("lat" in row.values) != ("lon" in row.values):
            row.error("lon" if "lat" in row.values else "lat", "is empty.", "Give both `lat` and `lon`, or neither.")
        if lat is not None and lon is not None:
            return Spot(Position(lat, lon), Basis.COORDINATES)
        by_locator = Spot(square, Basis.LOCATOR) if square else None
        if country is None or (square and square.height < 1):
            return by_locator
        return self._postal_spot(row, "postal_code", territory(country.prefix), country_is_sure) or by_locator

    def _postal_spot(self, row: Row, column: str, code_of: str, country_is_sure: bool) -> Spot | None:
        if column not in row.values:
            return None
        found = self.postal_codes.find(row.text(column), code_of)
        if found and (found.territory == code_of or not country_is_sure):
            return Spot(found.centre, Basis.POSTAL_CODE, foreign_code=found.territory != code_of)
        if found or self.postal_codes.covers(code_of):
            name = Locale("en").territories.get(code_of, code_of)
            row.warn(column, f"is not a known postal code in {name}.", "Correct it or the country, or give a locator.")
        return None

    def _address_territory(self, text: str) -> str:
        """In an address, two letters are an ISO code and not a prefix."""
        if code := _territories_by_name().get(name_key(text)):
            return code
        if country := self.countries.named(text):
            return territory(country.prefix)
        raise BadValue("is not a country, so the log's address is not used.", "Give `home_country` in the results.")

    def _only_entity(self, code: str, text: str) -> Country | None:
        named = self.countries.named(text)
        if named and territory(named.prefix) == code:
            return named
        return self.countries.named(Locale("en").territories.get(code, ""))


@cache
def _territories_by_name() -> dict[str, str]:
    locales = map(Locale, ("es", "fr", "it", "pl", "pt", "ru", "sv", "cs", "ja", "nl", "de", "en"))
    names = {name_key(name): code for locale in locales for code, name in locale.territories.items() if code.isalpha()}
    return names | {code.lower(): code for code in names.values()} | {"uk": "GB", "unitedstatesofamerica": "US"}


def _contradicts(home: Spot, by_call: Country) -> bool:
    return home.foreign_code if home.basis is Basis.POSTAL_CODE else lies_abroad(home.position, by_call)


def _warn_of_home_abroad(row: Row, column: str, by_call: Country, country_column: str) -> None:
    fault = (
        f"puts the home outside {by_call.name}, the country of the call. "
        "So the member counts only within the club's circle."
    )
    row.warn(column, fault, f"Fill in `{country_column}`, or correct the position.")


def _warn_if_far(row: Row, spot: Spot, country: Country, why: str) -> None:
    """Warns of a position far from its country, which often means a lost minus sign. Postal codes are not checked."""
    reach = data_table("territories")["reach_km"].get(country.prefix, _USUAL_REACH_KM)
    if spot.basis is not Basis.POSTAL_CODE and (distance := rough_distance_km(spot.position, country.centre)) > reach:
        fault = f"puts the position {distance:,.0f} km from the middle of {country.name}{why}."
        row.warn(_CELLS[spot.basis], fault, "Check it (west and south are negative), or correct `country`.")


def stated_country(row: Row, countries: CountryFile, by_call: Country | None) -> Country | None:
    if "country" not in row.values:
        return None
    stated = row.get("country", partial(cells.country, countries=countries))
    if stated and (complaint := cells.mistaken_code(row.text("country"), stated, by_call)):
        row.warn("country", *complaint)
    return stated
