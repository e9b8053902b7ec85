"""A contest's standings: the top of each table, and the forms that add, change, finish and remove them."""

from flask import Blueprint, render_template, request, url_for

from site_gen.changes import Change
from site_gen.desk.forms import Groups, edited
from site_gen.desk.pages.common import contest, contest_to_edit, contests_judgement, refusal, workspace
from site_gen.desk.pages.steps import Outcome, step
from site_gen.desk.standings_editor import Draft, StandingsEditor
from site_gen.findings import quoted
from site_gen.i18n.wording import english
from site_gen.model.contest import Standings, default_title

routes = Blueprint("standings", __name__)


def _standings(name: str) -> Standings:
    if name not in (all_standings := contests_judgement().contest.standings):
        raise refusal("These standings are no longer in the contest.")
    return all_standings[name]


def _named(standings: Standings) -> str:
    return f"The standings {quoted(default_title(standings.title))}"


@routes.get("/standings")
def show() -> str:
    return render_template("standings.html", judgement=contests_judgement(), settings=contest().settings)


def _filled_in(name: str, answers: dict[str, list[str]]) -> tuple[Groups, Draft]:
    """Returns the form with these answers in it, and what they would make."""
    context = workspace().examined().context
    editor = StandingsEditor(contest(), name and _standings(name).id, contests_judgement())
    groups = editor.fields(context.settings.languages, english(context.country_names))
    before = {field.keys: field.value for fields in groups.values() for field in fields}
    after = before | ({field.keys: value for field, value in edited(groups, answers)} if "points" in answers else {})
    filled = {heading: [one._replace(value=after[one.keys]) for one in fields] for heading, fields in groups.items()}
    return filled, editor.draft(before, after)


@routes.get("/standings/form")
def form() -> str:
    """The button that shows the table sends the form here, so trying something out changes no file."""
    name = request.args.get("name", "")
    groups, draft = _filled_in(name, request.args.to_dict(flat=False))
    is_tried = "points" in request.args
    return render_template(
        "standings_form.html", name=name, groups=groups, draft=draft, is_tried=is_tried, judgement=contests_judgement()
    )


@routes.post("/standings/form")
@step
def save() -> Outcome:
    folder, name = contest_to_edit(), request.form["name"]
    _, draft = _filled_in(name, request.form.to_dict(flat=False))
    if draft.result is None:
        raise refusal(f"Nothing was saved. {' '.join(draft.errors[:3])}")
    folder.file.save(draft.text)
    standings, remarks = draft.result.standings, []
    if draft.result.provisional and not standings.provisional:
        remarks.append("They are still running, because the contest's own results are provisional. See “Make final”.")
    return Outcome(f"{_named(standings)} were {'saved' if name else 'added'}.", url_for("standings.show"), remarks)


@routes.post("/standings/finish")
@step
def finish() -> Outcome:
    """The season cannot be final while the contest's own results are provisional, so they become final with it."""
    folder, standings = contest_to_edit(), _standings(request.form["name"])
    if without_results := [name for name, event in folder.settings.events.items() if not event.results]:
        fault = f"The season cannot be final yet, because {without_results[0]} has only the scores that its logs claim."
        raise refusal(fault, "Add its results under Files.")
    rows = next(one.rows for one in contests_judgement().standings if one.standings.id == standings.id)
    if not any(row.place for row in rows):
        why = f"a place needs {standings.min_events} rounds, and nobody has them" if rows else "its table is empty"
        fault = f"The season cannot be final yet, because {why}."
        raise refusal(fault, "Add what is missing, or change the standings.")
    keys = [("standings", standings.id, "provisional"), ("provisional",)]
    folder.file.change([Change(one, False) for one in keys if folder.file.value(one)])
    coming = ", ".join(folder.settings.missing_events)
    remarks = [f"These rounds are still expected, and are not in it: {coming}."] if coming else []
    return Outcome(f"{_named(standings)} are now final.", url_for("standings.show"), remarks)


@routes.post("/standings/remove")
@step
def remove() -> Outcome:
    folder, standings = contest_to_edit(), _standings(request.form["name"])
    # Without its standings, such a plaque would be given in each round.
    if plaque := next((one for one in contests_judgement().contest.plaques if one.standings == standings.id), None):
        fault = (
            f"{_named(standings)} decide the plaque {quoted(default_title(plaque.title))}, so they were not removed."
        )
        raise refusal(fault, "First take that plaque out of your list of plaques, and replace the list under Files.")
    folder.file.change([Change(("standings", standings.id))])
    return Outcome(f"{_named(standings)} were removed.", url_for("standings.show"))
