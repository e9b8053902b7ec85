"""A contest's categories as the committee sees them when it confirms them."""

from collections import defaultdict
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.contest.category_list import open_fields
from site_gen.inputs.values.spellings import Spellings
from site_gen.model.verdicts import Judgement, Listing


class CategorySummary(NamedTuple):
    code: str
    entries: int
    winners: list[Listing]  # Those of each event.
    first: Source  # The row of its first entry.


def category_summaries(judgement: Judgement, spellings: Spellings) -> list[CategorySummary]:
    """Lists the categories in the order of their codes, so that two spellings of one stand near each other."""
    winners = defaultdict(list)
    for listing in (result.main for result in judgement.results if result.main):
        if listing.places and listing.places[0].rank == 1:
            winners[listing.category.code].append(listing)
    fields = sorted(open_fields(judgement.contest, spellings).items())
    return [CategorySummary(code, len(entries), winners[code], entries[0].source) for code, entries in fields]
