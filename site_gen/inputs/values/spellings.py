"""What the committee has said that a text means: a category or a status. It wins over the words that we know."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from site_gen.inputs.values import cells
from site_gen.model.contest import Status
from site_gen.names import name_key

_UNIMPORTANT = re.compile(r"[\s\u0300-\u036f\u2010-\u2015-]|(?<![0-9])\.|\.(?![0-9])")
# As a category, such a text gets a warning and is not taken as a status unasked.
_NON_COMPETING = ("horsconcours", "ausserwertung", "buitenmededinging")


def loose_key(text: str) -> str:
    """Leaves out case, accents, spaces, hyphens, and full stops that are not between digits. A+ stays apart from A."""
    return _UNIMPORTANT.sub("", unicodedata.normalize("NFKD", text.casefold()))


def names_non_competing(text: str) -> bool:
    return name_key(text) in _NON_COMPETING


class Spellings:
    def __init__(self, meanings: Mapping[str, str | Status]) -> None:
        """`meanings` has a category's name, or a status, for each text."""
        self._meanings = meanings
        self._exact = {text.casefold(): meaning for text, meaning in meanings.items()}
        self._loose: defaultdict[str, set[str | Status]] = defaultdict(set)
        for text, meaning in meanings.items():
            self._loose[loose_key(text)].add(meaning)
        self._meaning = cache(self._look_up)

    def __repr__(self) -> str:
        """The reader of tables knows by this text whether the spellings are still the same."""
        return f"Spellings({self._meanings!r})"

    def _look_up(self, text: str) -> str | Status | None:
        alike = self._loose.get(loose_key(text), ())
        return self._exact.get(text.casefold()) or (next(iter(alike)) if len(alike) == 1 and text else None)

    def category_of(self, text: str) -> str | None:
        meaning = self._meaning(text)
        return None if isinstance(meaning, Status) else meaning

    def name_for(self, text: str) -> str:
        """Returns the committee's name for a category, or the text itself if it has none."""
        return self.category_of(text) or text

    def status_of(self, text: str) -> Status | None:
        meaning = self._meaning(text)
        return meaning if isinstance(meaning, Status) else None

    def status_in_cell(self, text: str) -> Status:
        """Returns the status that a cell names, or the one that wins if it names several. It may raise BadValue."""
        status = Status.OK
        for part in [text] if self.status_of(text) else map(str.strip, re.split("[,;/]", text)):
            known = Status.NON_COMPETING if names_non_competing(part) else None
            status = status.combined_with(self.status_of(part) or known or cells.status(part))
        return status

    def status_in_heading(self, heading: str) -> Status | None:
        """Returns the status that a heading gives the rows below it, if that is not ok."""
        status = self.status_of(heading) or cells.status_in_heading(heading)
        return None if status is Status.OK else status

    def heads_bare_calls(self, heading: str) -> bool:
        """Tells whether a call alone is enough for a row below this heading, as it is below "Checklogs"."""
        status = self.status_in_heading(heading)
        return status is not None and status.is_call_only


NO_SPELLINGS = Spellings({})
