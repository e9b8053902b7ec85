"""The best of each category in each file. A column that is read wrongly shows there at once."""

from collections import defaultdict
from typing import NamedTuple

from site_gen.model.category_order import category_order
from site_gen.model.contest import Category
from site_gen.model.verdicts import Judgement, Listing


class CategoryWinner(NamedTuple):
    event: str
    category: Category
    call: str
    score: int
    entries: int


def winners_by_file(judgement: Judgement) -> dict[str, list[CategoryWinner]]:
    """Returns the winners under the name of their file. Entries that come from logs alone stand under "the logs"."""
    files: defaultdict[str, defaultdict[tuple[str, Category], list[Listing]]] = defaultdict(lambda: defaultdict(list))
    for listing in (result.main for result in judgement.results if result.main and result.main.places):
        entry = listing.entry
        file = entry.source.file if "/logs/" not in entry.source.file else "the logs"
        files[file][entry.event, listing.category].append(listing)
    events = list(judgement.contest.events)
    return {
        file: sorted(
            map(_winner, fields.values()), key=lambda one: (events.index(one.event), category_order(one.category))
        )
        for file, fields in files.items()
    }


def _winner(field: list[Listing]) -> CategoryWinner:
    best = min(field, key=lambda listing: listing.places[0].rank)
    return CategoryWinner(best.entry.event, best.category, best.entry.call, best.score or 0, len(field))
