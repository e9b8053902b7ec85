"""The committee's list of plaques."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from site_gen.findings import BadValue
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.tables.reader import Tables, Wanted
from site_gen.inputs.tables.rows import Row
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import cells
from site_gen.inputs.values.category_words import MODES
from site_gen.inputs.values.plaque_categories import PlaqueWords, plaque_words
from site_gen.model.contest import Event, Plaque, PlaqueArea, PlaqueCategory, default_title
from site_gen.model.rules import Rules
from site_gen.names import words
from site_gen.radio import calls
from site_gen.radio.countries import Country, CountryFile
from site_gen.radio.stations import CALL_AREAS

T = TypeVar("T")


@dataclass(frozen=True)
class PlaqueReader:
    events: Sequence[Event]
    rules: Rules
    countries: CountryFile
    contest_name: str

    def read(self, tables: Tables, settings: TableSettings) -> Iterator[Plaque]:
        findings = tables.files.findings
        table = tables.read(Wanted("plaques", (("title", "title_en"), ("category", "winner"))), settings)
        warn_of_unread(table.unread, findings)
        for row in table.rows:
            errors = findings.errors
            plaques = self._plaques(row)
            if errors == findings.errors:
                yield from plaques

    def _plaques(self, row: Row) -> list[Plaque]:
        title = {c.removeprefix("title_"): text for c, text in row.values.items() if c.startswith("title_")}
        title = {"en": title.pop("en", "") or row.require("title", str) or "", **title}
        if "category" not in row.values and "winner" not in row.values:
            row.error("category", "is empty. Fill it in, or name the `winner`.")
        category, modes, doubt = row.get("category", partial(plaque_words, rules=self.rules)) or PlaqueWords(
            PlaqueCategory()
        )
        if doubt:
            row.warn("category", doubt)
        area = self._area(row)
        winner = row.get("winner", str if category.club_class else lambda text: cells.call_with_note(text).call)
        stated = row.get("event", partial(_events, known=[event.id for event in self.events]))
        if category.club_class:
            self._check_club_plaque(row, area, stated)
            each: list[tuple[str, ...]] = [()]
        else:
            each = self._events_in_modes(row, modes, stated)
        return [Plaque(row.source, title, events, category, area, row.text("sponsor"), winner or "") for events in each]

    def _check_club_plaque(self, row: Row, area: PlaqueArea, events: tuple[str, ...] | None) -> None:
        if area.cq_zones or area.call_areas:
            row.error("category", "is for clubs, which have no zone or call area. Use `continent` or `country`.")
        if events and len(events) < len(self.events):
            row.warn("event", "narrows nothing, because the club competition spans all events. Empty the cell.")

    def _events_in_modes(self, row: Row, modes: Sequence[str], stated: tuple[str, ...] | None) -> list[tuple[str, ...]]:
        """The events of each plaque that the row stands for."""
        named = {event.id: _modes_in(f"{event.id} {default_title(event.title)}") for event in self.events}
        if not any(named.values()):
            named = dict.fromkeys(named, _modes_in(self.contest_name))
        in_mode = [event for event, its_modes in named.items() if not modes or not its_modes.isdisjoint(modes)]
        if stated and in_mode and not set(stated) <= set(in_mode):
            row.warn("category", f"names the mode {modes[0]}, but `event` says otherwise, and wins. Correct one.")
        elif not in_mode and not (stated and not any(named.values())):
            remedy = "Take the word out, and name the `event` if there are several."
            row.warn("category", f"names the mode {modes[0]}, which is no event here and narrows nothing. {remedy}")
        return [stated] if stated else [(event,) for event in in_mode or named]

    def _area(self, row: Row) -> PlaqueArea:
        # NA is North America, unless the row writes it for other empty cells too.
        if [column for column, text in row.blanks.items() if text.upper() == "NA"] == ["except"]:
            row.values["except"] = "NA"
        excepted = row.get("except", partial(_several, partial(self._country_or_continent, row))) or ()
        return PlaqueArea(
            continents=row.get("continent", partial(_several, cells.continent)) or (),
            countries=tuple(
                c.prefix for c in row.get("country", partial(_several, partial(self._country, row, "country"))) or ()
            ),
            cq_zones=row.get("cq_zone", partial(_several, cells.cq_zone)) or (),
            call_areas=row.get("call_area", partial(_several, _call_area)) or (),
            excepted_countries=tuple(one.prefix for one in excepted if isinstance(one, Country)),
            excepted_continents=tuple(one for one in excepted if isinstance(one, str)),
        )

    def _country(self, row: Row, column: str, text: str) -> Country:
        country = cells.country(text, self.countries)
        if text.upper() == "EU":
            europe = "Europe" if column == "except" else "Europe as the `continent`"
            row.warn(column, f"has EU, which is read as the prefix of Belarus. Write {europe}, or Belarus.")
        elif complaint := cells.mistaken_code(text, country, None):
            row.warn(column, complaint)
        return country

    def _country_or_continent(self, row: Row, text: str) -> Country | str:
        if self.countries.named(text) is None:
            with suppress(BadValue):
                return cells.continent(text)
        return self._country(row, "except", text)


def _modes_in(name: str) -> set[str]:
    return {MODES[word] for word in map(str.upper, words(name)) if word in MODES}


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
