"""Sending the built site to a branch of a git remote."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from site_gen.findings import Problem, Source, counted
from site_gen.model.project import Project
from site_gen.publish.branch import Branch, Difference
from site_gen.publish.freshness import StampedPart
from site_gen.publish.git import Repository
from site_gen.publish.hosts import passed_limits
from site_gen.publish.outgoing import BOOKKEEPING, outgoing
from site_gen.publish.sent import SentFolder
from site_gen.publish.site import locked

_NAMED = 5


class Destination(NamedTuple):
    remote: str
    branch: str = "gh-pages"
    keeps_history: bool = True


def deploy_site(
    parts: Sequence[StampedPart],
    project: Project,
    root: Path,
    output: Path,
    to: Destination,
    say: Callable[[str], None],
) -> None:
    try:
        with locked(output, say), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            site = outgoing(parts, output, project)
            if passed := " ".join(passed_limits(project.settings, site.sizes())):
                raise Problem(project.settings_source, passed)
            git = Repository(Path(scratch), to.remote)
            branch, where = Branch(git, to.branch), f"{to.branch} of {git.shown_remote}"
            difference = branch.difference_to(site)
            if to.keeps_history and not (difference.added or difference.changed or difference.removed):
                say(f"The site on {where} is up to date.")
            else:
                say(f"Pushing to {where}{'' if to.keeps_history else ', and dropping its history'}.")
                say("\n".join(_described(difference, site.own)))
                branch.push(site, difference, keep_history=to.keeps_history)
                say("Pushed.")
            SentFolder(root).remember_results(output, site.built, "sent")
    except OSError as error:
        remedy = "Check the free space and your rights, and send the site again."
        raise Problem(Source(str(output)), f"The site cannot be sent ({error}).", remedy) from None
    if project.settings.base_url:
        say(f"Your host should soon show it at {project.settings.base_url}")


def _described(difference: Difference, own: Sequence[str]) -> Iterator[str]:
    for heading, paths in (
        ("added", difference.added),
        ("changed", difference.changed),
        ("removed", difference.removed),
        ("kept, though not in your folder", difference.kept),
    ):
        if shown := [path for path in paths if path not in BOOKKEEPING]:
            names = ", ".join(shown[:_NAMED]) + (", ..." if shown[_NAMED:] else "")
            yield f"  {counted(len(shown), 'file')} {heading}: {names}"
    if own:
        yield f"  Your own files go too: {', '.join(own)}"
