"""The areas that entries are in: one spelling for each, and warnings where a level may not be what was meant."""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from site_gen.inputs.grid.rows import Row
from site_gen.model.contest import Entry
from site_gen.model.levels import Area, Level, area_key
from site_gen.names import name_key
from site_gen.radio.stations import Station

# A level with one of these columns takes its areas from the located station, and not from the row's cell.
RESOLVED = ("continent", "country", "cq_zone", "call_area")


class AreaReader:
    def __init__(self, levels: Sequence[Level]) -> None:
        self.levels = levels
        self._from_cells = [level for level in levels if level.column and level.column not in RESOLVED]
        self._known: dict[tuple[object, ...], tuple[Area, ...]] = {}

    def areas(self, row: Row, station: Station) -> tuple[Area, ...]:
        cells = {level.id: _cell(row, level) for level in self._from_cells}
        key = (station, *cells.values())
        if key not in self._known:
            found = (level.area(cells.get(level.id) or resolved(level.column, station)) for level in self.levels)
            self._known[key] = tuple(filter(None, found))
        return self._known[key]


def resolved(column: str, station: Station) -> str:
    if column == "country":
        return station.country.prefix if station.country else ""
    return str(getattr(station, column) or "") if column in RESOLVED else ""


def _cell(row: Row, level: Level) -> str:
    key = row.key(level.column)
    blank = row.blanks.get(key, "")
    # NA counts as empty, unless a group has it, say for Naples.
    return blank if area_key(blank) in level.groups else row.text(key)


def in_usual_spellings(entries: Sequence[Entry]) -> list[Entry]:
    counts = Counter(area for entry in entries for area in entry.areas if area.label)
    usual: dict[tuple[str, str], Area] = {}
    for area in sorted(counts, key=lambda area: (-counts[area], area.code.isupper() or area.code.islower(), area.code)):
        usual.setdefault(area.key, area)
    respelt = {area: usual[area.key] for area in counts if area != usual[area.key]}
    if not respelt:
        return list(entries)
    return [replace(entry, areas=tuple(respelt.get(area, area) for area in entry.areas)) for entry in entries]


def doubts_about(level: Level, entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    """Yields a fault and a remedy for each sign that the level is not what was meant."""
    found = sorted({area.code for entry in entries for area in entry.areas if area.level == level.id})
    for group in dict.fromkeys(level.groups.values()):
        if group not in found:
            yield f'The group "{group}" of `areas.{level.id}` has no entries.', "Check its values, or take it out."
    if not level.groups and not set(found) - {level.other}:
        yield f'No entry has a value in "{level.column}", which `areas.{level.id}` ranks by.', "Check `column`."
    first_spellings: dict[str, str] = {}
    for code in found:
        if (first := first_spellings.setdefault(name_key(code), code)) != code and not name_key(code).isdigit():
            yield f'"{first}" and "{code}" are two areas of `areas.{level.id}`.', "If they are one, use one spelling."


def lone_na(level: Level, rows: Sequence[Row]) -> Row | None:
    """Returns the first row whose area is NA, unless the table also writes NA for empty cells in other columns."""
    with_na = {key: row for row in reversed(rows) for key, text in row.blanks.items() if text.upper() == "NA"}
    if len(with_na) != 1 or level.groups or level.column in RESOLVED:
        return None
    ((key, row),) = with_na.items()
    return row if key == row.key(level.column) else None
