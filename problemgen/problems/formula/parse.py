"""Reading a formula: a whitelisted subset of Python's expressions, which is never run as Python."""

import ast
import inspect
import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice
from typing import Literal

import numpy as np

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.charts import Chart
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.functions import ELEMENTARY, RELATIONS, apply_relation
from problemgen.units import parse_unit

_LONGEST_FORMULA = 1000
_MOST_NODES = 300
_OPERATORS: dict[type, ex.Operator] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
}
_RELATIONS: dict[type, ex.Relation] = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}


@dataclass(frozen=True)
class Vocabulary:
    """What a formula may mention: numbers by name, choices with their options, and charts."""

    numbers: Collection[str]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    charts: Mapping[str, Chart] = field(default_factory=dict)


def parse_formula(text: str, vocabulary: Vocabulary) -> ex.Expression:
    return _bounded(_Reader(vocabulary).number(_syntax_tree(text)))


def parse_condition(text: str, vocabulary: Vocabulary) -> ex.Expression:
    return _bounded(_Reader(vocabulary).condition(_syntax_tree(text)))


def parse_equation(text: str, vocabulary: Vocabulary) -> ex.Compare:
    equation = parse_condition(text, vocabulary)
    if not (isinstance(equation, ex.Compare) and equation.relation == "=="):
        raise ProblemError("this is not an equation", remedy="Write it as `left == right`.")
    return equation


def _syntax_tree(text: str) -> ast.expr:
    if len(text) > _LONGEST_FORMULA:
        raise _too_long()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(" ".join(text.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ProblemError(
            f"`{text.strip()}` is not a formula",
            remedy="Check its brackets, and write * for every product and == in an equation.",
        ) from None
    if sum(isinstance(node, ast.expr) for node in ast.walk(tree)) > _MOST_NODES:
        raise _too_long()
    return tree


def _bounded(tree: ex.Expression) -> ex.Expression:
    # A solver function may use an argument twice, so nested calls grow exponentially.
    if next(islice(tree.walk(), _MOST_NODES, None), None) is not None:
        raise _too_long()
    return tree


def _too_long() -> ProblemError:
    return ProblemError("the formula is too long", remedy="Split it into several steps.")


def _refuse(node: ast.expr, remedy: str = "") -> ProblemError:
    return ProblemError(
        f"`{ast.unparse(node)}` is not allowed in a formula",
        remedy=remedy or "Use numbers, names, + - * / ** and the documented functions.",
    )


@dataclass(frozen=True)
class _Reader:
    vocabulary: Vocabulary

    def number(self, node: ast.expr) -> ex.Expression:
        tree = _bounded(self._number(node))
        if not any(isinstance(part, ex.Name | ex.Lookup) for part in tree.walk()):
            with np.errstate(all="ignore"):
                if not np.isfinite(compute(tree, {})):
                    raise ProblemError(
                        f"`{ast.unparse(node)}` is too large or has no value",
                        remedy="Check its powers and divisions.",
                    )
        return tree

    def _number(self, node: ast.expr) -> ex.Expression:
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return ex.Number(float(str(value)))
            case ast.Name(id=name) if name in self.vocabulary.numbers:
                return ex.Name(name)
            case ast.Name(id="pi"):
                return ex.Pi()
            case ast.Name(id=name):
                raise ProblemError(
                    f"{name!r} is not a given or an earlier numeric step",
                    remedy=suggest(name, self.vocabulary.numbers),
                )
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return ex.Negative(self.number(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.number(operand)
            case ast.BinOp(op=ast.BitXor()):
                raise _refuse(node, "Write a power with **.")
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return ex.Binary(self.number(left), self.number(right), _OPERATORS[type(op)])
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                branches = self.number(then), self.number(otherwise)
                return ex.Conditional(self.condition(test), *branches)
            case ast.Call(func=ast.Attribute() as curve, args=[x], keywords=[]):
                return self._lookup(curve, "at", x)
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node)
        raise _refuse(node)

    def condition(self, node: ast.expr) -> ex.Expression:
        match node:
            case ast.BoolOp(op=op, values=values):
                word: Literal["and", "or"] = "and" if isinstance(op, ast.And) else "or"
                return reduce(lambda a, b: ex.Logic(a, b, word), map(self.condition, values))
            case ast.Compare(
                left=ast.Name(id=name),
                ops=[ast.Eq() | ast.NotEq() as op],
                comparators=[ast.Constant(value=str() as option)],
            ) if name in self.vocabulary.choices:
                options = self.vocabulary.choices[name]
                if option not in options:
                    remedy = suggest(option, options)
                    raise ProblemError(f"{name} has no option {option!r}", remedy=remedy)
                index = ex.Number(options.index(option))
                return ex.Compare(ex.Name(name), index, _RELATIONS[type(op)])
            case ast.Compare(left=left, ops=ops) if all(type(op) in _RELATIONS for op in ops):
                sides = [self.number(side) for side in (left, *node.comparators)]
                links: list[ex.Expression] = [
                    ex.Compare(a, b, _RELATIONS[type(op)])
                    for a, b, op in zip(sides, sides[1:], ops, strict=False)
                ]
                return reduce(lambda a, b: ex.Logic(a, b, "and"), links)
        raise ProblemError(
            f"`{ast.unparse(node)}` is not a condition",
            remedy="Compare with < <= > >= == or !=, and join comparisons with `and` or `or`.",
        )

    def _call(self, name: str, node: ast.Call) -> ex.Expression:
        if name in RELATIONS:
            return apply_relation(name, self._relation_arguments(name, node))
        match name, node.args, node.keywords:
            case "number", [operand, ast.Constant(value=str() as unit)], []:
                return ex.InUnit(self.number(operand), parse_unit(unit))
            case "quantity", [operand, ast.Constant(value=str() as unit)], []:
                return ex.WithUnit(self.number(operand), parse_unit(unit))
            case "where", [curve, value], []:
                return self._lookup(curve, "where", value)
            case "peak", [curve], []:
                return self._lookup(curve, "peak")
            case "log", _, _:
                raise _refuse(node, "Write ln or log10.")
        known = [*ELEMENTARY, *RELATIONS, "number", "quantity", "where", "peak"]
        if name not in known:
            raise ProblemError(f"there is no function {name!r}", remedy=suggest(name, known))
        count = 2 if name in ("min", "max") else 1
        if name not in ELEMENTARY or len(node.args) != count or node.keywords:
            raise _refuse(node, f"Check the arguments of {name}.")
        return ex.Call(name, tuple(map(self.number, node.args)))

    def _relation_arguments(self, name: str, node: ast.Call) -> list[ex.Expression]:
        signature = inspect.signature(RELATIONS[name])
        try:
            bound = signature.bind(*node.args, **{str(k.arg): k.value for k in node.keywords})
        except TypeError:
            raise _refuse(node, f"Write {name}({', '.join(signature.parameters)}).") from None
        return [self.number(argument) for argument in bound.arguments.values()]

    def _lookup(
        self, node: ast.expr, mode: Literal["at", "where", "peak"], *arguments: ast.expr
    ) -> ex.Lookup:
        match node:
            case ast.Attribute(value=ast.Name(id=name), attr=curve) if (
                name in self.vocabulary.charts
            ):
                chart = self.vocabulary.charts[name]
                chart.check_lookup(curve, mode)
                return ex.Lookup(chart, curve, mode, tuple(map(self.number, arguments)))
        raise _refuse(node, "A dot may only join a chart of this problem to one of its curves.")
