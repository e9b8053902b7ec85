"""The step Awards: plaques, ties, the reasons behind them, and the certificate."""

import io

import pypdfium2
from flask import Blueprint, Response, abort, render_template, request, send_file, url_for

from site_gen.changes import Change
from site_gen.committee.explain import describe_step, explain, nearest_subject
from site_gen.committee.printing import as_if_final, as_one_pdf, sample
from site_gen.committee.report import ties_in
from site_gen.desk.correctable import subjects_of
from site_gen.desk.editing.attaching import PICTURES, set_picture
from site_gen.desk.forms import Groups, filled_in
from site_gen.desk.offered_settings import signer_fields
from site_gen.desk.pages import common
from site_gen.desk.pages.common import contest, contest_to_edit, contests_judgement, refusal, workspace
from site_gen.desk.pages.problems import waiting_plaques
from site_gen.desk.pages.steps import Outcome, step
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
    judgement, subject = contests_judgement(), request.args.get("explain", "").strip()
    wording = english(workspace().examined().context.country_names)
    reasons = "\n".join(explain(subject, (judgement,), wording)).strip() if subject else ""
    return render_template(
        "awards.html",
        judgement=judgement,
        waiting=waiting_plaques(),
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


def _sample(call: str) -> bytes:
    """Returns the certificate of this call, or else of the highest score."""
    examined, judged = workspace().sound(), workspace().judged(contest().id) or abort(404)
    final = workspace().kept(("final", contest().id), lambda: as_if_final(judged.judgement(), judged.past))
    if (best := sample(final, call, examined.project.settings)) is None:
        raise refusal("Nobody in this contest gets a certificate.")
    return as_one_pdf(examined.context, [best], "en" if "en" in examined.context.languages else None)


@routes.get("/certificate.pdf")
def certificate() -> Response:
    return send_file(io.BytesIO(_sample(request.args.get("call", ""))), "application/pdf", True, "certificate.pdf")


@routes.get("/certificate.png")
def certificate_picture() -> Response:
    call = request.args.get("call", "")
    return Response(workspace().kept(("picture", contest().id, call), lambda: _picture(call)), mimetype="image/png")


def _picture(call: str) -> bytes:
    with pypdfium2.PdfDocument(_sample(call)) as document:
        document[0].render(scale=_PICTURE_SCALE).to_pil().save(picture := io.BytesIO(), "PNG", compress_level=1)
    return picture.getvalue()


@routes.post(f"/certificate/<any({', '.join(PICTURES)}):key>")
@step
def set_artwork(key: str) -> Outcome:
    if "remove" in request.form:
        contest_to_edit().file.change([Change(("certificate", key), "")])  # Empty, so that the site's is not used.
    else:
        set_picture(contest_to_edit(), key, common.uploads()[0])
    verb = "removed" if "remove" in request.form else "set"
    return Outcome(f"The certificate's {key} was {verb}.", url_for("awards.show"))


@routes.post("/certificate/signer")
@step
def set_signer() -> Outcome:
    folder, rules = contest_to_edit(), workspace().as_read(contest().id).rules
    folder.file.save(filled_in(_signer(), request.form.to_dict(flat=False), folder.file, rules))
    return Outcome("The name under the certificate's signature was saved.", url_for("awards.show"))
