import sys
from pathlib import Path

import click

from site_gen.cache import Cache
from site_gen.cli.common import fails, output_option, project_argument, say, show, strict_option
from site_gen.findings import counted
from site_gen.pipeline import Plan, examine
from site_gen.publish import guard
from site_gen.publish.hosts import passed_limits
from site_gen.publish.site import Published, publish

_BAR_STEPS = 1000
_MUCH_IN_ALL, _MUCH_FOR_ARTWORK, _MUCH_FOR_ONE = 100e6, 5e6, 30e3  # Bytes.


@click.command()
@project_argument
@output_option
@strict_option
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Processes to use. Default: one for each core.")
def build(project: Path, output: Path | None, strict: bool, jobs: int | None) -> None:
    """Check the input and write the site."""
    output = output or project / "output"
    guard.refuse_wrong_folder(output, project)
    cache = Cache(project, may_create=True)
    examined = examine(project, cache)
    show(examined.findings)
    if fails(examined.findings, strict):
        say("Nothing was written.")
        raise SystemExit(1)
    plan, context = Plan(examined), examined.context

    def check_limits(sizes: dict[str, int]) -> None:
        passed = list(passed_limits(context.settings, sizes))
        for message in passed:
            say(f"warning: {examined.project.settings_source}: {message}")
        if passed and strict:
            say("Nothing was written.")
            raise SystemExit(1)

    with click.progressbar(length=_BAR_STEPS, label="Building", file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:

        def progress(done: int, total: int) -> None:
            bar.update(_BAR_STEPS * done // total - bar.pos)

        published = publish(plan, context, output, cache, jobs, progress, check_limits, say)
    examined.note_as_built(output)
    if context.settings.certificate_files == "each":
        _suggest_sharing(published, plan.certificates)
    say(_summary(published, plan.certificates, output, len(context.languages)))


def _suggest_sharing(published: Published, certificates: int) -> None:
    total = sum(size for path, size in published.sizes.items() if path.startswith("certificates/"))
    has_artwork = total > _MUCH_FOR_ARTWORK + certificates * _MUCH_FOR_ONE
    if total > _MUCH_IN_ALL or has_artwork:
        advice = 'With certificate_files = "shared" in site.toml, their fonts and artwork are stored once.'
        say(f"note: The certificates take {total / 1e6:,.0f} MB. {advice}")


def _summary(published: Published, certificates: int, output: Path, languages: int) -> str:
    sizes = published.sizes
    pages = counted(sum(path.endswith(".html") for path in sizes), "page")
    return (
        f"Built {pages} and {counted(certificates, 'certificate')} in {counted(languages, 'language')}: "
        f"{counted(len(sizes), 'file')}, {sum(sizes.values()) / 1e6:,.1f} MB "
        f"({published.written:,} written, {published.removed:,} removed).\n"
        f"Open {output.resolve() / 'index.html'}"
    )
