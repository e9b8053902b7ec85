"""Which header is which column. A header matches as a whole, and a conflict is never guessed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from site_gen.findings import did_you_mean
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.model.languages import language_code
from site_gen.names import name_key, tidy, words
from site_gen.resources import data_table

_LONGEST_HEADER = 100
_PRIVATE = ("licensed", "age", "soapbox", "home_postal_code", "home_country")
_YES_NO_HEADER = re.compile("(?:is)?(.+?)(?:yn|jn|yesno|janein|janee|flag)?")


def column_names(table: str) -> list[str]:
    headers = data_table("headers")
    return list({**headers[table], **headers["likely"][table]})


def column_meant(table: str, header: str) -> str | None:
    """Our column that a header stands for, where no setting says otherwise."""
    layout = Headers(table, (), TableSettings(file=table), {}, ()).layout([header])
    return min(layout.recognised, default=None)


def is_private(header: str) -> bool:
    return has_words(header, data_table("unread")["private"]) or column_meant("results", header) in _PRIVATE


def has_words(header: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(header))))


def where_to_name(table: str) -> str:
    return "under [columns] in contest.toml" if table == "results" else f"in the `columns` of `{table}` in contest.toml"


@cache
def _likely(table: str) -> dict[str, str]:
    columns = data_table("headers")["likely"][table]
    return {name_key(header): column for column, headers in columns.items() for header in (column, *headers)}


@dataclass
class Layout:
    """What one row means, if it is the header."""

    positions: dict[str, int] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)
    recognised: set[str] = field(default_factory=set)
    likely: set[str] = field(default_factory=set)  # Columns that only a likely header gives.
    named: dict[str, str] = field(default_factory=dict)  # For each name in the settings, its key in `positions`.
    private: set[str] = field(default_factory=set)  # Names that lead to a private column.
    unread: dict[int, str] = field(default_factory=dict)  # Headers by position.


class Headers:
    def __init__(
        self,
        table: str,
        required: Sequence[Sequence[str]],
        settings: TableSettings,
        named: Mapping[str, str],
        ignored: Collection[str],
        own: Collection[str] = (),
    ) -> None:
        """`required` lists groups of columns, of which each needs one.

        `named` has the headers or columns that other settings use, each with its setting's key.
        `own` has further columns that this contest gives the table.
        """
        columns = settings.columns
        self._table = table
        self._ours = [*column_names(table), *own]
        self.joined = {c: parts for c, parts in columns.items() if isinstance(parts, tuple) and c in self._ours}
        self._chosen = {c: header for c, header in columns.items() if not isinstance(header, tuple) and c in self._ours}
        self._supplied = {*self.joined, *settings.fill, settings.headings}  # These need no column.
        self._required = [group for group in required if self._supplied.isdisjoint(group)]
        self._named = {
            **{name: f"where.{name}" for name in settings.where},
            **named,
            **{part: f"columns.{c}" for c, parts in self.joined.items() for part in parts},
        }
        self._ignored = set(map(name_key, ignored))
        self._meanings: defaultdict[str, list[str]] = defaultdict(list)
        for column, aliases in (data_table("headers")[table] | dict.fromkeys(own, ())).items():
            for key in dict.fromkeys(map(name_key, (column, *aliases))):
                if column not in self._chosen and key not in self._ignored:
                    self._meanings[key].append(column)
        by_hand = [(name_key(header), column) for column, header in self._chosen.items() if header]
        for key, _ in by_hand:
            self._meanings[key] = [column for other, column in by_hand if other == key]

    def _firm_meanings(self, header: str) -> list[str]:
        known = self._meanings.get(name_key(header), [])
        translated = re.fullmatch(r"tit(?:le|el)[ _.(-]+([\w@-]+)\)?", header, re.IGNORECASE)
        if not known and translated and self._table == "plaques":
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

    def count_known(self, cells: Sequence[str]) -> int:
        layout = self.layout(cells)
        return len(layout.recognised.union(layout.positions))

    def layout(self, cells: Sequence[str]) -> Layout:
        headers = {at: tidy(cell[:_LONGEST_HEADER]) for at, cell in enumerate(cells) if cell.strip()}
        layout = Layout()
        self._place_firm(headers, layout)
        for position, header in headers.items():
            column = self._likely_meaning(header)
            if column and column not in layout.recognised and position not in layout.positions.values():
                layout.positions[column] = position
                layout.recognised.add(column)
                layout.likely.add(column)
        self._place_named(headers, layout)
        read = set(layout.positions.values())
        layout.private = {name for name, key in layout.named.items() if key in _PRIVATE}
        layout.unread = {
            at: header for at, header in headers.items() if at not in read and name_key(header) not in self._ignored
        }
        return layout

    def _place_firm(self, headers: dict[int, str], layout: Layout) -> None:
        named = set(map(name_key, self._named))
        options = {position: self._firm_meanings(header) for position, header in headers.items()}
        certain = {meanings[0] for meanings in options.values() if len(meanings) == 1}
        for position, meanings in options.items():
            header = headers[position]
            layout.recognised.update(meanings)
            if len(meanings) > 1 and meanings[0] not in self._chosen:
                meanings = [column for column in meanings if column not in certain]
                if len(meanings) > 1:
                    if name_key(header) not in named:  # A setting that names it has said what it is for.
                        layout.conflicts.append(self._two_meanings(header, meanings))
                    continue
            for column in meanings:
                first = layout.positions.setdefault(column, position)
                if first != position and name_key(header) not in named:
                    if name_key(headers[first]) in named:
                        layout.positions[column] = position
                    else:
                        layout.conflicts.append(self._two_headers(column, headers[first], header))

    def _place_named(self, headers: dict[int, str], layout: Layout) -> None:
        """A header wins over one of our names. If it is read as our column anyway, logs can fill that."""
        positions = {name_key(header): position for position, header in reversed(headers.items())}
        columns = {position: column for column, position in layout.positions.items()}
        for name in self._named:
            if (position := positions.get(name_key(name))) is not None:
                layout.named[name] = columns.get(position, f"column {name}")
                layout.positions[layout.named[name]] = position
            elif name in self._ours or name in self._supplied:
                layout.named[name] = name

    def _two_meanings(self, header: str, columns: list[str]) -> str:
        ways = " or ".join(f'{column} = "{header}"' for column in columns)
        return (
            f'The column "{header}" could be a count of multipliers or the station\'s place. '
            f"Say which {where_to_name(self._table)}: {ways}."
        )

    def _two_headers(self, column: str, first: str, second: str) -> str:
        if name_key(first) == name_key(second):
            return f'Two columns are headed "{first}". Rename or delete the one that is not the {column}.'
        return (
            f'Both "{first}" and "{second}" could be the {column} column. '
            f'Say which {where_to_name(self._table)}: {column} = "{first}" or {column} = "{second}".'
        )

    def missing(self, layout: Layout) -> list[Sequence[str]]:
        chosen = [(column,) for column, header in self._chosen.items() if header and column not in self._supplied]
        return [group for group in dict.fromkeys((*self._required, *chosen)) if layout.recognised.isdisjoint(group)]

    def rests_on_likely(self, layout: Layout) -> bool:
        return any(layout.likely.issuperset(layout.recognised.intersection(group)) for group in self._required)

    def key_positions(self, layout: Layout) -> list[int]:
        """Of the columns that every row needs."""
        return [layout.positions[column] for group in self._required for column in group if column in layout.positions]

    def complaints(self, cells: Sequence[str], heading: str = "") -> Iterator[str]:
        """`heading` is a line that stands above the header, if any."""
        layout = self.layout(cells)
        yield from layout.conflicts
        for name in sorted(layout.private):
            if self._named[name].startswith(("areas.", "figures.")):
                yield f'`{self._named[name]}` = "{name}" is private, and would be published. Name another column.'
        absent = {
            header: f"the {c}"
            for c, header in self._chosen.items()
            if header and c not in layout.recognised | self._supplied
        }
        absent |= {name: f"`{key}`" for name, key in self._named.items() if name not in layout.named}
        for header, use in absent.items():
            hint = did_you_mean(header, map(tidy, cells))
            yield f'There is no column "{header}", which contest.toml names as {use}. Correct it.{hint}'
        for column, *_ in self.missing(layout):
            if not self._chosen.get(column):
                yield self._no_column(column, layout, heading)

    def _no_column(self, column: str, layout: Layout, heading: str) -> str:
        unread = [header[:40] for header in layout.unread.values()]
        remedy = f'Head one "{column}", or name it {where_to_name(self._table)}: {column} = "its header".'
        if (self._table, column) == ("members", "club"):
            remedy += " For one club's roster, name the file after the club instead."
        if (self._table, column) == ("results", "category"):
            remedy += " " + _ways_to_a_category(layout, heading)
        others = f" Headers that were not recognised: {', '.join(unread[:15])}." if unread else ""
        return f"There is no {column} column. {remedy}{others}"


def _ways_to_a_category(layout: Layout, heading: str) -> str:
    ways = ['If all entries are in one, add fill = { category = "All" } beside `file`.']
    if parts := [f'"{column}"' for column in layout.positions if column.startswith("category_")]:
        ways.append(f"To make it from other columns, write category = [{', '.join(parts)}] there.")
    if heading:
        ways.append(f'If headings such as "{heading[:40]}" name it, add headings = "category" beside `file`.')
    return " ".join(reversed(ways))
