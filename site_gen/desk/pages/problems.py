"""The step Problems: the findings, each with the way to its row."""

from collections import defaultdict
from contextlib import suppress

from flask import Blueprint, render_template, request, url_for

from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.pages.common import contest, fingerprint, page_of, refusal, workspace
from site_gen.desk.pages.steps import Outcome, page_that_still_exists, step
from site_gen.findings import Finding, Fix, Problem

routes = Blueprint("problems", __name__)
_WAITING = ("waiting-plaque", "unnamed-winner")


def findings_for(folder: ContestFolder) -> list[Finding]:
    """Returns the contest's findings and the site's. Other contests' errors count too, since they stop the site."""
    others = tuple(f"content/contests/{name}/" for name in workspace().contests if name != folder.id)
    return [
        one for one in workspace().examined().findings if one.level == "error" or not one.source.file.startswith(others)
    ]


@routes.get("/problems")
def show() -> str:
    groups = defaultdict(list)
    for finding in findings_for(contest()):  # Errors come first.
        groups[finding.level, finding.kind].append(finding)
    notes = [note for note in workspace().examined().findings.notes if _is_worth_showing(note)]
    return render_template("problems.html", groups=list(groups.values()), notes=notes, grids=grids_by_file())


def _is_worth_showing(note: Finding) -> bool:
    """The other notes say what a table's own page shows."""
    is_own = note.source.file.startswith(f"content/contests/{contest().id}/")
    kinds = ("ties", "idle-mark", "overtaken", "unconfirmed", "unshared-events", "two-club-tables", *_WAITING)
    return is_own and note.kind in kinds


def waiting_plaques() -> list[Finding]:
    files, findings = {table.file for table in contest().tables}, workspace().examined().findings
    return [one for one in (*findings, *findings.notes) if one.kind in _WAITING and one.source.file in files]


def fix_id(fix: Fix) -> str:
    """A button names its fix by this, so that a form cannot bring changes of its own."""
    return fingerprint(fix)


@routes.post("/fix")
@step
def apply_fix() -> Outcome:
    findings = workspace().examined().findings
    offered = (fix for finding in (*findings, *findings.notes) for fix in finding.fixes)
    if (fix := next((fix for fix in offered if fix_id(fix) == request.form["fix"]), None)) is None:
        raise refusal("This problem is no longer there, so nothing was changed.")
    workspace().contests[fix.contest].apply(fix)
    return Outcome(f"Done: {fix.purpose}.", page_that_still_exists(url_for("problems.show")))


def grids_by_file() -> dict[str, list[tuple[str, str]]]:
    """Returns the label and the address of each table, by its file."""
    grids = defaultdict(list)
    for folder in workspace().contests.values():
        with suppress(Problem):  # That its settings cannot be read is among the findings.
            for table in folder.tables:
                label = table.label if folder.id == contest().id else f"{folder.id}: {table.label}"
                grids[table.file].append((label, page_of(folder, table)))
    return dict(grids)
