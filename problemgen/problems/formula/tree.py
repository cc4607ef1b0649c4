"""The tree of a formula. One tree is evaluated, checked for dimensions and typeset.

Nodes compare and hash by identity, so that they are cheap keys for caches.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Protocol

from problemgen.units import Dimension, Unit

Operator = Literal["+", "-", "*", "/", "**"]
Relation = Literal["<", "<=", ">", ">=", "==", "!="]


class Expression:
    def children(self) -> tuple[Expression, ...]:
        return ()

    def walk(self) -> Iterator[Expression]:
        """This node and all below it, left to right."""
        pending: list[Expression] = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children()))

    def names(self) -> frozenset[str]:
        """The givens and steps that this depends on directly."""
        return frozenset(node.name for node in self.walk() if isinstance(node, Name))


@dataclass(frozen=True, eq=False)
class Number(Expression):
    value: float


@dataclass(frozen=True, eq=False)
class Pi(Expression):
    pass


@dataclass(frozen=True, eq=False)
class Imaginary(Expression):
    """The j of a complex number."""


@dataclass(frozen=True, eq=False)
class Name(Expression):
    name: str


@dataclass(frozen=True, eq=False)
class Unknown(Expression):
    """A step in the equations that are solved for it, where it is no input."""

    name: str
    unit: Unit


@dataclass(frozen=True, eq=False)
class Unary(Expression):
    operand: Expression

    def children(self) -> tuple[Expression, ...]:
        return (self.operand,)


class Negative(Unary):
    pass


@dataclass(frozen=True, eq=False)
class Named(Unary):
    """What has a symbol of its own, such as a complex step or the n of a mean."""

    tex: str


@dataclass(frozen=True, eq=False)
class InUnit(Unary):
    """`number(Q, "gpm")`: the bare number of a quantity, for an empirical formula."""

    unit: Unit


@dataclass(frozen=True, eq=False)
class WithUnit(Unary):
    """`quantity(4, "mA")`: a bare number given a unit."""

    unit: Unit


@dataclass(frozen=True, eq=False)
class Pair(Expression):
    left: Expression
    right: Expression

    def children(self) -> tuple[Expression, ...]:
        return (self.left, self.right)


@dataclass(frozen=True, eq=False)
class Binary(Pair):
    operator: Operator


@dataclass(frozen=True, eq=False)
class Compare(Pair):
    relation: Relation


@dataclass(frozen=True, eq=False)
class Logic(Pair):
    word: Literal["and", "or"]


@dataclass(frozen=True, eq=False)
class Call(Expression):
    """A function of `functions.ELEMENTARY`, or an iterative one of the solver core."""

    function: str
    arguments: tuple[Expression, ...]

    def children(self) -> tuple[Expression, ...]:
        return self.arguments


@dataclass(frozen=True, eq=False)
class Conditional(Expression):
    test: Expression
    then: Expression
    otherwise: Expression

    def children(self) -> tuple[Expression, ...]:
        return (self.test, self.then, self.otherwise)


@dataclass(frozen=True, eq=False)
class Axis:
    name: str
    symbol: str
    label: str
    unit: Unit
    log: bool = field(default=False, kw_only=True)


class Charted(Protocol):
    """What a tree needs to know of a chart, whose own curves are made of trees."""

    @property
    def axis(self) -> Axis: ...
    @property
    def curves(self) -> Mapping[str, Axis]: ...
    @property
    def stretch(self) -> Mapping[str, Expression]: ...


@dataclass(frozen=True, eq=False)
class Lookup(Expression):
    """A chart's curve `at` an x, the x `where` it has a value, or the x at its `peak`."""

    chart: Charted
    curve: str
    mode: Literal["at", "where", "peak"]
    arguments: tuple[Expression, ...]

    def children(self) -> tuple[Expression, ...]:
        return (*self.arguments, *self.chart.stretch.values())


class Routine:
    """What gives a value by more than arithmetic: a table, a statistic, a system of equations."""

    def value(self, arguments: Sequence[Expression], values: Mapping[str, Any]) -> Any:
        raise NotImplementedError

    def dimension(self, arguments: Sequence[Dimension]) -> Dimension:
        """That of its value. It refuses arguments of the wrong dimensions."""
        raise NotImplementedError

    def written(self, arguments: Sequence[Expression]) -> Expression:
        """What stands for it among a formula's symbols."""
        raise NotImplementedError

    def unit(self, arguments: Sequence[Unit]) -> Unit:
        """The unit in which its value is written."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Procedure(Expression):
    routine: Routine
    arguments: tuple[Expression, ...]

    def children(self) -> tuple[Expression, ...]:
        return self.arguments


# The rest appear only in worked solutions.


@dataclass(frozen=True, eq=False)
class Symbol(Expression):
    tex: str


@dataclass(frozen=True, eq=False)
class Slot(Expression):
    """The place of one student's number: an index into the amounts that come with the tree."""

    index: int


@dataclass(frozen=True, eq=False)
class Applied(Expression):
    """A named function with its arguments in brackets, such as a chart's C_T(J = 0.3)."""

    tex: str
    arguments: tuple[Expression, ...]

    def children(self) -> tuple[Expression, ...]:
        return self.arguments


@dataclass(frozen=True, eq=False)
class OverList(Unary):
    """A sum sign before the operand, or a mean's bar above it."""

    sign: Literal["sum", "mean"]


def subscripted(symbol: str, subscript: str) -> str:
    if not subscript:
        return symbol
    base = f"{{{symbol}}}" if "_" in symbol or "^" in symbol else symbol
    return f"{base}_{{{subscript}}}"


def uses(tree: Expression, kind: type[Routine]) -> bool:
    return any(isinstance(n, Procedure) and isinstance(n.routine, kind) for n in tree.walk())


def is_sum(tree: Expression) -> bool:
    return isinstance(tree, Binary) and tree.operator in ("+", "-")


def terms(tree: Expression) -> list[Expression]:
    """What is added or subtracted, without its sign; or the tree itself, if it is no sum."""
    return [term for side in tree.children() for term in terms(side)] if is_sum(tree) else [tree]


def rewrite(tree: Expression, visit: Callable[[Expression], Expression | None]) -> Expression:
    """A copy in which each node is what `visit` makes of it. Where that is None, it goes deeper."""
    if (replacement := visit(tree)) is not None:
        return replacement
    match tree:
        case Unary():
            return replace(tree, operand=rewrite(tree.operand, visit))
        case Pair():
            return replace(tree, left=rewrite(tree.left, visit), right=rewrite(tree.right, visit))
        case Call() | Lookup() | Applied() | Procedure():
            return replace(tree, arguments=tuple(rewrite(a, visit) for a in tree.arguments))
        case Conditional():
            return Conditional(*(rewrite(child, visit) for child in tree.children()))
    return tree
