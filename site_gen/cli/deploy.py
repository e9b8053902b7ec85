from pathlib import Path

import click

from site_gen.cli.common import examine_sound, output_option, project_argument, say
from site_gen.findings import Problem, Source
from site_gen.pipeline import plan_site
from site_gen.publish import guard, manifest
from site_gen.publish.deployment import Destination, deploy_site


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
        remedy = "Run `site-gen build`, or name its folder with -o."
        raise Problem(Source(str(output)), "There is no site here.", remedy)
    examined = examine_sound(project)
    deploy_site(
        plan_site(examined).parts, examined.project, project, output, Destination(remote, branch, not no_history), say
    )
