"""From the roles that were chosen for a table's columns to the settings that read it so."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import chain

from site_gen.changes import Change
from site_gen.desk.grid import Grid
from site_gen.findings import Problem, Source
from site_gen.names import name_key

_JOINABLE = ("category", "operators", "club", "name", "aliases", "other_calls")


def role_changes(grid: Grid, chosen: Mapping[int, str]) -> list[Change]:
    """`chosen` has the new role, which may be empty, of each column whose menu was changed."""
    wanted = _wanted_positions(grid, chosen)
    moved = {column: some for column, some in wanted.items() if some != grid.positions.get(column, [])}
    if grid.block and grid.block.roles.conflicts:  # What the menus show was only one of several readings.
        moved |= {column: wanted.get(column, []) for column in sorted(grid.block.roles.recognised)}
    headers = _usable_headers(grid, set(chain(*moved.values())))
    changes = [Change(("header",), headers)] if headers != grid.headers else []
    for column, positions in moved.items():
        changes += _reading_from(grid, column, [headers[position] for position in positions])
    return [*changes, *_for_lost_headers(grid, moved)]


def _wanted_positions(grid: Grid, chosen: Mapping[int, str]) -> dict[str, list[int]]:
    """A role moves away from the column that had it, unless it can be made of several columns."""
    wanted = defaultdict(list, {column: list(some) for column, some in grid.positions.items()})
    for position in chosen:
        if before := grid.role_at(position):
            wanted[before].remove(position)
    for position, column in chosen.items():
        if column and position not in wanted[column]:
            others = [at for at in wanted[column] if column in _JOINABLE or at in chosen]
            if others and column not in _JOINABLE:
                raise Problem(Source(""), "Two columns were given the same role.", "Choose it for only one of them.")
            wanted[column] = sorted([*others, position])
    return wanted


def _reading_from(grid: Grid, column: str, headers: list[str]) -> list[Change]:
    if not headers:
        return [Change(("columns", column), False)]
    return [Change(("columns", column), headers if headers[1:] else headers[0]), *_now_decided(grid, column)]


def _usable_headers(grid: Grid, needed: set[int]) -> list[str]:
    """A setting can name a column only by a header that no other has."""
    keys = list(map(name_key, grid.headers))
    unnamed = {at for at in needed if not keys[at] or keys.count(keys[at]) > 1}
    if unnamed and grid.table.kind in ("clubs", "plaques") and not grid.table.settings.header:
        raise Problem(Source(grid.table.file), "That column needs a header of its own.", "Give it one in the file.")
    return [f"column {at + 1}" if at in unnamed else header for at, header in enumerate(grid.headers)]


def _now_decided(grid: Grid, column: str) -> Iterator[Change]:
    yield from (Change(("undecided", column)), Change(("fill", column)))
    settings = grid.table.settings
    if settings.heading_column == column:
        yield Change(("headings" if settings.headings else "header_starts_with",), "status")


def _for_lost_headers(grid: Grid, moved: Mapping[str, object]) -> Iterator[Change]:
    """Takes back the settings for headers that the file no longer has, since no menu shows them."""
    for column, header in grid.columns.items():
        if isinstance(header, str) and column not in moved and grid.position_of(header) is None:
            yield Change(("columns", column), False if column in grid.shared_columns else None)


def category_changes(grid: Grid, from_headings: bool, for_all: str) -> list[Change]:
    """Takes the categories from the headings between the entries, or else gives all entries the one named."""
    settings = grid.table.settings
    headings_key = "header_starts_with" if settings.header_starts_with else "headings"
    changes = [Change(("undecided", "category")), Change(("fill", "category"), None if from_headings else for_all)]
    if grid.positions.get("category") or grid.columns.get("category"):
        changes.append(Change(("columns", "category"), False))
    if from_headings or settings.heading_column == "category":
        changes.append(Change((headings_key,), "category" if from_headings else "status"))
    return changes
