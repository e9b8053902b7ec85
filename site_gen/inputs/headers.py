"""Which header is which column. A header matches as a whole, and a conflict is never guessed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from site_gen.findings import did_you_mean
from site_gen.names import name_key, tidy
from site_gen.resources import data_table
from site_gen.settings import language_code


def column_names(table: str) -> list[str]:
    return list(data_table("headers")[table])


@dataclass
class Layout:
    """What one row means, if it is the header."""

    positions: dict[str, int] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)
    recognised: set[str] = field(default_factory=set)


class Headers:
    def __init__(self, table: str, required: Sequence[Sequence[str]], chosen: Mapping[str, str | None]) -> None:
        """`required` lists groups of columns, of which each needs one. `chosen` is the committee's [columns]."""
        self._table = table
        self._required = required
        self._chosen = chosen
        self._where = "under [columns]" if table == "results" else f"in the `columns` of `{table}`"
        self._meanings: defaultdict[str, list[str]] = defaultdict(list)
        for column, aliases in data_table("headers")[table].items():
            for key in dict.fromkeys(map(name_key, (column, *aliases))):
                if column not in chosen:
                    self._meanings[key].append(column)
        by_hand = [(name_key(header), column) for column, header in chosen.items() if header]
        for key, _ in by_hand:
            self._meanings[key] = [column for other, column in by_hand if other == key]

    def meanings(self, header: str) -> list[str]:
        if len(header) > 100:
            return []
        known = self._meanings.get(name_key(header), [])
        translated = re.fullmatch(r"tit(?:le|el)[ _.(-]+([\w-]+)\)?", tidy(header), re.IGNORECASE)
        if not known and translated and self._table == "plaques":
            try:
                return [f"title_{language_code(translated[1])}"]
            except ValueError:
                return []
        return known

    def count_known(self, cells: Sequence[str]) -> int:
        return sum(bool(self.meanings(cell)) for cell in cells)

    def layout(self, cells: Sequence[str]) -> Layout:
        layout = Layout()
        options = [self.meanings(cell) for cell in cells]
        certain = {meanings[0] for meanings in options if len(meanings) == 1}
        for position, meanings in enumerate(options):
            layout.recognised.update(meanings)
            header = tidy(cells[position])
            if len(meanings) > 1 and meanings[0] not in self._chosen:
                meanings = [column for column in meanings if column not in certain]
                if len(meanings) > 1:
                    ways = " or ".join(f'{column} = "{header}"' for column in meanings)
                    layout.conflicts.append(
                        f'The column "{header}" could be a count of multipliers or the station\'s place. '
                        f"Say which {self._where} in contest.toml: {ways}."
                    )
                    continue
            for column in meanings:
                if (first := layout.positions.setdefault(column, position)) != position:
                    layout.conflicts.append(self._two_headers(column, tidy(cells[first]), header))
        return layout

    def _two_headers(self, column: str, first: str, second: str) -> str:
        if name_key(first) == name_key(second):
            return f'Two columns are headed "{first}". Rename or delete the one that is not the {column}.'
        return (
            f'Both "{first}" and "{second}" could be the {column} column. '
            f'Say which {self._where} in contest.toml: {column} = "{first}" or {column} = "{second}".'
        )

    def missing(self, layout: Layout) -> list[Sequence[str]]:
        chosen = [(column,) for column, header in self._chosen.items() if header]
        return [group for group in dict.fromkeys((*self._required, *chosen)) if layout.recognised.isdisjoint(group)]

    def unknown(self, cells: Sequence[str]) -> list[str]:
        return [tidy(cell)[:40] for cell in cells if tidy(cell) and not self.meanings(cell)]

    def complaints(self, cells: Sequence[str]) -> Iterator[str]:
        layout = self.layout(cells)
        yield from layout.conflicts
        unknown = self.unknown(cells)
        for column, *_ in self.missing(layout):
            if header := self._chosen.get(column):
                hint = did_you_mean(header, map(tidy, cells))
                yield f'There is no column "{header}", which contest.toml names as the {column}. Correct it.{hint}'
            else:
                others = f" Headers that were not recognised: {', '.join(unknown[:15])}." if unknown else ""
                if (self._table, column) == ("members", "club"):
                    others = f" For one club's roster, name the file after the club instead.{others}"
                yield (
                    f'There is no {column} column. Head one "{column}", or name it {self._where} '
                    f'in contest.toml: {column} = "its header".{others}'
                )
