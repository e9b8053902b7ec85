from pathlib import Path

import click

from site_gen.cli.common import chosen_contests, examine_sound, project_argument, refuse_public, say
from site_gen.committee.unmatched import Group, draft_register, unmatched_groups
from site_gen.findings import counted
from site_gen.publish.writing import write_file


@click.command()
@project_argument
@click.option("--contest", "contest_id", metavar="ID", help="Only this contest.")
@click.option(
    "--draft", type=click.Path(path_type=Path), metavar="FILE", help="Write a register to edit, for the newest contest."
)
def clubs(project: Path, contest_id: str | None, draft: Path | None) -> None:
    """List the club names in logs and rosters that match no club."""
    chosen = [contest.judgement() for contest in chosen_contests(examine_sound(project), contest_id)]
    for judgement in chosen:
        groups = unmatched_groups(judgement)
        click.echo(f"{judgement.contest.id}: {counted(len(groups), 'group')} of unmatched names")
        for group in groups:
            click.echo(_described(group))
    if draft:
        refuse_public(draft, project)
        write_file(draft, draft_register(chosen[-1], groups))
        say(
            f"Wrote a register for {chosen[-1].contest.id} to {draft}. Check each country, add the centres, "
            "and move the right `suggested_aliases` to `aliases`."
        )


def _described(group: Group) -> str:
    lines = [f"  {group.name}: {counted(group.spellings.total(), 'log')}, {counted(group.points, 'point')} at stake"]
    if group.members:
        lines.append(f"    in rosters: {counted(group.members, 'member')}")
    if len(group.spellings) > 1:
        lines.append("    spelt: " + ", ".join(f'"{name}" ({logs})' for name, logs in group.spellings.most_common()))
    if group.nearest:
        names = " or ".join(club.name for club in group.nearest)
        lines.append(f"    {'ambiguous' if len(group.nearest) > 1 else 'nearest'}: {names}")
    return "\n".join(lines)
