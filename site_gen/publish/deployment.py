"""Sending the built site to its host. Every destination is behind the same checks."""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from site_gen.findings import Problem, Source
from site_gen.model.project import Project
from site_gen.publish.branch import Branch
from site_gen.publish.freshness import StampedPart
from site_gen.publish.git import Repository, without_secret
from site_gen.publish.hosts import passed_limits
from site_gen.publish.outgoing import Outgoing, described, outgoing
from site_gen.publish.sent import Addresses, SentFolder
from site_gen.publish.site import locked
from site_gen.publish.web_space.sending import WebSpace, send

USUAL_BRANCH = "gh-pages"


class GitBranch(NamedTuple):
    remote: str
    branch: str = USUAL_BRANCH
    keeps_history: bool = True


def addresses_with(to: GitBranch | WebSpace, earlier: Addresses) -> Addresses:
    if isinstance(to, WebSpace):
        return replace(earlier, web_space=str(to.address), was_web_space=True)
    return replace(earlier, remote=without_secret(to.remote), branch=to.branch, was_web_space=False)


class Deployment(NamedTuple):
    parts: Sequence[StampedPart]
    project: Project
    output: Path
    memory: SentFolder
    say: Callable[[str], None]
    progress: Callable[[int, int], None]  # It is told how many of how many files are done.

    def send_to(self, to: GitBranch | WebSpace) -> None:
        settings = self.project.settings
        try:
            with locked(self.output, self.say):
                site = outgoing(self.parts, self.output, self.project)
                if passed := " ".join(passed_limits(settings, site.sizes())):
                    raise Problem(self.project.settings_source, passed)
                if isinstance(to, WebSpace):
                    send(site, to, self.memory, self.say, self.progress)
                else:
                    self._push(site, to)
                self.memory.remember_addresses(addresses_with(to, self.memory.addresses()))
                self.memory.remember_results(self.output, site.built, "sent")
        except OSError as error:
            remedy = "Check the free space and your rights, and send the site again."
            raise Problem(Source(str(self.output)), f"The site cannot be sent ({error}).", remedy) from None
        if settings.base_url:
            self.say(f"Your host should soon show it at {settings.base_url}")

    def _push(self, site: Outgoing, to: GitBranch) -> None:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            git = Repository(Path(scratch), to.remote)
            branch, where = Branch(git, to.branch), f"{to.branch} of {git.shown_remote}"
            difference = branch.difference_to(site)
            if to.keeps_history and not (difference.added or difference.changed or difference.removed):
                self.say(f"The site on {where} is up to date.")
            else:
                self.say(f"Pushing to {where}{'' if to.keeps_history else ', and dropping its history'}.")
                self.say("\n".join(described(difference, site.own)))
                branch.push(site, difference, keep_history=to.keeps_history)
                self.say("Pushed.")
