"""Who may be young. No comment of theirs is published, so any sign is enough."""

import re
from collections.abc import Iterable, Iterator, Set
from datetime import date

from msgspec.structs import replace

from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import soapbox
from site_gen.inputs.values.cells import listener_number
from site_gen.model.contest import Entry
from site_gen.names import has_words, words
from site_gen.resources import data_table


def calls_that_may_be_young(rows: Iterable[Row], age_limit: int, day: date) -> Iterator[str]:
    """Yields the call and the operators of each row with a sign of youth.

    Pass the rows of logs before the results overrule them, or a sign that only the log has would be lost.
    """
    for row in rows:
        if _has_youth_word(row) or any(age <= age_limit for age in _ages(row, day)):
            text = f"{row.text('call')} {row.text('operators')}".upper().replace("Ø", "0")
            yield from re.findall("[A-Z0-9]*[0-9][A-Z0-9]*[A-Z]", text)
            yield listener_number(row.text("call"))


def without_their_comments(entries: Iterable[Entry], young: Set[str]) -> list[Entry]:
    """Empties the soapbox of every entry that has a young station or operator, under any form of the call."""
    return [
        replace(entry, soapbox="")
        if entry.soapbox and not young.isdisjoint((entry.home_call, *entry.people))
        else entry
        for entry in entries
    ]


def _has_youth_word(row: Row) -> bool:
    patterns = data_table("privacy")
    texts = [text for column, text in row.values.items() if column.startswith(("category", "overlay", "soapbox"))]
    texts += [text for header, text in row.by_header().items() if has_words(header, patterns["category_headers"])]
    texts += [row.heading, *(row.text(key) for key in row.keys.values())]
    return bool(re.search(rf"\b(?:{patterns['youth']})", " ".join(words(" ".join(texts)))))


def _ages(row: Row, day: date) -> Iterator[int]:
    """Yields the lowest age that each age cell, and each statement in the soapbox, allows."""
    cells = [
        text for header, text in row.by_header().items() if has_words(header, data_table("privacy")["age_headers"])
    ]
    for text in (row.text("age"), *cells):
        if born := re.search("(?:19|20)[0-9]{2}", text):
            yield day.year - int(born[0]) - 1
        elif years := re.search("[0-9]{1,3}", text):
            yield int(years[0])
    yield from soapbox.ages_in(row.text("soapbox"), day)
