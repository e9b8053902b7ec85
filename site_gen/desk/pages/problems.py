"""Step 3: the findings, each with the way to its row."""

from collections import defaultdict
from contextlib import suppress

from flask import Blueprint, render_template, url_for

from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.pages.common import contest, workspace
from site_gen.findings import Finding, Problem

routes = Blueprint("problems", __name__)


def findings_for(folder: ContestFolder) -> list[Finding]:
    """Its own and the site's. Other contests' errors too, since they stop the whole site."""
    others = tuple(f"content/contests/{name}/" for name in workspace().contests if name != folder.id)
    return [
        one for one in workspace().examined().findings if one.level == "error" or not one.source.file.startswith(others)
    ]


@routes.get("/problems")
def show() -> str:
    groups = defaultdict(list)
    for finding in findings_for(contest()):  # Errors come first.
        groups[finding.level, finding.kind].append(finding)
    return render_template("problems.html", groups=list(groups.values()), grids=_grids())


def _grids() -> dict[str, list[tuple[str, str]]]:
    """For each file, the label and address of each table in it."""
    grids = defaultdict(list)
    for folder in workspace().contests.values():
        with suppress(Problem):  # That its settings cannot be read is among the findings.
            for table in folder.tables:
                label = table.label if folder.id == contest().id else f"{folder.id}: {table.label}"
                grids[table.file].append((label, url_for("table.show", contest=folder.id, table_id=table.id)))
    return dict(grids)
