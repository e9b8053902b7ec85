"""The step Details: titles, dates and rules, as forms."""

from flask import Blueprint, render_template, request, url_for

from site_gen.desk.forms import edited, filled_in
from site_gen.desk.offered_settings import contest_fields, site_fields
from site_gen.desk.pages.common import contest, contest_to_edit, workspace
from site_gen.desk.pages.steps import Outcome, step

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
@step
def save() -> Outcome:
    project, folder, answers = workspace(), contest_to_edit(), request.form.to_dict(flat=False)
    site, read = project.site_settings(), project.as_read(folder.id)
    site.require(request.form.get("site-version", ""))
    own, shared = contest_fields(read, folder.settings), site_fields(project.examined().project.settings, site)
    own_text, site_text = filled_in(own, answers, folder.file, read.rules), filled_in(shared, answers, site, None)
    folder.file.save(own_text)
    site.save(site_text)
    labels = "; ".join(field.label for field, _ in edited(own | shared, answers))
    return Outcome(f"The details were saved: {labels}.", url_for("details.show"))
