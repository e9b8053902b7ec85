"""One contest's folder, and the tables that its settings name."""

import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from site_gen.changes import Change, Keys
from site_gen.desk.editing.settings_file import SettingsFile, changed
from site_gen.findings import Findings, Problem
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.formats.detect import SUFFIXES
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.formats.table_settings import RosterSettings, TableSettings
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.model.settings import as_list


class Mention(NamedTuple):
    """One place in contest.toml that names a table."""

    keys: Keys
    settings: TableSettings
    event: str = ""


class NamedTable(NamedTuple):
    """One file, or one sheet of it. Several events may each take their rows from it."""

    kind: str  # "results", "clubs", "members" or "plaques"
    path: Path
    file: str  # As findings name it.
    mentions: list[Mention]

    @property
    def settings(self) -> TableSettings:
        return self.mentions[0].settings

    @property
    def id(self) -> str:
        return f"{self.kind}-{zlib.crc32(repr(self.mentions[0].keys).encode()):08x}"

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
    """As it was when it was first asked for. Each request makes a new one."""

    path: Path
    root: Path

    @property
    def id(self) -> str:
        return self.path.name

    @cached_property
    def file(self) -> SettingsFile:
        return SettingsFile(self.path / "contest.toml", self.root)

    @cached_property
    def settings(self) -> ContestSettings:
        files = Files(self.root, Findings())
        toml = TomlFile(self.file.path, files)
        if settings := toml.validate(ContestSettings, toml.data):
            return settings
        first = next(iter(files.findings))
        raise Problem(first.source, first.message)

    def locate(self, name: str) -> Path:
        return Path(os.path.normpath(Files(self.root, Findings()).locate(self.path, name)))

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
                    used |= {table.path for table in ContestFolder(other, self.root).tables}
        return used

    def logs_of(self, event: str) -> list[Path]:
        name = self.settings.events[event].logs
        return visible_files(self.locate(name)) if name else []

    def can_do_without(self, table: NamedTable) -> bool:
        events = (self.settings.events[mention.event] for mention in table.mentions if mention.event)
        return all(event.logs or len(event.results) > 1 for event in events)

    @cached_property
    def tables(self) -> list[NamedTable]:
        found: dict[object, NamedTable] = {}
        for kind, mention in self._mentions():
            path = self.locate(mention.settings.file)
            # Without `where`, two events that name one workbook each take the sheet of their own name.
            but_for_rows = repr(mention.settings.model_copy(update={"where": list(mention.settings.where)}))
            alike = (kind, path, but_for_rows, "" if mention.settings.where else mention.keys)
            table = NamedTable(kind, path, Files(self.root, Findings()).source(path).file, [])
            found.setdefault(alike, table).mentions.append(mention)
        return list(found.values())

    def _mentions(self) -> Iterator[tuple[str, Mention]]:
        for name, event in self.settings.events.items():
            keys = ("events", name, "results")
            is_list = isinstance(self.file.value(keys), list)
            for index, source in enumerate(event.results):
                yield "results", Mention((*keys, index) if is_list else keys, source, name)
        for kind in ("clubs", "plaques"):
            if given := self.file.data.get(kind) or self._found_by_name(kind):
                yield kind, Mention((kind,), getattr(self.settings, kind) or TableSettings(file=str(given)))
        for index, roster in enumerate(self.rosters):
            yield "members", Mention(("members", index), RosterSettings.model_validate(roster))

    def _found_by_name(self, kind: str) -> str | None:
        paths = sorted(visible_files(self.path), key=lambda path: path.suffix != ".csv")
        return next(
            (path.name for path in paths if path.stem.lower() == kind and path.suffix.lower() in SUFFIXES), None
        )

    @cached_property
    def rosters(self) -> list[Any]:
        """What `members` would be if it named each file."""
        folders = [path.name for path in visible_files(self.path) if path.name.lower() == "members" and path.is_dir()]
        unnamed = [*filter(None, [self._found_by_name("members")]), *folders]
        rosters = []
        for given in as_list(self.file.data["members"]) if self.settings.members else unnamed:
            roster = {"file": given} if isinstance(given, str) else given
            if (folder := self.locate(roster["file"])).is_dir():
                names = [path.name for path in visible_files(folder) if path.suffix.lower() in SUFFIXES]
                rosters += [roster | {"file": f"{roster['file']}/{name}"} for name in names]
            else:
                rosters.append(given)
        return rosters

    @property
    def names_each_roster(self) -> bool:
        return bool(self.file.data.get("members") == self.rosters)

    def with_tables_changed(self, changes: Sequence[tuple[NamedTable, list[Change]]]) -> str:
        """The new text of the settings. The changes' keys are those beside `file`."""
        changes = [(table, some) for table, some in changes if some]
        has_rosters = any(table.kind == "members" for table, _ in changes)
        steps = [Change(("members",), self.rosters)] if has_rosters and not self.names_each_roster else []
        for table, some in changes:
            for keys, settings, _ in table.mentions:
                written = self.rosters[int(keys[1])] if table.kind == "members" else self.file.value(keys)
                if not isinstance(written, dict):  # A bare name cannot take further keys.
                    steps.append(Change(keys, {"file": settings.file}))
                steps += [Change((*keys, *change.keys), change.value) for change in some]
        return changed(self.file.text, steps, self.file.source)
