"""The key of a part that is answered with a formula."""

from collections.abc import Mapping
from itertools import islice

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Step

# What a student's formula may call, each on one argument.
FUNCTIONS = (
    *("sqrt", "exp", "ln", "log10", "abs"),
    *("sin", "cos", "tan", "cot", "asin", "acos", "atan"),
)
_MOST_NODES = 80
_RANK = {"+": 1, "-": 1, "*": 2, "/": 2, "**": 4}
_NEGATIVE, _ATOM = 1, 5


def key_formula(step: Step, steps: Mapping[str, Step]) -> ex.Expression:
    """The step's formula, with each earlier step that is not among its symbols written out."""

    def written_out(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Name) and node.name not in step.in_terms_of and node.name in steps:
            rule = steps[node.name].rule
            return (
                _short(ex.rewrite(rule, written_out)) if isinstance(rule, ex.Expression) else None
            )
        return None

    assert isinstance(step.rule, ex.Expression)
    return _short(ex.rewrite(step.rule, written_out))


def check_writable(formula: ex.Expression) -> None:
    """A student must be able to type the key."""
    for node in formula.walk():
        is_function = isinstance(node, ex.Call) and node.function in FUNCTIONS
        if not (is_function or type(node) in (ex.Number, ex.Pi, ex.Name, ex.Negative, ex.Binary)):
            raise ProblemError(
                "the answer needs something that a student cannot type, such as an `if`, a "
                "look-up or a number with a unit",
                remedy="Make that a given or a step of its own, and list it here.",
            )


def formula_text(formula: ex.Expression, names: Mapping[str, str]) -> str:
    """As a student could type it. `names` has the spelling of each symbol.

    >>> half = ex.Binary(ex.Number(1), ex.Binary(ex.Number(2), ex.Name("g"), "*"), "/")
    >>> formula_text(ex.Binary(half, ex.Number(2), "**"), {"g": "g"})
    '(1/(2*g))^2'
    """

    def text(node: ex.Expression, least: int = 0) -> str:
        match node:
            case ex.Binary(left, right, sign):
                rank = _RANK[sign]
                joint = {"+": " + ", "-": " - ", "**": "^"}.get(sign, sign)
                first = text(left, _ATOM if sign == "**" else rank)
                written = first + joint + text(right, rank + 1)
            case ex.Negative(operand):
                rank, written = _NEGATIVE, "-" + text(operand, _NEGATIVE + 1)
            case ex.Call(function, (argument,)):
                rank, written = _ATOM, f"{function}({text(argument)})"
            case ex.Number(value):
                rank, written = _ATOM, f"{value:.12g}"
            case _:
                rank, written = _ATOM, names[node.name] if isinstance(node, ex.Name) else "pi"
        return written if rank >= least else f"({written})"

    return text(formula)


def _short(formula: ex.Expression) -> ex.Expression:
    if next(islice(formula.walk(), _MOST_NODES, None), None) is not None:
        remedy = "List an earlier step among the symbols, so that it need not be written out."
        raise ProblemError("the answer is too long to type", remedy=remedy)
    return formula
