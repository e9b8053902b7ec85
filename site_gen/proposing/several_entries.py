"""Whether a contest lets one call enter several categories of an event."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from site_gen.changes import Change
from site_gen.inputs.grid.rows import Row
from site_gen.inputs.values import bands, categories, cells
from site_gen.names import has_words

_MORE_THAN_A_SLIP = 0.02  # As a share of all calls.
_OVERLAYS = "classic|rookie|youth|overlay|overall"


def separate_entries(events: Iterable[Sequence[Row]]) -> list[Change]:
    """Returns the override that lets a call have several entries, if the rows show a need for it.

    A lone repeat shows none, nor does an entry that is listed again with the same score. `check` asks about those.
    """
    calls = [(call, rows) for event in events for call, rows in _by_call(event).items()]
    several = [(call, rows) for call, rows in calls if _are_several_entries(rows)]
    if not several or len(several) < len(calls) * _MORE_THAN_A_SLIP:
        return []
    call, rows = several[0]
    codes = list(dict.fromkeys(categories.open_code(row.values) for row in rows))
    if len(several) == 1 and len(set(map(bands.band_in, codes)) - {""}) < 2:
        return []
    evidence = f"A call may enter several categories: {call} is in {codes[0]} and in {codes[1]}."
    return [Change(("separate_entries_by",), ("category",), evidence)]


def _by_call(rows: Sequence[Row]) -> dict[str, list[Row]]:
    by_call = defaultdict(list)
    for row in rows:
        if cells.is_one_call(row.text("call")):
            by_call[cells.call_with_note(row.text("call")).call].append(row)
    return by_call


def _are_several_entries(rows: Sequence[Row]) -> bool:
    codes = {categories.open_code(row.values) for row in rows}
    if len(codes) < 2 or any(has_words(code, _OVERLAYS) for code in codes):
        return False
    return len({row.text("score") for row in rows}) > 1 or len(set(map(bands.band_in, codes)) - {""}) > 1
