"""The project's contests, and the form for a new one or a new year."""

from flask import Blueprint, flash, render_template
from flask.typing import ResponseReturnValue

from site_gen.desk.editing.adding import add_contest
from site_gen.desk.editing.proposals import propose, with_event_named
from site_gen.desk.pages import common
from site_gen.desk.pages.common import ENCODINGS, done, refusal, workspace
from site_gen.desk.pages.files import first_table_of
from site_gen.names import slug

routes = Blueprint("home", __name__)


@routes.get("/")
def show() -> str:
    project = workspace()
    known = project.examined().context.contests if project.contests else {}
    newest_first = {name: known.get(name) for name in (*reversed(list(known)), *project.contests)}
    return render_template("home.html", contests=newest_first, folder=project.root, encodings=ENCODINGS)


@routes.post("/")
def add() -> ResponseReturnValue:
    project, series = workspace(), common.text("series")
    earlier = project.contests.get(common.text("earlier"))
    if earlier:
        series = project.as_read(earlier.id).series or series
    if not series:
        raise refusal("The contest has no name.", "Give it one.")
    event = slug(common.text("event")) if common.text("event") else ""
    if earlier and not event and len(earlier.settings.events) == 1:
        (event,) = earlier.settings.events  # The earlier year's id is used again, since records go by it.
    proposed = propose(common.uploads(), common.day("start"), common.encoding())
    contests = [with_event_named(contest, event, common.text("event")) for contest in proposed]
    names = [add_contest(project.root, contest, series, common.encoding(), earlier) for contest in contests]
    for name in () if earlier else names:
        common.write_evident(name)
    if len(names) > 1:
        flash(f"The files are of several years, so each has become a contest: {', '.join(names)}.", "done")
    if earlier:
        flash("The rules, clubs and plaques are those of the earlier year. Check them under Details and Files.", "done")
    for note in contests[-1].notes:
        flash(note, "done")
    endpoint, values = first_table_of(project.contests[names[-1]], list(contests[-1].events))
    return done("The contest was added. Please check how it is read.", endpoint, contest=names[-1], **values)
