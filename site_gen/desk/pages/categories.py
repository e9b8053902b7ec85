"""The step Categories: the committee confirms the list, and says what is another spelling or a status."""

from collections import Counter
from collections.abc import Iterator, Mapping

from flask import Blueprint, abort, render_template, request, url_for

from site_gen.committee.category_summaries import category_summaries
from site_gen.desk.editing.categories import Decision, JoinTo, confirming_decisions, without_text
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, contests_judgement, workspace
from site_gen.desk.pages.problems import grids_by_file
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import quoted
from site_gen.inputs.contest.category_list import read_spellings
from site_gen.inputs.contest.settings import ContestSettings
from site_gen.inputs.values.spellings import loose_key
from site_gen.model.contest import Contest, Status

routes = Blueprint("categories", __name__)


@routes.get("/categories")
def show() -> str:
    settings, judgement = contest().settings, contests_judgement()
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
@step
def confirm() -> Outcome:
    folder = contest_to_edit()
    decisions = {code: _decision(code) for code in request.form.getlist("code")}
    folder.file.change(confirming_decisions(decisions, folder.settings))
    return Outcome(" ".join(["The categories were confirmed.", *_in_words(decisions)]), url_for("categories.show"))


def _in_words(decisions: Mapping[str, Decision]) -> Iterator[str]:
    for code, decision in decisions.items():
        if isinstance(decision, JoinTo):
            yield f"{code} was joined to {decision.code}."
        elif decision != code:
            yield f"{code} is now {'the status' if isinstance(decision, Status) else 'called'} {decision}."


def _decision(code: str) -> Decision:
    kind, _, value = request.form.get(f"decision-{code}", "").partition(":")
    if kind == "status":
        return Status(value) if value in list(Status) else abort(400)
    return JoinTo(value) if kind == "join" else common.text(f"name-{code}") or code


@routes.post("/categories/undo")
@step
def undo() -> Outcome:
    folder, block, key, text = contest_to_edit(), request.form["block"], request.form["key"], request.form["text"]
    texts = (
        (folder.settings.model_dump().get(block) or {}).get(key) if block in ("categories", "status_words") else None
    )
    if not texts or text not in texts:
        abort(404)
    folder.file.change([without_text(block, key, text, texts)])
    return Outcome(f"{quoted(text)} no longer means {key}.", url_for("categories.show"))
