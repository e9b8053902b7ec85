"""The clubs' lists of members."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from operator import ge, le
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import BadValue, did_you_mean
from site_gen.inputs.formats.table_settings import RosterSettings
from site_gen.inputs.grid.headers import table_request
from site_gen.inputs.grid.reader import TableReader, Taken
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.clubs import idle_columns
from site_gen.inputs.tables.corrector import Corrector
from site_gen.inputs.tables.entries import calls_in
from site_gen.inputs.tables.homes import HomeReader
from site_gen.inputs.tables.unread import warn_of_unread
from site_gen.inputs.values import cells, dates
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Member, Residence
from site_gen.model.corrections import CorrectedCell, Correction
from site_gen.model.rules import Rules
from site_gen.names import name_key
from site_gen.radio.stations import locate


class Rosters(NamedTuple):
    members: tuple[Member, ...] = ()
    corrected: Sequence[CorrectedCell] = ()
    unknown_clubs: Mapping[str, int] = {}  # How many rows have each name that is not in the register.


class _RosterCorrector(Corrector):
    def __init__(self, corrections: Sequence[Correction], register: Register) -> None:
        super().__init__(corrections)
        self._register = register

    def fits(self, correction: Correction, row: Row) -> bool:
        clubs = (self._register.find(name) or name_key(name) for name in (correction.club, row.text("club")))
        return not correction.club or len(set(clubs)) == 1


@dataclass(frozen=True)
class RosterReader:
    register: Register
    rules: Rules
    homes: HomeReader
    date_order: str | None
    first_days: list[date]

    def read(
        self, tables: TableReader, rosters: Sequence[RosterSettings], corrections: Sequence[Correction]
    ) -> Rosters:
        corrector = _RosterCorrector(corrections, self.register)
        rows = corrector.with_right_calls(list(self._rows(tables, rosters)))
        corrector.correct_cells()
        unknown = {
            name: times for name, times in Counter(row.text("club") for row in rows).items() if self._is_unknown(name)
        }
        return Rosters(tuple(filter(None, map(self._member, rows))), corrector.cells, unknown)

    def _is_unknown(self, name: str) -> bool:
        return bool(name) and not self.register.find(name) and not self.register.was_rejected(name)

    def _rows(self, tables: TableReader, rosters: Sequence[RosterSettings]) -> Iterator[Row]:
        for roster in rosters:
            table = roster_rows(tables, roster, self.register)
            warn_of_unread(table.unread, tables.files.findings, idle_columns(self.rules))
            yield from table.rows

    def _member(self, row: Row) -> Member | None:
        row.report_formula_errors()
        club_name = row.require("club", str)
        club = self.register.find(club_name or "")
        if club_name and not club and self._is_unknown(club_name):
            hint = did_you_mean(club_name, (known.name for known in self.register.clubs))
            row.warn(
                "club", "is not in the register, so this member counts for no club.", f"Add it, or an alias.{hint}"
            )
        if "call" not in row.values:
            row.warn("call", "is empty, so this member was skipped.", "Fill it in if the member has a call.")
        row.lenient = row.lenient | {"call"}  # Rosters have listeners and members without a licence.
        cell = row.get("call", cells.call_with_note)
        other_calls = calls_in(row, "other_calls", self.homes.countries)
        if cell and (dropped := [call for call in cell.others if call not in other_calls]):
            row.warn(
                "call", f"has {dropped[0]} in brackets, which is not read.", "If it is theirs, add it to `other_calls`."
            )
        by_call = locate(cell.call, self.homes.countries).country if cell else None
        if self.rules.club_area_binds == "nothing":
            residence = Residence(row.source, by_call, country_assumed=True)
        else:
            residence = self.homes.on_roster(row, by_call)
        joined, left = row.get("joined", partial(self._day, le)), row.get("left", partial(self._day, ge))
        if joined and left and left.year < joined.year:
            row.error("left", "is before `joined`.", "For a member who came back, leave it empty or use two rows.")
        if cell is None or club is None:
            return None
        calls = tuple(dict.fromkeys((self.homes.countries.home_call(cell.call), *other_calls)))
        return Member(row.source, club, calls, residence, joined, left, _confirmed(row), row.values)

    def _day(self, compare: Callable[[date, date], bool], text: str) -> date:
        """A year or a month is enough, unless an event starts within it, so that the day would decide."""
        return dates.day(text, self.date_order, lambda day: [compare(day, first) for first in self.first_days])


def roster_rows(tables: TableReader, roster: RosterSettings, register: Register) -> Taken:
    """A club's own file needs no club column if its name, or the setting, says whose it is."""
    named = register.find(Path(roster.file).stem)
    club = roster.club or (named.name if named else "")
    table = tables.read(table_request("members") if club else table_request("members", ("club",)), roster)
    named_in_sheet = {row.text("club") for row in table.rows if row.has_column("is_member")} - {""}
    if len(named_in_sheet) == 1:
        (club,) = named_in_sheet  # A secretary's sheet is for one club, also in the rows that they add.
    for row in table.rows if club else ():
        row.values.setdefault("club", club)
    return table


def _confirmed(row: Row) -> bool | None:
    """A sheet from `site-gen rosters` lists claimants, so there only a yes makes a member."""
    if "is_member" in row.corrected:
        return row.get("is_member", cells.yes_or_no)
    if not row.origin or not row.has_column("is_member"):
        return None
    header = row.origin.block.header[row.origin.block.roles.positions["is_member"]]
    if name_key(header).startswith("active"):
        # In a club's own list only a no says something, and the secretary's sheet still has the last word.
        return False if row.get("is_member", _is_active) is False else None
    with suppress(BadValue):
        return _answer(header, row.text("is_member"))
    fault = "is neither yes nor no" if "is_member" in row.values else "is empty"
    row.warn("is_member", f"{fault}, so {row.text('call')} does not count as a member.", "Write yes or no.")
    row.values.pop("is_member", None)  # So the next sheet asks again.
    return False


def _answer(header: str, text: str) -> bool:
    """The header of a sheet gives the two answers in its own language, as in "Membre (oui/non)"."""
    offered = re.search(r"\(([^()/]+)/([^()/]+)\)\s*\[", header)
    if offered and name_key(text) in (keys := [name_key(offered[1]), name_key(offered[2])]):
        return name_key(text) == keys[0]
    return cells.yes_or_no(text)


def _is_active(text: str) -> bool:
    return name_key(text) == "active" or (name_key(text) != "inactive" and cells.yes_or_no(text))
