"""The step Clubs: unknown names of clubs, and each club's members on a private map."""

import io
import zipfile
from collections.abc import Sequence

from flask import Blueprint, Response, abort, render_template, request, send_file, url_for

from site_gen.changes import Added, Change
from site_gen.committee.club_sheets import club_sheets
from site_gen.committee.member_homes import frame_of, member_homes
from site_gen.committee.unmatched import draft_register, unmatched_groups
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, contests_judgement, refusal, workspace
from site_gen.desk.pages.steps import Outcome, step
from site_gen.findings import did_you_mean, quoted
from site_gen.i18n.language import Language, own_language_name
from site_gen.inputs.values.claims import Register
from site_gen.judging.residency import radius_km
from site_gen.model.verdicts import ClubResult
from site_gen.names import slug
from site_gen.render.machinery import maps

routes = Blueprint("clubs", __name__)


@routes.get("/clubs")
def show() -> str:
    judgement = contests_judgement()
    with_claims = judgement.contest.events_with_claims
    return render_template(
        "clubs.html",
        without_claims=[event for name, event in judgement.contest.events.items() if name not in with_claims],
        judgement=judgement,
        unknown=workspace().kept(("unmatched", contest().id), lambda: unmatched_groups(judgement)),
        accepted=contest().settings.club_aliases,
        slug=slug,
        languages=_sheet_languages(),
    )


def _sheet_languages() -> dict[str, str]:
    return {code: own_language_name(code) for code in (*workspace().examined().project.settings.languages, "en")}


@routes.post("/clubs/accept")
@step
def accept() -> Outcome:
    return _accepted([(request.form.getlist("spelling"), common.text("club"))])


@routes.post("/clubs/accept-several")
@step
def accept_several() -> Outcome:
    """A club that is typed counts before one that is ticked."""
    names = request.form.getlist("name")
    chosen = {name: common.text(f"typed-{name}") or common.text(f"ticked-{name}") for name in names}
    if not any(chosen.values()):
        raise refusal("Nothing was saved, because no club was ticked or typed.")
    return _accepted([(request.form.getlist(f"spelling-{name}"), club) for name, club in chosen.items() if club])


def _accepted(choices: Sequence[tuple[list[str], str]]) -> Outcome:
    """Takes each group of spellings with the name of the club that they mean."""
    folder, clubs = contest_to_edit(), workspace().as_read(contest().id).clubs or ()
    register, changes, meanings = Register(clubs), [], []
    for spellings, name in choices:
        if (club := register.find(name)) is None:
            hint = did_you_mean(name, (club.name for club in clubs))
            raise refusal(f"{quoted(name)} is not in the register.", f"Choose a club from the list.{hint}")
        changes.append(Change(("club_aliases", club.name), Added(tuple(spellings))))
        meanings.append(f"{' or '.join(map(quoted, spellings))} now means {club.name}.")
    folder.file.change(changes)
    return Outcome(" ".join(meanings), url_for("clubs.show"))


@routes.post("/clubs/undo")
@step
def undo() -> Outcome:
    folder, name, spelling = contest_to_edit(), request.form["club"], request.form["spelling"]
    if spelling not in (accepted := folder.settings.club_aliases.get(name, ())):
        abort(404)
    keys = ("club_aliases", name)
    folder.file.change([Change((*keys, accepted.index(spelling)) if len(accepted) > 1 else keys)])
    return Outcome(f"{quoted(spelling)} no longer means {name}.", url_for("clubs.show"))


def _total(club: str) -> ClubResult:
    return next((total for total in contests_judgement().clubs if slug(total.club.name) == club), None) or abort(404)


@routes.get("/club/<club>")
def one(club: str) -> str:
    total, judgement = _total(club), contests_judgement()
    rules, homes = judgement.contest.rules, member_homes(total.club, judgement)
    has_map = bool(total.club.centre or any(home.point for home in homes))
    radius = radius_km(total.club, rules)
    return render_template(
        "club.html", total=total, homes=homes, rules=rules, radius=radius, has_map=has_map, slug=club
    )


@routes.get("/club/<club>/map.js")
def map_script(club: str) -> Response:
    found, judgement = _total(club).club, contests_judgement()
    frame = frame_of(found, member_homes(found, judgement), judgement.contest.rules)
    return Response(str(maps.script(frame)), mimetype="text/javascript")


@routes.get("/clubs/sheets.zip")
def sheets() -> Response:
    project, packed = workspace().sound().project, io.BytesIO()
    code = request.args.get("language", "")
    language = Language(code, project.catalogs.get(code, {})) if code in _sheet_languages() else None
    with zipfile.ZipFile(packed, "w") as archive:
        for sheet in club_sheets(contests_judgement(), project, language):
            archive.writestr(sheet.file_name, sheet.content)
    return send_file(io.BytesIO(packed.getvalue()), "application/zip", True, f"private-club-sheets-{contest().id}.zip")


@routes.get("/clubs/register.csv")
def register() -> Response:
    draft = draft_register(contests_judgement(), unmatched_groups(contests_judgement()))
    return send_file(io.BytesIO(draft), "text/csv", True, "clubs.csv")
