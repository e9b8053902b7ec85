"""One contest's folder, and the tables that its settings name."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import NamedTuple

from site_gen.changes import Change, Keys, under
from site_gen.desk.editing.settings_file import SettingsFile, changed
from site_gen.desk.history.steps import History
from site_gen.findings import Findings, Fix, Problem, Source
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.contest.tables import with_all_tables
from site_gen.inputs.formats.files import Files, files_below, visible_files
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.grid.reader import TableReader
from site_gen.recent import Recent


class Mention(NamedTuple):
    """One place in contest.toml that names a table."""

    settings: TableSettings
    event: str = ""

    @property
    def keys(self) -> Keys:
        return self.settings.place.keys


class NamedTable(NamedTuple):
    """One file, or one sheet of it. Several events may each take their rows from it."""

    kind: str  # "results", "clubs", "members" or "plaques"
    path: Path
    file: str  # The path as findings have it.
    mentions: list[Mention]
    twin: int = 0  # It keeps the ids apart where the settings name one part of a file several times.

    @property
    def settings(self) -> TableSettings:
        return self.mentions[0].settings

    @property
    def id(self) -> str:
        """It names the file and its part. A position in a list would name another table once the list has changed."""
        settings = self.settings
        part = (self.file, self.mentions[0].event, self.sheet, settings.tables, settings.where, self.twin)
        return f"{self.kind}-{hashlib.sha256(ascii(part).encode()).hexdigest()[:12]}"

    @property
    def sheet(self) -> str:
        return self.settings.sheet or self.settings.table

    @property
    def label(self) -> str:
        settings = self.settings
        tables = f"table {', '.join(map(str, settings.tables))}" if settings.tables else ""
        return " · ".join(filter(None, (self.path.name, self.sheet, tables)))


@dataclass
class ContestFolder:
    """It keeps what it has read, so each request makes a new one."""

    path: Path
    history: History

    @property
    def root(self) -> Path:
        return self.history.root

    def afresh(self) -> "ContestFolder":
        """Returns the folder as it is now, after a change."""
        return ContestFolder(self.path, self.history)

    @property
    def id(self) -> str:
        return self.path.name

    @cached_property
    def file(self) -> SettingsFile:
        return SettingsFile(self.path / "contest.toml", self.history)

    @cached_property
    def settings(self) -> ContestSettings:
        return read_settings(self.file.path, self.root)

    def locate(self, name: str) -> Path:
        return Path(os.path.normpath(Files(self.root, Findings()).locate(self.path, name)))

    def table_reader(self, memory: Recent | None = None) -> TableReader:
        """Returns a reader for this folder's tables. Its findings are its own, and are not shown."""
        settings, files = self.settings, Files(self.root, Findings(), memory=memory)
        return TableReader(self.path, files, settings.encoding, settings.ignore_columns)

    def holds(self, path: Path) -> bool:
        return path.resolve().is_relative_to(self.path.resolve())

    def owns(self, path: Path) -> bool:
        """Settings may name a file in another folder, so contests can share one."""
        return self.holds(path) and path not in self.used_by_others

    @cached_property
    def used_by_others(self) -> set[Path]:
        used = set()
        for other in visible_files(self.path.parent):
            with suppress(Problem):
                if other.is_dir() and other != self.path:
                    used |= {table.path for table in ContestFolder(other, self.history).tables}
        return used

    def logs_of(self, event: str) -> list[Path]:
        name = self.settings.events[event].logs
        return list(files_below(self.locate(name))) if name else []

    def has_table(self, table_id: str) -> bool:
        with suppress(Problem):
            return bool(self.table(table_id))
        return False

    def table(self, table_id: str) -> NamedTable:
        if table := next((table for table in self.tables if table.id == table_id), None):
            return table
        fault = "This file is no longer in the contest. Perhaps it was removed or replaced in another tab."
        raise Problem(Source(""), fault, "See the step Files.")

    def successor_of(self, table: NamedTable) -> NamedTable:
        """Returns what has become of a table whose settings or file were just changed, and with them perhaps its id."""
        keys = table.mentions[0].keys
        return next(one for one in self.tables if any(mention.keys == keys for mention in one.mentions))

    def can_do_without(self, table: NamedTable) -> bool:
        events = (self.settings.events[mention.event] for mention in table.mentions if mention.event)
        return all(event.logs or len(event.results) > 1 for event in events)

    @cached_property
    def tables(self) -> list[NamedTable]:
        found: dict[object, NamedTable] = {}
        for kind, settings in self.settings.tables():
            path, keys = self.locate(settings.file), settings.place.keys
            # Without `where`, two events that name one workbook each take the sheet of their own name.
            but_for_rows = repr(settings.model_copy(update={"where": list(settings.where)}))
            alike = (kind, path, but_for_rows, "" if settings.where else keys)
            table = NamedTable(kind, path, Files(self.root, Findings()).source(path).file, [])
            found.setdefault(alike, table).mentions.append(Mention(settings, str(keys[1]) if kind == "results" else ""))
        twins: defaultdict[str, Iterator[int]] = defaultdict(count)
        return [table._replace(twin=next(twins[table.id])) for table in found.values()]

    def naming_each_roster(self) -> list[Change]:
        """Returns the change that lists each roster in `members`, if it does not yet. Only then can one be changed."""
        rosters, written = self.settings.members, self.file.data.get("members")
        names = [one["file"] if isinstance(one, dict) else one for one in written] if isinstance(written, list) else []
        if names == [roster.file for roster in rosters]:
            return []
        return [Change(("members",), [roster.as_written() for roster in rosters])]

    def with_tables_changed(self, changes: Sequence[tuple[NamedTable, Sequence[Change]]]) -> str:
        """Returns the new text of contest.toml. The changes' keys are those beside each table's `file`."""
        changes = [(table, some) for table, some in changes if some]
        steps = self.naming_each_roster() if any(table.kind == "members" for table, _ in changes) else []
        for table, some in changes:
            for mention in table.mentions:
                if mention.settings.place.is_bare:
                    steps.append(Change(mention.keys, {"file": mention.settings.file}))
                steps += under(mention.keys, some)
        return changed(self.file.text, steps, self.file.source)

    def apply(self, fix: Fix) -> None:
        if fix.table is None:
            self.file.change(fix.changes)
        else:
            tables = (table for table in self.tables if any(one.keys == fix.table.keys for one in table.mentions))
            self.file.save(self.with_tables_changed([(table, fix.changes) for table in tables]))


def read_settings(path: Path, root: Path) -> ContestSettings:
    """Reads a contest.toml. The settings name every table, also those that are found by their file names."""
    files = Files(root, Findings())
    toml = TomlFile(path, files)
    if settings := toml.validate(ContestSettings, toml.data):
        return with_all_tables(settings, toml, files)
    first = next(iter(files.findings))
    raise Problem(first.source, first.fault, first.remedy)
