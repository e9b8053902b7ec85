"""A file's own places as a witness: they confirm or refute the score column and the categories."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from site_gen.findings import Findings, Fix
from site_gen.inputs.formats.sheet import cell_at
from site_gen.inputs.formats.table_settings import TableSettings
from site_gen.inputs.grid.header_faults import categories_from_headings, reading_as
from site_gen.inputs.grid.headers import PLACE
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.tables.file_ties import Placed, note_other_ties
from site_gen.inputs.values import cells
from site_gen.model.contest import Entry
from site_gen.model.levels import Level
from site_gen.model.rules import Rules

_TOLERATED = 0.25  # A share of the neighbouring pairs. A corrected score leaves an old place behind.
_MOSTLY = 0.8


class Testimony(NamedTuple):
    """How the places compare with the scores, pair by pair of neighbours in each field."""

    pairs: int
    falling: int  # Pairs in which the later place has the lower score.
    disagreeing: list[tuple[int, int]]  # Pairs of indexes, with the earlier place first.
    starts_again: bool
    fields: Sequence[Sequence[int]]

    @property
    def agrees(self) -> bool:
        return not self.starts_again and len(self.disagreeing) <= self.pairs * _TOLERATED


def fields_of(places: Sequence[int | None], keys: Sequence[Hashable]) -> list[list[int]]:
    """Groups the indexes of the entries that have a place by their keys."""
    fields = defaultdict(list)
    for index, (place, key) in enumerate(zip(places, keys, strict=True)):
        if place:
            fields[key].append(index)
    return list(fields.values())


def each_has_a_winner(places: Sequence[int | None], fields: Sequence[Sequence[int]]) -> bool:
    """Tells whether most fields have a first place. Very small fields agree with any scores, but seldom have one."""
    return sum(any(places[index] == 1 for index in field) for field in fields) >= len(fields) * _MOSTLY


def testimony(places: Sequence[int | None], scores: Sequence[int | None], fields: Sequence[Sequence[int]]) -> Testimony:
    pairs = falling = 0
    disagreeing, starts_again = [], False
    for field in fields:
        ranked = sorted((places[at] or 0, -score, at) for at in field if (score := scores[at]) is not None)
        for (place, lack, index), (next_place, next_lack, next_index) in pairwise(ranked):
            pairs += 1
            if next_lack < lack or (next_place == place and next_lack != lack):
                disagreeing.append((index, next_index))
                # After a tie for first place, no second place follows.
                starts_again |= next_place == 1 and any(later == 2 for later, _, _ in ranked)
            else:
                falling += next_lack > lack
    return Testimony(pairs, falling, disagreeing, starts_again, fields)


def check_places(entries: Mapping[Entry, Row], levels: Sequence[Level], rules: Rules, findings: Findings) -> None:
    """Compares the places that the files give with the scores of one event's entries."""
    placed = {entry: row for entry, row in entries.items() if entry.category and entry.score is not None}
    placed = {entry: row for entry, row in placed.items() if entry.status.has_place and place_of(row, levels)}
    # The file's place belongs to what the file says, and so is no witness for a corrected entry.
    placed = {entry: row for entry, row in placed.items() if not any(map(_moves_an_entry, row.corrected))}
    if not placed:
        return
    witness = _Witness(list(placed), list(placed.values()), levels)
    heard = witness.heard(witness.scores, witness.categories)
    _warn_of_split_category(placed, levels, findings)
    if heard.agrees:
        fields = [[Placed(witness.places[at] or 0, witness.entries[at]) for at in field] for field in heard.fields]
        note_other_ties(fields, len(fields) == len(set(witness.categories)), rules, findings)
    if not heard.disagreeing:
        return
    first, second = (witness.entries[index] for index in heard.disagreeing[0])
    example = " and ".join(
        f"{entry.call} has place {place_of(placed[entry], levels)} with {entry.score:,}" for entry in (first, second)
    )
    if heard.agrees:
        count = f"{len(heard.disagreeing):,} of {heard.pairs:,}"
        fact = f"The file's places differ from the scores in {count} steps: {example}. The scores decide."
        findings.note(second.source, "places", fact)
    else:
        how = "start again within a category" if heard.starts_again else "do not follow the scores"
        settings = _settings(placed[second])
        remedy, *fixes = witness.remedy(settings)
        fault = f"The file's own places {how}: {example}."
        findings.warn(second.source, "places", fault, remedy, *fixes, _ignoring_places(settings))


def _moves_an_entry(column: str) -> bool:
    return column == "score" or column.startswith("category")


