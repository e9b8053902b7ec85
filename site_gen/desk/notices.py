"""What the next page says about a form that was just sent. A cookie would be too small for it."""

import secrets
from collections.abc import Mapping, Sequence
from typing import NamedTuple, cast

from site_gen.committee.effects import Statement
from site_gen.desk.editing.uploads import Upload
from site_gen.recent import Recent

_KEPT = 4  # Several tabs may be waiting for their pages. More are not kept, since a notice may hold large files.


class Done(NamedTuple):
    title: str
    effect: Sequence[Statement] = ()
    step: str = ""  # The id of the step that Undo would take back.


class Refused(NamedTuple):
    """It keeps what was typed and sent, so that the form can be shown with it again."""

    reason: str
    action: str  # The form's address.
    typed: Mapping[str, list[str]]
    uploads: Sequence[Upload]


class Notices:
    def __init__(self) -> None:
        self._by_token = Recent(_KEPT)

    def add(self, notice: Done | Refused) -> str:
        """Returns the token under which the notice can be had."""
        token = secrets.token_hex(8)
        self._by_token.put(token, notice)
        return token

    def get(self, token: str) -> Done | Refused | None:
        return cast(Done | Refused | None, self._by_token.get(token))
