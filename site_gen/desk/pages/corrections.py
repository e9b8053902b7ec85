"""The list of all corrections, and the form that corrects a cell from a call's explanation."""

from flask import Blueprint, abort, render_template, request, url_for

from site_gen.committee.explain_corrections import describe_change, describe_effect
from site_gen.desk.correctable import subjects_of
from site_gen.desk.editing.corrections_file import save_corrections
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, refusal, workspace
from site_gen.desk.pages.problems import grids_by_file
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import BadValue, quoted
from site_gen.inputs.contest.category_list import read_spellings
from site_gen.inputs.grid.headers import column_names

routes = Blueprint("corrections", __name__)


@routes.get("/corrections")
def show() -> str:
    table = next((table for table in contest().tables if table.kind == "corrections"), None)
    findings = (one for one in workspace().examined().findings if table and one.source.file == table.file)
    return render_template(
        "corrections.html",
        table=table,
        results=workspace().as_read(contest().id).corrections,
        findings=[one for one in findings if one.kind not in ("overtaken", "idle-correction")],
        stamp=common.stamp(),
        grids=grids_by_file(),
        describe_change=describe_change,
        describe_effect=describe_effect,
    )


@routes.post("/corrections")
@step
def add() -> Outcome:
    folder, call, column = contest_to_edit(), request.form["call"], request.form["column"]
    common.require_stamp()
    subjects = subjects_of(call, workspace().as_read(folder.id))
    _, row, values = next((one for one in subjects if one.label == request.form["subject"]), None) or abort(404)
    if column not in column_names(row.naming.table):
        abort(400)
    if column == "status" and common.text("new"):
        _require_status(common.text("new"))
    applied = row.applied(column)
    old = applied.old if applied else values.get(column) or None
    folder.file.change(save_corrections(folder, [row.correction(column, common.text("new"), old, reason())]))
    return Outcome(f"The {column} of {request.form['subject']} was corrected.", url_for("awards.show", explain=call))


def _require_status(text: str) -> None:
    try:
        read_spellings(contest().settings).status_in_cell(text)
    except BadValue as bad:
        raise refusal(f"Nothing was saved, because {quoted(text)} {bad.fault}", bad.remedy) from None


def reason() -> str:
    if not common.text("reason"):
        raise refusal("Nothing was saved, because a correction needs a reason.", "Fill it in. It stays private.")
    return common.text("reason")


@routes.post("/corrections/remove")
@step
def remove() -> Outcome:
    folder = contest_to_edit()
    common.require_stamp()
    corrections = (result.correction for result in workspace().as_read(folder.id).corrections)
    correction = next((one for one in corrections if str(one.source.row) == request.form["row"]), None) or abort(404)
    save_corrections(folder, [], [correction.source])
    return Outcome(f"The correction of {correction.call} was removed.", url_for("corrections.show"))
