"""The club register."""

from msgspec.structs import replace

from site_gen.findings import BadValue
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.headers import table_request
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.homes import HomeReader, stated_country
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register, society_territories
from site_gen.model.contest import Club
from site_gen.model.rules import Rules
from site_gen.names import name_key, tidy
from site_gen.radio.countries import USA, Country, territory


def read_register(tables: TableReader, settings: TableSettings, homes: HomeReader, rules: Rules) -> Register:
    clubs, rejected = [], []
    owners: dict[str, Row] = {}
    classes: dict[str, str] = {}  # The first spelling of each class.
    for_classes = {"usa-dx": [("country",)], "one": [], "register": [("class",)]}
    table = tables.read(table_request("clubs", *for_classes[rules.club_classes]), settings)
    warn_of_unread(table.unread, tables.files.findings, idle_columns(rules))
    for row in _one_for_each_club(table.rows):
        name = row.require("name", str)
        if name and not name_key(name):
            row.error("name", "has no letter or digit.", "Give the club a name that logs can match.")
        aliases = _unshared_aliases(name, row, owners) if name else ()
        if club := _club(row, aliases, homes, rules):
            clubs.append(replace(club, club_class=classes.setdefault(name_key(club.club_class), club.club_class)))
        elif name:
            rejected += [name, *aliases]
    return Register(clubs, rejected)


def _club(row: Row, aliases: tuple[str, ...], homes: HomeReader, rules: Rules) -> Club | None:
    """Returns None if the row lacks a name, a class or a country that it needs. Its other cells are still checked."""
    name, has_area = row.text("name"), rules.club_area_binds != "nothing"
    radius_km = row.get("radius_km", _radius)
    needs_country = rules.club_classes == "usa-dx" or (has_area and radius_km is None)
    if needs_country:
        row.require("country", str)
    country = stated_country(row, homes.countries, None)
    club_class = _club_class(row, country, rules)
    centre = homes.centre(row, country) if has_area else None
    national = row.get("national", cells.yes_or_no)
    url = row.get("url", cells.web_address, is_idle=True)
    if not name or not club_class or (needs_country and country is None):
        return None
    return Club(
        row.source,
        name,
        country,
        club_class,
        aliases,
        centre=centre.position if centre else None,
        national=bool(national or (country and territory(country.prefix) in society_territories(name))),
        url=url or "",
        radius_km=radius_km,
        centre_basis=centre.basis if centre else None,
    )


def _one_for_each_club(rows: list[Row]) -> list[Row]:
    """Merges the rows that have the same name, since a register may have a row for each alias."""
    clubs: dict[object, Row] = {}
    for row in rows:
        first = clubs.setdefault(name_key(row.text("name")) or row, row)
        if first is row:
            continue
        first.values["aliases"] = f"{first.text('aliases')}|{row.text('aliases')}"
        for column in row.values.keys() & first.values.keys() - {"name", "aliases"}:
            if row.text(column).casefold() != first.text(column).casefold():
                fault = f'differs from "{first.text(column)}" in row {first.source.row}, which is the same club.'
                row.reject(column, fault, "Write the right one in both rows.")
        first.fill_from(row)
    return list(clubs.values())


def _unshared_aliases(name: str, row: Row, owners: dict[str, Row]) -> tuple[str, ...]:
    """Returns the row's aliases that no earlier club has. `owners` keeps the row of each spelling so far."""
    aliases = [alias for alias in map(tidy, row.text("aliases").split("|")) if name_key(alias)]
    for spelling in (name, *aliases):
        if (owner := owners.setdefault(name_key(spelling), row)) is not row:
            fault = f'has "{spelling}", which already means "{owner.text("name")}" (row {owner.source.row}).'
            remedy = "A claim must fit one club: change the spelling in one of the two rows."
            report = row.warn if "aliases" in row.lenient else row.error
            report("name" if spelling == name else "aliases", fault, remedy)
    return tuple(alias for alias in dict.fromkeys(aliases) if owners[name_key(alias)] is row)


def _club_class(row: Row, country: Country | None, rules: Rules) -> str | None:
    if rules.club_classes == "register":
        competes = row.text("national").casefold() not in cells.YES
        return row.require("class", str) if competes else "national"
    if rules.club_classes == "one":
        return "all"
    return "usa" if country and country.dxcc == USA else "dx"


def _radius(text: str) -> float:
    if not 0 < (kilometres := cells.number(text.lower().removesuffix("km").strip() or "0")) <= 10_000:
        raise BadValue("is not a radius.", "Write kilometres, such as 280.")
    return kilometres


def idle_columns(rules: Rules) -> tuple[str, ...]:
    return ("grid", "postal_code", "country", "radius_km") if rules.club_area_binds == "nothing" else ()
