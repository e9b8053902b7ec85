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
from site_gen.inputs.contest.category_list import check_categories, read_spellings, with_one_for_all
from site_gen.inputs.contest.deciding_cells import refuse_deciding_cells
from site_gen.inputs.contest.definitions import Definitions, read_definitions
from site_gen.inputs.contest.events import EventEntries, check_events, event_of, read_event, sharing_files
from site_gen.inputs.contest.naming import check_names, check_names_in_rules
from site_gen.inputs.contest.rulesets import read_rules
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.contest.standings import read_standings
from site_gen.inputs.contest.tables import with_all_tables
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.reader import TableReader
from site_gen.inputs.tables.areas import AreaReader, doubts_about, in_usual_spellings
from site_gen.inputs.tables.clubs import read_register
from site_gen.inputs.tables.corrections import correction_results, of_events, read_corrections
from site_gen.inputs.tables.entries import EntryReader
from site_gen.inputs.tables.homes import HomeReader
from site_gen.inputs.tables.layout_faults import stop_at_unreadable_layout
from site_gen.inputs.tables.lost_calls import warn_of_lost_calls
from site_gen.inputs.tables.people import People
from site_gen.inputs.tables.plaque_areas import PlaqueAreaReader
from site_gen.inputs.tables.plaques import PlaqueReader
from site_gen.inputs.tables.rosters import RosterReader, Rosters
from site_gen.inputs.tables.youth import without_their_comments
from site_gen.inputs.values import cells
from site_gen.inputs.values.claims import Register
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.contest import Contest, Entry, Event, Member, Plaque, under_all_calls
from site_gen.model.corrections import Correction
from site_gen.model.rules import Rules
from site_gen.radio.countries import CountryFile

T = TypeVar("T")


# A cache key has all settings but these, which the tables do not depend on. So a new setting cannot be forgotten.
_NOT_FOR_TABLES = {
    *("title", "series", "provisional", "events", "coming_events", "standings", "plaques"),
    *("previous_rookie_winners", "former_categories", "certificate", "corrections", "categories_confirmed"),
    "overrides",  # The key has the rules that they give.
}
# No reader uses these rules, so the tables' keys leave them out. That halves the time of saving one in the desk.
RULES_FOR_JUDGING = {
    *("min_logs", "usa_radius_km", "dx_radius_km", "whole_country_counts", "clubs_without_roster"),
    *("late_logs_count_for_clubs", "certificates"),
}
_ONLY_FOR_RESULTS = {"columns", "publish_soapbox", "areas", "figures", "category_titles", "categories", "status_words"}


