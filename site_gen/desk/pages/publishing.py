"""The step Publish: the preview, the build, and the site's way to its host."""

import stat
import tempfile
import time
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, Response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from site_gen.cache import Cache
from site_gen.committee.comparison import NO_RESULTS
from site_gen.committee.differences import read_document
from site_gen.committee.effects import Statement, effect_on_results
from site_gen.desk.pages.common import page_before, refusal, workspace
from site_gen.desk.task import Task, sentence
from site_gen.findings import Problem, counted, settings_of
from site_gen.pipeline import Plan, plan_site
from site_gen.preview.server import HOST
from site_gen.publish import guard, manifest
from site_gen.publish.freshness import signature_of
from site_gen.publish.hosts import passed_limits
from site_gen.publish.manifest import Manifest
from site_gen.publish.outgoing import BOOKKEEPING, outgoing, own_files
from site_gen.publish.sent import SentFolder
from site_gen.publish.site import publish
from site_gen.publish.web_space.address import HOME, USUAL_PORTS, parse_address

routes = Blueprint("publishing", __name__)
_LINES_WHILE_BUSY = 8


@routes.get("/publish")
def show() -> str:
    project = workspace()
    is_busy = project.is_busy
    state = _Output() if is_busy else _output_state()
    can_compare = not (is_busy or project.examined().findings.errors) and (state.was_built or _sent().results())
    return render_template(
        "publish.html",
        task=project.task,
        is_busy=is_busy,
        state=state,
        can_compare=can_compare,
        changes=_coming_changes() if can_compare and "changes" in request.args else None,
        output=project.output,
        unconfirmed=_unconfirmed(),
        addresses=project.addresses,
        web_space=_web_space_fields(),
    )


def _web_space_fields() -> dict[str, str]:
    with suppress(Problem):
        protocol, user, host, port, folder = parse_address(workspace().addresses.web_space)
        shown_port = "" if port == USUAL_PORTS[protocol] else str(port)
        folder = "~" if folder == HOME else folder.removeprefix(f"{HOME}/")
        return {"protocol": protocol, "server": host, "user": user, "folder": folder, "port": shown_port}
    return {"protocol": "sftp", "server": "", "user": "", "folder": "", "port": ""}


class _Output(NamedTuple):
    was_built: bool = False
    is_fresh: bool = False
    own_files: Sequence[str] = ()
    obstacle: str = ""  # Why the site cannot leave.


def _output_state() -> _Output:
    project, examined = workspace(), workspace().examined()

    def read() -> tuple[Manifest, bool]:
        built = manifest.read(project.output) or {}
        return built, bool(built) and not examined.findings.errors and examined.is_built(project.output, built)

    # A build that changes no file leaves the manifest as it is, so the last task is part of the name.
    built, is_fresh = project.kept((signature_of(project.output, manifest.NAME, ""), project.task), read)
    try:
        return _Output(bool(built), is_fresh, own_files(project.output, built) if is_fresh else ())
    except Problem as problem:
        return _Output(bool(built), is_fresh, obstacle=sentence(problem))


def _sent() -> SentFolder:
    return SentFolder(workspace().root)


def _coming_changes() -> tuple[str, list[Statement]]:
    when, documents = _last_results()
    names = sorted({*documents, *(contest.read.info.id for contest in workspace().examined().contests)})
    return when, [statement for name in names for statement in _changes_in(name, documents.get(name))]


def prepare_comparison(contest: str) -> None:
    if not (workspace().is_busy or workspace().examined().findings.errors):
        _, documents = _last_results()
        if contest in documents:
            _changes_in(contest, documents[contest])


def _last_results() -> tuple[str, dict[str, Path]]:
    """Returns the documents of the site that has last left this project, or else of the built one, and says which."""
    when, paths = _sent().results() or ("the last build", _built_documents())
    return when, {path.stem: path for path in paths}


def _built_documents() -> list[Path]:
    output = workspace().output
    return [output / path for path in manifest.documents(manifest.read(output) or {})]


def _changes_in(contest: str, earlier: Path | None) -> list[Statement]:
    def compare() -> list[Statement]:
        before = read_document(earlier) if earlier else NO_RESULTS
        after = judged.document() if (judged := workspace().judged(contest)) else NO_RESULTS
        return [statement._replace(contest=contest) for statement in effect_on_results(before, after)]

    return workspace().kept(("changes", contest, earlier and signature_of(earlier.parent, earlier.name, "")), compare)


def _unconfirmed() -> list[str]:
    """Returns the contests whose categories nobody has confirmed yet."""
    files = {note.source.file for note in workspace().examined().findings.notes if note.kind == "unconfirmed"}
    return [name for name in workspace().contests if settings_of(name).file in files]


def refuse_unconfirmed() -> None:
    if names := _unconfirmed():
        fault = f"The site cannot leave yet, because the categories of {', '.join(names)} are not confirmed."
        raise refusal(fault, "See the step Categories.")


@routes.get("/publish/progress")
def progress() -> ResponseReturnValue:
    task = workspace().task
    if not (task and task.is_running):
        return {"running": False}
    lines = "\n".join(task.lines).split("\n")[:_LINES_WHILE_BUSY]
    return {"running": True, "share": task.share, "words": "\n".join([*lines, task.count])}


@routes.get("/preview")
def preview() -> ResponseReturnValue:
    return redirect(f"http://{HOST}:{workspace().preview_port}/")


def start(name: str, work: Callable[[Task], None]) -> ResponseReturnValue:
    _refuse_while_busy()
    guard.refuse_wrong_folder(workspace().output, workspace().root)
    workspace().task = Task(name, work)
    return redirect(page_before() or url_for("publishing.show"), 303)


def _refuse_while_busy() -> None:
    if (task := workspace().task) and task.is_running:
        raise refusal(f"{task.name} is still going on.", "Please wait for its end.")


@routes.post("/publish/build")
def build() -> ResponseReturnValue:
    project, examined = workspace(), workspace().sound()

    def work(task: Task) -> None:
        plan, cache, sent = Plan(examined), Cache(project.root, may_create=True), SentFolder(project.root)
        # The site that is about to be replaced may be online, though it was not sent from here.
        if not sent.results() and (earlier := manifest.read(project.output)):
            sent.remember_results(project.output, earlier, "built")
        built = publish(plan, examined.context, project.output, cache, progress=task.progress, say=task.lines.append)
        examined.note_as_built(project.output)
        pages = counted(sum(path.endswith(".html") for path in built.sizes), "page")
        task.lines.append(f"Built {pages} and {counted(plan.certificates, 'certificate')}, in all languages together.")
        task.lines += passed_limits(examined.context.settings, built.sizes)

    return start("Building", work)


@routes.get("/publish/site.zip")
def archive() -> Response:
    """The zip passes the same checks as what `deploy` sends."""
    _refuse_while_busy()
    examined = workspace().sound()
    refuse_unconfirmed()
    site = outgoing(plan_site(examined), workspace().output, examined.project)
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w") as packed:
        for path in site.paths:
            if path not in BOOKKEEPING:
                packed.writestr(_readable_by_all(path), site.content(path), zipfile.ZIP_DEFLATED)
    _sent().remember_results(site.folder, site.built, "downloaded")
    file.seek(0)
    return send_file(file, "application/zip", True, "site.zip")


def _readable_by_all(path: str) -> zipfile.ZipInfo:
    """On Linux, the unpacked file gets these rights, and a web server must be able to read it."""
    about = zipfile.ZipInfo(path, time.localtime()[:6])
    about.external_attr = (stat.S_IFREG | 0o644) << 16
    return about
