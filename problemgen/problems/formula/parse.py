"""Reading a formula: a whitelisted subset of Python's expressions, which is never run as Python."""

import ast
import warnings
from copy import copy
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import islice
from typing import Literal

import numpy as np

from problemgen.errors import ProblemError, suggest
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.calls import read_call, refuse
from problemgen.problems.formula.complex_numbers import is_complex, not_real
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.properties import FluidProperty
from problemgen.problems.formula.statistics import DataList, Series
from problemgen.problems.formula.vocabulary import Vocabulary

_LONGEST_FORMULA = 1000
_DEEPEST_LISTS = 2
_MOST_NODES = 300
_MOST_NODES_WITH_LISTS = 6000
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


def parse_formula(text: str, vocabulary: Vocabulary, member: int | None = None) -> ex.Expression:
    """With `member`, which counts from 0, each list stands for that one of its members."""
    tree = parse_complex(text, vocabulary, member)
    if is_complex(tree):
        raise not_real()
    return tree


def parse_complex(text: str, vocabulary: Vocabulary, member: int | None = None) -> ex.Expression:
    """A formula whose value may be complex."""
    return _Reader(vocabulary, member).number(_syntax_tree(text))


def parse_condition(text: str, vocabulary: Vocabulary) -> ex.Expression:
    tree = _bounded(_Reader(vocabulary).condition(_syntax_tree(text)))
    is_complex(tree)
    return tree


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
    nodes = list(islice(tree.walk(), _MOST_NODES_WITH_LISTS + 1))
    has_lists = any(isinstance(node, ex.Procedure) for node in nodes)
    if len(nodes) > (_MOST_NODES_WITH_LISTS if has_lists else _MOST_NODES):
        raise _too_long()
    return tree


def _too_long() -> ProblemError:
    return ProblemError("the formula is too long", remedy="Split it into several steps.")


@dataclass(frozen=True)
class _Reader:
    """Within a list's formula, it reads one `member`; or, with a `subscript`, the written form."""

    vocabulary: Vocabulary
    member: int | None = None
    subscript: str | None = None
    seen: list[DataList] = field(default_factory=list)
    depth: int = 0

    def number(self, node: ast.expr) -> ex.Expression:
        tree = _bounded(self._number(node))
        varies = any(isinstance(part, ex.Name | ex.Unknown | ex.Lookup) for part in tree.walk())
        if not varies and not ex.uses(tree, FluidProperty):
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
            case ast.Constant(value=complex() as value):
                size = ex.Number(value.imag)
                return ex.Imaginary() if value == 1j else ex.Binary(ex.Imaginary(), size, "*")
            case ast.Name(id=name):
                return self._name(name)
            case ast.Subscript(value=ast.Name(id=name)) if name in self.vocabulary.lists:
                raise refuse(node, f"The members of {name} are {name}_1, {name}_2 and so on.")
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return ex.Negative(self.number(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.number(operand)
            case ast.BinOp(op=ast.BitXor()):
                raise refuse(node, "Write a power with **.")
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return ex.Binary(self.number(left), self.number(right), _OPERATORS[type(op)])
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                branches = self.number(then), self.number(otherwise)
                return ex.Conditional(self.condition(test), *branches)
            case ast.Call():
                return read_call(node, self)
        raise refuse(node)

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

    def series(self, node: ast.expr) -> Series:
        """A formula that holds lists, worked for each of their members."""
        # Each level is read once for every member, so deep nesting would never end.
        if self.depth == _DEEPEST_LISTS:
            raise _too_long()
        seen: list[DataList] = []
        inner = _Reader(self.vocabulary, 0, depth=self.depth + 1)
        indexed = replace(inner, subscript="i", seen=seen).number(node)
        lengths = {len(each.members) for each in seen}
        if len(lengths) != 1:
            cause = "has lists of different lengths" if seen else "is not a list"
            remedy = "A list is a given with `list` or `count`; lists that go together are as long."
            raise ProblemError(f"`{ast.unparse(node)}` {cause}", remedy=remedy)
        if any(isinstance(part, ex.Conditional) for part in indexed.walk()):
            raise refuse(node, "Use min or max in place of an `if` over a list.")
        readers = (replace(inner, member=member) for member in range(lengths.pop()))
        bare = replace(inner, subscript="").number(node)
        return Series(tuple(reader.number(node) for reader in readers), indexed, bare)

    def _name(self, name: str) -> ex.Expression:
        vocabulary = self.vocabulary
        if name in vocabulary.stand_ins:
            # A copy, since a slip is made at one place in a formula.
            return copy(vocabulary.stand_ins[name])
        if name in vocabulary.numbers:
            return ex.Name(name)
        if name in vocabulary.lists:
            return self._member(vocabulary.lists[name])
        if name == "i" and self.member is not None:
            place = ex.Number(self.member + 1)
            return place if self.subscript is None else ex.Named(place, "i")
        if name in ("pi", "j"):
            return ex.Pi() if name == "pi" else ex.Imaginary()
        raise ProblemError(
            f"{name!r} is not a given or an earlier numeric step",
            remedy=suggest(name, [*vocabulary.numbers, *vocabulary.lists, *vocabulary.stand_ins]),
        )

    def _member(self, data: DataList) -> ex.Expression:
        if self.member is None:
            remedy = f"Use it in sum(), mean() or the like, or name a member: {data.members[0]}."
            raise ProblemError(f"{data.name} is a list, not one number", remedy=remedy)
        if self.member >= len(data.members):
            raise ProblemError(f"the list {data.name} has only {len(data.members)} members")
        self.seen.append(data)
        name = ex.Name(data.members[self.member])
        if self.subscript is None:
            return name
        return ex.Named(name, ex.subscripted(data.symbol, self.subscript))
