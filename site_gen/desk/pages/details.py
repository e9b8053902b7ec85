"""The step Details: titles, dates and rules, as forms."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from site_gen.desk.forms import filled_in
from site_gen.desk.offered_settings import contest_fields, site_fields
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
    project, folder, answers = workspace(), contest_to_edit(), request.form.to_dict(flat=False)
    site, read = project.site_settings(), project.as_read(folder.id)
    site.require(request.form.get("site-version", ""))
    own_text = filled_in(contest_fields(read, folder.settings), answers, folder.file, read.rules)
    site_text = filled_in(site_fields(project.examined().project.settings, site), answers, site, None)
    folder.file.save(own_text)
    site.save(site_text)
    return done("The details were saved.", "details.show")
