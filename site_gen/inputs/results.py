"""An event's entries, from its results table, its Cabrillo logs, or both."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import time
from functools import partial

from site_gen.findings import BadValue, Findings
from site_gen.inputs import categories, cells, dates
from site_gen.inputs.claims import Register
from site_gen.inputs.tables import Row
from site_gen.model import Entry, Event, Status
from site_gen.radio.countries import CountryFile
from site_gen.radio.stations import Station, locate
from site_gen.rules import Rules

REQUIRED = (("call",), ("score",), ("category", "category_operator"))
REQUIRED_BESIDE_LOGS = REQUIRED[:2]
_COUNTS = ("qsos", "points", "zones", "countries", "qths", "grids")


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
                    _fill(rows[call], log)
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
        if categories.is_checklog(row.text("category")) or categories.is_checklog(row.text("category_operator")):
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
        rookie_year = [self.event.start.year - self.rules.rookie_years] if overlay == "ROOKIE" else []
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
            counts={name: n for name in _COUNTS if (n := row.get(name, cells.whole_number)) is not None},
            hours=row.get("hours", cells.hours),
            name=row.text("name"),
            operators=operators,
            claims=self.register.claims(row.text("club")) if "club" in row.values else (),
            grid=row.get("grid", cells.locator),
            received=dates.at_time(received, time()) if received else None,
            extension=dates.end_of(extension) if extension else None,
            expedition=row.get("expedition", cells.yes_or_no) or row.text("category_station").upper() == "EXPEDITION",
            licensed=row.get("licensed", partial(dates.day, order=self.date_order, deciding_years=rookie_year)),
            age=row.get("age", cells.whole_number),
        )
        return entry if entered else None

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
        stated = row.get("country", partial(cells.country, countries=self.countries))
        continent, cq_zone = row.get("continent", cells.continent), row.get("cq_zone", cells.cq_zone)
        station = locate(call, self.countries, row.text("location"), stated)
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


def is_remark(row: Row, key_column: str) -> bool:
    """Skip, with a warning, a heading or footnote that stands alone in a row."""
    column, text = next(iter(row.values.items()))
    if len(row.values) > 1 or " " not in text or (column == key_column and cells.looks_like_call(text)):
        return False
    row.warn(column, "stands alone in its row, so it was skipped as a remark. Delete the row if it is one.")
    return True


def _fill(row: Row, log: Row) -> None:
    """A log fills empty cells, but never the score, and never against the table's own category."""
    log.values.pop("score", None)
    if "category" in row.values or "category_operator" in row.values:
        log.values.pop("category", None)
        if categories.is_checklog(log.text("category_operator")):
            del log.values["category_operator"]
    row.fill_from(log)
