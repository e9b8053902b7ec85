"""The project's contests, and the form for a new one, a new year or a further round."""

from flask import Blueprint, render_template

from site_gen.desk.editing.adding import add_contest
from site_gen.desk.editing.contest_folder import ContestFolder
from site_gen.desk.editing.proposals import propose, with_event_named
from site_gen.desk.pages import common
from site_gen.desk.pages.common import ENCODINGS, refusal, workspace
from site_gen.desk.pages.events import add_events_to, first_table_of
from site_gen.desk.pages.refilling import suggest
from site_gen.desk.pages.remarks import about_files
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import quoted
from site_gen.model.contest import default_title
from site_gen.names import name_key, slug
from site_gen.proposing.contests import ContestProposal

routes = Blueprint("home", __name__)
_ROUND_OF = "round/"  # In the menu, it stands before a contest's id, which cannot have a slash.
_TAKEN_OVER = "The rules, clubs and plaques are those of the earlier year. Check them under Details and Files."


@routes.get("/")
def show() -> str:
    project = workspace()
    known = project.examined().context.contests if project.contests else {}
    newest_first = {name: known.get(name) for name in (*reversed(list(known)), *project.contests)}
    return render_template(
        "home.html", contests=newest_first, round_of=_ROUND_OF, folder=project.root, encodings=ENCODINGS
    )


@routes.post("/")
@step
def add() -> Outcome:
    uploads, remarks = common.uploads_with_logs()
    choice = common.text("earlier")
    earlier = workspace().contests.get(choice.removeprefix(_ROUND_OF))
    if choice and earlier is None:
        raise refusal("The contest that you have chosen is no longer there.", "Choose another.")
    series = _series(earlier)
    if earlier and choice.startswith(_ROUND_OF):
        return add_events_to(earlier, uploads, remarks)
    event = slug(common.text("event")) if common.text("event") else ""
    if earlier and not event and len(earlier.settings.events) == 1:
        (event,) = earlier.settings.events  # The earlier year's id is used again, since records go by it.
    proposed = propose(uploads, common.day("start"), common.encoding())
    contests = [with_event_named(contest, event, common.text("event")) for contest in proposed]
    for contest in contests:
        _refuse_a_year_twice(contest, series)
    remarks += about_files(uploads)
    names = [add_contest(workspace().history, contest, series, common.encoding(), earlier) for contest in contests]
    remarks += [_TAKEN_OVER] if earlier else [remark for name in names for remark in common.write_evident(name)]
    if len(names) > 1:
        remarks.append(f"The files are of several years, so each has become a contest: {', '.join(names)}.")
    years = ", ".join(str(contest.year) for contest in contests if contest.year)
    next_page = first_table_of(workspace().contests[names[-1]], list(contests[-1].events))
    return Outcome(f"The contest was added: {series} {years}".strip() + ".", next_page, [*remarks, *contests[-1].notes])


def _series(earlier: ContestFolder | None) -> str:
    typed, known = common.text("series"), workspace().as_read(earlier.id).series if earlier else ""
    if typed and known and name_key(typed) != name_key(known):
        fault = f"Do these results belong to {quoted(known)}, or to another contest, named {quoted(typed)}?"
        remedy = f"For {quoted(known)}, empty the field for the name. If not, choose “Another contest” in the menu."
        raise refusal(fault, remedy)
    if not (known or typed):
        raise refusal("The contest has no name.", "Give it one.")
    return known or typed


def _refuse_a_year_twice(contest: ContestProposal, series: str) -> None:
    for other in workspace().examined().context.contests.values():
        if (name_key(other.series), other.year) == (name_key(series), contest.year):
            suggest("earlier", _ROUND_OF + other.id)
            fault = f"You have {default_title(other.title)} already. Are these results a further round of it?"
            remedy = (
                "If so, give the round a name, and press “Read the files” again. "
                "If not, correct the first day, or choose “Another contest” and give that another name."
            )
            raise refusal(fault, remedy)
