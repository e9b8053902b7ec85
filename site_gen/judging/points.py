"""An entry's points in standings. The formula is worked out in exact fractions, and only its result is rounded."""

import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from math import prod

from site_gen.model.contest import Entry, Standings
from site_gen.model.formula import Exact, Operation, Points, Term, exact
from site_gen.model.standings import NoPoints
from site_gen.model.verdicts import Place

Values = Mapping[str, Exact]  # The number for each name of a formula.
_TOO_LARGE = 10**15  # No score has so many digits.
_OPERATORS: dict[str, Callable[[Exact, Exact], Exact]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
    "//": operator.floordiv,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "min": min,
    "max": max,
}


class PointsGiver:
    def __init__(self, standings: Standings) -> None:
        self._standings, self._work_out = standings, _as_function(standings.formula.term)
        self._steps = 10**standings.decimals  # A whole point has so many of the smallest steps.

    def values(self, entry: Entry, world: Place, best_score: int, event_entries: int) -> Values:
        """A figure that the entry lacks is left out."""
        standings = self._standings
        values: dict[str, Exact] = {
            "score": entry.score or 0,
            "best": best_score,
            "place": world.rank,
            "entries": world.of,
            "event_entries": event_entries,
            "factor": self._factor(entry) if standings.factors else 1,
            "top": standings.top,
        }
        for name, figure in standings.formula.figures.items():
            values.pop(name, None)
            if isinstance(number := entry.figures.get(figure), int | float):
                values[name] = exact(number)
        return values

    def _factor(self, entry: Entry) -> Exact:
        return prod(
            factor.value
            for factor in self._standings.factors
            if factor.event == entry.event or (factor.category and factor.category == entry.category)
        )

    def points(self, values: Values) -> tuple[Points, NoPoints | None]:
        """Returns the points, or else 0 and why there are none."""
        for name in self._standings.formula.figures:
            if name not in values:
                return self._in_steps(0), NoPoints.LACKS_A_FIGURE
        try:
            top, bottom = self._work_out(values).as_integer_ratio()
        except ZeroDivisionError:
            return self._in_steps(0), NoPoints.DIVIDES_BY_ZERO
        if not 0 <= top < _TOO_LARGE * bottom:
            return self._in_steps(0), NoPoints.BELOW_ZERO if top < 0 else NoPoints.TOO_LARGE
        # Halves go up. `round` would take them to the even number.
        return self._in_steps((2 * top * self._steps + bottom) // (2 * bottom)), None

    def share_of(self, points: Points, share: Fraction) -> Points:
        return self._in_steps(int(points * self._steps) * share.numerator // share.denominator)

    def _in_steps(self, steps: int) -> Points:
        return Decimal(steps).scaleb(-self._standings.decimals) if self._standings.decimals else steps


def _as_function(term: Term) -> Callable[[Values], Exact]:
    """Looks at the term only once, however many entries it is then worked out for."""
    match term:
        case str(name):
            return operator.itemgetter(name)
        case Operation("if", operands):
            test, chosen, otherwise = map(_as_function, operands)
            return lambda values: chosen(values) if test(values) else otherwise(values)
        case Operation("nth", operands):
            position, *listed = map(_as_function, operands)
            return lambda values: listed[at](values) if (at := int(position(values)) - 1) < len(listed) else 0
        case Operation(name, operands):
            apply, (left, right) = _OPERATORS[name], map(_as_function, operands)
            return lambda values: apply(left(values), right(values))
        case number:
            return lambda _: number
