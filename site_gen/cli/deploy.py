import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import click

from site_gen.cli.common import examine_sound, is_terminal, output_option, project_argument, say
from site_gen.findings import Problem, Source
from site_gen.pipeline import plan_site
from site_gen.publish import guard, manifest
from site_gen.publish.deployment import USUAL_BRANCH, Deployment, GitBranch
from site_gen.publish.sent import SentFolder
from site_gen.publish.web_space.address import WebAddress, parse_address
from site_gen.publish.web_space.sending import WebSpace
from site_gen.publish.web_space.trust import Untrusted

_PASSWORD = "SITE_GEN_PASSWORD"


@click.command()
@project_argument
@output_option
@click.option("--web-space", metavar="ADDRESS", help="Such as sftp://user@example.org/~/results, or ftps://...")
@click.option("--trust", metavar="FINGERPRINT", default="", help="Accept the server's key or certificate.")
@click.option("--take-over", is_flag=True, help="Send into a folder that has pages which site-gen did not send.")
@click.option("--remote", metavar="URL", help="The git repository to push to.")
@click.option("--branch", metavar="NAME", help=f"The branch that holds the site. Default: {USUAL_BRANCH}.")
@click.option("--no-history", is_flag=True, help="Leave the branch with this one commit, and no earlier state.")
def deploy(
    project: Path,
    output: Path | None,
    web_space: str | None,
    trust: str,
    take_over: bool,
    remote: str | None,
    branch: str | None,
    no_history: bool,
) -> None:
    """Send the built site to web space or to a git remote. Without an address, it goes where it went last time."""
    memory, output = SentFolder(project), output or project / "output"
    last = memory.addresses()
    is_for_git = remote is not None or branch is not None or no_history
    is_for_web_space = bool(web_space is not None or trust or take_over)
    if is_for_git and is_for_web_space:
        raise click.UsageError(
            "--web-space, --trust and --take-over do not go with --remote, --branch or --no-history."
        )
    if is_for_git and remote is None and last.was_web_space:
        raise click.UsageError("The site last went to web space. --branch and --no-history need --remote URL.")
    to: GitBranch | WebSpace
    if is_for_web_space or (last.was_web_space and not is_for_git):
        address = parse_address(_given_or_last(web_space, last.web_space))
        to = WebSpace(address, lambda: _password(address), trust, take_over)
    else:
        usual = last.branch if remote is None else USUAL_BRANCH
        to = GitBranch(_given_or_last(remote, last.remote), usual if branch is None else branch, not no_history)
    guard.refuse_wrong_folder(output, project)
    if manifest.read(output) is None:
        remedy = "Run `site-gen build`, or name its folder with -o."
        raise Problem(Source(str(output)), "There is no site here.", remedy)
    examined = examine_sound(project)
    with ExitStack() as bars:
        _send(Deployment(plan_site(examined), examined.project, output, memory, say, _progress(bars)), to)


def _given_or_last(given: str | None, last: str) -> str:
    if given is None and not last:
        raise click.UsageError("Say where the site goes, with --web-space ADDRESS or with --remote URL.")
    return last if given is None else given


def _send(deployment: Deployment, to: GitBranch | WebSpace) -> None:
    try:
        deployment.send_to(to)
    except Untrusted as untrusted:
        if untrusted.has_changed or not (is_terminal() and isinstance(to, WebSpace)):
            raise
        say(f"{untrusted.source}: {untrusted.finding.fault}\nIts fingerprint is {untrusted.fingerprint}")
        if not click.confirm("Is this the fingerprint that your host gives?", err=True):
            raise Problem(untrusted.source, "Nothing was sent, because you do not trust the server.") from None
        deployment.send_to(to._replace(trust=untrusted.fingerprint))


def _password(address: WebAddress) -> str:
    if password := os.environ.get(_PASSWORD):
        return password
    try:
        return str(click.prompt(f"Password of {address.user} at {address.host}", hide_input=True, err=True))
    except click.Abort:
        raise Problem(Source(str(address)), "The server needs a password.", f"Type it, or set {_PASSWORD}.") from None


def _progress(bars: ExitStack) -> Callable[[int, int], None]:
    """The bar starts with the first file, since questions and the list of changes come before it."""
    bar = None

    def show(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            hidden = not sys.stderr.isatty()
            bar = bars.enter_context(click.progressbar(length=total, show_pos=True, file=sys.stderr, hidden=hidden))
        bar.update(done - bar.pos)
        if done == total:
            bars.close()

    return show
