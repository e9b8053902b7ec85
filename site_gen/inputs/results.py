"""An event's entries, from its results table, its Cabrillo logs, or both."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, time
from functools import partial

from site_gen.findings import BadValue, Findings
from site_gen.inputs import categories, cells, dates
from site_gen.inputs.claims import Register, society_territories
from site_gen.inputs.rows import Row, is_remark, stated_country
from site_gen.model import COUNTS, Claim, Entry, Event, Status
from site_gen.radio.countries import CountryFile, territory
from site_gen.radio.stations import Station, locate
from site_gen.rules import Rules

REQUIRED = (("call",), ("score",), ("category", "category_operator"))
REQUIRED_BESIDE_LOGS = REQUIRED[:2]


@dataclass(frozen=True)
class EntryReader:
    event: Event
    rules: Rules
    countries: CountryFile
    register: Register
    date_order: str | None
    findings: Findings

    def read(self, table: list[Row] | None, logs: list[Row]) -> list[Entry]:
        """With no table, the logs and their claimed scores are the entries."""
        by_call = self._by_call(logs)
        if table is None:
            rows = by_call
        else:
            rows = self._by_call(table)
            for call, log in by_call.items():
                if call in rows:
                    self._fill(rows[call], log)
                elif table:
                    log.warn("call", "has a log but no row in the results, so it is left out. Add a row to list it.")
        return [entry for call, row in rows.items() if (entry := self._entry(call, row))]

    def _by_call(self, rows: Iterable[Row]) -> dict[str, Row]:
        by_call: dict[str, Row] = {}
        for row in rows:
            if is_remark(row, "call"):
                continue
            cell = row.require("call", cells.call_with_note)
            if cell and cell.operators:
                row.values["operators"] = f"{cell.operators} {row.text('operators')}"
            if cell and (first := by_call.setdefault(cell.call, row)) is not row:
                where = f"row {first.source.row}" if first.source.file == row.source.file else str(first.source)
                row.error("call", f"is already in {where}. A call has one entry in an event: delete one of the two.")
            if cell is None or by_call[cell.call] is not row:
                self._entry("", row)  # The row is lost, but its other faults are reported in the same run.
        return by_call

    def _entry(self, call: str, row: Row) -> Entry | None:
        status = row.get("status", cells.status) or Status.OK
        if _is_checklog(row):
            status = status.combined_with(Status.CHECKLOG)
        home_call = self.countries.home_call(call)
        if status.is_call_only:
            station = locate(call, self.countries, row.text("location"))
            return Entry(row.source, self.event.id, call, home_call, station, status)

        operators, strays = cells.call_list(row.text("operators"), self.countries)
        if strays:
            row.warn("operators", f"has {', '.join(strays)}, which is no call sign and was dropped. List only calls.")
        entered = self._category(row, len(operators))
        received = row.get("received", partial(dates.moment, order=self.date_order))
        extension = row.get("extension", partial(dates.moment, order=self.date_order))
        overlay = categories.overlay_name(row.text("overlay"), self.rules)
        score = row.get("score", cells.whole_number)
        if "score" not in row.values and status is not Status.UNSCORED:
            row.warn(
                "score", f"is empty, so {call or 'the entry'} is listed with no place. Fill it in if there is one."
            )
        entry = Entry(
            source=row.source,
            event=self.event.id,
            call=call,
            home_call=home_call,
            station=self._station(call, row),
            status=status,
            category=entered.category if entered else None,
            multi_op=bool(entered and entered.multi_op),
            assisted=bool(entered and entered.assisted),
            score=None if status is Status.UNSCORED else score,
            overlay=overlay,
            overlay_score=row.get("overlay_score", cells.whole_number),
            counts={name: n for name in COUNTS if (n := row.get(name, cells.whole_number)) is not None},
            hours=row.get("hours", cells.hours),
            name=row.text("name"),
            operators=operators,
            claims=self._claims(row, (call, home_call, *operators)),
            grid=row.get("grid", cells.locator),
            received=dates.at_time(received, time()) if received else None,
            extension=dates.end_of(extension) if extension else None,
            expedition=row.get("expedition", cells.yes_or_no) or row.text("category_station").upper() == "EXPEDITION",
            licensed=row.get("licensed", self._licence_date) if overlay == "ROOKIE" else None,
            age=row.get("age", cells.whole_number) if overlay == "YOUTH" else None,
        )
        if entry.received and not -1 <= (entry.received - self.event.start).days <= 365:
            row.warn("received", f"is read as {entry.received:%Y-%m-%d}, far from the event. Write it like 2021-12-03.")
        if entry.name.isdigit():
            row.warn("name", "is a number, so the row's cells may have slipped. Check the row.")
        return entry if entered else None

    def _licence_date(self, text: str) -> date:
        return dates.day(text, self.date_order, [self.event.start.year - self.rules.rookie_years])

    def _claims(self, row: Row, calls: tuple[str, ...]) -> tuple[Claim, ...]:
        claims = []
        for claim in self.register.claims(row.text("club")):
            if claim.national and claim.club is None and " " not in claim.name:
                countries = filter(None, (locate(call, self.countries).country for call in calls))
                if society_territories(claim.name).isdisjoint(territory(country.prefix) for country in countries):
                    claim = claim._replace(doubtful=True)
            claims.append(claim)
        return tuple(claims)

    def _fill(self, row: Row, log: Row) -> None:
        """A log fills empty cells, but never the score, and never against the table's own category."""
        log.values.pop("score", None)
        if "category" in row.values or "category_operator" in row.values:
            logged = log.values.pop("category", "") or log.text("category_operator")
            if categories.is_checklog(logged):
                log.values.pop("category_operator", None)
                if not _is_checklog(row) and "status" not in row.values:
                    row.warn("call", "sent a checklog, but the table's category wins. Write CHECKLOG if it is one.")
        if not self.rules.open_categories and categories.is_complete(row.text("category"), self.rules):
            if log.text("category_station").upper() == "EXPEDITION":
                log.values["expedition"] = "yes"
            log.values = {column: text for column, text in log.values.items() if not column.startswith("category")}
        row.fill_from(log)

    def _category(self, row: Row, listed_operators: int) -> categories.EntryCategory | None:
        parts = [column for column in ("category", *categories.CABRILLO_COLUMNS) if column in row.values]
        if "category" not in parts and "category_operator" not in parts and not (self.rules.open_categories and parts):
            row.error("category", "is empty. Fill it in, or write CHECKLOG.")
            return None
        source = row.borrowed.get(parts[0], row.source)
        shown = " ".join(row.values[column] for column in parts)
        try:
            entered = categories.entry_category(row.values, listed_operators, self.rules)
        except BadValue as bad:
            self.findings.error(source, "category", f'category "{shown}" {bad}')
            return None
        if entered.band_assumed:
            message = f'category "{shown}" names no band, so it is taken as all-band. Add ALL or the band.'
            self.findings.warn(source, "no-band", message)
        return entered

    def _station(self, call: str, row: Row) -> Station:
        continent, cq_zone = row.get("continent", cells.continent), row.get("cq_zone", cells.cq_zone)
        station = locate(call, self.countries, row.text("location"))
        if stated := stated_country(row, self.countries, station.country):
            station = locate(call, self.countries, row.text("location"), stated)
        elif station.unknown_prefix:
            row.warn("call", f"has {station.unknown_prefix}, which is no country's prefix. Fill in `country`.")
        if station.overruled_suffix:
            row.warn(
                "location",
                f"contradicts the suffix /{station.overruled_suffix} of {call}, and wins. Correct it if it is wrong.",
            )
        if call and station.country is None and not station.at_large:
            row.warn("call", "is in no country of the country file, so it has only a world place. Fill in `country`.")
        if continent or cq_zone:
            return station._replace(continent=continent or station.continent, cq_zone=cq_zone or station.cq_zone)
        return station


def _is_checklog(row: Row) -> bool:
    return categories.is_checklog(row.text("category")) or categories.is_checklog(row.text("category_operator"))
