"""One contest's folder: contest.toml and the files that it names."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from msgspec.structs import replace

from site_gen.cache import digest
from site_gen.findings import BadValue
from site_gen.inputs.contest.aliases import with_aliases
from site_gen.inputs.contest.definitions import Definitions, read_definitions
from site_gen.inputs.contest.events import EventEntries, check_events, event_of, read_event, sharing_files
from site_gen.inputs.contest.naming import check_names, check_names_in_rules
from site_gen.inputs.contest.rulesets import read_rules
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.contest.standings import read_standings
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files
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
from site_gen.inputs.tables.youth import without_their_comments
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Contest, Entry, Event, Member, Plaque
from site_gen.model.rules import Rules
from site_gen.radio.countries import CountryFile

T = TypeVar("T")


def read_contest(folder: Path, files: Files, homes: HomeReader, site_key: object) -> Contest | None:
    """`site_key` stands for `homes`. Rosters and events whose files have not changed come from the cache."""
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
    check_names_in_rules(rules, definitions, toml, rule_files)
    events = sorted((event_of(name, given, rules) for name, given in settings.events.items()), key=lambda e: e.start)
    reader = _FolderReader(toml, files, settings, rules, definitions, events, homes)
    register = reader.with_tables(reader.register, files)
    clubs = register.clubs if register else None
    key = digest(
        site_key, rules, clubs, register and sorted(register.rejected), settings.encoding, settings.ignore_columns
    )
    members, members_key = reader.members(register, key)
    entries = reader.entries(register or Register(()), members, members_key)
    series = rules.series if settings.series is None else settings.series
    contest = Contest(
        id=folder.name,
        title=settings.title or {"en": f"{series} {events[0].start.year}" if series else folder.name},
        series=series,
        rules=rules,
        levels=definitions.levels,
        figures=definitions.figures,
        category_titles=definitions.category_titles,
        former_categories=settings.former_categories,
        provisional=settings.provisional or any(not given.results for given in settings.events.values()),
        events={event.id: event for event in events},
        entries=tuple(entries),
        clubs=clubs,
        members=members,
        standings={},
        plaques=(),
        previous_rookie_winners=tuple(_rookie_winners(toml, settings, countries)),
        certificate=settings.certificate,
        intact=findings.errors == errors_before,
    )
    contest = replace(contest, standings=read_standings(settings.standings, contest, toml))
    plaques = reader.with_tables(partial(reader.plaques, contest), files)
    return replace(contest, plaques=plaques, intact=findings.errors == errors_before)


@dataclass(frozen=True)
class _FolderReader:
    toml: TomlFile
    files: Files
    settings: ContestSettings
    rules: Rules
    definitions: Definitions
    events: list[Event]
    homes: HomeReader

    def with_tables(self, read: Callable[[TableReader], T], files: Files) -> T:
        tables = TableReader(self.toml.path.parent, files, self.settings.encoding, self.settings.ignore_columns)
        value = read(tables)
        tables.finish()
        return value

    def _reused(self, name: str, key: object, read: Callable[[TableReader], T]) -> T:
        return self.files.reused(f"{self.toml.path.parent.name}/{name}", key, partial(self.with_tables, read))

    def register(self, tables: TableReader) -> Register | None:
        given = self.settings.clubs or self._default_table("clubs")
        register = read_register(tables, given, self.homes, self.rules) if given else None
        if not self.settings.club_aliases:
            return register
        aliased = with_aliases(register or Register(()), self.settings.club_aliases, self.toml)
        return aliased if register else None

    def members(self, register: Register | None, key: bytes) -> tuple[tuple[Member, ...], bytes]:
        """With a key that stands for them."""
        rosters = self._rosters()
        if rosters and register is None:
            message = "There are members but no clubs table, so there is no club competition. Add clubs.csv."
            self.files.findings.warn(self.toml.at("members"), "no-register", message)
        if register is None or not register.clubs:
            return (), key
        order, first_days = self.settings.date_order, [event.start.date() for event in self.events]

        def read(tables: TableReader) -> tuple[tuple[Member, ...], bytes]:
            reader = RosterReader(register, self.rules, self.homes, order, first_days)
            members = tuple(reader.read(tables, rosters))
            return members, digest(key, rosters, tables.files.inputs)

        return self._reused("members", (key, rosters, order, first_days), read)

    def _rosters(self) -> tuple[RosterSettings, ...]:
        files, folder = self.files, self.toml.path.parent
        found = [path for path in files.listing(folder) if path.name.lower() == "members" and path.is_dir()]
        if not self.settings.members:
            table = self._default_table("members")
            return (*([table] if table else []), *(RosterSettings(file=path.name) for path in found))
        named = {files.locate(folder, roster.file).resolve() for roster in self.settings.members}
        for path in (path for one in found for path in files.listing(one) if path.suffix.lower() in SUFFIXES):
            if named.isdisjoint((path.resolve(), path.parent.resolve())):
                message = "This roster is not read, because `members` in contest.toml does not name it. Add it there."
                files.findings.warn(files.source(path), "unread-roster", message)
        return self.settings.members

    def entries(self, register: Register, members: Sequence[Member], members_key: bytes) -> list[Entry]:
        toml, settings, definitions, findings = self.toml, self.settings, self.definitions, self.files.findings
        errors = findings.errors

        def read(events: Sequence[Event], tables: TableReader) -> list[EventEntries]:
            people, found = People(members), []
            for event in events:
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
                    settings.date_order,
                    settings.publish_soapbox,
                    tables.files.findings,
                )
                at = toml.at("events", event.id)
                found.append(read_event(settings.events[event.id], settings.columns, definitions, tables, reader, at))
            warn_of_lost_calls(
                tables.readings, [entry for one in found for entry in one.entries], tables.files.findings
            )
            return found

        shared_key = (members_key, definitions, settings.columns, settings.date_order, settings.publish_soapbox)
        by_event: list[EventEntries] = []
        for events in sharing_files(self.events, settings.events):
            own_key = [(event, settings.events[event.id], toml.at("events", event.id)) for event in events]
            by_event += self._reused(f"entries of {events[0].id}", (shared_key, own_key), partial(read, events))
        young = {call for one in by_event for call in one.young}
        young |= {call for member in members if young and not young.isdisjoint(member.calls) for call in member.calls}
        entries = without_their_comments((entry for one in by_event for entry in one.entries), young)
        check_events(self.events, entries, toml, findings)
        entries = in_usual_spellings(entries)
        for level in definitions.levels:
            if level.label and entries and errors == findings.errors:
                for doubt in doubts_about(level, entries):
                    findings.warn(definitions.sources[level.id], "area", doubt)
        entered = {entry.category.code for entry in entries if entry.category} | {entry.overlay for entry in entries}
        if entries and definitions.category_titles and entered.isdisjoint(definitions.category_titles):
            example = min(entered - {""}, default="")
            message = f'No title under [category_titles] belongs to a category with entries, such as "{example}".'
            findings.warn(toml.at("category_titles"), "titles", f"{message} Correct the names.")
        return entries

    def plaques(self, contest: Contest, tables: TableReader) -> tuple[Plaque, ...]:
        given = self.settings.plaques or self._default_table("plaques")
        if given is None:
            return ()
        areas = PlaqueAreaReader(contest.levels, contest.entries, self.homes.countries, contest.intact)
        return tuple(PlaqueReader(contest, list(self.settings.events), areas).read(tables, given))

    def _default_table(self, name: str) -> RosterSettings | None:
        paths = self.files.listing(self.toml.path.parent)
        found = [path.name for path in paths if path.stem.lower() == name and path.suffix.lower() in SUFFIXES]
        if f"{name}.csv" in found:
            found = [f"{name}.csv"]
        if len(found) > 1:
            self.toml.error(
                (), f'Both {found[0]} and {found[1]} could be the {name}. Say which: {name} = "{found[0]}".'
            )
        return RosterSettings(file=found[0]) if found else None


def _rookie_winners(toml: TomlFile, settings: ContestSettings, countries: CountryFile) -> Iterator[str]:
    for text in settings.previous_rookie_winners:
        try:
            yield countries.home_call(cells.call(text))
        except BadValue as bad:
            toml.error(("previous_rookie_winners",), f'"{text}" in `previous_rookie_winners` {bad}')
