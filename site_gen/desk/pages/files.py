"""The step Files: a contest's files, and the forms that add, replace and remove them."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from flask import Blueprint, Response, render_template, send_file, url_for

from site_gen.desk.editing import attaching, removing, replacing, rosters
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.uploads import Upload
from site_gen.desk.pages import common
from site_gen.desk.pages.common import ENCODINGS, as_read, contest, contest_to_edit, page_of, refusal, workspace
from site_gen.desk.pages.remarks import about_files, about_roster, after_replacing, clubs_of
from site_gen.desk.pages.steps import Outcome, step
from site_gen.inputs.values.claims import Register
from site_gen.model.contest import Member, default_title

routes = Blueprint("files", __name__)
_KINDS = {"clubs": "the register of clubs", "plaques": "the list of plaques"}


@routes.get("/")
def show() -> str:
    folder = contest()
    events, members = folder.settings.events, read.members if (read := as_read()) else ()
    return render_template(
        "files.html",
        events=events,
        coming=folder.settings.missing_events,
        tables=folder.tables,
        logs=workspace().kept(("logs", folder.id), lambda: {event: _log_names(event) for event in events}),
        clubs_in=_clubs_by_roster(members),
        in_several=_in_several_rosters(members),
        encodings=ENCODINGS,
    )


def _log_names(event: str) -> list[str]:
    return [removing.log_name(contest(), event, path) for path in contest().logs_of(event)]


def _clubs_by_roster(members: Sequence[Member]) -> dict[str, list[str]]:
    clubs = defaultdict(list)
    for file, club in sorted({(member.source.file, member.club.name) for member in members}):
        clubs[file].append(club)
    return dict(clubs)


def _in_several_rosters(members: Sequence[Member]) -> list[str]:
    """A secretary's sheet is meant to stand beside the club's own list, so it does not count here."""
    pairs = {(member.source.file, member.club.name) for member in members if member.confirmed is None}
    return sorted(club for club, files in Counter(club for _, club in pairs).items() if files > 1)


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
    return Outcome(f"The file {uploads[0].name} was added as {_KINDS[kind]}.", page_of(folder, table))


def _add_rosters(folder: ContestFolder, uploads: Sequence[Upload]) -> Outcome:
    added = rosters.add_rosters(folder, uploads, Register((read.clubs or ()) if (read := as_read()) else ()))
    remarks = [remark for upload, one in zip(uploads, added, strict=True) for remark in about_roster(upload, one)]
    if len(uploads) > 1:
        return Outcome(f"{len(uploads)} rosters were added.", url_for("files.show"), remarks)
    table = next(table for table in folder.afresh().tables if (table.kind, table.path) == ("members", added[0].path))
    role = f"the roster of {clubs_of(added[0])}" if added[0].clubs else "a roster"
    return Outcome(f"The file {uploads[0].name} was added as {role}.", page_of(folder, table), remarks)


@routes.get("/tables/<table_id>/file")
def download(table_id: str) -> Response:
    return send_file(contest().table(table_id).path, as_attachment=True)


@routes.post("/tables/<table_id>/replace")
@step
def replace(table_id: str) -> Outcome:
    folder, upload = contest_to_edit(), common.uploads()[0]
    table = folder.table(table_id)
    sharing = {one.id: workspace().grid(folder, one) for one in folder.tables if one.path == table.path}
    remarks = about_files([upload], but_for=table.path) if table.kind == "results" else []
    new = replacing.replace_table(folder, table, upload)
    remarks += [remark for old in sharing.values() for remark in after_replacing(old, old.table.id == table_id, new)]
    title = f"The file {table.path.name} was replaced by {upload.name}."
    return Outcome(title, page_of(folder, folder.afresh().successor_of(new)), remarks)


@routes.post("/tables/<table_id>/remove")
@step
def remove_table(table_id: str) -> Outcome:
    table = contest_to_edit().table(table_id)
    removing.remove_table(contest(), table)
    return Outcome(f"The file {table.label} was removed.", url_for("files.show"))


@routes.post("/remove")
@step
def remove_contest() -> Outcome:
    title = default_title(read.title) if (read := as_read()) else contest().id
    removing.remove_contest(contest())
    return Outcome(f"The contest {title} was removed.", url_for("home.show"))
