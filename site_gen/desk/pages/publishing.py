"""The step Publish: the preview, the build, and the site's way to its host."""

import tempfile
import zipfile
from collections.abc import Callable

from flask import Blueprint, Response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from site_gen.cache import Cache
from site_gen.committee.differences import differences
from site_gen.desk.pages import common
from site_gen.desk.pages.common import refusal, workspace
from site_gen.desk.task import Task
from site_gen.findings import counted
from site_gen.pipeline import plan_site
from site_gen.preview.server import HOST
from site_gen.publish import guard, manifest
from site_gen.publish.deployment import Destination, deploy_site
from site_gen.publish.hosts import passed_limits
from site_gen.publish.outgoing import BOOKKEEPING, outgoing
from site_gen.publish.site import is_built_from, publish

routes = Blueprint("publishing", __name__)


@routes.get("/publish")
def show() -> str:
    project, examined = workspace(), workspace().examined()
    is_busy = bool(project.task and project.task.is_running)
    built = None if is_busy else manifest.read(project.output)
    parts = plan_site(examined).parts if built and not examined.findings.errors else None
    wants_changes = parts and "changes" in request.args
    return render_template(
        "publish.html",
        task=project.task,
        is_busy=is_busy,
        was_built=bool(built),
        is_fresh=bool(built and parts and is_built_from(parts, built, project.output)),
        changes=differences(examined.context, examined.archive, parts, project.output)
        if parts and wants_changes
        else None,
        output=project.output,
        unconfirmed=_unconfirmed(),
    )


def _unconfirmed() -> list[str]:
    """Returns the contests whose categories nobody has confirmed yet."""
    files = {note.source.file for note in workspace().examined().findings.notes if note.kind == "unconfirmed"}
    return [name for name in workspace().contests if f"content/contests/{name}/contest.toml" in files]


def _refuse_unconfirmed() -> None:
    if names := _unconfirmed():
        fault = f"The site cannot leave yet, because the categories of {', '.join(names)} are not confirmed."
        raise refusal(fault, "See the step Categories.")


@routes.get("/publish/progress")
def progress() -> ResponseReturnValue:
    task = workspace().task
    return {"running": bool(task and task.is_running), "share": task and task.share}


@routes.get("/preview")
def preview() -> ResponseReturnValue:
    return redirect(f"http://{HOST}:{workspace().preview_port}/")


def _start(name: str, work: Callable[[Task], None]) -> ResponseReturnValue:
    _refuse_while_busy()
    guard.refuse_wrong_folder(workspace().output, workspace().root)
    workspace().task = Task(name, work)
    return redirect(url_for("publishing.show"), 303)


def _refuse_while_busy() -> None:
    if (task := workspace().task) and task.is_running:
        raise refusal(f"{task.name} is still going on.", "Please wait for its end.")


@routes.post("/publish/build")
def build() -> ResponseReturnValue:
    project, examined = workspace(), workspace().sound()

    def work(task: Task) -> None:
        plan, cache = plan_site(examined), Cache(project.root, may_create=True)
        built = publish(
            plan.parts, examined.context, project.output, cache, progress=task.progress, say=task.lines.append
        )
        pages = counted(sum(path.endswith(".html") for path in built.sizes), "page")
        task.lines.append(f"Built {pages} and {counted(plan.certificates, 'certificate')}, in all languages together.")
        task.lines += passed_limits(examined.context.settings, built.sizes)

    return _start("Building", work)


@routes.post("/publish/deploy")
def deploy() -> ResponseReturnValue:
    project, examined = workspace(), workspace().sound()
    _refuse_unconfirmed()
    to = Destination(common.text("remote"), common.text("branch"))
    if not (to.remote and to.branch):
        raise refusal("Nothing was sent.", "Fill in the repository's address and the branch.")

    def work(task: Task) -> None:
        deploy_site(plan_site(examined).parts, examined.project, project.output, to, task.lines.append)

    return _start("Sending", work)


@routes.get("/publish/site.zip")
def archive() -> Response:
    """The zip passes the same checks as what `deploy` sends."""
    _refuse_while_busy()
    examined = workspace().sound()
    _refuse_unconfirmed()
    site = outgoing(plan_site(examined).parts, workspace().output, examined.project)
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for path in site.paths:
            if path not in BOOKKEEPING:
                packed.writestr(path, site.content(path))
    file.seek(0)
    return send_file(file, "application/zip", True, "site.zip")
