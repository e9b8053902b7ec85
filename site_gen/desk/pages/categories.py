"""The step Categories: the committee confirms the list, and says what is another spelling or a status."""

from collections import Counter

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from site_gen.committee.category_summaries import category_summaries
from site_gen.desk.editing.categories import Decision, JoinTo, confirming_decisions, without_text
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, done, workspace
from site_gen.desk.pages.problems import grids_by_file
from site_gen.findings import quoted
from site_gen.inputs.contest.category_list import read_spellings
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.values.spellings import loose_key
from site_gen.model.contest import Contest, Status

routes = Blueprint("categories", __name__)


@routes.get("/categories")
def show() -> str:
    settings, judgement = contest().settings, workspace().judgement(contest().id)
    own_files = {table.file for table in contest().tables} | {entry.source.file for entry in judgement.contest.entries}
    findings = (one for one in workspace().examined().findings if one.source.file in own_files)
    return render_template(
        "categories.html",
        summaries=category_summaries(judgement, read_spellings(settings)),
        settings=settings,
        entries_spelt=_entries_spelt(judgement.contest, settings),
        listed={name.upper() for name in settings.categories or ()} if settings.has_confirmed_categories else None,
        doubts=[one for one in findings if one.kind == "doubtful-category"],
        grids=grids_by_file(),
    )


def _entries_spelt(contest: Contest, settings: ContestSettings) -> Counter[str]:
    """Counts the entries that each of the committee's spellings has brought into its category."""
    written = Counter(loose_key(entry.respelt_from) for entry in contest.entries if entry.respelt_from)
    return Counter({text: written[loose_key(text)] for texts in (settings.categories or {}).values() for text in texts})


@routes.post("/categories")
def confirm() -> ResponseReturnValue:
    folder = contest_to_edit()
    decisions = {code: _decision(number, code) for number, code in enumerate(request.form.getlist("code"))}
    folder.file.change(confirming_decisions(decisions, folder.settings))
    return done("The categories are confirmed.", "categories.show")


def _decision(number: int, code: str) -> Decision:
    kind, _, value = request.form.get(f"decision-{number}", "").partition(":")
    if kind == "status":
        return Status(value) if value in list(Status) else abort(400)
    return JoinTo(value) if kind == "join" else common.text(f"name-{number}") or code


@routes.post("/categories/undo")
def undo() -> ResponseReturnValue:
    folder, block, key, text = contest_to_edit(), request.form["block"], request.form["key"], request.form["text"]
    texts = (
        (folder.settings.model_dump().get(block) or {}).get(key) if block in ("categories", "status_words") else None
    )
    if not texts or text not in texts:
        abort(404)
    folder.file.change([without_text(block, key, text, texts)])
    return done(f"{quoted(text)} no longer means {key}.", "categories.show")
