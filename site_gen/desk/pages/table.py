"""One table as a grid, with the menus and questions that decide how it is read."""

import math
from collections import Counter, defaultdict
from pathlib import Path

from flask import Blueprint, render_template, request, url_for

from site_gen.changes import Change
from site_gen.committee.winners import CategoryWinner, winners_by_file
from site_gen.desk.editing.contest_folder import NamedTable
from site_gen.desk.editing.corrections_file import save_corrections
from site_gen.desk.editing.settings_file import changed
from site_gen.desk.grid import Grid, shown_cell
from site_gen.desk.grid_edits import GridEditor
from site_gen.desk.pages import common, corrections
from site_gen.desk.pages.common import ENCODINGS, as_read, contest, contest_to_edit, page_of, refusal, workspace
from site_gen.desk.pages.steps import Outcome, step
from site_gen.desk.roles import category_changes, role_changes
from site_gen.findings import Finding, quoted
from site_gen.inputs.tables.result_sources import open_choices
from site_gen.proposing.sources import ONE_CATEGORY
from site_gen.resources import data_table
from site_gen.toml_writer import evidence_in

routes = Blueprint("table", __name__)
_LINES_ON_A_PAGE = 25  # A browser needs long to lay out each line, with its fields.


def _grid(table: NamedTable) -> Grid:
    return workspace().grid(contest(), table)


@routes.get("/tables/<table_id>")
def show(table_id: str) -> str:
    table = contest().table(table_id)
    grid, read = _grid(table), as_read()
    page_count = max(1, math.ceil(len(grid.lines) / _LINES_ON_A_PAGE))
    page = min(max(_page_asked_for(grid), 1), page_count)
    winners = _winners().get(table.file, []) if read and table.kind == "results" else []
    editor = _editor(grid)
    return render_template(
        "table.html",
        table=table,
        grid=grid,
        cell=shown_cell,
        lines=list(map(editor.line, _lines_on(page, grid))),
        further_columns=editor.further_columns,
        stamp=common.stamp(),
        fates=Counter(line.fate for line in grid.lines),
        page=page,
        page_count=page_count,
        findings=_findings_by_row(table),
        winners=[one for one in winners if any(one.event == mention.event for mention in table.mentions)],
        evidence=_evidence(table),
        role_names=data_table("column_names")[table.kind],
        headings=list(dict.fromkeys(line.heading for line in grid.lines if line.heading)),
        one_category=_one_category(table),
        clubs=sorted(club.name for club in read.clubs or ()) if read else [],
        encodings=ENCODINGS | {"": ENCODINGS.get(contest().settings.encoding or "", str(contest().settings.encoding))},
    )


def _winners() -> dict[str, list[CategoryWinner]]:
    return workspace().kept(("winners", contest().id), lambda: winners_by_file(common.contests_judgement()))


def _findings_by_row(table: NamedTable) -> dict[int | None, list[Finding]]:
    """A finding about a correction is shown at the rows that it corrects."""
    results = read.corrections if (read := as_read()) else ()
    corrected = {result.correction.source: [cell.row for cell in result.cells] for result in results}
    findings = defaultdict(list)
    for finding in workspace().examined().findings:
        for source in (finding.source, *corrected.get(finding.source, ())):
            if source.file == table.file and finding.kind != "undecided":
                findings[source.row].append(finding)
    return dict(findings)


