"""One event: its times, and its entries from the files that contest.toml names."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import time, timedelta

from site_gen.findings import Findings, Source
from site_gen.inputs.contest.definitions import Definitions
from site_gen.inputs.contest.settings import EventSettings
from site_gen.inputs.formats.table_settings import Columns, TableSettings
from site_gen.inputs.tables import mixed
from site_gen.inputs.tables.areas import RESOLVED, lone_na
from site_gen.inputs.tables.block_reader import Wanted
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.headers import column_meant
from site_gen.inputs.tables.logs import read_logs
from site_gen.inputs.tables.reader import Table, Tables
from site_gen.inputs.tables.results import read_entries
from site_gen.inputs.tables.rows import Row
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import dates
from site_gen.model.contest import Entry, Event, Status
from site_gen.model.rules import Rules

_UNNAMED_EVENT = "main"


def event_of(name: str, given: EventSettings, rules: Rules) -> Event:
    start = dates.at_time(given.start, time(rules.start_hour))
    end = start + timedelta(hours=rules.length_hours, seconds=-1)
    deadline = dates.end_of(given.deadline or end.date() + timedelta(days=rules.deadline_days))
    title = given.title or {"en": "" if name == _UNNAMED_EVENT else name.upper()}
    return Event(name, title, start, end, deadline, given.log_url, given.report_url)


def read_event(
    given: EventSettings, columns: Columns, definitions: Definitions, tables: Tables, reader: EntryReader, at: Source
) -> list[Entry]:
    findings, errors = reader.findings, reader.findings.errors
    logs = []
    if given.logs:
        logs = read_logs(
            tables.files.locate(tables.folder, given.logs), tables.files, tables.encoding, reader.publish_soapbox
        )
    named = {name: key for name, key in definitions.columns.items() if name not in RESOLVED}
    table = Table()
    for settings in given.results:
        part = read_results(settings, columns, named, reader.event.id, bool(given.logs), tables)
        table.rows += part.rows
        table.unread += part.unread
    if not given.results:
        _match_to_logs(named, _category_parts(columns), logs, at, findings)
    entries = read_entries(table.rows if given.results else None, logs, reader)

    in_running = {entry.source for entry in entries if entry.status is Status.OK and entry.score is not None}
    warn_of_unread(table.unread, findings, set(_idle_columns(entries, reader)), in_running)
    for level in definitions.levels:
        if level.label and (row := lone_na(level, table.rows)):
            message = f'"{level.column}" has NA, which is taken as empty. If it is an area, write its name in full.'
            findings.warn(row.source, "area", message)
    if mix := mixed.mixed_open_categories(entries) if reader.rules.open_categories else mixed.mixed_modes(entries):
        findings.warn(at, "mixed-category", mix)
    if not entries and errors == findings.errors and (given.results or given.logs):
        findings.warn(at, "no-entries", f"{reader.event.id} has no entries. Check its files.")
    return list(entries)


def read_results(
    settings: TableSettings, columns: Columns, named: Mapping[str, str], event: str, has_logs: bool, tables: Tables
) -> Table:
    """One source. A category in parts is joined later than other columns, so that the logs can supply parts."""
    columns = {**columns, **settings.columns}
    required: list[tuple[str, ...]] = [("call",), ("score",)]
    if parts := _category_parts(columns):
        del columns["category"]
    elif not has_logs:
        required.append(("category", "category_operator"))
    wanted = Wanted("results", required, {**named, **dict.fromkeys(parts, "columns.category")}, event)
    table = tables.read(wanted, settings.model_copy(update={"columns": columns}))
    for row in table.rows:
        row.category_parts = parts
    return table


def _category_parts(columns: Columns) -> tuple[str, ...]:
    category = columns.get("category")
    return category if isinstance(category, tuple) else ()


def _match_to_logs(
    named: Mapping[str, str], parts: Sequence[str], logs: list[Row], at: Source, findings: Findings
) -> None:
    """With no table there are no headers, so a name is taken as the column that it would head."""
    named = {**named, **dict.fromkeys(parts, "columns.category")}
    keys = {name: column for name in named if (column := column_meant("results", name))}
    for log in logs:
        log.keys, log.category_parts = keys, parts
    for name, key in named.items():
        if name not in keys:
            findings.error(
                at, "no-column", f'Logs have no "{name}", which `{key}` names. Correct it, or add `results`.'
            )


def _idle_columns(entries: Collection[Entry], reader: EntryReader) -> Iterator[str]:
    """Those of our columns that could decide nothing in this event."""
    rules, overlays = reader.rules, {entry.overlay for entry in entries}
    matters = {
        "club": bool(reader.register.clubs),
        "operators": bool(reader.register.clubs) or "ROOKIE" in overlays,
        "category_assisted": not rules.open_categories or "CLASSIC" in overlays,
        "hours": bool(rules.min_hours_single or rules.min_hours_multi) or "CLASSIC" in overlays,
        "overlay_score": any(overlays),
        "licensed": "ROOKIE" in overlays,
        "age": "YOUTH" in overlays,
        "location": any(entry.station.call_area and entry.station.continent == "NA" for entry in entries),
        "extension": any(entry.received for entry in entries),
    }
    return (column for column, does in matters.items() if not does)
