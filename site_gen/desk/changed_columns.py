"""What was decided for a file's columns may be wrong for a newer file that has other ones. Then the desk asks again."""

from collections.abc import Iterator

from site_gen.changes import Change
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.grid import Grid
from site_gen.inputs.grid.headers import column_meant
from site_gen.inputs.values.cells import is_figure

_SAMPLE = 200


def new_headers(old: Grid, new: Grid) -> list[str]:
    """A column that was there but had nothing in it is new as soon as it has."""
    return [one for one in dict.fromkeys(new.headers) if new.first_cells(one, 1) and not old.first_cells(one, 1)]


def ask_again(folder: ContestFolder, old: Grid, new: Grid) -> list[str]:
    """Opens the question of the score or the category if a new column could have it. Returns those columns."""
    if new.table.kind != "results" or new.table.settings.header:  # Without headers, `replacing` proposes anew.
        return []
    added = new_headers(old, new)
    rivals = {
        "score": [header for header in added if _could_be_the_score(new, header)],
        "category": [header for header in added if column_meant("results", header) == "category"],
    }
    questions = {column: options for column, some in rivals.items() if (options := _options(column, some, old, new))}
    if new.table.settings.heading_column == "category":
        questions.pop("category", None)
    for column, options in questions.items():
        _open_question(folder, new, column, options)
        folder = folder.afresh()
    return list(questions)


def _could_be_the_score(grid: Grid, header: str) -> bool:
    cells = grid.first_cells(header, _SAMPLE)
    return grid.role_at(grid.headers.index(header)) in ("", "score") and sum(map(is_figure, cells)) * 2 > len(cells)


def _options(column: str, rivals: list[str], old: Grid, new: Grid) -> list[str]:
    """Returns nothing if there is no rival, or if the only possible column is read already."""
    earlier = [header for header in _headers_of(column, old) if new.position_of(header) is not None]
    options = [*earlier, *rivals]
    return options if rivals and options != _headers_of(column, new) else []


def _headers_of(column: str, grid: Grid) -> list[str]:
    return [*grid.questions.get(column, ())] or [grid.headers[at] for at in grid.positions.get(column, ())]


def _open_question(folder: ContestFolder, grid: Grid, column: str, options: list[str]) -> None:
    if column in folder.settings.columns:
        folder.file.save(folder.with_tables_changed(list(_shared_choice_for_each(folder, column))))
        folder.afresh().file.change([Change(("columns", column))])
        folder = folder.afresh()
    asking = [Change(("columns", column)), Change(("fill", column)), Change(("undecided", column), options)]
    folder.file.save(folder.with_tables_changed([(folder.successor_of(grid.table), asking)]))


def _shared_choice_for_each(folder: ContestFolder, column: str) -> Iterator[tuple[NamedTable, list[Change]]]:
    """A choice under [columns] would answer the question, so each table gets it as its own."""
    for table in folder.tables:
        if table.kind == "results" and column not in table.settings.columns:
            yield table, [Change(("columns", column), folder.settings.columns[column] or False)]