def read_contest(folder: Path, files: Files, homes: HomeReader, site_key: object) -> Contest | None:
    """Rosters and events whose files have not changed come from the cache. `site_key` changes when `homes` does."""
    findings, countries = files.findings, homes.countries
    errors_before = findings.errors
    toml = TomlFile(folder / "contest.toml", files)
    settings = toml.validate(ContestSettings, toml.data)
    if settings is None:
        return None
    settings = with_all_tables(settings, toml, files)
    rules, rule_files = read_rules(toml, settings.rules, settings.overrides, files, countries)
    if rules is None:
        return None
    definitions = read_definitions([*rule_files, toml], countries)
    check_names(toml, settings, definitions)
    check_names_in_rules(rules, definitions, toml, rule_files)
    events = sorted((event_of(name, given, rules) for name, given in settings.events.items()), key=lambda e: e.start)
    spellings = read_spellings(settings)
    reader = _FolderReader(toml, files, settings, rules, definitions, events, homes, spellings)
    corrections = reader.with_tables(reader.corrections, files)
    register = reader.with_tables(reader.register, files)
    clubs = register.clubs if register else None
    key = digest(site_key, rules.model_dump(exclude=RULES_FOR_JUDGING), clubs, register and sorted(register.rejected))
    (members, in_rosters, unknown_clubs), members_key = reader.members(register, key, corrections)
    by_event = reader.events_entries(register or Register(()), members, members_key, corrections)
    entries = reader.entries(by_event, members, findings.errors == errors_before)
    corrected = [*in_rosters, *(cell for one in by_event for cell in one.corrected)]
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
        corrections=correction_results(corrections, corrected, findings, findings.errors == errors_before),
        unknown_in_rosters=unknown_clubs,
        intact=findings.errors == errors_before,
    )
    _warn_of_idle_titles(contest, toml)
    contest = replace(contest, standings=read_standings(settings, contest, toml))
    plaques = reader.with_tables(partial(reader.plaques, contest), files)
    check_categories(contest, settings, spellings, toml, findings)
    refuse_deciding_cells([cell for one in by_event for cell in one.unread_cells], contest, plaques, findings)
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
    spellings: Spellings

    def with_tables(self, read: Callable[[TableReader], T], files: Files) -> T:
        tables = TableReader(self.toml.path.parent, files, self.settings.encoding, self.settings.ignore_columns)
        value = read(tables)
        tables.finish()
        return value

    def _reused(self, name: str, key: object, read: Callable[[TableReader], T]) -> T:
        return self.files.reused(f"{self.toml.path.parent.name}/{name}", key, partial(self.with_tables, read))

    def _settings_key(self, *left_out: str) -> object:
        return self.settings.model_dump(exclude={*_NOT_FOR_TABLES, *left_out}, exclude_unset=True)

    def register(self, tables: TableReader) -> Register | None:
        given = self.settings.clubs
        register = read_register(tables, given, self.homes, self.rules) if given else None
        if not self.settings.club_aliases:
            return register
        aliased = with_aliases(register or Register(()), self.settings.club_aliases, self.toml)
        return aliased if register else None

    def corrections(self, tables: TableReader) -> list[Correction]:
        given = self.settings.corrections
        return list(read_corrections(tables, given, self.definitions.own_columns)) if given else []

    def members(
        self, register: Register | None, key: bytes, corrections: Sequence[Correction]
    ) -> tuple[Rosters, bytes]:
        """Also returns a cache key, which changes when the members do."""
        corrections = [one for one in corrections if one.table == "members"]
        rosters = self.settings.members
        if rosters and register is None:
            fault = "There are members but no clubs table, so there is no club competition."
            self.files.findings.warn(self.toml.at("members"), "no-register", fault, "Add the register, as clubs.csv.")
        if register is None or not register.clubs:
            return Rosters(), key
        first_days = [event.start.date() for event in self.events]

        def read(tables: TableReader) -> tuple[Rosters, bytes]:
            reader = RosterReader(register, self.rules, self.homes, self.settings.date_order, first_days)
            return reader.read(tables, rosters, corrections), digest(key, corrections, tables.files.inputs)

        own_key = (
            self._settings_key(*_ONLY_FOR_RESULTS),
            [roster.place for roster in rosters],
            first_days,
            corrections,
        )
        return self._reused("members", (key, own_key), read)

    def events_entries(
        self, register: Register, members: Sequence[Member], members_key: bytes, corrections: Sequence[Correction]
    ) -> list[EventEntries]:
        shared_key = (members_key, self.definitions, self._settings_key())
        by_event: list[EventEntries] = []
        for events in sharing_files(self.events, self.settings.events):
            own = of_events(events, corrections)
            key = (shared_key, [self._event_key(event) for event in events], own)
            by_event += self._reused(
                f"entries of {events[0].id}", key, partial(self._read_events, events, register, members, own)
            )
        return by_event

    def entries(self, by_event: Sequence[EventEntries], members: Sequence[Member], all_was_read: bool) -> list[Entry]:
        young = under_all_calls({call for one in by_event for call in one.young}, members)
        entries = in_usual_spellings(
            without_their_comments((entry for one in by_event for entry in one.entries), young)
        )
        entries = with_one_for_all(entries)
        check_events(self.events, entries, self.toml, self.files.findings)
        if entries and all_was_read:
            self._warn_of_doubtful_areas(entries)
        return entries

    def _event_key(self, event: Event) -> object:
        given = self.settings.events[event.id]
        return event, given, [source.place for source in given.results], self.toml.at("events", event.id)

    def _read_events(
        self,
        events: Sequence[Event],
        register: Register,
        members: Sequence[Member],
        corrections: Sequence[Correction],
        tables: TableReader,
    ) -> list[EventEntries]:
        settings, definitions, findings = self.settings, self.definitions, tables.files.findings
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
                findings,
                self.spellings,
            )
            at = self.toml.at("events", event.id)
            given, own = settings.events[event.id], of_events([event], corrections)
            found.append(read_event(given, settings.columns, definitions, tables, reader, at, own))
        warn_of_lost_calls(tables.readings, [entry for one in found for entry in one.entries], findings)
        for reading in tables.readings:
            stop_at_unreadable_layout(reading, tables.rows_of(reading), findings)
        return found

    def _warn_of_doubtful_areas(self, entries: Sequence[Entry]) -> None:
        for level in self.definitions.levels:
            for doubt in doubts_about(level, entries) if level.label else ():
                self.files.findings.warn(self.definitions.sources[level.id], "area", *doubt)

    def plaques(self, contest: Contest, tables: TableReader) -> tuple[Plaque, ...]:
        if self.settings.plaques is None:
            return ()
        areas = PlaqueAreaReader(contest.levels, contest.entries, self.homes.countries, contest.intact)
        reader = PlaqueReader(contest, self.settings.expected_events, areas, self.spellings)
        return tuple(reader.read(tables, self.settings.plaques))


def _warn_of_idle_titles(contest: Contest, toml: TomlFile) -> None:
    entered = contest.entered_categories | {entry.overlay for entry in contest.entries}
    if entered and contest.category_titles and entered.isdisjoint(contest.category_titles):
        example = min(entered - {""}, default="")
        fault = f'No title under [category_titles] belongs to a category with entries, such as "{example}".'
        toml.warn(("category_titles",), fault, "Correct the names.")


def _rookie_winners(toml: TomlFile, settings: ContestSettings, countries: CountryFile) -> Iterator[str]:
    for text in settings.previous_rookie_winners:
        try:
            yield countries.home_call(cells.call(text))
        except BadValue as bad:
            toml.error(("previous_rookie_winners",), f'"{text}" in `previous_rookie_winners` {bad.fault}', bad.remedy)
