"""What all pages need: the project, the contest in the address, and the values of a form."""

import hashlib
from datetime import date
from pathlib import Path
from typing import cast

from flask import abort, current_app, flash, g, get_flashed_messages, request, url_for

from site_gen.desk.editing.contest_folder import ContestFolder, NamedTable
from site_gen.desk.editing.settings_file import SettingsFile
from site_gen.desk.editing.uploads import Unpacked, Upload, with_logs_unpacked
from site_gen.desk.forms import form_day
from site_gen.desk.notices import Done, Refused
from site_gen.desk.workspace import Workspace
from site_gen.findings import Problem, Source
from site_gen.inputs.formats.encodings import codec_named
from site_gen.model.contest import Contest, default_title
from site_gen.model.verdicts import Judgement
from site_gen.names import tidy
from site_gen.proposing.evident import write_evident_settings

WORKSPACE = "WORKSPACE"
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


def as_read() -> Contest | None:
    """Returns None if the contest's settings cannot be read."""
    judged = workspace().judged(contest().id)
    return judged.read.whole.get() if judged else None


def contests_judgement() -> Judgement:
    return workspace().judgement(contest().id)


def page_of(folder: ContestFolder, table: NamedTable) -> str:
    return url_for("table.show", contest=folder.id, table_id=table.id)


def title_of(event: str) -> str:
    """Returns the name by which the committee knows an event of this contest."""
    if event not in (events := contest().settings.events):
        raise refusal("This event is no longer in the contest.")
    return default_title(events[event].title or {"en": event})


def fingerprint(value: object) -> str:
    """Returns a short text by which a form can name a value without carrying it."""
    return hashlib.sha256(repr(value).encode(errors="replace")).hexdigest()[:16]


def stamp() -> str:
    """Stands for all files that the contest was read from. A form for corrections carries it."""
    judged = workspace().judged(contest().id)
    return workspace().kept(("stamp", contest().id), lambda: fingerprint(judged and judged.read.inputs))


def require_stamp() -> None:
    if request.form.get("stamp") != stamp():
        raise refusal("A file was changed after the page was shown, so nothing was saved.", "Please try again.")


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
    """Returns the form's files. If it has none, they are those that it had when it was refused."""
    found = [Upload(file.filename, file.read()) for file in request.files.getlist("files") if file.filename]
    if not found and isinstance(refused := workspace().notices.get(text("kept-files")), Refused):
        found = list(refused.uploads)
    for upload in found:
        upload.check()
    if not found:
        raise refusal("No file was sent.", "Choose a file first.")
    return found


def uploads_with_logs() -> Unpacked:
    """Serves the forms that take logs, which may come in a zip. If such a form is refused, it keeps its files."""
    g.uploads = uploads()
    return with_logs_unpacked(g.uploads)


def write_evident(contest_id: str) -> list[str]:
    """Makes the settings that are evident, and returns a remark on each."""

    def save(path: Path, content: bytes) -> None:
        SettingsFile(path, workspace().history).save(content.decode())  # So the file keeps its line ends.

    remarks = []
    for change in write_evident_settings(workspace().root, contest_id, save):
        step = "Details" if change.keys[0] == "overrides" else "Categories"
        remarks.append(f"{change.evidence} This was set for you, and you can change it under {step}.")
    return remarks


def page_before() -> str | None:
    """Returns the address of the desk's page that has sent this request, if the browser says so."""
    return request.referrer if (request.referrer or "").startswith(request.host_url) else None


def announce(notice: Done | Refused) -> None:
    """Leaves the notice for the next page that this browser shows."""
    flash(workspace().notices.add(notice))


def notice_token() -> str:
    return str(next(reversed(get_flashed_messages()), ""))


def notice() -> Done | Refused | None:
    return workspace().notices.get(notice_token())
