"""The step Files: a contest's files, and the forms that add, replace and remove them."""

from collections.abc import Sequence

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from site_gen.desk.editing import adding, attaching, removing, replacing
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.proposals import propose, with_event_named, with_rounds_numbered_on
from site_gen.desk.editing.uploads import KEPT
from site_gen.desk.pages import common
from site_gen.desk.pages.common import ENCODINGS, contest, contest_to_edit, done, refusal, table_with_id, workspace
from site_gen.findings import counted
from site_gen.names import slug

routes = Blueprint("files", __name__)
_KEPT = f'is kept in the contest\'s folder, under "{KEPT}".'


@routes.get("/")
def show() -> str:
    folder = contest()
    events = folder.settings.events
    logs = {name: folder.logs_of(name) for name in events}
    return render_template("files.html", events=events, tables=folder.tables, logs=logs, encodings=ENCODINGS)


def first_table_of(folder: ContestFolder, events: Sequence[str]) -> tuple[str, dict[str, str]]:
    """Returns the page to go to after these events were added."""
    tables = [table for table in folder.tables if any(one.event in events for one in table.mentions)]
    return ("table.show", {"table_id": tables[0].id}) if tables else ("files.show", {})


def _afresh() -> ContestFolder:
    return workspace().contests[contest().id]


@routes.post("/events")
def add_event() -> ResponseReturnValue:
    folder, title = contest_to_edit(), common.text("event")
    known = {name.lower(): name for name in folder.settings.events}
    event = known.get(slug(title), slug(title)) if title else ""
    proposal, *other_years = propose(common.uploads(), common.day("start"), common.encoding())
    if other_years:
        raise refusal("These files are of several years.", "Add another year on the page “All contests”.")
    proposal = with_event_named(with_rounds_numbered_on(proposal, folder.settings.events), event, title)
    if not title and not known.keys().isdisjoint(proposal.events):
        raise refusal("The contest has an event like this already.", "Give the event a name, such as CW or March.")
    adding.add_events(folder, proposal, common.encoding())
    before = {table.id for table in folder.tables}
    if new := [table for table in _afresh().tables if table.id not in before]:
        return done("The results were added. Please check how they are read.", "table.show", table_id=new[-1].id)
    return done("The event was added.", "files.show")


@routes.post("/events/<event>/logs")
def add_logs(event: str) -> ResponseReturnValue:
    logs = common.uploads()
    attaching.add_logs(contest_to_edit(), _known(event), logs)
    return done(f"Added {counted(len(logs), 'log')}.", "files.show")


@routes.post("/events/<event>/logs/remove")
def remove_log(event: str) -> ResponseReturnValue:
    removing.remove_log(contest_to_edit(), _known(event), request.form["log"])
    return done(f"The log is no longer used. It {_KEPT}", "files.show")


@routes.post("/events/<event>/remove")
def remove_event(event: str) -> ResponseReturnValue:
    removing.remove_event(contest_to_edit(), _known(event))
    return done(f"The event was removed. Its table {_KEPT}", "files.show")


def _known(event: str) -> str:
    return event if event in contest().settings.events else abort(404)


@routes.post("/add/<any(clubs, members, plaques):kind>")
def add_table(kind: str) -> ResponseReturnValue:
    folder, uploads = contest_to_edit(), common.uploads()
    if kind == "members":
        attaching.add_rosters(folder, uploads)
    elif any(table.kind == kind for table in folder.tables):
        raise refusal("The contest has such a file already.", "Use “Replace” beside it.")
    else:
        attaching.add_table(folder, kind, uploads[0])
    added = [table for table in _afresh().tables if table.kind == kind]
    if len(uploads) > 1:
        return done(f"Added {len(uploads)} rosters.", "files.show")
    table = next((one for one in added if one.path.name == uploads[0].plain_name), added[0])
    return done("The file was added. Please check how it is read.", "table.show", table_id=table.id)


@routes.post("/tables/<table_id>/replace")
def replace(table_id: str) -> ResponseReturnValue:
    replacing.replace_table(contest_to_edit(), table_with_id(table_id), common.uploads()[0])
    return done(f"The file was replaced. The old one {_KEPT}", "table.show", table_id=table_id)


@routes.post("/tables/<table_id>/remove")
def remove_table(table_id: str) -> ResponseReturnValue:
    removing.remove_table(contest_to_edit(), table_with_id(table_id))
    return done(f"The file is no longer used. It {_KEPT}", "files.show")


@routes.post("/remove")
def remove_contest() -> ResponseReturnValue:
    kept = removing.remove_contest(contest())
    return done(f"The contest was removed. Its files are kept in {kept}.", "home.show")
