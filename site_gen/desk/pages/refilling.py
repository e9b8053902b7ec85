"""A form that was refused is shown again with what was typed into it."""

from collections.abc import Sequence
from contextlib import suppress

from flask import g, request
from werkzeug.exceptions import HTTPException

from site_gen.desk.notices import Refused
from site_gen.desk.pages import common

_NEVER_KEPT = ("password",)
_SHOWN = "shown."  # A field whose name starts with this has the value that the form showed in another field.


def refused_form(reason: str) -> Refused:
    """Keeps only what the user has changed. The form's other values may be older than the project's."""
    sent = {}
    with suppress(HTTPException):  # A form that is too large cannot be read.
        sent = {name: request.form.getlist(name) for name in request.form if name not in _NEVER_KEPT}
    shown = {name.removeprefix(_SHOWN): values for name, values in sent.items() if name.startswith(_SHOWN)}
    typed = {name: [] for name in shown} | sent | g.get("suggested", {})
    changed = {name: values for name, values in typed.items() if values != shown.get(name)}
    return Refused(reason, request.path, changed, g.get("uploads", ()))


def suggest(name: str, value: str) -> None:
    """Chooses another value for a field, for the case that this form is refused."""
    g.setdefault("suggested", {})[name] = [value]


def refused_here(action: str = "") -> Refused | None:
    """Returns the form that was just refused, if it has this address, or any address if none is given."""
    notice = common.notice()
    if not isinstance(notice, Refused) or action not in ("", notice.action):
        return None
    # A grid names its cells by their positions, and those mean other cells once a file has changed.
    is_outdated = "stamp" in notice.typed and notice.typed["stamp"] != [common.stamp()]
    return None if is_outdated else notice


def typed_values(name: str, shown: Sequence[str]) -> Sequence[str]:
    refused = refused_here()
    return refused.typed.get(name, shown) if refused else shown


def typed(name: str, shown: object = "") -> str:
    return next(iter(typed_values(name, [str(shown)])), "")
