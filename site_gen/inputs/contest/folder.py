"""One contest's folder: contest.toml and the files that it names."""

from collections.abc import Iterator
from pathlib import Path

from site_gen.findings import BadValue, did_you_mean
from site_gen.inputs.contest.events import event_of, read_event
from site_gen.inputs.contest.rulesets import read_rules
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.formats.table_settings import Columns, RosterSettings
from site_gen.inputs.formats.toml_file import Keys, TomlFile
from site_gen.inputs.tables.clubs import RosterReader, read_register
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.headers import column_names
from site_gen.inputs.tables.people import People
from site_gen.inputs.tables.plaques import PlaqueReader
from site_gen.inputs.tables.reader import Tables
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Contest, Entry, Member, Plaque, default_title
from site_gen.names import is_safe_name
from site_gen.radio.countries import CountryFile


def read_contest(folder: Path, files: Files, countries: CountryFile) -> Contest | None:
    findings = files.findings
    errors_before = findings.errors
    toml = TomlFile(folder / "contest.toml", files)
    settings = toml.validate(ContestSettings, toml.data)
    if settings is None or not (rules := read_rules(toml, settings.rules, settings.overrides, files, countries)):
        return None
    _check_names(toml, settings)
    events = sorted((event_of(name, given, rules) for name, given in settings.events.items()), key=lambda e: e.start)
    tables = Tables(folder, files, settings.encoding, settings.ignore_columns)

    clubs_table = settings.clubs or _default_table(toml, "clubs")
    rosters = settings.members or tuple(filter(None, [_default_table(toml, "members")]))
    register = read_register(tables, clubs_table, countries) if clubs_table else Register(())
    members: tuple[Member, ...] = ()
    if register.clubs:
        first_days = [event.start.date() for event in events]
        roster_reader = RosterReader(register, countries, settings.date_order, first_days, findings)
        members = tuple(roster_reader.read(tables, rosters))
    elif rosters and not clubs_table:
        message = "There are members but no clubs table, so there is no club competition. Add clubs.csv."
        findings.warn(toml.at("members"), "no-register", message)

    people = People(members)
    entries: list[Entry] = []
    earlier_scores: list[set[tuple[str, int | None]]] = []
    for event in events:
        given = settings.events[event.id]
        if event.deadline < event.end:
            toml.error(("events", event.id, "deadline"), "The deadline is before the event's end. Correct the date.")
        reader = EntryReader(event, rules, countries, register, people, settings.date_order, findings)
        found = read_event(given, settings.columns, tables, reader, toml.at("events", event.id))
        scores = {(entry.call, entry.score) for entry in found}
        if len(scores) > 5 and scores in earlier_scores:
            message = f"{event.id} has the same calls and scores as another event. Check its file and sheet."
            findings.warn(toml.at("events", event.id), "same-entries", message)
        earlier_scores.append(scores)
        entries += found

    series = rules.series if settings.series is None else settings.series
    title = settings.title or {"en": f"{series} {events[0].start.year}" if series else folder.name}
    plaques: tuple[Plaque, ...] = ()
    if plaques_table := settings.plaques or _default_table(toml, "plaques"):
        as_listed = sorted(events, key=lambda event: list(settings.events).index(event.id))
        plaque_reader = PlaqueReader(as_listed, rules, countries, f"{rules.series} {series} {default_title(title)}")
        plaques = tuple(plaque_reader.read(tables, plaques_table))
    return Contest(
        id=folder.name,
        title=title,
        series=series,
        rules=rules,
        provisional=settings.provisional or any(given.results is None for given in settings.events.values()),
        events={event.id: event for event in events},
        entries=tuple(entries),
        clubs=register.clubs if clubs_table else None,
        members=members,
        plaques=plaques,
        previous_rookie_winners=frozenset(_rookie_winners(toml, settings, countries)),
        intact=findings.errors == errors_before,
    )


def _default_table(toml: TomlFile, name: str) -> RosterSettings | None:
    found = [
        p.name
        for p in visible_files(toml.path.parent)
        if p.stem.lower() == name and (p.suffix.lower() in SUFFIXES or (name == "members" and p.is_dir()))
    ]
    if f"{name}.csv" in found:
        found = [f"{name}.csv"]
    if len(found) > 1:
        toml.error((), f'Both {found[0]} and {found[1]} could be the {name}. Say which: {name} = "{found[0]}".')
    return RosterSettings(file=found[0]) if found else None


def _check_names(toml: TomlFile, settings: ContestSettings) -> None:
    column_settings: list[tuple[Keys, str, Columns]] = [((), "results", settings.columns)]
    lowered = [name.lower() for name in settings.events]
    for name, event in settings.events.items():
        if not is_safe_name(name) or "." in name or lowered.count(name.lower()) > 1:
            remedy = "Give each event its own name of letters, digits and hyphens, such as [events.cw]."
            toml.error(("events", name), f'"{name}" cannot be part of an address. {remedy}')
        if event.results:
            column_settings.append((("events", name, "results"), "results", event.results.columns))
        elif not event.logs:
            toml.error(("events", name), f'The event {name} has no input. Add results = "{name}.csv" or logs = "logs".')
    for table, given in [("clubs", settings.clubs), ("plaques", settings.plaques)]:
        column_settings += [((table,), table, given.columns)] if given else []
    column_settings += [(("members",), "members", roster.columns) for roster in settings.members]
    for keys, table, columns in column_settings:
        for column in columns.keys() - column_names(table):
            hint = did_you_mean(column, column_names(table))
            message = f'`{column}` is not a column of the {table}. Write our name = "the file\'s header".{hint}'
            if column in ContestSettings.model_fields:
                message = f"`{column}` stands under [columns]. Move it above the first line in square brackets."
            toml.error((*keys, "columns", column), message)


def _rookie_winners(toml: TomlFile, settings: ContestSettings, countries: CountryFile) -> Iterator[str]:
    for text in settings.previous_rookie_winners:
        try:
            yield countries.home_call(cells.call(text))
        except BadValue as bad:
            toml.error(("previous_rookie_winners",), f'"{text}" in `previous_rookie_winners` {bad}')
