"""The step Awards: plaques, ties, the reasons behind them, and the certificate."""

import io

import pypdfium2
from flask import Blueprint, Response, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue

from site_gen.changes import Change
from site_gen.committee.explain import describe_step, explain, nearest_subject
from site_gen.committee.printing import as_one_pdf, is_for, with_drafts
from site_gen.committee.report import ties_in
from site_gen.desk.correctable import subjects_of
from site_gen.desk.editing.attaching import PICTURES, set_picture
from site_gen.desk.forms import Groups, filled_in
from site_gen.desk.offered_settings import signer_fields
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, done, refusal, workspace
from site_gen.i18n.wording import english
from site_gen.model.settings import CertificateSettings
from site_gen.resources import data_table

routes = Blueprint("awards", __name__)
_PICTURE_SCALE = 1.6  # Pixels for each point.


def _design() -> CertificateSettings:
    return workspace().examined().project.designs[contest().id].settings


def _signer() -> Groups:
    return signer_fields(_design().signer, _design().signer_title)


@routes.get("/awards")
def show() -> str:
    judgement, subject = workspace().judgement(contest().id), request.args.get("explain", "").strip()
    wording = english(workspace().examined().context.country_names)
    reasons = "\n".join(explain(subject, (judgement,), wording)).strip() if subject else ""
    return render_template(
        "awards.html",
        judgement=judgement,
        ties=ties_in(judgement),
        describe_step=describe_step,
        subject=subject,
        reasons=reasons,
        subjects=list(subjects_of(subject, judgement.contest)) if subject else [],
        column_names=data_table("column_names"),
        stamp=common.stamp(),
        hint=nearest_subject(subject, (judgement,)) if subject and not reasons else "",
        has_certificate=any(result.may_win for result in judgement.results),
        design=_design(),
        signer=_signer(),
    )


def _sample() -> bytes:
    """Returns the certificate of the call that was asked for, or else of the highest score."""
    examined, judged = workspace().sound(), workspace().judged(contest().id) or abort(404)
    issued = list(with_drafts(judged.judgement(), judged.past, examined.project.settings))
    wanted = [one for one in issued if is_for(one, request.args.get("call", ""))]
    if not issued:
        raise refusal("Nobody in this contest gets a certificate.")
    best = max(wanted or issued, key=lambda one: (one.kind == "entry", one.score or 0))
    return as_one_pdf(examined.context, [best], "en" if "en" in examined.context.languages else None)


@routes.get("/certificate.pdf")
def certificate() -> Response:
    return send_file(io.BytesIO(_sample()), "application/pdf", True, "certificate.pdf")


@routes.get("/certificate.png")
def certificate_picture() -> Response:
    with pypdfium2.PdfDocument(_sample()) as document:
        document[0].render(scale=_PICTURE_SCALE).to_pil().save(picture := io.BytesIO(), "PNG")
    return Response(picture.getvalue(), mimetype="image/png")


@routes.post(f"/certificate/<any({', '.join(PICTURES)}):key>")
def set_artwork(key: str) -> ResponseReturnValue:
    if "remove" in request.form:
        contest_to_edit().file.change([Change(("certificate", key), "")])  # Empty, so that the site's is not used.
    else:
        set_picture(contest_to_edit(), key, common.uploads()[0])
    return done("The certificate was changed.", "awards.show", _anchor="certificate")


@routes.post("/certificate/signer")
def set_signer() -> ResponseReturnValue:
    folder, rules = contest_to_edit(), workspace().as_read(contest().id).rules
    folder.file.save(filled_in(_signer(), request.form.to_dict(flat=False), folder.file, rules))
    return done("The certificate was changed.", "awards.show", _anchor="certificate")
