"""One row of the results, as an entry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from site_gen.findings import BadValue, Findings, Source
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.areas import RESOLVED, AreaReader, resolved
from site_gen.inputs.tables.homes import HomeReader, stated_country
from site_gen.inputs.tables.people import People
from site_gen.inputs.tables.witness import place_of
from site_gen.inputs.values import categories, cells, dates, soapbox
from site_gen.inputs.values.claims import Register, society_territories
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import OWN_PLACE, Claim, Entry, Event, Statement, Status
from site_gen.model.levels import Figure, FigureValue, Label
from site_gen.model.rules import Rules
from site_gen.radio.calls import is_call
from site_gen.radio.countries import CountryFile, territory
from site_gen.radio.stations import Station, locate

T = TypeVar("T")
_FIGURE_PARSERS: dict[str, Callable[[str], FigureValue]] = {
    "count": cells.whole_number,
    "number": cells.number,
    "text": str,
}
_FLAGS = (Status.LATE, Status.CHECKLOG, Status.DISQUALIFIED, Status.WITHDRAWN)  # Each has a yes/no column.


class UnreadCell(NamedTuple):
    name: str  # A figure's id, or "expedition".
    event: str
    source: Source
    text: str


@dataclass(frozen=True)
class EntryReader:
    event: Event
    rules: Rules
    countries: CountryFile
    homes: HomeReader
    register: Register
    people: People
    areas: AreaReader
    figures: Sequence[Figure]
    category_titles: Mapping[str, Label]
    date_order: str | None
    publish_soapbox: bool
    findings: Findings
    spellings: Spellings
    unread_cells: list[UnreadCell] = field(default_factory=list)

    def entry(self, call: str, row: Row) -> Entry | None:
        written = categories.category_cells(row.values)
        respelt_from = self._respell_category(row, written.open_code)
        respelt = categories.category_cells(row.values)
        is_listener = written.names_listener or respelt.names_listener  # A new name for the category need not say so.
        status = self._status(row, respelt)
        home_call = self.countries.home_call(call)
        if status.is_call_only:
            station = locate(call, self.countries, row.text("location"))
            return Entry(row.source, self.event.id, call, home_call, station, status)

        operators = calls_in(row, "operators", self.countries)
        team = self.people.among(operators)
        entered = self._category(row, respelt.filled, len(team))
        received = row.get("received", partial(dates.moment, order=self.date_order))
        extension = row.get("extension", partial(dates.moment, order=self.date_order), is_idle=not received)
        overlay = categories.overlay_name(row.text("overlay"), self.rules)
        score = row.get("score", cells.whole_number)
        station = self._station(call, row)
        entry = Entry(
            source=row.source,
            event=self.event.id,
            call=call,
            home_call=home_call,
            station=station,
            status=status,
            category=entered.category.titled(self.category_titles) if entered else None,
            multi_op=bool(entered and entered.multi_op),
            assisted=bool(entered and entered.assisted),
            listener=is_listener and self.rules.open_categories,
            score=None if status is Status.UNSCORED else score,
            overlay=overlay,
            overlay_score=row.get("overlay_score", cells.whole_number, is_idle=not overlay),
            areas=self.areas.areas(row, station),
            figures=self._figures(row, station),
            hours=_hours(row, is_idle=not (self.rules.needs_hours or overlay == "CLASSIC")),
            name="" if row.text("name").casefold() == "none" else row.text("name"),
            operators=operators,
            distinct_operators=team,
            claims=self._claims(row, (call, home_call, *operators)),
            grid=row.get("grid", cells.locator, is_idle=self.rules.club_area_binds != "home-and-station"),
            received=dates.at_time(received, time()) if received else None,
            extension=dates.end_of(extension) if extension else None,
            expedition=self._is_expedition(row),
            licensed=row.get("licensed", self._licence_date) if overlay == "ROOKIE" else None,
            age=row.get("age", cells.whole_number) if overlay == "YOUTH" else None,
            statement=_statement(row, overlay),
            own_place=place_of(row, self.areas.levels) if self._breaks_ties_by_place else None,
            respelt_from=respelt_from,
            corrected=row.corrected,
        )
        if self._needs_address(entry):
            country = self.people.stated_country(entry.team[0]) or locate(entry.people[0], self.countries).country
            entry = replace(entry, residence=self.homes.in_log(row, country))
        self._warn_of_odd_cells(entry, row)
        return entry if entered else None

    def _warn_of_odd_cells(self, entry: Entry, row: Row) -> None:
        if "score" not in row.values and entry.status is not Status.UNSCORED:
            fault = f"is empty, so {entry.call or 'the entry'} is listed with no place."
            row.warn("score", fault, "Fill it in if there is one.")
        if entry.received and not -1 <= (entry.received - self.event.start).days <= 365:
            fault = f"is read as {entry.received:%Y-%m-%d}, far from the event."
            row.warn("received", fault, "Write it like 2021-12-03.")
        if entry.name.isdigit():
            row.warn("name", "is a number, so the row's cells may be in the wrong columns.", "Check the row.")

    def _respell_category(self, row: Row, written: str) -> str:
        """Gives the row the committee's name for its category. Returns the text that this replaces, if any."""
        name = self.spellings.name_for(written)
        if name.upper() == written:
            return ""
        if self.rules.open_categories:
            row.values = categories.without_listener_tags(row.values)  # They would add SWL to the name.
        row.values["category"] = name
        return written

    def _get_leniently(self, row: Row, key: str, name: str, parse: Callable[[str], T]) -> T | None:
        """A slip in such a cell is only a warning here. It is kept, since a plaque may still depend on the cell."""
        if key not in row.values:
            return None
        was_strict = key not in row.lenient and key not in row.borrowed
        value = row.get(key, parse, is_idle=True)
        if value is None and was_strict:
            self.unread_cells.append(UnreadCell(name, self.event.id, row.source_of(key), row.values[key]))
        return value

    @cached_property
    def _breaks_ties_by_place(self) -> bool:
        is_own_figure = any(figure.id == OWN_PLACE for figure in self.figures)
        return not is_own_figure and any(name.removeprefix("-") == OWN_PLACE for name in self.rules.tie_break)

    def _status(self, row: Row, category: categories.CategoryCells) -> Status:
        status = row.get("status", self.spellings.status_in_cell) or Status.OK
        for flag in _FLAGS:
            if flag in row.values and row.get(flag, partial(cells.flag, meaning=flag)):
                status = status.combined_with(flag)
        if stated := self.spellings.status_of(category.open_code):
            return status.combined_with(stated)
        if category.names_checklog:
            return status.combined_with(Status.CHECKLOG)
        if category.names_listener and not (self.rules.open_categories or status.is_call_only):
            row.warn(
                "call",
                "is a listener (SWL), for whom these rules have no category, so it is listed as a checklog.",
                "Write CHECKLOG as its category.",
            )
            return Status.CHECKLOG
        return status

    def _is_expedition(self, row: Row) -> bool:
        said = self._get_leniently(row, "expedition", "expedition", cells.yes_or_no)
        return said or row.text("category_station").upper() == "EXPEDITION"

    def _needs_address(self, entry: Entry) -> bool:
        if not self.rules.home_from_log or self.rules.club_area_binds == "nothing" or entry.multi_op:
            return False
        clubs = [claim.club for claim in entry.claims if claim.club and not claim.national]
        return len(entry.team) == 1 and any(not self.people.has_home(entry.team[0], club) for club in clubs)

    def _figures(self, row: Row, station: Station) -> dict[str, FigureValue]:
        found = {}
        for figure in self.figures:
            key = row.key(figure.column) if figure.label else figure.column
            if figure.column in RESOLVED:
                row.values[key] = resolved(figure.column, station)
            if not (text := row.values.get(key)):
                continue
            if key in row.lenient and not (figure.label or key in self.rules.multipliers or text.isdigit()):
                continue  # A column such as Pfx may hold anything in a contest that counts no prefixes.
            if (value := self._get_leniently(row, key, figure.id, _FIGURE_PARSERS[figure.kind])) is not None:
                found[figure.id] = value
        return found

    def _licence_date(self, text: str) -> date:
        return dates.day(text, self.date_order, partial(self.rules.is_rookie, start=self.event.start))

    def _claims(self, row: Row, calls: tuple[str, ...]) -> tuple[Claim, ...]:
        claims = []
        for claim in self.register.claims(row.text("club")):
            if claim.national and claim.club is None and " " not in claim.name:
                countries = filter(None, (locate(call, self.countries).country for call in calls))
                if society_territories(claim.name).isdisjoint(territory(country.prefix) for country in countries):
                    claim = claim._replace(doubtful=True)
            claims.append(claim)
        return tuple(claims)

    def _category(self, row: Row, parts: Sequence[str], listed_operators: int) -> categories.EntryCategory | None:
        if "category" not in parts and "category_operator" not in parts and not (self.rules.open_categories and parts):
            remedy = "Fill it in, or write CHECKLOG."
            if row.origin and row.origin.block.settings.heading_column == "category":
                remedy = "No heading was read above this row. If it has one, mark that line as a heading."
            row.error("category", "is empty.", remedy)
            return None
        try:
            entered = categories.entry_category(row.values, listed_operators, self.rules)
        except BadValue as bad:
            source, shown = _source_and_text(row, parts)
            fault, remedy = bad.fault, bad.remedy
            if status := self.spellings.status_of(shown):
                fault = f"gives the status {status}, but under these rules such an entry needs a category too."
                remedy = f"Correct its category, and write {status} as its status."
            self.findings.error(source, "category", f'category "{shown}" {fault}', remedy)
            return None
        if entered.band_assumed:
            source, shown = _source_and_text(row, parts)
            fault = f'category "{shown}" names no band, so it is taken as all-band.'
            self.findings.warn(source, "no-band", fault, "Add ALL or the band.")
        return entered

    def _station(self, call: str, row: Row) -> Station:
        continent, cq_zone = row.get("continent", cells.continent), row.get("cq_zone", cells.cq_zone)
        station = locate(call, self.countries, row.text("location"))
        if stated := stated_country(row, self.countries, station.country):
            station = locate(call, self.countries, row.text("location"), stated)
        elif station.unknown_prefix:
            row.warn(
                "call", f"has {station.unknown_prefix}, which is not the prefix of any country.", "Fill in `country`."
            )
        if station.overruled_suffix:
            row.warn(
                "location",
                f"contradicts the suffix /{station.overruled_suffix} of {call}, and is used instead of the suffix.",
                "Correct it if it is wrong.",
            )
        if station.country is None and not station.at_large and is_call(call):
            row.warn(
                "call", "is in no country of the country file, so it has only a world place.", "Fill in `country`."
            )
        if continent or cq_zone:
            return station._replace(continent=continent or station.continent, cq_zone=cq_zone or station.cq_zone)
        return station


def calls_in(row: Row, column: str, countries: CountryFile) -> tuple[str, ...]:
    calls, strays = cells.call_list(row.text(column), countries)
    if calls or strays:
        row.record(column, was_read=bool(calls))
    if strays:
        row.warn(column, f"has {', '.join(strays)}, which is not a call sign and was left out.", "List only calls.")
    return calls


def _source_and_text(row: Row, parts: Sequence[str]) -> tuple[Source, str]:
    """Returns where a value that is made of these columns stands, and how it is written."""
    source = row.correction_of(*parts) if row.corrected.keys() & parts else row.source_of(parts[0])
    return source, " ".join(row.values[column] for column in parts)


def _hours(row: Row, is_idle: bool) -> float | None:
    hours = row.get("hours", cells.hours, is_idle)
    if hours is None and (minutes := row.get("minutes", cells.whole_number, is_idle)) is not None:
        return minutes / 60
    return hours


def _statement(row: Row, overlay: str) -> Statement | None:
    if "soapbox" not in row.values or overlay not in ("ROOKIE", "YOUTH"):
        return None
    find = soapbox.licence_statement if overlay == "ROOKIE" else soapbox.age_statement
    return find(row.text("soapbox"), row.source_of("soapbox"))
