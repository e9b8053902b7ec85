"""One contest's folder, and the tables that its settings name."""

import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from site_gen.desk.editing.settings_file import Change, Keys, SettingsFile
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
    def label(self) -> str:
        settings = self.settings
        tables = f"table {', '.join(map(str, settings.tables))}" if settings.tables else ""
        return " · ".join(filter(None, (self.path.name, settings.sheet or settings.table, tables)))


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
        """Settings may name a file elsewhere, which other contests share."""
        return path.resolve().is_relative_to(self.path.resolve())

    @cached_property
    def tables(self) -> list[NamedTable]:
        found: dict[object, NamedTable] = {}
        for kind, mention in self._mentions():
            path = self.locate(mention.settings.file)
            alike = (kind, path, repr(mention.settings.model_copy(update={"where": list(mention.settings.where)})))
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

    def opening(self, table: NamedTable) -> Iterator[Change]:
        """The changes after which each mention of it is a table of keys, and so can take more."""
        if table.kind == "members" and self.file.data.get("members") != self.rosters:
            yield Change(("members",), self.rosters)
        for mention in table.mentions:
            written = self.rosters[int(mention.keys[1])] if table.kind == "members" else self.file.value(mention.keys)
            if not isinstance(written, dict):
                yield Change(mention.keys, {"file": mention.settings.file})

    def change_table(self, table: NamedTable, changes: list[Change]) -> None:
        """Their keys are those beside `file`."""
        if changes:
            each = (Change((*one.keys, *change.keys), change.value) for one in table.mentions for change in changes)
            self.file.change([*self.opening(table), *each])
