"""The forms under Publish that send the site to its host, and the questions that come up on the way."""

import re
import secrets

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from site_gen.desk.pages import common
from site_gen.desk.pages.common import refusal, workspace
from site_gen.desk.pages.publishing import refuse_unconfirmed, start
from site_gen.desk.pages.refilling import suggest
from site_gen.desk.task import Question, Task
from site_gen.pipeline import plan_site
from site_gen.publish.deployment import Deployment, GitBranch, addresses_with
from site_gen.publish.sent import SentFolder
from site_gen.publish.web_space.address import HOME, USUAL_PORTS, WebAddress, checked
from site_gen.publish.web_space.sending import Occupied, WebSpace
from site_gen.publish.web_space.trust import Untrusted

routes = Blueprint("sending", __name__)


@routes.post("/publish/deploy")
def to_git() -> ResponseReturnValue:
    to = GitBranch(common.text("remote"), common.text("branch"))
    if not (to.remote and to.branch):
        raise refusal("Nothing was sent.", "Fill in the repository's address and the branch.")
    return _send(to)


@routes.post("/publish/web-space")
def to_web_space() -> ResponseReturnValue:
    password = request.form.get("password", "")
    return _send(WebSpace(_typed_address(), lambda: password))


def _typed_address() -> WebAddress:
    """A host's letter may give the server as sftp://example.org:2222. A folder without a first slash is in the home."""
    protocol, server, folder = common.text("protocol"), common.text("server"), common.text("folder").replace("\\", "/")
    if "@" in server:
        suggest("server", "")
        raise refusal(
            "Nothing was sent.", "Type only the server's name there. The user and the password have their own fields."
        )
    if found := re.fullmatch(r"(?i)(s?ftps?)://(.*?)/?", server):
        protocol, server = {"ftp": "ftps"}.get(found[1].lower(), found[1].lower()), found[2]
    host, port = (
        found.groups() if (found := re.fullmatch(r"([^:]*):([0-9]+)", server)) else (server, common.text("port"))
    )
    if protocol not in USUAL_PORTS or not (host and folder and common.text("user")):
        raise refusal("Nothing was sent.", "Fill in the server, the user and the folder.")
    if port and not (re.fullmatch("[0-9]{1,5}", port) and 0 < int(port) < 2**16):
        raise refusal(
            "Nothing was sent, because the port is not a number up to 65535.", "Leave it empty if you have none."
        )
    whole = folder if folder.startswith("/") else f"{HOME}/{folder.removeprefix('~')}"
    return checked(WebAddress(protocol, common.text("user"), host.lower(), int(port or USUAL_PORTS[protocol]), whole))


@routes.post("/publish/answer")
def answer() -> ResponseReturnValue:
    task = workspace().task
    if not (task and task.question and request.form["question"] == task.question.id):
        raise refusal("This question is no longer open.")
    if "no" in request.form:
        task.drop_question("You have said no, so nothing was sent.")
        return redirect(url_for("publishing.show"), 303)
    to, problem, _ = task.question
    if isinstance(problem, Untrusted):
        if problem.has_changed and not common.text("fingerprint"):
            raise refusal("Nothing was sent.", "Type the fingerprint that your host has given you.")
        return _send(to._replace(trust=common.text("fingerprint") if problem.has_changed else problem.fingerprint))
    return _send(to._replace(takes_over=True))


@routes.post("/publish/stop")
def stop() -> ResponseReturnValue:
    workspace().stop_task()
    return redirect(url_for("publishing.show"), 303)


def _send(to: GitBranch | WebSpace) -> ResponseReturnValue:
    project, examined = workspace(), workspace().sound()
    refuse_unconfirmed()

    def work(task: Task) -> None:
        parts, memory = plan_site(examined), SentFolder(project.root)
        try:
            Deployment(parts, examined.project, project.output, memory, task.lines.append, task.progress).send_to(to)
        except (Untrusted, Occupied) as problem:
            assert isinstance(to, WebSpace)
            task.failure = f"{problem.source}: {problem.finding.fault}"
            task.question = Question(to, problem, secrets.token_hex(8))

    response = start("Sending", work)
    project.addresses = addresses_with(to, project.addresses)
    return response
