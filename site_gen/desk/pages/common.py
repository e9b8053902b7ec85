"""What all pages need: the project, the contest in the address, and the values of a form."""

import hashlib
from datetime import date
from typing import Any, cast

from flask import abort, current_app, flash, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.uploads import Upload
from site_gen.desk.forms import form_day
from site_gen.desk.workspace import Workspace
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.encodings import codec_named
from site_gen.names import tidy
from site_gen.proposing.evident import write_evident_settings

WORKSPACE = "WORKSPACE"
_MOST_MESSAGES = 5  # They travel in a cookie.
ENCODINGS = {
    "": "Usual (Unicode)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}


def workspace() -> Workspace:
    return cast(Workspace, current_app.config[WORKSPACE])


def open_contest() -> None:
    if g.get("contest_id") is not None:
        g.contest = workspace().contests.get(g.contest_id) or abort(404)


def contest() -> ContestFolder:
    return cast(ContestFolder, g.contest)


def contest_to_edit() -> ContestFolder:
    """Refuses the request if the contest's settings have changed since the form was shown."""
    contest().file.require(request.form.get("version", ""))
    return contest()


def fingerprint(value: object) -> str:
    """Returns a short text by which a form can name a value without carrying it."""
    return hashlib.sha256(repr(value).encode(errors="replace")).hexdigest()[:16]


def stamp() -> str:
    """Stands for all files that the contest was read from. A form for corrections carries it."""
    judged = workspace().judged(contest().id)
    return fingerprint(judged and judged.read.inputs)


def require_stamp() -> None:
    if request.form.get("stamp") != stamp():
        raise refusal("A file was changed after the page was shown, so nothing was saved.", "Please try again.")


def table_with_id(table_id: str) -> NamedTable:
    return next((table for table in contest().tables if table.id == table_id), None) or abort(404)


def refusal(fault: str, remedy: str = "") -> Problem:
    return Problem(Source(""), fault, remedy)


def text(name: str) -> str:
    return tidy(request.form.get(name, ""))


def day(name: str) -> date | None:
    try:
        return form_day(text(name)) if text(name) else None
    except ValueError:
        raise refusal(f'"{text(name)}" is not the day of a contest.', "Check its year.") from None


def encoding() -> str | None:
    if text("encoding") and not codec_named(text("encoding")):
        raise refusal("That alphabet is not known.", "Choose one from the list.")
    return text("encoding") or None


def uploads() -> list[Upload]:
    found = [Upload(file.filename, file.read()) for file in request.files.getlist("files") if file.filename]
    for upload in found:
        upload.check_size()
    if not found:
        raise refusal("No file was sent.", "Choose a file first.")
    return found


def write_evident(contest_id: str) -> None:
    for change in write_evident_settings(workspace().root, contest_id)[:_MOST_MESSAGES]:
        step = "Details" if change.keys[0] == "overrides" else "Categories"
        flash(f"{change.evidence} This was set for you, and you can change it under {step}.", "done")


def page_before() -> str | None:
    """Returns the address of the desk's page that has sent this request, if the browser says so."""
    return request.referrer if (request.referrer or "").startswith(request.host_url) else None


def done(message: str, endpoint: str, **values: Any) -> ResponseReturnValue:
    flash(message, "done")
    return redirect(url_for(endpoint, **values), 303)
