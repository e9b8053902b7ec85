"""The step Files: a contest's files, and the forms that add, replace and remove them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from flask import Blueprint, render_template, request, url_for

from site_gen.desk.changed_columns import ask_again, new_headers
from site_gen.desk.editing import adding, attaching, logs, removing, replacing, rosters
from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.proposals import propose, with_event_named, with_rounds_numbered_on
from site_gen.desk.editing.uploads import Upload
from site_gen.desk.grid import Grid, read_grid
from site_gen.desk.pages import common
from site_gen.desk.pages.common import ENCODINGS, contest, contest_to_edit, refusal, workspace
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import counted
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Contest, default_title
from site_gen.names import slug

routes = Blueprint("files", __name__)
_KINDS = {"clubs": "the register of clubs", "plaques": "the list of plaques"}


@routes.get("/")
def show() -> str:
    folder = contest()
    events = folder.settings.events
    return render_template(
        "files.html",
        events=events,
        coming=[name for name in folder.settings.coming_events if name not in events],
        tables=folder.tables,
        logs=workspace().kept(("logs", folder.id), lambda: {event: _log_names(event) for event in events}),
        clubs_in=_clubs_by_roster(),
        in_several=_in_several_rosters(),
        encodings=ENCODINGS,
    )


def _log_names(event: str) -> list[str]:
    return [removing.log_name(contest(), event, path) for path in contest().logs_of(event)]


def _as_read() -> Contest | None:
    judged = workspace().judged(contest().id)
    return judged.read.whole.get() if judged else None


def _clubs_by_roster() -> dict[str, list[str]]:
    members = read.members if (read := _as_read()) else ()
    clubs = defaultdict(list)
    for file, club in sorted({(member.source.file, member.club.name) for member in members}):
        clubs[file].append(club)
    return dict(clubs)


def _in_several_rosters() -> list[str]:
    """A secretary's sheet is meant to stand beside the club's own list, so it does not count here."""
    members = read.members if (read := _as_read()) else ()
    pairs = {(member.source.file, member.club.name) for member in members if member.confirmed is None}
    return sorted(club for club, files in Counter(club for _, club in pairs).items() if files > 1)


def _page_of(folder: ContestFolder, table: NamedTable) -> str:
    return url_for("table.show", contest=folder.id, table_id=table.id)


def first_table_of(folder: ContestFolder, events: Sequence[str]) -> str:
    """Returns the page to go to after these events were added."""
    tables = [table for table in folder.tables if any(one.event in events for one in table.mentions)]
    return _page_of(folder, tables[0]) if tables else url_for("files.show", contest=folder.id)


def _named(uploads: Sequence[Upload]) -> str:
    return ", ".join(upload.name for upload in uploads) if len(uploads) <= 3 else counted(len(uploads), "file")


def _title_of(event: str) -> str:
    """Returns the name by which the committee knows an event of this contest."""
    if event not in (events := contest().settings.events):
        raise refusal("This event is no longer in the contest.")
    return default_title(events[event].title or {"en": event})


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
    if not title and not known.keys().isdisjoint(proposal.events):
        raise refusal("The contest has an event like this already.", "Give the event a name, such as CW or March.")
    adding.add_events(folder, proposal, common.encoding())
    new = [table for table in folder.afresh().tables if not folder.has_table(table.id)]
    next_page = _page_of(folder, new[-1]) if new else url_for("files.show", contest=folder.id)
    events = title or ", ".join(proposal.events)
    return Outcome(f"The results of {events} were added, from {_named(uploads)}.", next_page, remarks)


@routes.post("/events/<event>/logs")
@step
def add_logs(event: str) -> Outcome:
    (uploads, remarks), read = common.uploads_with_logs(), _as_read()
    to_event = f" to {title}" if (title := _title_of(event)) and len(contest().settings.events) > 1 else ""
    added = logs.add_logs(contest_to_edit(), event, uploads, bool(read and read.rules.separate_entries_by))
    if replaced := [str(station) for station, earlier in added.items() if earlier]:
        subject = "log has taken the place of the earlier one" if len(replaced) == 1 else "logs have replaced those"
        remarks.append(f"The new {subject} of {', '.join(replaced)}.")
    what = f"The log of {next(iter(added))} was" if len(uploads) == 1 else f"{len(uploads):,} logs were"
    return Outcome(f"{what} added{to_event}.", url_for("files.show"), remarks)


@routes.post("/events/<event>/logs/remove")
@step
def remove_log(event: str) -> Outcome:
    title = _title_of(event)
    removing.remove_log(contest_to_edit(), event, request.form["log"])
    of_event = f" from {title}" if len(contest().settings.events) > 1 else ""
    return Outcome(f"The log {request.form['log']} was removed{of_event}.", url_for("files.show"))


@routes.post("/events/<event>/remove")
@step
def remove_event(event: str) -> Outcome:
    title = _title_of(event)
    removing.remove_event(contest_to_edit(), event)
    return Outcome(f"The event {title} was removed.", url_for("files.show"))


@routes.post("/add/<any(clubs, members, plaques):kind>")
@step
def add_table(kind: str) -> Outcome:
    folder, uploads = contest_to_edit(), common.uploads()
    if kind == "members":
        return _add_rosters(folder, uploads)
    if any(table.kind == kind for table in folder.tables):
        raise refusal("The contest has such a file already.", "Use “Replace” beside it.")
    attaching.add_table(folder, kind, uploads[0])
    table = next(table for table in folder.afresh().tables if table.kind == kind)
    return Outcome(f"The file {uploads[0].name} was added as {_KINDS[kind]}.", _page_of(folder, table))


def _add_rosters(folder: ContestFolder, uploads: Sequence[Upload]) -> Outcome:
    added = rosters.add_rosters(folder, uploads, Register((read.clubs or ()) if (read := _as_read()) else ()))
    remarks = [
        f"{upload.name} is for the same club as {' and '.join(one.replaced)}, and has taken its place. "
        "If both should count, undo this, and add both files together."
        for upload, one in zip(uploads, added, strict=True)
        if one.replaced
    ]
    if len(uploads) > 1:
        return Outcome(f"{len(uploads)} rosters were added.", url_for("files.show"), remarks)
    table = next(table for table in folder.afresh().tables if (table.kind, table.path) == ("members", added[0].path))
    return Outcome(f"The file {uploads[0].name} was added as a roster.", _page_of(folder, table), remarks)


@routes.post("/tables/<table_id>/replace")
@step
def replace(table_id: str) -> Outcome:
    folder, upload = contest_to_edit(), common.uploads()[0]
    table = folder.table(table_id)
    sharing = {one.id: workspace().grid(folder, one) for one in folder.tables if one.path == table.path}
    new = replacing.replace_table(folder, table, upload)
    remarks = [remark for old in sharing.values() for remark in _after_replacing(old, old.table.id == table_id, new)]
    title = f"The file {table.path.name} was replaced by {upload.name}."
    return Outcome(title, _page_of(folder, folder.afresh().successor_of(new)), remarks)


def _after_replacing(old: Grid, was_meant: bool, replaced: NamedTable) -> Iterator[str]:
    """Looks at one of the tables that were read from the old file, and says what is not as one would expect."""
    folder = contest().afresh()
    table = replaced if was_meant else folder.successor_of(old.table)
    events = ", ".join(_title_of(mention.event) for mention in table.mentions if mention.event)
    if table.path != replaced.path:
        yield (
            f"{f'The event {events}' if events else 'Another table'} is still read from the old file {table.label}, "
            "because the new file has no sheet of the same name. If that is wrong, replace it too, under Files."
        )
        return
    new = read_grid(folder, table, _as_read())
    if asked := ask_again(folder, old, new):
        yield f"{table.label} has new columns. Please say again which one has the {' and the '.join(asked)}."
    elif unused := [header for header in new_headers(old, new) if header in new.unused_headers]:
        yield f"{table.label} has new columns, which are not used: {', '.join(unused)}."


@routes.post("/tables/<table_id>/remove")
@step
def remove_table(table_id: str) -> Outcome:
    table = contest_to_edit().table(table_id)
    removing.remove_table(contest(), table)
    return Outcome(f"The file {table.label} was removed.", url_for("files.show"))


@routes.post("/remove")
@step
def remove_contest() -> Outcome:
    title = default_title(read.title) if (read := _as_read()) else contest().id
    removing.remove_contest(contest())
    return Outcome(f"The contest {title} was removed.", url_for("home.show"))
