"""The committee's list of plaques."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from site_gen.findings import BadValue
from site_gen.inputs import cells
from site_gen.inputs.contest_settings import TableSettings
from site_gen.inputs.plaque_categories import plaque_category
from site_gen.inputs.rows import Row
from site_gen.inputs.tables import Tables
from site_gen.model import Plaque, PlaqueArea, PlaqueCategory
from site_gen.radio import calls
from site_gen.radio.countries import CountryFile
from site_gen.radio.stations import CALL_AREAS
from site_gen.rules import Rules

T = TypeVar("T")


def read_plaques(
    tables: Tables, settings: TableSettings, events: Sequence[str], rules: Rules, countries: CountryFile
) -> Iterator[Plaque]:
    for row in tables.read("plaques", settings, (("title", "title_en"), ("category", "winner"))):
        title = {column.removeprefix("title_"): text for column, text in row.values.items() if column[:6] == "title_"}
        if default := title.pop("en", "") or row.require("title", str):
            title = {"en": default, **title}
        if "category" not in row.values and "winner" not in row.values:
            row.error("category", "is empty. Fill it in, or name the `winner`.")
        errors = tables.files.findings.errors
        category = row.get("category", partial(plaque_category, rules=rules)) or PlaqueCategory()
        area = _area(row, countries)
        stated_events = row.get("event", partial(_events, known=events))
        winner = row.get("winner", str if category.club_class else lambda text: cells.call_with_note(text).call)
        if category.club_class and (area.cq_zones or area.call_areas):
            row.error("category", "is for clubs, which have no zone or call area. Use `continent` or `country`.")
        if errors < tables.files.findings.errors or not default or not (category.text or winner):
            continue
        each = [()] if category.club_class else [stated_events] if stated_events else [(event,) for event in events]
        for plaque_events in each:
            yield Plaque(row.source, title, plaque_events, category, area, row.text("sponsor"), winner or "")


def _area(row: Row, countries: CountryFile) -> PlaqueArea:
    def prefix(text: str) -> str:
        country = cells.country(text, countries)
        if complaint := cells.mistaken_code(text, country, None):
            row.warn("country" if text in row.text("country") else "except", complaint)
        return country.prefix

    return PlaqueArea(
        continents=row.get("continent", partial(_several, cells.continent)) or (),
        countries=row.get("country", partial(_several, prefix)) or (),
        cq_zones=row.get("cq_zone", partial(_several, cells.cq_zone)) or (),
        call_areas=row.get("call_area", partial(_several, _call_area)) or (),
        excepted=row.get("except", partial(_several, prefix)) or (),
    )


def _several(parse: Callable[[str], T], text: str) -> tuple[T, ...]:
    """A list whose items may hold spaces themselves, such as "United States, Canada"."""
    found = []
    for part in filter(None, map(str.strip, re.split("[,;|]", text))):
        try:
            found.append(parse(part))
        except BadValue:
            found += map(parse, part.split())
    return tuple(dict.fromkeys(found))


def _call_area(text: str) -> str:
    if (area := calls.normalise(text)) not in CALL_AREAS:
        raise BadValue(
            "is not a call area. Write W0 to W9, VE1 to VE9, VO1, VO2, VY0 to VY2, JA0 to JA9 or UA0 to UA9."
        )
    return area


def _events(text: str, known: Sequence[str]) -> tuple[str, ...]:
    by_name = {event.casefold(): event for event in known}
    names = [name.strip().casefold() for name in text.split("+")]
    if not set(names) <= by_name.keys():
        raise BadValue(
            f"is not an event of this contest. Write {' or '.join(known)}, join events with + to add their scores, "
            "or leave the cell empty for a plaque in each."
        )
    return tuple(dict.fromkeys(by_name[name] for name in names))
