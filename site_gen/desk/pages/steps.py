"""A form that changes the project is a step: it happens whole, shows its effect, and can be undone."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

from flask import Blueprint, current_app, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from site_gen.committee.effects import Statement
from site_gen.desk.history.steps import MOST_BYTES, MOST_STEPS
from site_gen.desk.notices import Done
from site_gen.desk.pages.common import announce, page_before, workspace
from site_gen.inputs.formats.limits import MEGABYTE

routes = Blueprint("history", __name__)


class Outcome(NamedTuple):
    title: str  # What was done. The history lists it, so it must be clear without its page.
    next_page: str
    remarks: Sequence[str] = ()


def step(view: Callable[..., Outcome]) -> Callable[..., ResponseReturnValue]:
    @wraps(view)
    def run(**values: Any) -> ResponseReturnValue:
        project = workspace()
        with project.step() as effect:
            title, next_page, remarks = view(**values)
            statements = [Statement("warning", remark) for remark in remarks]
            if project.history.has_changed_files:
                finished = project.history.finish(g.contest_id or "", title, [*statements, *effect()])
                notice = Done(title, finished.effect, finished.id)
            else:
                notice = Done("Nothing has changed.", statements)
        announce(notice)
        return redirect(next_page, 303)

    return run


@routes.get("/history")
def show() -> str:
    steps, limit = workspace().history.steps(), MOST_BYTES // MEGABYTE
    has_files = bool(steps or workspace().history.contests_with_errors())
    return render_template(
        "history.html", history=steps, has_files=has_files, most_steps=MOST_STEPS, most_megabytes=limit
    )


@routes.post("/history/undo")
def undo() -> ResponseReturnValue:
    project = workspace()
    with project.step() as effect:
        undone = project.history.undo(request.form["step"])
        announce(Done(f"This was undone: {undone.title}", effect()))
    return redirect(page_that_still_exists(url_for("history.show")), 303)


def page_that_still_exists(otherwise: str) -> str:
    """Returns the page that has sent the form, unless the step has taken away the contest or table that it showed."""
    if (page := page_before()) is None:
        return otherwise
    try:
        _, values = current_app.url_map.bind("").match(unquote(urlsplit(page).path))
    except HTTPException:
        return otherwise
    folder = workspace().contests.get(values.get("contest", ""))
    if "contest" in values and folder is None:
        return url_for("home.show")
    if folder and "table_id" in values and not folder.has_table(values["table_id"]):
        return url_for("files.show", contest=folder.id)
    return page


@routes.post("/history/forget")
def forget() -> ResponseReturnValue:
    workspace().history.forget()
    announce(Done("The history was deleted, with all earlier files in it. Your project is as it was."))
    return redirect(url_for("history.show"), 303)
