"""One event: its times, and its entries from the files that contest.toml names."""

import posixpath
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import time, timedelta
from itertools import chain
from typing import NamedTuple

from site_gen.findings import Findings, Source
from site_gen.inputs.contest.definitions import Definitions
from site_gen.inputs.contest.settings import EventSettings
from site_gen.inputs.formats.table_settings import Columns
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.areas import lone_na
from site_gen.inputs.tables.entries import EntryReader, UnreadCell
from site_gen.inputs.tables.logs import read_logs
from site_gen.inputs.tables.mixed import warn_of_mixed_fields
from site_gen.inputs.tables.result_corrector import ResultCorrector
from site_gen.inputs.tables.result_sources import ResultRows, category_parts, read_sources
from site_gen.inputs.tables.results import read_entries
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.tables.witness import check_places
from site_gen.inputs.tables.youth import calls_that_may_be_young
from site_gen.inputs.values import dates
from site_gen.model.contest import Entry, Event, Status
from site_gen.model.corrections import CorrectedCell, Correction
from site_gen.model.rules import Rules

ONLY_EVENT = "main"


class EventEntries(NamedTuple):
    entries: list[Entry]
    corrected: list[CorrectedCell]
    unread_cells: list[UnreadCell]
    young: list[str]  # Calls whose comments must not be published in any event.


def event_of(name: str, given: EventSettings, rules: Rules) -> Event:
    start = dates.at_time(given.start, time(rules.start_hour))
    end = start + timedelta(hours=rules.length_hours, seconds=-1)
    deadline = dates.end_of(given.deadline or end.date() + timedelta(days=rules.deadline_days))
    title = given.title or {"en": "" if name == ONLY_EVENT else name.upper()}
    return Event(name, title, start, end, deadline, given.log_url, given.report_url)


def sharing_files(events: Sequence[Event], settings: Mapping[str, EventSettings]) -> list[list[Event]]:
    """Events that take their rows from one file are read together, so that each of its lines is accounted for."""
    groups: list[tuple[set[str], list[Event]]] = []
    for event in events:
        names = {posixpath.normpath(source.file.replace("\\", "/")) for source in settings[event.id].results}
        joined = [group for group in groups if not names.isdisjoint(group[0])]
        groups = [group for group in groups if group not in joined]
        groups.append((names.union(*(group[0] for group in joined)), [*chain(*(group[1] for group in joined)), event]))
    return [group for _, group in groups]


def check_events(events: Sequence[Event], entries: Sequence[Entry], toml: TomlFile, findings: Findings) -> None:
    scores: defaultdict[str, set[tuple[str, int | None]]] = defaultdict(set)
    for entry in entries:
        scores[entry.event].add((entry.call, entry.score))
    for number, event in enumerate(events):
        if event.deadline < event.end:
            toml.error(("events", event.id, "deadline"), "The deadline is before the event's end.", "Correct the date.")
        if len(scores[event.id]) > 5 and any(scores[event.id] == scores[other.id] for other in events[:number]):
            fault = f"{event.id} has the same calls and scores as another event."
            findings.warn(toml.at("events", event.id), "same-entries", fault, "Check its file and sheet.")


def read_event(
    given: EventSettings,
    columns: Columns,
    definitions: Definitions,
    tables: TableReader,
    reader: EntryReader,
    at: Source,
    corrections: Sequence[Correction],
) -> EventEntries:
    findings, errors = reader.findings, reader.findings.errors
    folder = tables.files.locate(tables.folder, given.logs) if given.logs else None
    logs = read_logs(folder, tables.files, tables.encoding, reader.publish_soapbox) if folder else []
    named = definitions.headers
    table = read_sources(given.results, columns, named, reader.event.id, bool(given.logs), tables, reader.spellings)
    if not given.results:
        parts = category_parts(columns)
        _match_to_logs(named, parts, logs, at, findings)
        table.category_parts = dict.fromkeys(logs if parts else (), parts)
    rows = [*table.rows, *logs] if reader.publish_soapbox else []
    first_day = reader.event.start.date()
    young = list(calls_that_may_be_young(rows, reader.rules.youth_age, first_day))
    corrector = ResultCorrector(corrections, definitions.own_columns, table.category_parts, reader)
    entries = read_entries(table.rows if given.results else None, logs, table.category_parts, reader, corrector)
    young += calls_that_may_be_young((row for row in rows if row.corrected), reader.rules.youth_age, first_day)
    if errors == findings.errors:
        check_places(entries, definitions.levels, reader.rules, findings)
        if not entries and (given.results or given.logs):
            findings.warn(at, "no-entries", f"{reader.event.id} has no entries.", "Check its files.")
    _warn_of_unread_cells(table, entries, definitions, reader)
    warn_of_mixed_fields(entries, reader.rules, at, findings)
    return EventEntries(list(entries), corrector.cells, reader.unread_cells, young)


def _warn_of_unread_cells(
    table: ResultRows, entries: Collection[Entry], definitions: Definitions, reader: EntryReader
) -> None:
    in_running = {entry.source for entry in entries if entry.status is Status.OK and entry.score is not None}
    warn_of_unread(table.unread, reader.findings, set(_idle_columns(entries, reader)), in_running)
    for level in definitions.levels:
        if level.label and (row := lone_na(level, table.rows)):
            fault = f'"{level.column}" has NA, which is taken as empty.'
            reader.findings.warn(row.source, "area", fault, "If it is an area, write its name in full.")


def _match_to_logs(
    named: Mapping[str, str], parts: Sequence[str], logs: list[Row], at: Source, findings: Findings
) -> None:
    """Logs have no headers, so a header that a setting names is taken as our column of that meaning."""
    named = {**named, **dict.fromkeys(parts, "columns.category")}
    keys = {name: column for name in named if (column := column_meant("results", name))}
    for log in logs:
        log.keys = keys
    for name, key in named.items():
        if name not in keys:
            findings.error(
                at, "no-column", f'Logs have no "{name}", which `{key}` names.', "Correct it, or add `results`."
            )


def _idle_columns(entries: Collection[Entry], reader: EntryReader) -> Iterator[str]:
    """Yields those of our columns that could decide nothing in this event."""
    rules, overlays = reader.rules, {entry.overlay for entry in entries}
    matters = {
        "club": bool(reader.register.clubs),
        "operators": bool(reader.register.clubs) or "ROOKIE" in overlays,
        "category_assisted": not rules.open_categories or "CLASSIC" in overlays,
        "hours": rules.needs_hours or "CLASSIC" in overlays,
        "overlay_score": any(overlays),
        "licensed": "ROOKIE" in overlays,
        "age": "YOUTH" in overlays,
        "location": any(entry.station.call_area and entry.station.continent == "NA" for entry in entries),
        "extension": any(entry.received for entry in entries),
    }
    return (column for column, does in matters.items() if not does)
