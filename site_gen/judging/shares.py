"""Dividing a multi-operator score between clubs, in exact fractions."""

from collections import Counter, deque
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from site_gen.model.contest import Claim

NOTHING = Fraction(0)
WHOLE = Fraction(1)


def competes(claim: Claim) -> bool:
    return claim.club is not None and not claim.national


def stated_total(claims: Sequence[Claim]) -> Fraction:
    return sum((claim.share for claim in claims if claim.share), NOTHING)


def claimed_shares(claims: Sequence[Claim]) -> list[Fraction]:
    """Returns the stated shares, scaled down if they pass the whole. Competing clubs without one divide the rest."""
    stated = stated_total(claims)
    unstated = sum(claim.share is None and competes(claim) for claim in claims)
    rest = max(WHOLE - stated, NOTHING) / max(unstated, 1)
    return [
        claim.share / max(stated, WHOLE) if claim.share is not None else rest if competes(claim) else NOTHING
        for claim in claims
    ]


def backed_shares(claimed: Sequence[Fraction], backers: Sequence[Sequence[str]], team_size: int) -> list[Fraction]:
    """Returns as much of each claim as its backers can carry, at 1/team_size for each operator.

    Earlier claims come first. This is a maximum flow. A later claim may move an operator away from an earlier
    one, but only when another operator takes over, so no earlier claim ever shrinks.
    """
    if team_size == len(claimed) == 1:  # Nearly every log.
        return [claimed[0] if backers[0] else NOTHING]
    # The flow counts in whole units, since fractions are slow.
    unit = lcm(max(team_size, 1), *(share.denominator for share in claimed))
    flow = _Flow(backers, unit // max(team_size, 1))
    return [Fraction(flow.back(claim, int(wanted * unit)), unit) for claim, wanted in enumerate(claimed)]


class _Link(NamedTuple):
    operator: str
    claim: int


class _Flow:
    def __init__(self, backers: Sequence[Sequence[str]], each: int) -> None:
        self._backers = backers
        self._spare = {operator: each for team in backers for operator in team}
        self._given: dict[str, Counter[int]] = {operator: Counter() for operator in self._spare}

    def back(self, claim: int, wanted: int) -> int:
        share = 0
        while share < wanted and (chain := self._chain_to_spare_operator(claim)):
            handovers = [_Link(link.operator, following.claim) for link, following in pairwise(chain)]
            last_operator = chain[-1].operator
            amount = min(wanted - share, self._spare[last_operator], *(self._given[op][c] for op, c in handovers))
            for link in chain:
                self._given[link.operator] += Counter({link.claim: amount})
            for link in handovers:
                self._given[link.operator] -= Counter({link.claim: amount})
            self._spare[last_operator] -= amount
            share += amount
        return share

    def _chain_to_spare_operator(self, start: int) -> list[_Link]:
        """Returns the shortest chain of links from this claim to an operator with something to spare, if there is one.

        Each operator moves to the claim of their own link, and leaves the claim of the next link.
        """
        queue: deque[tuple[int, list[_Link]]] = deque([(start, [])])
        claims_seen, operators_seen = {start}, set()
        while queue:
            claim, chain = queue.popleft()
            for operator in self._backers[claim]:
                if operator in operators_seen:
                    continue
                operators_seen.add(operator)
                longer = [*chain, _Link(operator, claim)]
                if self._spare[operator]:
                    return longer
                for other in self._given[operator].keys() - claims_seen:
                    claims_seen.add(other)
                    queue.append((other, longer))
        return []
