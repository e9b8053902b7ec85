"""What a list's own places say about its score and its categories."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from site_gen.inputs.formats.country_file import packaged_countries
from site_gen.inputs.grid.headers import PLACE
from site_gen.inputs.tables.witness import Testimony, each_has_a_winner, fields_of, testimony
from site_gen.inputs.values import cells
from site_gen.proposing.columns import Column, keys_of
from site_gen.radio.stations import Station, locate

Category = tuple[Column, ...]  # The columns that it is made of. None at all means that all entries are in one.
_MOST_PARTS = 3
_MOST_COLUMNS = 8
_PAIRS_BEYOND_CHANCE = 5


class Agreement(NamedTuple):
    """The places are in the order of these columns, within these categories."""

    category: Category
    scores: dict[Column, Testimony]
    by_area: bool = False  # They start again in each country, continent or call area too.


def place_columns(columns: Sequence[Column]) -> list[Column]:
    """The likeliest first: by its header, by counting up from 1, or by having nothing but possible places."""
    possible = [column for column in columns if column.mostly(lambda text: text == "0" or cells.place(text))]
    possible = [column for column in possible if any(column.places)]
    if named := [column for column in possible if column.meaning == PLACE]:
        return named
    possible = [column for column in possible if column.meaning is None and 1 in column.places]
    possible = [column for column in possible if max(filter(None, column.places)) <= len(column.texts) * 2]
    return sorted(possible, key=lambda column: not counts_up(column))


def counts_up(column: Column) -> bool:
    """From 1, perhaps with ties, and perhaps several times over."""
    places = list(filter(None, column.places))
    steps = [
        later == 1 or 0 <= later - earlier <= places.count(earlier) + 1 for earlier, later in pairwise(places[:500])
    ]
    return places[:1] == [1] and all(steps) and (2 in places or 3 in places or len(places) == 1)


class PlaceWitness:
    def __init__(self, places: Column, call: Column, events: Category, scores: Sequence[Column]) -> None:
        self.places, self._call, self._events = places, call, events
        self._scores = [column for column in scores if column is not places]

    def agreement(self, stated: Category | None, candidates: Sequence[Column]) -> Agreement | None:
        """`stated` is the category that headers or headings give. It stands unless the places refute it."""
        if stated is not None and (scores := self._agreeing(self._fields(stated))):
            return Agreement(stated, scores)
        categories = list(_categories(stated or (), candidates[:_MOST_COLUMNS]))
        by_area = ((category, area) for area in self._areas() for category in [stated or (), *categories])
        for tries in ([(category, None) for category in [(), *categories]], by_area):
            found = []
            for category, area in tries:
                fields = self._fields(category, area)
                if each_has_a_winner(self.places.places, fields) and (scores := self._agreeing(fields)):
                    winnerless = sum(all(self.places.places[at] != 1 for at in field) for field in fields)
                    disagreeing = min(len(heard.disagreeing) for heard in scores.values())
                    found.append(((winnerless, disagreeing), Agreement(category, scores, area is not None)))
            if found:
                return min(found, key=lambda one: one[0])[1]
        return None

    def start_again_in(self, category: Category) -> bool:
        """Whether first places stand apart from each other, and so are no tie."""
        firsts = ([at for at in field if self.places.places[at] == 1] for field in self._fields(category))
        return any(later > earlier + 1 for field in firsts for earlier, later in pairwise(field))

    def _fields(self, category: Category, areas: Sequence[Hashable] | None = None) -> list[list[int]]:
        keys = keys_of((*self._events, *category), len(self._call.texts))
        return fields_of(self.places.places, list(zip(keys, areas, strict=True)) if areas else keys)

    def _agreeing(self, fields: list[list[int]]) -> dict[Column, Testimony]:
        is_surely_places = self.places.meaning == PLACE or counts_up(self.places)
        least = 1 if is_surely_places else _PAIRS_BEYOND_CHANCE
        heard = {column: testimony(self.places.places, column.numbers, fields) for column in self._scores}
        return {column: one for column, one in heard.items() if one.agrees and one.falling >= least}

    def _areas(self) -> Iterator[Sequence[Hashable]]:
        stations = [_station(text) for text in self._call.texts]
        yield [station and station.continent for station in stations]
        yield [station and station.country and station.country.prefix for station in stations]
        yield [station and (station.call_area or (station.country and station.country.prefix)) for station in stations]


def _categories(stated: Category, candidates: Sequence[Column]) -> Iterator[Category]:
    """The simplest first, and those that only add to the stated one before those that replace it."""
    others = [column for column in candidates if column not in stated]
    for base in dict.fromkeys((stated, ())):
        for size in range(1, _MOST_PARTS + 1):
            yield from ((*base, *added) for added in combinations(others, size))


def _station(text: str) -> Station | None:
    return locate(cells.call_with_note(text).call, packaged_countries()) if cells.is_one_call(text) else None


def zone_of(call: str) -> int | None:
    station = _station(call)
    return station.cq_zone if station else None
