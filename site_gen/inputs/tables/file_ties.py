"""How a file's own places number equal scores, and the note when ours differ from them in that."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from site_gen.changes import Change
from site_gen.findings import Findings, Fix
from site_gen.model.contest import OWN_PLACE, Entry
from site_gen.model.rules import Rules

_NUMBERS = {"dense": "1, 2, 2, 3", "skip": "1, 2, 2, 4"}


class Placed(NamedTuple):
    place: int  # The file's own.
    entry: Entry


def note_other_ties(fields: Sequence[Sequence[Placed]], are_whole: bool, rules: Rules, findings: Findings) -> None:
    """`are_whole` is false if the places start again in each area. Then they cannot part a tie in the world."""
    ordered = [sorted(field, key=lambda one: one.place) for field in fields]
    numbered = [found for field in ordered for found in _numberings(field)]
    votes = Counter(ties for ties, _ in numbered)
    for ties, entry in dict(reversed(numbered)).items():
        if votes[ties] > votes[rules.ties]:
            fact = f"The file numbers equal scores {_NUMBERS[ties]}, but the site numbers them {_NUMBERS[rules.ties]}."
            change = Change(("overrides", "ties"), ties, f"The file's own places number equal scores {_NUMBERS[ties]}.")
            findings.note(entry.source, "ties", fact, "", Fix("number them as the file does", (change,)))
    parted = (pair for field in ordered for pair in pairwise(field) if _is_parted(*pair, rules))
    if are_whole and (pair := next(parted, None)):
        calls = f"{pair[0].entry.call} and {pair[1].entry.call}"
        fact = f"{calls} have equal scores and share a place on the site, but the file gives them different places."
        evidence = f"{calls} have equal scores, but different places in the file."
        change = Change(("overrides", "tie_break"), (*rules.tie_break, f"-{OWN_PLACE}"), evidence)
        findings.note(pair[1].entry.source, "ties", fact, "", Fix("let the file's places decide", (change,)))


def _numberings(field: Sequence[Placed]) -> Iterator[tuple[str, Entry]]:
    """Yields what the place after each shared one shows, with the entry that has it."""
    groups = [list(group) for _, group in groupby(field, key=lambda one: one.place)]
    for shared, (following, *_) in pairwise(groups):
        step = following.place - shared[0].place
        if len(shared) > 1 and shared[0].entry.score == shared[-1].entry.score and step in (1, len(shared)):
            yield "dense" if step == 1 else "skip", following.entry


def _is_parted(one: Placed, other: Placed, rules: Rules) -> bool:
    figures = [name.removeprefix("-") for name in rules.tie_break]
    are_equal = all(one.entry.number(name) == other.entry.number(name) for name in figures)
    return one.place != other.place and one.entry.score == other.entry.score and are_equal
