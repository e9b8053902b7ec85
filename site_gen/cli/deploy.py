import tempfile
from pathlib import Path

import click

from site_gen.cli.common import counted, examine_sound, output_option, project_argument, say_waiting
from site_gen.findings import Problem, Source
from site_gen.pipeline import Examined, plan_site
from site_gen.publish import guard, manifest
from site_gen.publish.branch import Branch, Change
from site_gen.publish.git import Repository
from site_gen.publish.hosts import passed_limits
from site_gen.publish.outgoing import BOOKKEEPING, Outgoing, outgoing
from site_gen.publish.site import locked

_NAMED = 5


@click.command()
@project_argument
@output_option
@click.option("--remote", required=True, metavar="URL", help="The git repository to push to.")
@click.option("--branch", default="gh-pages", show_default=True, metavar="NAME", help="The branch that holds the site.")
@click.option("--no-history", is_flag=True, help="Leave the branch with this one commit, and no earlier state.")
def deploy(project: Path, output: Path | None, remote: str, branch: str, no_history: bool) -> None:
    """Push the built site to a branch of a git remote."""
    output = output or project / "output"
    guard.refuse_wrong_folder(output, project)
    if manifest.read(output) is None:
        raise Problem(Source(str(output)), "There is no site here. Run `site-gen build`, or name its folder with -o.")
    examined = examine_sound(project)
    try:
        with locked(output, say_waiting), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            site = _fit_to_publish(examined, output)
            _push(site, Repository(Path(scratch), remote), branch, no_history)
    except OSError as error:
        remedy = "Check the free space and your rights, and deploy again."
        raise Problem(Source(str(output)), f"The site cannot be sent ({error}). {remedy}") from None
    if address := examined.project.settings.base_url:
        click.echo(f"Your host should soon show it at {address}", err=True)


def _fit_to_publish(examined: Examined, output: Path) -> Outgoing:
    site = outgoing(plan_site(examined).parts, output)
    if passed := " ".join(passed_limits(examined.project.settings, site.sizes())):
        raise Problem(examined.project.settings_source, passed)
    return site


def _push(site: Outgoing, git: Repository, name: str, no_history: bool) -> None:
    branch, where = Branch(git, name), f"{name} of {git.shown_remote}"
    change = branch.change_to(site)
    if not (change.added or change.changed or change.removed or no_history):
        click.echo(f"The site on {where} is up to date.", err=True)
        return
    _announce(change, site, where, no_history)
    branch.push(site, change, keep_history=not no_history)
    click.echo("Pushed.", err=True)


def _announce(change: Change, site: Outgoing, where: str, no_history: bool) -> None:
    click.echo(f"Pushing to {where}{', and dropping its history' if no_history else ''}.", err=True)
    for heading, paths in (
        ("added", change.added),
        ("changed", change.changed),
        ("removed", change.removed),
        ("kept, though not in your folder", change.kept),
    ):
        if shown := [path for path in paths if path not in BOOKKEEPING]:
            names = ", ".join(shown[:_NAMED]) + (", ..." if shown[_NAMED:] else "")
            click.echo(f"  {counted(len(shown), 'file')} {heading}: {names}", err=True)
    if site.own:
        click.echo(f"  Your own files go too: {', '.join(site.own)}", err=True)
