"""One contest's folder: contest.toml and the files that it names."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from site_gen.findings import BadValue
from site_gen.inputs.contest.definitions import Definitions, read_definitions
from site_gen.inputs.contest.events import event_of, read_event
from site_gen.inputs.contest.naming import check_names
from site_gen.inputs.contest.rulesets import read_rules
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files, visible_files, within
from site_gen.inputs.formats.table_settings import RosterSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.tables.areas import AreaReader, doubts_about, in_usual_spellings
from site_gen.inputs.tables.clubs import read_register
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.homes import HomeReader
from site_gen.inputs.tables.lost_calls import warn_of_lost_calls
from site_gen.inputs.tables.people import People
from site_gen.inputs.tables.plaque_areas import PlaqueAreaReader
from site_gen.inputs.tables.plaques import PlaqueReader
from site_gen.inputs.tables.rosters import RosterReader
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Contest, Entry, Event, Member, Plaque
from site_gen.model.rules import Rules
from site_gen.radio.countries import CountryFile


def read_contest(folder: Path, files: Files, homes: HomeReader) -> Contest | None:
    findings, countries = files.findings, homes.countries
    errors_before = findings.errors
    toml = TomlFile(folder / "contest.toml", files)
    settings = toml.validate(ContestSettings, toml.data)
    if settings is None:
        return None
    rules, rule_files = read_rules(toml, settings.rules, settings.overrides, files, countries)
    if rules is None:
        return None
    definitions = read_definitions([*rule_files, toml], countries)
    check_names(toml, settings, definitions)
    events = sorted((event_of(name, given, rules) for name, given in settings.events.items()), key=lambda e: e.start)
    tables = TableReader(folder, files, settings.encoding, settings.ignore_columns)
    reader = _FolderReader(toml, settings, rules, definitions, events, homes, tables)
    register = reader.register()
    members = reader.members(register)
    entries = reader.entries(register or Register(()), People(members))
    series = rules.series if settings.series is None else settings.series
    contest = Contest(
        id=folder.name,
        title=settings.title or {"en": f"{series} {events[0].start.year}" if series else folder.name},
        series=series,
        rules=rules,
        levels=definitions.levels,
        figures=definitions.figures,
        category_titles=definitions.category_titles,
        provisional=settings.provisional or any(not given.results for given in settings.events.values()),
        events={event.id: event for event in events},
        entries=tuple(entries),
        clubs=register.clubs if register else None,
        members=members,
        plaques=(),
        previous_rookie_winners=frozenset(_rookie_winners(toml, settings, countries)),
        certificate=settings.certificate,
        intact=findings.errors == errors_before,
    )
    plaques = reader.plaques(contest)
    warn_of_lost_calls(tables.finish(), contest.entries, findings)
    return replace(contest, plaques=plaques, intact=findings.errors == errors_before)


@dataclass(frozen=True)
class _FolderReader:
    toml: TomlFile
    settings: ContestSettings
    rules: Rules
    definitions: Definitions
    events: list[Event]
    homes: HomeReader
    tables: TableReader

    def register(self) -> Register | None:
        given = self.settings.clubs or _default_table(self.toml, "clubs")
        return read_register(self.tables, given, self.homes, self.rules) if given else None

    def members(self, register: Register | None) -> tuple[Member, ...]:
        findings = self.tables.files.findings
        rosters = self._rosters()
        if rosters and register is None:
            message = "There are members but no clubs table, so there is no club competition. Add clubs.csv."
            findings.warn(self.toml.at("members"), "no-register", message)
        if register is None or not register.clubs:
            return ()
        first_days = [event.start.date() for event in self.events]
        reader = RosterReader(register, self.rules, self.homes, self.settings.date_order, first_days, findings)
        return tuple(reader.read(self.tables, rosters))

    def _rosters(self) -> tuple[RosterSettings, ...]:
        folder = self.tables.folder
        found = [path for path in visible_files(folder) if path.name.lower() == "members" and path.is_dir()]
        if not self.settings.members:
            table = _default_table(self.toml, "members")
            return (*([table] if table else []), *(RosterSettings(file=path.name) for path in found))
        named = {within(folder, roster.file).resolve() for roster in self.settings.members}
        for path in (path for one in found for path in visible_files(one) if path.suffix.lower() in SUFFIXES):
            if named.isdisjoint((path.resolve(), path.parent.resolve())):
                message = "This roster is not read, because `members` in contest.toml does not name it. Add it there."
                self.tables.files.findings.warn(self.tables.files.source(path), "unread-roster", message)
        return self.settings.members

    def entries(self, register: Register, people: People) -> list[Entry]:
        toml, definitions, findings = self.toml, self.definitions, self.tables.files.findings
        errors = findings.errors
        entries: list[Entry] = []
        earlier_scores: list[set[tuple[str, int | None]]] = []
        for event in self.events:
            at = toml.at("events", event.id)
            if event.deadline < event.end:
                toml.error(
                    ("events", event.id, "deadline"), "The deadline is before the event's end. Correct the date."
                )
            reader = EntryReader(
                event,
                self.rules,
                self.homes.countries,
                self.homes,
                register,
                people,
                AreaReader(definitions.levels),
                definitions.figures,
                definitions.category_titles,
                self.settings.date_order,
                self.settings.publish_soapbox,
                findings,
            )
            found = read_event(
                self.settings.events[event.id], self.settings.columns, definitions, self.tables, reader, at
            )
            scores = {(entry.call, entry.score) for entry in found}
            if len(scores) > 5 and scores in earlier_scores:
                message = f"{event.id} has the same calls and scores as another event. Check its file and sheet."
                findings.warn(at, "same-entries", message)
            earlier_scores.append(scores)
            entries += found
        entries = in_usual_spellings(entries)
        for level in definitions.levels:
            if level.label and entries and errors == findings.errors:
                for doubt in doubts_about(level, entries):
                    findings.warn(definitions.sources[level.id], "area", doubt)
        entered = {entry.category.code for entry in entries if entry.category} | {entry.overlay for entry in entries}
        if entries and definitions.category_titles and entered.isdisjoint(definitions.category_titles):
            example = min(entered - {""}, default="")
            message = f'No title under [category_titles] is that of a category with entries, such as "{example}".'
            findings.warn(toml.at("category_titles"), "titles", f"{message} Correct the names.")
        return entries

    def plaques(self, contest: Contest) -> tuple[Plaque, ...]:
        given = self.settings.plaques or _default_table(self.toml, "plaques")
        if given is None:
            return ()
        areas = PlaqueAreaReader(contest.levels, contest.entries, self.homes.countries, contest.intact)
        return tuple(PlaqueReader(contest, list(self.settings.events), areas).read(self.tables, given))


def _default_table(toml: TomlFile, name: str) -> RosterSettings | None:
    found = [p.name for p in visible_files(toml.path.parent) if p.stem.lower() == name and p.suffix.lower() in SUFFIXES]
    if f"{name}.csv" in found:
        found = [f"{name}.csv"]
    if len(found) > 1:
        toml.error((), f'Both {found[0]} and {found[1]} could be the {name}. Say which: {name} = "{found[0]}".')
    return RosterSettings(file=found[0]) if found else None


def _rookie_winners(toml: TomlFile, settings: ContestSettings, countries: CountryFile) -> Iterator[str]:
    for text in settings.previous_rookie_winners:
        try:
            yield countries.home_call(cells.call(text))
        except BadValue as bad:
            toml.error(("previous_rookie_winners",), f'"{text}" in `previous_rookie_winners` {bad}')