def _settings(row: Row) -> TableSettings:
    assert row.origin  # Only a table's rows have places.
    return row.origin.block.settings


def _ignoring_places(settings: TableSettings) -> Fix:
    return settings.fix("ignore the file's own places", ("columns", "place"), False)


def _warn_of_split_category(placed: Mapping[Entry, Row], levels: Sequence[Level], findings: Findings) -> None:
    """A page's title can pass for a heading. Then the places and the scores run on below it."""
    for (above, row_above), (entry, row) in pairwise(placed.items()):
        is_new = entry.category != above.category and row.heading != row_above.heading
        is_next = is_new and place_of(row, levels) == (place_of(row_above, levels) or 0) + 1
        if is_next and (entry.score or 0) <= (above.score or 0) and row.origin:
            fault = f'The heading "{row.heading}" starts a new category, but the places continue below it.'
            remedy = "If it is not a category, mark that line to be skipped."
            source = row.source.at(row.origin.heading_number)
            findings.warn(source, "places", fault, remedy, _ignoring_places(_settings(row)))


def place_of(row: Row, levels: Sequence[Level]) -> int | None:
    """Returns the row's own place. A column Place has none if a level reads it, say as the town."""
    if PLACE in row.corrected:
        return cells.place(row.text(PLACE))
    if row.origin is None or (at := row.origin.block.roles.place) is None:
        return None
    if any(row.origin.block.roles.positions.get(row.key(level.column)) == at for level in levels if level.label):
        return None
    return cells.place(cell_at(row.origin.line.cells, at))


class _Witness:
    def __init__(self, entries: list[Entry], rows: list[Row], levels: Sequence[Level]) -> None:
        self.entries, self._rows = entries, rows
        self.scores = [entry.score for entry in entries]
        codes = [entry.category.code if entry.category else "" for entry in entries]
        # Categories that the committee has joined may each have places of their own in the file.
        self.categories = [(code, entry.respelt_from) for code, entry in zip(codes, entries, strict=True)]
        self.places = [place_of(row, levels) for row in rows]
        self._areas = [[_area(entry, level) for entry in entries] for level in levels[1:]]

    def heard(self, scores: Sequence[int | None], categories: Sequence[Hashable]) -> Testimony:
        """Places may be by category, or by category and the areas of any one level. The best fit counts."""
        best = testimony(self.places, scores, fields_of(self.places, categories))
        for areas in self._areas if best.disagreeing else ():
            fields = fields_of(self.places, list(zip(categories, areas, strict=True)))
            if each_has_a_winner(self.places, fields):
                best = min(best, testimony(self.places, scores, fields), key=_worse)
        return best

    def remedy(self, settings: TableSettings) -> tuple[str, *tuple[Fix, ...]]:
        """Names the column that the places would agree with best, as the score or else as the category."""
        by_header = [row.by_header() for row in self._rows]
        headers = dict.fromkeys(header for row in by_header for header in row)
        columns = {header: [row.get(header, "") for row in by_header] for header in headers}
        as_score = {
            name: self.heard(list(map(cells.whole_number_in, texts)), self.categories)
            for name, texts in columns.items()
        }
        for name, heard in sorted(as_score.items(), key=lambda item: (_worse(item[1]), -item[1].falling)):
            if heard.agrees and heard.falling:
                return f'They follow the column "{name}".', reading_as("score", name, settings)
        for name, texts in columns.items():
            if self._would_part([text.casefold() for text in texts]):
                hint = (
                    f'They start again with each value of "{name}". It may be the category, a part of it, or an area.'
                )
                return hint, reading_as("category", name, settings)
        if self._would_part([row.heading for row in self._rows]):
            return "They start again under each heading.", categories_from_headings(self._rows[-1].heading, settings)
        return ("Check which columns are read as the score and the category.",)

    def _would_part(self, texts: Sequence[str]) -> bool:
        for keys in (texts, list(zip(self.categories, texts, strict=True))):
            fields = fields_of(self.places, keys)
            if each_has_a_winner(self.places, fields) and testimony(self.places, self.scores, fields).agrees:
                return True
        return False


def _worse(heard: Testimony) -> tuple[bool, int]:
    return not heard.agrees, len(heard.disagreeing)


def _area(entry: Entry, level: Level) -> object:
    """Returns the entry's area on this level. Lists by call area rank the rest of the world by country."""
    fallback = entry.station.country if level.id == "call_area" else None
    return next((area.key for area in entry.areas if area.level == level.id), fallback and fallback.prefix)
