"""Evaluating a formula's tree on dimensions."""

from collections.abc import Mapping
from dataclasses import dataclass

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.units import DIMENSIONLESS, Dimension


def expect_dimension(
    tree: ex.Expression, wanted: Dimension, dimensions: Mapping[str, Dimension]
) -> None:
    _Checker(dimensions).expect(tree, wanted, "the formula")


def dimension_of(tree: ex.Expression, dimensions: Mapping[str, Dimension]) -> Dimension:
    return _Checker(dimensions).of(tree)


@dataclass(frozen=True)
class _Checker:
    dimensions: Mapping[str, Dimension]

    def expect(self, tree: ex.Expression, wanted: Dimension, what: str) -> None:
        if not _is_zero(tree) and (found := self.of(tree)) != wanted:
            raise ProblemError(f"{what} gives {found.describe()}, not {wanted.describe()}")

    def of(self, tree: ex.Expression) -> Dimension:
        match tree:
            case ex.Name():
                return self.dimensions[tree.name]
            case ex.Negative():
                return self.of(tree.operand)
            case ex.Binary(operator="*"):
                return self.of(tree.left) * self.of(tree.right)
            case ex.Binary(operator="/"):
                return self.of(tree.left) / self.of(tree.right)
            case ex.Binary(operator="**"):
                return self._power(tree.left, tree.right)
            case ex.Binary():
                return self._common(tree.left, tree.right, "adds or subtracts")
            case ex.Compare():
                self._common(tree.left, tree.right, "compares")
            case ex.Logic():
                self._common(tree.left, tree.right, "joins")
            case ex.Conditional():
                self.of(tree.test)
                return self._common(tree.then, tree.otherwise, "chooses between")
            case ex.InUnit():
                self.expect(tree.operand, tree.unit.dimension, "the argument of number()")
            case ex.WithUnit():
                self.expect(tree.operand, DIMENSIONLESS, "the argument of quantity()")
                return tree.unit.dimension
            case ex.Call():
                return self._call(tree)
            case ex.Lookup():
                return self._lookup(tree)
        return DIMENSIONLESS

    def _common(self, left: ex.Expression, right: ex.Expression, verb: str) -> Dimension:
        first, second = self.of(left), self.of(right)
        if first != second and not (_is_zero(left) or _is_zero(right)):
            raise ProblemError(f"it {verb} {first.describe()} and {second.describe()}")
        return second if _is_zero(left) else first

    def _power(self, base: ex.Expression, exponent: ex.Expression) -> Dimension:
        self.expect(exponent, DIMENSIONLESS, "an exponent")
        if exponent.names():
            self.expect(base, DIMENSIONLESS, "the base of a variable power")
            return DIMENSIONLESS
        return self.of(base) ** float(compute(exponent, {}))

    def _call(self, call: ex.Call) -> Dimension:
        match call.function, call.arguments:
            case "sqrt", [argument]:
                return self.of(argument) ** 0.5
            case "abs", [argument]:
                return self.of(argument)
            case "min" | "max", [left, right]:
                return self._common(left, right, "compares")
        for argument in call.arguments:
            self.expect(argument, DIMENSIONLESS, f"the argument of {call.function}()")
        return DIMENSIONLESS

    def _lookup(self, lookup: ex.Lookup) -> Dimension:
        x, y = lookup.chart.axis.unit.dimension, lookup.chart.curves[lookup.curve].unit.dimension
        known, wanted = (x, y) if lookup.mode == "at" else (y, x)
        for argument in lookup.arguments:
            self.expect(argument, known, "the value looked up in the chart")
        return wanted


def _is_zero(tree: ex.Expression) -> bool:
    return isinstance(tree, ex.Number) and tree.value == 0
