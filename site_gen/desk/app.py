"""The web application: its pages, and what it says when something fails."""

from flask import Flask, Response, current_app, g, redirect, render_template, request
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from site_gen.desk.editing.uploads import MOST_FILES
from site_gen.desk.guards import guard
from site_gen.desk.pages import (
    ahead,
    assets,
    awards,
    categories,
    clubs,
    corrections,
    details,
    events,
    files,
    home,
    problems,
    publishing,
    refilling,
    sending,
    standings,
    steps,
    table,
)
from site_gen.desk.pages.common import WORKSPACE, announce, notice, notice_token, open_contest, page_before, workspace
from site_gen.desk.task import UNEXPECTED, sentence
from site_gen.desk.workspace import Workspace
from site_gen.findings import Problem, counted
from site_gen.i18n.wording import english
from site_gen.inputs.formats import limits

_PAGES_OF_A_CONTEST = (
    *(files, events, table, corrections, categories, details, standings),
    *(problems, clubs, awards, publishing, sending),
)
_UPLOAD_BYTES = 5 * limits.FILE_BYTES
_REFUSALS = {
    403: "This page is private. Open the whole address that `site-gen desk` has printed.",
    404: "There is no such page. Perhaps its file was moved or removed.",
    413: f"That is too much at once. Send at most {_UPLOAD_BYTES // limits.MEGABYTE} MB in {MOST_FILES:,} files.",
}


def create_app(project: Workspace, key: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update({WORKSPACE: project, "MAX_CONTENT_LENGTH": _UPLOAD_BYTES, "MAX_FORM_PARTS": MOST_FILES})
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(counted=counted, fix_id=problems.fix_id, notice=notice, notice_token=notice_token)
    app.jinja_env.globals.update(
        typed=refilling.typed, typed_values=refilling.typed_values, refused_here=refilling.refused_here
    )
    guard(app, key)
    for page in (home, steps, assets, ahead):
        app.register_blueprint(page.routes)
    for page in _PAGES_OF_A_CONTEST:
        app.register_blueprint(page.routes, url_prefix="/contests/<contest>")
    app.url_value_preprocessor(_take_contest)
    app.url_defaults(_give_contest)
    app.before_request(project.begin_request)
    app.before_request(open_contest)
    app.context_processor(_on_every_page)
    app.register_error_handler(Exception, _failure)
    return app


def _take_contest(endpoint: str | None, values: dict[str, object] | None) -> None:
    g.contest_id = values.pop("contest", None) if values else None


def _give_contest(endpoint: str, values: dict[str, object]) -> None:
    """Fills in the contest, so that its pages can link to each other without naming it."""
    if endpoint.partition(".")[0] not in ("home", "history", "assets", "ahead"):
        values.setdefault("contest", g.get("contest_id"))


def _on_every_page() -> dict[str, object]:
    names_contests = len(workspace().contests) > 1
    if not g.get("contest") or g.get("is_unreadable"):
        return {"contest": None, "names_contests": names_contests}
    examined = workspace().examined()
    if judged := workspace().judged(g.contest.id):
        judged.judgement()  # Most pages need it. This way, only the first one that is opened has to wait.
    return {
        "contest": g.contest,
        "names_contests": names_contests,
        "info": judged and judged.read.info,
        "t": english(examined.context.country_names),
        "errors": len(examined.findings.shown_errors()),
        "warnings": sum(finding.level == "warning" for finding in problems.findings_for(g.contest)),
    }


def _failure(error: Exception) -> ResponseReturnValue:
    if isinstance(error, Problem):
        message, status = sentence(error), 409
    elif isinstance(error, HTTPException):
        status = error.code or 400
        message = _REFUSALS.get(status, "The desk did not understand this request. Go back, and try again.")
    elif isinstance(error, OSError):
        message, status = _about_the_file(error), 409
    else:
        current_app.logger.error(request.path, exc_info=error)
        message, status = UNEXPECTED, 500
    if status == 403:
        return Response(message, status, mimetype="text/plain")
    if request.method == "POST" and (page := page_before()):
        announce(refilling.refused_form(message))
        return redirect(page, 303)
    g.is_unreadable = not workspace().is_readable
    return render_template("failure.html", message=message), status


def _about_the_file(error: OSError) -> str:
    remedy = "Check that you may read and change it, close it in other programs, and try again."
    return f"{error.filename or 'A file'} cannot be used ({error.strerror or error}). {remedy}"
