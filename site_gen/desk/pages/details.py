"""Step 2: titles, dates and rules, as forms."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from site_gen.desk.forms import contest_fields, save_form, site_fields
from site_gen.desk.pages.common import contest, contest_to_edit, done, workspace

routes = Blueprint("details", __name__)


@routes.get("/details")
def show() -> str:
    project, site = workspace(), workspace().site_settings()
    return render_template(
        "details.html",
        own=contest_fields(project.as_read(contest().id), contest().settings),
        site=site_fields(project.examined().project.settings, site),
        site_version=site.version,
    )


@routes.post("/details")
def save() -> ResponseReturnValue:
    folder, read = contest_to_edit(), workspace().as_read(contest().id)
    save_form(contest_fields(read, folder.settings), request.form.to_dict(flat=False), folder.file, read.rules)
    return done("The contest's details were saved.", "details.show")


@routes.post("/details/site")
def save_site() -> ResponseReturnValue:
    file = workspace().site_settings()
    file.require(request.form.get("version", ""))
    save_form(site_fields(workspace().examined().project.settings, file), request.form.to_dict(flat=False), file, None)
    return done("The site's details were saved.", "details.show")