def _page_asked_for(grid: Grid) -> int:
    """The address names a page, or a row whose page is wanted."""
    row = request.args.get("row", 0, type=int)
    position = next((at for at, line in enumerate(grid.lines) if line.line.number >= row), 0)
    return request.args.get("page", position // _LINES_ON_A_PAGE + 1, type=int)


def _lines_on(page: int, grid: Grid) -> range:
    return range(len(grid.lines))[(page - 1) * _LINES_ON_A_PAGE : page * _LINES_ON_A_PAGE]


def _editor(grid: Grid) -> GridEditor:
    with_logs = {name for name, event in contest().settings.events.items() if event.logs}
    return GridEditor(grid, as_read(), with_logs)


@routes.post("/tables/<table_id>/edits")
@step
def save_edits(table_id: str) -> Outcome:
    folder, grid, page = contest_to_edit(), _grid(contest().table(table_id)), request.form.get("page", 1, type=int)
    common.require_stamp()
    edits = _editor(grid).edits(_lines_on(page, grid), request.form, common.text("reason"))
    if edits.saved:
        corrections.reason()
    text = folder.with_tables_changed([(grid.table, edits.changes)])
    naming = save_corrections(folder, edits.saved, edits.removed) if edits.saved or edits.removed else []
    folder.file.save(changed(text, naming, folder.file.source))
    calls = ", ".join(dict.fromkeys(correction.call for correction in edits.saved))
    title = f"The marks and corrections in {grid.table.label} were saved{f', for {calls}' if calls else ''}."
    return Outcome(title, url_for("table.show", table_id=table_id, page=page))


def _evidence(table: NamedTable) -> list[tuple[str, str]]:
    blocks = [table.mentions[0].keys, *([("columns",)] if table.kind == "results" else [])]
    return [pair for keys in blocks for pair in evidence_in(contest().file.text, keys)]


def _one_category(table: NamedTable) -> str:
    """Suggests a name for a table's one category. If its event has several tables, that is the table's own name."""
    event, settings = contest().settings.events.get(table.mentions[0].event), table.settings
    own_name = settings.sheet or Path(settings.file).stem
    return settings.fill.get("category") or (own_name if event and len(event.results) > 1 else ONE_CATEGORY)


def _saved(table: NamedTable, changes: list[Change], title: str) -> Outcome:
    contest_to_edit().file.save(contest().with_tables_changed([(table, changes)]))
    # Until now its entries could not be read. A contest that someone has confirmed is not changed unasked.
    was_open = open_choices(table.settings, contest().settings.columns)
    remarks = common.write_evident(contest().id) if was_open and not contest().settings.has_confirmed_categories else []
    return Outcome(title, page_of(contest(), contest().afresh().successor_of(table)), remarks)


@routes.post("/tables/<table_id>")
@step
def save(table_id: str) -> Outcome:
    grid = _grid(table := contest().table(table_id))
    if request.form.getlist("header") != grid.headers:
        raise refusal("The file was changed after the page was shown, so nothing was saved.", "Please try again.")
    menus = {at: request.form.get(f"role-{at}", grid.role_at(at)) for at in range(len(grid.headers))}
    chosen = {at: role for at, role in menus.items() if role != grid.role_at(at) and role in ("", *grid.offered)}
    options = _option_changes(grid)
    # Another sheet or alphabet changes the headers, so the menus that were shown no longer fit.
    has_other_headers = any(change.keys != ("club",) for change in options) and not chosen
    changes = options if has_other_headers else [*options, *role_changes(grid, chosen)]
    return _saved(table, changes, f"The columns of {table.label} were saved.")


@routes.post("/tables/<table_id>/answer/<column>")
@step
def answer(table_id: str, column: str) -> Outcome:
    table = contest().table(table_id)
    if request.form["header"] not in table.settings.undecided.get(column, ()):
        raise refusal("This question is no longer open.")
    changes = [Change(("columns", column), request.form["header"]), Change(("undecided", column))]
    return _saved(
        table, changes, f"In {table.label}, the column {quoted(request.form['header'])} now has the {column}."
    )


@routes.post("/tables/<table_id>/category")
@step
def set_category(table_id: str) -> Outcome:
    table, from_headings = contest().table(table_id), common.text("from") == "headings"
    if not (from_headings or common.text("category")):
        raise refusal("The category has no name.", "Give it one.")
    changes = category_changes(_grid(table), from_headings, common.text("category"))
    where = "the categories of their headings" if from_headings else f"the category {quoted(common.text('category'))}"
    return _saved(table, changes, f"The entries of {table.label} now have {where}.")


def _option_changes(grid: Grid) -> list[Change]:
    settings = grid.table.settings
    given = {"encoding": common.encoding() or "", "sheet": request.form.get("sheet"), "club": common.text("club")}
    now = {"encoding": settings.encoding or "", "sheet": grid.sheet, "club": getattr(settings, "club", "")}
    return [Change((key,), new or None) for key, new in given.items() if key in request.form and new != now[key]]
