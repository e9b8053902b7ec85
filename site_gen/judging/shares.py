"""Dividing a multi-operator score between clubs, in exact fractions."""

from collections import defaultdict, deque
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from site_gen.model.contest import Claim

NOTHING = Fraction(0)
WHOLE = Fraction(1)


def competes(claim: Claim) -> bool:
    return claim.club is not None and not claim.national


def stated_total(claims: Sequence[Claim]) -> Fraction:
    return sum((claim.share for claim in claims if claim.share), NOTHING)


def claimed_shares(claims: Sequence[Claim]) -> list[Fraction]:
    """Stated shares, scaled down if they pass the whole. Competing clubs without one divide the rest."""
    stated = stated_total(claims)
    unstated = sum(claim.share is None and competes(claim) for claim in claims)
    rest = max(WHOLE - stated, NOTHING) / max(unstated, 1)
    return [
        claim.share / max(stated, WHOLE) if claim.share is not None else rest if competes(claim) else NOTHING
        for claim in claims
    ]


def backed_shares(claimed: Sequence[Fraction], backers: Sequence[Sequence[str]], team_size: int) -> list[Fraction]:
    """As much of each claim as its backers can carry, at 1/team_size an operator, earlier claims first.

    This is a maximum flow. A later claim may move an operator away from an earlier one, but only when
    another operator takes over, so no earlier claim ever shrinks.
    """
    if team_size == len(claimed) == 1:  # Nearly every log.
        return [claimed[0] if backers[0] else NOTHING]
    spare = {operator: Fraction(1, team_size) for team in backers for operator in team}
    given: defaultdict[tuple[str, int], Fraction] = defaultdict(Fraction)
    backed = []
    for claim, wanted in enumerate(claimed):
        share = NOTHING
        while share < wanted and (chain := _chain_to_spare_operator(claim, backers, spare, given)):
            handovers = [(operator, loser) for (operator, _), (_, loser) in pairwise(chain)]
            last_operator = chain[-1][0]
            amount = min(wanted - share, spare[last_operator], *(given[link] for link in handovers))
            for link in chain:
                given[link] += amount
            for link in handovers:
                given[link] -= amount
            spare[last_operator] -= amount
            share += amount
        backed.append(share)
    return backed


def _chain_to_spare_operator(
    start: int, backers: Sequence[Sequence[str]], spare: dict[str, Fraction], given: dict[tuple[str, int], Fraction]
) -> list[tuple[str, int]]:
    """The shortest run of (operator, claim to back) in which each operator leaves the next claim."""
    queue: deque[tuple[int, list[tuple[str, int]]]] = deque([(start, [])])
    seen = {start}
    while queue:
        claim, chain = queue.popleft()
        for operator in backers[claim]:
            longer = [*chain, (operator, claim)]
            if spare[operator]:
                return longer
            for other in range(start):
                if other not in seen and given.get((operator, other)):
                    seen.add(other)
                    queue.append((other, longer))
    return []
