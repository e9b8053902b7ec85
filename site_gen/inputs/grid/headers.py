"""Which header is which column. A header matches as a whole, and a conflict is never guessed."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.values.cells import has_call
from site_gen.model.languages import language_code
from site_gen.names import name_key, tidy
from site_gen.resources import data_table

PLACE = "place"  # The column of a file's own places. It is no part of a row's values.
_KEY_COLUMNS = {"clubs": ("name",), "members": ("call",), "plaques": ("title", "title_en"), "corrections": ("call",)}
_LONGEST_HEADER = 100
_TAGGED = re.compile(r".+\[([\w ]+)\]")
_TRANSLATED_TITLE = re.compile(r"tit(?:le|el)[ _.(-]+([\w@-]+)\)?", re.IGNORECASE)
_YES_NO_HEADER = re.compile("(?:is)?(.+?)(?:yn|jn|yesno|janein|janee|flag)?")


class TwoMeanings(NamedTuple):
    header: str
    columns: list[str]


class TwoHeaders(NamedTuple):
    column: str
    first: str
    second: str
    distance: int  # How many columns the second stands to the right of the first.


@dataclass
class ColumnRoles:
    """What each column is, if a certain line is the header."""

    positions: dict[str, int] = field(default_factory=dict)
    place: int | None = None
    conflicts: list[TwoMeanings | TwoHeaders] = field(default_factory=list)
    recognised: set[str] = field(default_factory=set)
    likely: set[str] = field(default_factory=set)  # The columns that only a likely header gives.
    named: dict[str, str] = field(default_factory=dict)  # For each name in the settings, its key in `positions`.
    unread: dict[int, str] = field(default_factory=dict)  # The other headers, by position.


class TableRequest(NamedTuple):
    """What the caller needs of a table."""

    table: str  # Its name in data/headers.toml.
    required: tuple[tuple[str, ...], ...]  # Groups of columns. The table must have one column of each group.
    named: tuple[tuple[str, str], ...] = ()  # Headers or columns that settings use, each with its setting's key.
    own: tuple[str, ...] = ()  # Further columns that this contest gives the table.
    heads_bare_calls: Callable[[str], bool] | None = None  # It tells whether a call alone is a row under a heading.

    @property
    def needs_calls(self) -> bool:
        return ("call",) in self.required


def table_request(table: str, *further: tuple[str, ...], own: tuple[str, ...] = ()) -> TableRequest:
    """Asks for the column that says what each row is about, and for one column of each further group."""
    return TableRequest(table, (_KEY_COLUMNS[table], *further), own=own)


def is_required(table: str, column: str) -> bool:
    return column in _KEY_COLUMNS.get(table, ("call", "score", "category"))


def column_names(table: str) -> list[str]:
    headers = data_table("headers")
    return list({**headers[table], **headers["likely"][table]})


def column_meant(table: str, header: str) -> str | None:
    """Returns our column that a header stands for, where no setting says otherwise."""
    roles = HeaderMatcher(TableRequest(table, ()), TableSettings(file=table)).roles([header])
    return PLACE if roles.place is not None else min(roles.recognised, default=None)


@cache
def _likely(table: str) -> dict[str, str]:
    columns = data_table("headers")["likely"][table]
    return {name_key(header): column for column, headers in columns.items() for header in (column, *headers)}


class HeaderMatcher:
    def __init__(self, request: TableRequest, settings: TableSettings, ignored: Collection[str] = ()) -> None:
        self.request, self.settings = request, settings
        self._table = request.table
        self._ours = [column for column in (*column_names(request.table), *request.own) if column != PLACE]
        columns = {column: given for column, given in settings.columns.items() if column in self._ours}
        self.joined = {column: parts for column, parts in columns.items() if isinstance(parts, tuple)}
        self.chosen = {column: header for column, header in columns.items() if not isinstance(header, tuple)}
        self.supplied = {*self.joined, *settings.fill, settings.heading_column}  # These need no column.
        self.named = self._names_in_settings()
        self._required = [group for group in request.required if self.supplied.isdisjoint(group)]
        self._ignored = set(map(name_key, ignored))
        self._meanings = self._usual_meanings() | self._chosen_meanings()

    def _names_in_settings(self) -> dict[str, str]:
        """Returns each header or column that a setting names, with that setting's key."""
        in_where = {name: f"where.{name}" for name in self.settings.where}
        parts = {part: f"columns.{column}" for column, parts in self.joined.items() for part in parts}
        return in_where | dict(self.request.named) | parts

    def _usual_meanings(self) -> dict[str, list[str]]:
        meanings = defaultdict(list)
        for column, aliases in (data_table("headers")[self._table] | dict.fromkeys(self.request.own, ())).items():
            for key in dict.fromkeys(map(name_key, (column, *aliases))):
                if column not in self.chosen and key not in self._ignored:
                    meanings[key].append(column)
        return meanings

    def _chosen_meanings(self) -> dict[str, list[str]]:
        meanings = defaultdict(list)
        for column, header in self.chosen.items():
            if header:
                meanings[name_key(header)].append(column)
        return meanings

    def count_known(self, cells: Sequence[str]) -> int:
        roles = self.roles(cells)
        return len(roles.recognised.union(roles.positions))

    def roles(self, cells: Sequence[str]) -> ColumnRoles:
        headers = {at: tidy(cell[:_LONGEST_HEADER]) for at, cell in enumerate(cells) if cell.strip()}
        if self.settings.header_starts_with and not self.settings.header and len(headers) > 1 and not has_call(cells):
            self._take_out_heading(headers)
        roles = ColumnRoles(place=next((at for at, header in headers.items() if self._heads_places(header)), None))
        self._assign_sure(headers, roles)
        self._assign_likely(headers, roles)
        self._assign_named(headers, roles)
        read = {*roles.positions.values(), roles.place}
        roles.unread = {
            at: header for at, header in headers.items() if at not in read and name_key(header) not in self._ignored
        }
        return roles

    def _take_out_heading(self, headers: dict[int, str]) -> None:
        """Drops the first header, which is a heading. Its column has the calls, unless another header names them."""
        del headers[position := min(headers)]
        if not any("call" in self._sure_meanings(header) for header in headers.values()):
            headers[position] = "call"

    def _heads_places(self, header: str) -> bool:
        if PLACE in self.settings.columns:
            chosen = self.settings.columns[PLACE]
            return isinstance(chosen, str) and name_key(chosen) == name_key(header)
        return self._likely_meaning(header) == PLACE

    def _key(self, header: str) -> str:
        """A secretary's sheet may be in any language, so its headers end in our names: "Rufzeichen [call]"."""
        tagged = self._table == "members" and _TAGGED.fullmatch(header)
        return name_key(tagged[1] if tagged and name_key(tagged[1]) in map(name_key, self._ours) else header)

    def _sure_meanings(self, header: str) -> list[str]:
        known = self._meanings.get(name_key(header)) or self._meanings.get(self._key(header), [])
        if not known and (translated := _TRANSLATED_TITLE.fullmatch(header)) and "title" in self._ours:
            try:
                return [f"title_{language_code(translated[1])}"]
            except ValueError:
                return []
        return known

    def _likely_meaning(self, header: str) -> str | None:
        key, known = self._key(header), _likely(self._table)
        plain = _YES_NO_HEADER.fullmatch(key)
        column = known.get(key) or (known.get(plain[1]) if plain else None)
        return None if column in self.chosen or key in self._ignored else column

    def _assign_sure(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        named = set(map(name_key, self.named))
        options = {position: self._sure_meanings(header) for position, header in headers.items()}
        certain = {meanings[0] for meanings in options.values() if len(meanings) == 1}
        for position, meanings in options.items():
            header = headers[position]
            roles.recognised.update(meanings)
            if len(meanings) > 1 and meanings[0] not in self.chosen:
                meanings = [column for column in meanings if column not in certain]
                if len(meanings) > 1:
                    if name_key(header) not in named:  # A setting that names it has said what it is for.
                        roles.conflicts.append(TwoMeanings(header, meanings))
                    continue
            for column in meanings:
                first = roles.positions.setdefault(column, position)
                if first != position and name_key(header) not in named:
                    if name_key(headers[first]) in named:
                        roles.positions[column] = position
                    else:
                        roles.conflicts.append(TwoHeaders(column, headers[first], header, position - first))

    def _assign_likely(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        for position, header in headers.items():
            column = self._likely_meaning(header)
            if column and column not in (PLACE, *roles.recognised) and position not in roles.positions.values():
                roles.positions[column] = position
                roles.recognised.add(column)
                roles.likely.add(column)

    def _assign_named(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        """Finds the columns that settings name. A name means the file's header first, and our column second."""
        positions = {name_key(header): position for position, header in reversed(list(headers.items()))}
        columns = {position: column for column, position in roles.positions.items()}
        for name in self.named:
            if (position := positions.get(name_key(name))) is not None:
                roles.named[name] = columns.get(position, f"column {name}")
                roles.positions[roles.named[name]] = position
            elif name in self._ours or name in self.supplied:
                roles.named[name] = name

    def missing(self, roles: ColumnRoles) -> list[Sequence[str]]:
        chosen = [(column,) for column, header in self.chosen.items() if header and column not in self.supplied]
        return [group for group in dict.fromkeys((*self._required, *chosen)) if roles.recognised.isdisjoint(group)]

    def rests_on_likely(self, roles: ColumnRoles) -> bool:
        return any(roles.likely.issuperset(roles.recognised.intersection(group)) for group in self._required)

    def required_positions(self, roles: ColumnRoles) -> list[int]:
        return [roles.positions[column] for group in self._required for column in group if column in roles.positions]
