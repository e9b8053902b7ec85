"""The club register and the rosters."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from site_gen.findings import BadValue, Findings, did_you_mean
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import visible_files, within
from site_gen.inputs.formats.table_settings import RosterSettings, TableSettings
from site_gen.inputs.tables.reader import Tables, Wanted
from site_gen.inputs.tables.rows import Row, is_remark, stated_country
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import cells, dates
from site_gen.inputs.values.claims import Register, society_territories
from site_gen.model.contest import Club, Member
from site_gen.model.rules import Rules
from site_gen.names import name_key, tidy
from site_gen.radio.countries import USA, Country, CountryFile, territory
from site_gen.radio.geo import Position, rough_distance_km
from site_gen.radio.stations import locate
from site_gen.resources import data_table

_USUAL_REACH_KM = 1200


def read_register(tables: Tables, settings: TableSettings, countries: CountryFile, rules: Rules) -> Register:
    clubs, rejected = [], []
    owners: dict[str, Row] = {}
    classes: dict[str, str] = {}
    required = {"usa-dx": [("name",), ("country",)], "one": [("name",)], "register": [("name",), ("class",)]}
    table = tables.read(Wanted("clubs", required[rules.club_classes]), settings)
    warn_of_unread(table.unread, tables.files.findings, _idle_columns(rules))
    for row in table.rows:
        name = row.require("name", str)
        radius_km = row.get("radius_km", _radius)
        needs_country = rules.club_classes == "usa-dx" or (rules.club_area_binds != "nothing" and radius_km is None)
        if needs_country:
            row.require("country", str)
        country = stated_country(row, countries, None)
        club_class = _club_class(row, country, rules)
        aliases = tuple(alias for alias in map(tidy, row.text("aliases").split("|")) if name_key(alias))
        centre, national = _position(row), row.get("national", cells.yes_or_no)
        url = row.get("url", cells.web_address)
        if name and not name_key(name):
            row.error("name", "has no letter or digit. Give the club a name that logs can match.")
        for spelling in (name, *aliases) if name else ():
            if (owner := owners.setdefault(name_key(spelling), row)) is not row:
                row.error(
                    "name" if spelling == name else "aliases",
                    f'has "{spelling}", which already means "{owner.text("name")}" (row {owner.source.row}). '
                    "A claim must fit one club: remove or change one of the two.",
                )
        if name and club_class and (country or not needs_country):
            club_class = classes.setdefault(name_key(club_class), club_class)
            national = bool(national or (country and territory(country.prefix) in society_territories(name)))
            clubs.append(Club(row.source, name, country, club_class, aliases, centre, national, url or "", radius_km))
            if country and rules.club_area_binds != "nothing":
                _warn_if_far(row, centre, country.prefix, countries, "")
        elif name:
            rejected += [name, *aliases]
    return Register(clubs, rejected)


def _club_class(row: Row, country: Country | None, rules: Rules) -> str | None:
    if rules.club_classes == "register":
        competes = row.text("national").casefold() not in cells.YES
        return row.require("class", str) if competes else "national"
    if rules.club_classes == "one":
        return "all"
    return "usa" if country and country.dxcc == USA else "dx"


def _radius(text: str) -> float:
    if not 0 < (kilometres := cells.number(text.lower().removesuffix("km").strip() or "0")) <= 10_000:
        raise BadValue("is not a radius. Write kilometres, such as 280.")
    return kilometres


def _idle_columns(rules: Rules) -> tuple[str, ...]:
    return ("grid", "country", "radius_km") if rules.club_area_binds == "nothing" else ()


class RosterReader:
    def __init__(
        self,
        register: Register,
        rules: Rules,
        countries: CountryFile,
        date_order: str | None,
        first_days: list[date],
        findings: Findings,
    ) -> None:
        self._register = register
        self._rules = rules
        self._countries = countries
        self._joined = partial(dates.day, order=date_order, verdict=lambda day: [day <= first for first in first_days])
        self._left = partial(dates.day, order=date_order, verdict=lambda day: [day >= first for first in first_days])
        self._findings = findings

    def read(self, tables: Tables, rosters: Sequence[RosterSettings]) -> Iterator[Member]:
        for roster in _each_file(tables, rosters):
            # A club's own file needs no club column if its name, or the setting, says whose it is.
            named = self._register.find(Path(roster.file).stem)
            club = roster.club or (named.name if named else "")
            table = tables.read(Wanted("members", (("call",),) if club else (("club",), ("call",))), roster)
            warn_of_unread(table.unread, self._findings, _idle_columns(self._rules))
            for row in table.rows:
                if is_remark(row, "call"):
                    continue
                if club:
                    row.values.setdefault("club", club)
                if member := self._member(row):
                    yield member

    def _member(self, row: Row) -> Member | None:
        club_name = row.require("club", str)
        club = self._register.find(club_name or "")
        if club_name and not club and not self._register.was_rejected(club_name):
            hint = did_you_mean(club_name, (known.name for known in self._register.clubs))
            row.warn("club", f"is not in the register, so this member counts for no club. Add it, or an alias.{hint}")
        if "call" not in row.values:
            row.warn("call", "is empty, so this member was skipped. Fill it in if they have one.")
        row.lenient = row.lenient | {"call"}  # Rosters have listeners and members without a licence.
        cell = row.get("call", cells.call_with_note)
        other_calls, strays = cells.call_list(row.text("other_calls"), self._countries)
        if strays:
            row.warn("other_calls", f"has {', '.join(strays)}, which is no call sign and was dropped. List only calls.")
        if cell and (dropped := [call for call in cell.others if call not in other_calls]):
            row.warn(
                "call", f"has {dropped[0]} in brackets, which is not read. If it is theirs, add it to `other_calls`."
            )
        by_call = locate(cell.call, self._countries).country if cell else None
        stated = stated_country(row, self._countries, by_call)
        home, joined, left = _position(row), row.get("joined", self._joined), row.get("left", self._left)
        if joined and left and left.year < joined.year:
            row.error("left", "is before `joined`. For a member who came back, leave it empty or use two rows.")
        if cell is None or club is None:
            return None
        country = stated or by_call
        if country:
            _warn_if_far(row, home, country.prefix, self._countries, "" if stated else ", which the call implies")
        calls = tuple(dict.fromkeys((self._countries.home_call(cell.call), *other_calls)))
        return Member(row.source, club, calls, country, stated is None, home, joined, left)


def _each_file(tables: Tables, rosters: Sequence[RosterSettings]) -> Iterator[RosterSettings]:
    """A roster setting may name a folder, which stands for the tables in it."""
    for roster in rosters:
        folder = within(tables.folder, roster.file)
        if not folder.is_dir():
            yield roster
        for path in visible_files(folder):
            if path.suffix.lower() in SUFFIXES:
                yield roster.model_copy(update={"file": f"{roster.file}/{path.name}"})
            else:
                message = "This is not a table, so it was skipped. If it is a roster, save it as CSV or xlsx."
                tables.files.findings.warn(tables.files.source(path), "not-a-table", message)


def _position(row: Row) -> Position | None:
    """Coordinates win over a locator, as the more exact."""
    square = row.get("grid", cells.locator)
    lat, lon = row.get("lat", cells.latitude), row.get("lon", cells.longitude)
    if ("lat" in row.values) != ("lon" in row.values):
        row.error("lon" if "lat" in row.values else "lat", "is empty. Give both `lat` and `lon`, or neither.")
    return square if lat is None or lon is None else Position(lat, lon)


def _warn_if_far(row: Row, position: Position | None, prefix: str, countries: CountryFile, why: str) -> None:
    country = countries.countries[prefix]
    reach = data_table("territories")["reach_km"].get(prefix, _USUAL_REACH_KM)
    if position and (distance := rough_distance_km(position, country.centre)) > reach:
        row.warn(
            "lon" if "lon" in row.values else "grid",
            f"puts the position {distance:,.0f} km from the middle of {country.name}{why}. "
            "Check it (west and south are negative), or correct `country`.",
        )
