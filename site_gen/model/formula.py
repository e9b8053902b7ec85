"""How an entry's points are worked out: arithmetic, as plain data."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

Exact = int | Fraction
Points = int | Decimal  # A Decimal has exactly as many decimals as its standings.
# The numbers that every formula can name. It can also name the entry's figures.
NAMES = ("score", "best", "place", "entries", "event_entries", "factor", "top")


class Operation(NamedTuple):
    """An operator such as "+", "<" or "min" has two operands.

    "if" has the test and its two results. "nth" has a position, and then the list that it picks from.
    """

    operator: str
    operands: tuple["Term", ...]


Term = Exact | str | Operation  # A text is a name.


class Formula(NamedTuple):
    text: str  # It is empty for a list of points.
    term: Term
    names: tuple[str, ...]  # Those that it uses, in their order.
    figures: dict[str, str]  # For each of those names that is a figure, the figure's id.

    def uses(self, name: str) -> bool:
        """Tells whether it uses one of `NAMES`. A figure of the contest may have taken that name."""
        return name in self.names and name not in self.figures


def exact(number: float) -> Exact:
    """Returns the number as it is written, so that 0.1 is one tenth."""
    return number if isinstance(number, int) else Fraction(repr(number))


def as_decimal(number: Exact) -> Decimal:
    """Returns a number that `exact` has made, as it was written."""
    return Decimal(number.numerator) / number.denominator
