"""The forms under Files that add and remove events, and their logs."""

from collections.abc import Sequence

from flask import Blueprint, request, url_for

from site_gen.desk.editing import adding, logs, removing
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.proposals import propose, with_event_named, with_rounds_numbered_on
from site_gen.desk.editing.uploads import Upload
from site_gen.desk.pages import common
from site_gen.desk.pages.common import as_read, contest, contest_to_edit, page_of, refusal, title_of, workspace
from site_gen.desk.pages.remarks import about_columns, about_days, about_files, about_standings, about_unnamed_event
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import counted
from site_gen.inputs.contest.events import ONLY_EVENT
from site_gen.names import slug

routes = Blueprint("events", __name__)


def first_table_of(folder: ContestFolder, events: Sequence[str]) -> str:
    """Returns the page to go to after these events were added."""
    tables = [table for table in folder.tables if any(one.event in events for one in table.mentions)]
    return page_of(folder, tables[0]) if tables else url_for("files.show", contest=folder.id)


def _named(uploads: Sequence[Upload]) -> str:
    return ", ".join(upload.name for upload in uploads) if len(uploads) <= 3 else counted(len(uploads), "file")


@routes.post("/events")
@step
def add_event() -> Outcome:
    uploads, remarks = common.uploads_with_logs()
    return add_events_to(contest_to_edit(), uploads, remarks)


def add_events_to(folder: ContestFolder, uploads: Sequence[Upload], remarks: Sequence[str]) -> Outcome:
    title = common.text("event")
    known = {name.lower(): name for name in folder.settings.events}
    event = known.get(slug(title), slug(title)) if title else ""
    proposal, *other_years = propose(uploads, common.day("start"), common.encoding())
    if other_years:
        raise refusal("These files are of several years.", "Add another year on the page “All contests”.")
    proposal = with_event_named(with_rounds_numbered_on(proposal, folder.settings.events), event, title)
    if not title and not {ONLY_EVENT, *known}.isdisjoint(proposal.events):
        raise refusal(
            "These results need a name, to tell them from the others.", "Give the event a name, such as CW or March."
        )
    remarks = [*remarks, *about_files(uploads), *about_days(proposal, folder), *about_standings(proposal, folder)]
    remarks += about_unnamed_event(proposal, folder)
    earlier = [table for table in folder.tables if table.kind == "results"]
    old = workspace().grid(folder, earlier[-1]) if earlier and folder.settings.columns else None
    adding.add_events(folder, proposal, common.encoding())
    new = [table for table in folder.afresh().tables if not folder.has_table(table.id)]
    # What was chosen for all rounds under [columns] would hold for this one unasked.
    remarks += [remark for table in new if old for remark in about_columns(folder.afresh(), old, table)]
    next_page = page_of(folder, new[-1]) if new else url_for("files.show", contest=folder.id)
    events = title or ", ".join(proposal.events)
    return Outcome(f"The results of {events} were added, from {_named(uploads)}.", next_page, remarks)


@routes.post("/events/<event>/logs")
@step
def add_logs(event: str) -> Outcome:
    (uploads, remarks), read = common.uploads_with_logs(), as_read()
    to_event = f" to {title}" if (title := title_of(event)) and len(contest().settings.events) > 1 else ""
    added = logs.add_logs(contest_to_edit(), event, uploads, read.rules.separate_entries_by if read else ())
    if replaced := ", ".join(map(str, added.replaced)):
        remarks.append(f"A new log has taken the place of the earlier one of {replaced}.")
    if with_others := ", ".join(dict.fromkeys(station.call for station in added.with_others)):
        remarks.append(f"An earlier log of {with_others} stays, since it is for another band, mode or location.")
    is_one = len(uploads) == len(added.stations) == 1
    what = f"The log of {added.stations[0]}" if is_one else counted(len(uploads), "log")
    return Outcome(f"{what} {'were' if uploads[1:] else 'was'} added{to_event}.", url_for("files.show"), remarks)


@routes.post("/events/<event>/logs/remove")
@step
def remove_log(event: str) -> Outcome:
    title = title_of(event)
    removing.remove_log(contest_to_edit(), event, request.form["log"])
    of_event = f" from {title}" if len(contest().settings.events) > 1 else ""
    return Outcome(f"The log {request.form['log']} was removed{of_event}.", url_for("files.show"))


@routes.post("/events/<event>/remove")
@step
def remove_event(event: str) -> Outcome:
    title, read = title_of(event), as_read()
    removing.remove_event(contest_to_edit(), event, read.standings.values() if read else ())
    return Outcome(f"The event {title} was removed.", url_for("files.show"))
