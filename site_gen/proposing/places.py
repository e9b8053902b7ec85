"""What a list's own places say about its score and its categories."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.grid.headers import PLACE
from site_gen.inputs.tables.witness import Testimony, each_has_a_winner, fields_of, testimony
from site_gen.inputs.values import cells
from site_gen.proposing.columns import Column, keys_of
from site_gen.radio.stations import Station, locate

CategoryColumns = tuple[Column, ...]  # The columns that make up the category. With none, all entries are in one.
_MOST_PARTS = 3
_MOST_COLUMNS = 8
_PAIRS_BEYOND_CHANCE = 5


class Agreement(NamedTuple):
    """The columns whose order the places follow, and the categories within which they do so."""

    category: CategoryColumns
    scores: dict[Column, Testimony]


def place_columns(columns: Sequence[Column]) -> list[Column]:
    """Returns the columns that may hold the places. A header decides; else those that count up come first."""
    possible = [column for column in columns if column.mostly(lambda text: text == "0" or cells.place(text))]
    possible = [column for column in possible if any(column.places)]
    if named := [column for column in possible if column.meaning == PLACE]:
        return named
    possible = [column for column in possible if column.meaning is None and 1 in column.places]
    possible = [column for column in possible if max(filter(None, column.places)) <= len(column.texts) * 2]
    return sorted(possible, key=lambda column: not _counts_up(column))


def are_surely_places(column: Column) -> bool:
    return column.meaning == PLACE or _counts_up(column)


def _counts_up(column: Column) -> bool:
    """Tells whether the column counts up from 1. It may have ties, and may start again."""
    places = list(filter(None, column.places))
    steps = [
        later == 1 or 0 <= later - earlier <= places.count(earlier) + 1 for earlier, later in pairwise(places[:500])
    ]
    return places[:1] == [1] and all(steps) and (2 in places or 3 in places or len(places) == 1)


class PlaceWitness:
    def __init__(self, places: Column, call: Column, events: Sequence[Column], scores: Sequence[Column]) -> None:
        self.places, self._call, self._events = places, call, events
        self._scores = [column for column in scores if column is not places]

    def agreement(self, stated: CategoryColumns | None, candidates: Sequence[Column]) -> Agreement | None:
        """Finds the categories within which the places follow a column of scores.

        `stated` is the category that headers or headings give. It stands unless the places refute it.
        """
        if stated is not None and (scores := self._agreeing(self._fields(stated))):
            return Agreement(stated, scores)
        categories = list(_categories(stated or (), candidates[:_MOST_COLUMNS]))
        whole = ((category, self._fields(category)) for category in [(), *categories])
        by_area = ((one, self._fields(one, areas)) for areas in self._areas() for one in [stated or (), *categories])
        return self._best_of(whole) or self._best_of(by_area)

    def _best_of(self, tries: Iterable[tuple[CategoryColumns, list[list[int]]]]) -> Agreement | None:
        """Prefers the fewest fields without a winner, and then the fewest places that disagree."""
        found = []
        for category, fields in tries:
            if each_has_a_winner(self.places.places, fields) and (scores := self._agreeing(fields)):
                winnerless = sum(all(self.places.places[at] != 1 for at in field) for field in fields)
                disagreeing = min(len(heard.disagreeing) for heard in scores.values())
                found.append(((winnerless, disagreeing), Agreement(category, scores)))
        return min(found, key=lambda one: one[0])[1] if found else None

    def start_again_in(self, category: CategoryColumns) -> bool:
        """Tells whether first places stand apart from each other, and so are no tie."""
        firsts = ([at for at in field if self.places.places[at] == 1] for field in self._fields(category))
        return any(later > earlier + 1 for field in firsts for earlier, later in pairwise(field))

    def _fields(self, category: CategoryColumns, areas: Sequence[Hashable] | None = None) -> list[list[int]]:
        keys = keys_of((*self._events, *category), len(self._call.texts))
        return fields_of(self.places.places, list(zip(keys, areas, strict=True)) if areas else keys)

    def _agreeing(self, fields: list[list[int]]) -> dict[Column, Testimony]:
        least = 1 if are_surely_places(self.places) else _PAIRS_BEYOND_CHANCE
        heard = {column: testimony(self.places.places, column.numbers, fields) for column in self._scores}
        return {column: one for column, one in heard.items() if one.agrees and one.falling >= least}

    def _areas(self) -> Iterator[Sequence[Hashable]]:
        """Places may start again in each continent, country or call area."""
        stations = [_station(text) for text in self._call.texts]
        yield [station and station.continent for station in stations]
        yield [station and station.country and station.country.prefix for station in stations]
        yield [station and (station.call_area or (station.country and station.country.prefix)) for station in stations]


def _categories(stated: CategoryColumns, candidates: Sequence[Column]) -> Iterator[CategoryColumns]:
    """Yields the simplest first, and those that add to the stated category before those that replace it."""
    others = [column for column in candidates if column not in stated]
    for base in dict.fromkeys((stated, ())):
        for size in range(1, _MOST_PARTS + 1):
            yield from ((*base, *added) for added in combinations(others, size))


def _station(text: str) -> Station | None:
    return locate(cells.call_with_note(text).call, packaged_countries()) if cells.is_one_call(text) else None


def zone_of(call: str) -> int | None:
    station = _station(call)
    return station.cq_zone if station else None
