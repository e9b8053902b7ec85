"""Which header is which column. A header matches as a whole, and a conflict is never guessed."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from site_gen.findings import did_you_mean
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.values.cells import has_call
from site_gen.model.languages import language_code
from site_gen.names import name_key, tidy
from site_gen.resources import data_table

PLACE = "place"  # The column of a file's own places. It is no part of a row's values.
_LONGEST_HEADER = 100
_YES_NO_HEADER = re.compile("(?:is)?(.+?)(?:yn|jn|yesno|janein|janee|flag)?")


@dataclass
class ColumnRoles:
    """What each column is, if a certain line is the header."""

    positions: dict[str, int] = field(default_factory=dict)
    place: int | None = None
    conflicts: list[str] = field(default_factory=list)
    recognised: set[str] = field(default_factory=set)
    likely: set[str] = field(default_factory=set)  # Columns that only a likely header gives.
    named: dict[str, str] = field(default_factory=dict)  # For each name in the settings, its key in `positions`.
    unread: dict[int, str] = field(default_factory=dict)  # Headers by position.


class TableRequest(NamedTuple):
    """What the caller needs of a table."""

    table: str  # Its name in data/headers.toml.
    required: tuple[tuple[str, ...], ...]  # Groups of columns, of which each needs one.
    named: tuple[tuple[str, str], ...] = ()  # Headers or columns that settings use, each with its setting's key.
    own: tuple[str, ...] = ()  # Further columns that this contest gives the table.
    heads_bare_calls: Callable[[str], bool] | None = None  # Whether a call alone is a row under this heading.
    other_ways: Callable[[str, ColumnRoles, str], str] | None = None  # To a missing column, given a heading.

    @property
    def needs_calls(self) -> bool:
        return ("call",) in self.required


def column_names(table: str) -> list[str]:
    headers = data_table("headers")
    return list({**headers[table], **headers["likely"][table]})


def column_meant(table: str, header: str) -> str | None:
    """Our column that a header stands for, where no setting says otherwise."""
    roles = HeaderMatcher(TableRequest(table, ()), TableSettings(file=table)).roles([header])
    return PLACE if roles.place is not None else min(roles.recognised, default=None)


def where_to_name(table: str) -> str:
    return "under [columns] in contest.toml" if table == "results" else f"in the `columns` of `{table}` in contest.toml"


@cache
def _likely(table: str) -> dict[str, str]:
    columns = data_table("headers")["likely"][table]
    return {name_key(header): column for column, headers in columns.items() for header in (column, *headers)}


class HeaderMatcher:
    def __init__(self, request: TableRequest, settings: TableSettings, ignored: Collection[str] = ()) -> None:
        columns = settings.columns
        self.request, self.settings = request, settings
        self._table = request.table
        self._ours = [column for column in (*column_names(request.table), *request.own) if column != PLACE]
        self.joined = {c: parts for c, parts in columns.items() if isinstance(parts, tuple) and c in self._ours}
        self._chosen = {c: header for c, header in columns.items() if not isinstance(header, tuple) and c in self._ours}
        self._supplied = {*self.joined, *settings.fill, settings.heading_column}  # These need no column.
        self._required = [group for group in request.required if self._supplied.isdisjoint(group)]
        self._named = {
            **{name: f"where.{name}" for name in settings.where},
            **dict(request.named),
            **{part: f"columns.{c}" for c, parts in self.joined.items() for part in parts},
        }
        self._ignored = set(map(name_key, ignored))
        self._meanings: defaultdict[str, list[str]] = defaultdict(list)
        for column, aliases in (data_table("headers")[self._table] | dict.fromkeys(request.own, ())).items():
            for key in dict.fromkeys(map(name_key, (column, *aliases))):
                if column not in self._chosen and key not in self._ignored:
                    self._meanings[key].append(column)
        by_hand = [(name_key(header), column) for column, header in self._chosen.items() if header]
        for key, _ in by_hand:
            self._meanings[key] = [column for other, column in by_hand if other == key]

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
        """It stands over the calls, unless these have a header of their own."""
        del headers[position := min(headers)]
        if not any("call" in self._sure_meanings(header) for header in headers.values()):
            headers[position] = "call"

    def _heads_places(self, header: str) -> bool:
        if PLACE in self.settings.columns:
            chosen = self.settings.columns[PLACE]
            return isinstance(chosen, str) and name_key(chosen) == name_key(header)
        return self._likely_meaning(header) == PLACE

    def _sure_meanings(self, header: str) -> list[str]:
        known = self._meanings.get(name_key(header), [])
        translated = re.fullmatch(r"tit(?:le|el)[ _.(-]+([\w@-]+)\)?", header, re.IGNORECASE)
        if not known and translated and "title" in self._ours:
            try:
                return [f"title_{language_code(translated[1])}"]
            except ValueError:
                return []
        return known

    def _likely_meaning(self, header: str) -> str | None:
        key, known = name_key(header), _likely(self._table)
        plain = _YES_NO_HEADER.fullmatch(key)
        column = known.get(key) or (known.get(plain[1]) if plain else None)
        return None if column in self._chosen or key in self._ignored else column

    def _assign_sure(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        named = set(map(name_key, self._named))
        options = {position: self._sure_meanings(header) for position, header in headers.items()}
        certain = {meanings[0] for meanings in options.values() if len(meanings) == 1}
        for position, meanings in options.items():
            header = headers[position]
            roles.recognised.update(meanings)
            if len(meanings) > 1 and meanings[0] not in self._chosen:
                meanings = [column for column in meanings if column not in certain]
                if len(meanings) > 1:
                    if name_key(header) not in named:  # A setting that names it has said what it is for.
                        roles.conflicts.append(self._two_meanings(header, meanings))
                    continue
            for column in meanings:
                first = roles.positions.setdefault(column, position)
                if first != position and name_key(header) not in named:
                    if name_key(headers[first]) in named:
                        roles.positions[column] = position
                    else:
                        roles.conflicts.append(self._two_headers(column, headers, first, position))

    def _assign_likely(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        for position, header in headers.items():
            column = self._likely_meaning(header)
            if column and column not in (PLACE, *roles.recognised) and position not in roles.positions.values():
                roles.positions[column] = position
                roles.recognised.add(column)
                roles.likely.add(column)

    def _assign_named(self, headers: Mapping[int, str], roles: ColumnRoles) -> None:
        """A header wins over one of our names. If it is read as our column anyway, logs can fill that."""
        positions = {name_key(header): position for position, header in reversed(list(headers.items()))}
        columns = {position: column for column, position in roles.positions.items()}
        for name in self._named:
            if (position := positions.get(name_key(name))) is not None:
                roles.named[name] = columns.get(position, f"column {name}")
                roles.positions[roles.named[name]] = position
            elif name in self._ours or name in self._supplied:
                roles.named[name] = name

    def _two_meanings(self, header: str, columns: list[str]) -> str:
        ways = " or ".join(f'{column} = "{header}"' for column in columns)
        return (
            f'The column "{header}" could be a count of multipliers or the station\'s place. '
            f"Say which {where_to_name(self._table)}: {ways}."
        )

    def _two_headers(self, column: str, headers: Mapping[int, str], first: int, second: int) -> str:
        if name_key(headers[first]) != name_key(headers[second]):
            return (
                f'Both "{headers[first]}" and "{headers[second]}" could be the {column} column. Say which '
                f'{where_to_name(self._table)}: {column} = "{headers[first]}" or {column} = "{headers[second]}".'
            )
        return (
            f'Two columns have the header "{headers[first]}". If two lists stand side by side, write '
            f"columns_per_list = {second - first} beside `file` in contest.toml. If not, give the column that is not "
            f"the {column} another header."
        )

    def missing(self, roles: ColumnRoles) -> list[Sequence[str]]:
        chosen = [(column,) for column, header in self._chosen.items() if header and column not in self._supplied]
        return [group for group in dict.fromkeys((*self._required, *chosen)) if roles.recognised.isdisjoint(group)]

    def rests_on_likely(self, roles: ColumnRoles) -> bool:
        return any(roles.likely.issuperset(roles.recognised.intersection(group)) for group in self._required)

    def required_positions(self, roles: ColumnRoles) -> list[int]:
        return [roles.positions[column] for group in self._required for column in group if column in roles.positions]

    def complaints(self, cells: Sequence[str], roles: ColumnRoles, heading: str) -> Iterator[str]:
        """`heading` is a line that stands near the header, if any."""
        if has_call(cells) and self.missing(roles):
            names = ", ".join('"call"' if has_call([cell]) else '""' for cell in cells[:20])
            yield (
                "The table has no row of headers. Add one, or name the columns in contest.toml, beside `file`, "
                f'with "" for those that are not needed: header = [{names}].'
            )
            return
        yield from roles.conflicts
        found = roles.recognised | self._supplied
        absent = {header: f"the {c}" for c, header in self._chosen.items() if header and c not in found}
        absent |= {name: f"`{key}`" for name, key in self._named.items() if name not in roles.named}
        for header, use in absent.items():
            hint = did_you_mean(header, map(tidy, cells))
            yield f'There is no column "{header}", which contest.toml names as {use}. Correct it.{hint}'
        for column, *_ in self.missing(roles):
            if not self._chosen.get(column):
                yield self._no_column(column, roles, heading)

    def _no_column(self, column: str, roles: ColumnRoles, heading: str) -> str:
        unread = [header[:40] for header in roles.unread.values()]
        sentences = [
            f"There is no {column} column.",
            f'Write "{column}" as the header of one column, '
            f'or name it {where_to_name(self._table)}: {column} = "its header".',
            self.request.other_ways(column, roles, heading) if self.request.other_ways else "",
            f"Headers that were not recognised: {', '.join(unread[:15])}." if unread else "",
        ]
        return " ".join(filter(None, sentences))
