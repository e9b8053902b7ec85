"""A formula's text, as arithmetic. Python's parser only takes it apart: nothing in it is ever run."""

import ast
import re
from collections.abc import Sequence
from functools import reduce
from itertools import pairwise

from site_gen.findings import BadValue, did_you_mean, quoted
from site_gen.model.formula import NAMES, Formula, Operation, Term, exact
from site_gen.model.levels import Figure

LONGEST = 300  # Characters.
_OPERATORS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.FloorDiv: "//",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_ALLOWED = (
    "A formula can have numbers, names, round brackets, + and -, * for times, / for divided by, //, min(a, b), "
    "max(a, b), and a if test else b. A test compares with <, <=, >, >=, == or !=."
)
_DECIMAL_COMMA = ("has a comma within a number.", "Write a half as 0.5, and a thousand as 1000.")


def read_formula(text: str, figures: Sequence[Figure] = ()) -> Formula:
    """Raises BadValue if the text is no arithmetic, or has a name that is neither ours nor one of these figures."""
    if len(text) > LONGEST:
        raise BadValue(f"is longer than {LONGEST} characters.", "Shorten it.")
    if stray := re.search(r"[^A-Za-z0-9_ .,()+*/<>=!-]", text):
        raise BadValue(f'has the sign "{stray[0]}", which a formula cannot have.', _ALLOWED)
    if glued := re.search(r"(?<!\w)[0-9][0-9.]*[A-Za-z_]\w*", text):
        raise BadValue(f'has "{glued[0]}", which is neither a number nor a name.', "To multiply, write * between them.")
    if re.search(r"[0-9.]{16}", text):
        raise BadValue("has a number of more than 15 digits.", "Shorten it.")
    if doubtful := re.search(r"(?<![\w.])[1-9][0-9]{0,2}\.[0-9][0-9]0(?![0-9])", text):
        whole, with_decimals = doubtful[0].replace(".", ""), f"{float(doubtful[0]):g}"
        raise BadValue(f'has "{doubtful[0]}", which can mean two numbers.', f"Write {whole} or {with_decimals}.")
    try:
        tree = ast.parse(text, mode="eval")
    except SyntaxError as error:
        rest = text[error.offset - 1 :] if error.offset else ""
        where = f"from {quoted(rest)} on" if rest else "to its end"
        raise BadValue(f"cannot be read {where}.", f"Check its brackets and signs. {_ALLOWED}") from None
    reader = _Reader(text, figure_names(figures))
    term = reader.term(tree.body)
    names = tuple(sorted(reader.used, key=reader.used.__getitem__))
    return Formula(text, term, names, {name: reader.figures[name].id for name in names if name in reader.figures})


def points_by_place(points: Sequence[int]) -> Formula:
    return Formula("", Operation("nth", ("place", *points)), ("place",), {})


def figure_names(figures: Sequence[Figure]) -> dict[str, Figure]:
    """Returns the figures that are numbers, by their names in a formula. There, a hyphen would be a minus."""
    return {figure.id.replace("-", "_"): figure for figure in figures if figure.kind != "text"}


class _Reader:
    def __init__(self, text: str, figures: dict[str, Figure]) -> None:
        self._text, self.figures = text, figures
        self.used: dict[str, int] = {}  # Each name, with the position where it first stands.

    def term(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(int() | float() as number) if not isinstance(number, bool):
                return exact(number)
            case ast.Name(name):
                return self._name(name, node.col_offset)
            case ast.UnaryOp(ast.USub(), operand) if not isinstance(operand, ast.UnaryOp):
                return Operation("-", (0, self.term(operand)))
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return Operation(_OPERATORS[type(operator)], (self.term(left), self.term(right)))
            case ast.Compare(first, operators, others) if all(type(one) in _OPERATORS for one in operators):
                # A comparison is 1 or 0. So in a chain such as 1 < place <= 3, the product says whether all hold.
                pairs = zip(operators, pairwise(map(self.term, (first, *others))), strict=True)
                return _joined("*", [Operation(_OPERATORS[type(operator)], pair) for operator, pair in pairs])
            case ast.IfExp(test, chosen, otherwise):
                return Operation("if", (self.term(test), self.term(chosen), self.term(otherwise)))
            case ast.Call(ast.Name("min" | "max" as name), [_, _, *further] as operands, []):
                if further and self._has_decimal_comma(node):
                    raise BadValue(*_DECIMAL_COMMA)
                return _joined(name, list(map(self.term, operands)))
            case ast.Tuple() if self._has_decimal_comma(node):
                raise BadValue(*_DECIMAL_COMMA)
        raise BadValue(f"has {quoted(self._text_of(node))}, which a formula cannot have.", _ALLOWED)

    def _name(self, name: str, position: int) -> str:
        known = [*NAMES, *self.figures]
        if name not in known:
            remedy = did_you_mean(name, known).strip() or f"The names are {', '.join(known)}."
            raise BadValue(f'has the name "{name}", which is not known.', remedy)
        self.used[name] = min(position, self.used.get(name, position))
        return name

    def _text_of(self, node: ast.expr) -> str:
        return self._text[node.col_offset : node.end_col_offset]

    def _has_decimal_comma(self, node: ast.expr) -> bool:
        return bool(re.search("[0-9],[0-9]", self._text_of(node)))


def _joined(operator: str, terms: list[Term]) -> Term:
    return reduce(lambda left, right: Operation(operator, (left, right)), terms)
