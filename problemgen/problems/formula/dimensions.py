"""Evaluating a formula's tree on dimensions."""

from collections.abc import Mapping
from dataclasses import dataclass

from problemgen.errors import ProblemError
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.units import DIMENSIONLESS, Dimension, parse_unit

_PHYSICAL = dict(parse_unit("m*kg*s*A*K*mol").dimension.powers)


def expect_dimension(
    tree: ex.Expression, wanted: Dimension, dimensions: Mapping[str, Dimension]
) -> None:
    _Checker(dimensions).expect(tree, wanted, "the formula")


def expect_argument(found: Dimension, wanted: Dimension, what: str) -> None:
    if found != wanted:
        raise ProblemError(f"{what} gives {found.describe()}, not {wanted.describe()}")


def dimension_of(tree: ex.Expression, dimensions: Mapping[str, Dimension]) -> Dimension:
    return _Checker(dimensions).of(tree)


@dataclass(frozen=True)
class _Checker:
    dimensions: Mapping[str, Dimension]

    def expect(self, tree: ex.Expression, wanted: Dimension, what: str) -> None:
        if not _is_zero(tree):
            expect_argument(self.of(tree), wanted, what)

    def of(self, tree: ex.Expression) -> Dimension:
        match tree:
            case ex.Name():
                return self.dimensions[tree.name]
            case ex.Unknown():
                return tree.unit.dimension
            case ex.Negative() | ex.Named():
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
            case ex.Procedure():
                return tree.routine.dimension([self.of(each) for each in tree.arguments])
        return DIMENSIONLESS

    def _common(self, left: ex.Expression, right: ex.Expression, verb: str) -> Dimension:
        first, second = self.of(left), self.of(right)
        if first != second and not (_is_zero(left) or _is_zero(right)):
            raise ProblemError(f"it {verb} {first.describe()} and {second.describe()}")
        return second if _is_zero(left) else first

    def _power(self, base: ex.Expression, exponent: ex.Expression) -> Dimension:
        self.expect(exponent, DIMENSIONLESS, "an exponent")
        if any(isinstance(node, ex.Name | ex.Unknown) for node in exponent.walk()):
            self.expect(base, DIMENSIONLESS, "the base of a variable power")
            return DIMENSIONLESS
        return self.of(base) ** float(compute(exponent, {}))

    def _call(self, call: ex.Call) -> Dimension:
        match call.function, call.arguments:
            case "sqrt", [argument]:
                return self.of(argument) ** 0.5
            case "abs" | "real" | "imag" | "conj", [argument]:
                return self.of(argument)
            case "arg" | "sign" | "step", [argument]:
                self.of(argument)
                return DIMENSIONLESS
            case "polar", [size, angle]:
                self.expect(angle, DIMENSIONLESS, "the angle of polar()")
                return self.of(size)
            case "atan2", [y, x]:
                self._common(y, x, "takes the angle of")
                return DIMENSIONLESS
            case "round" | "ceil" | "floor", [argument, *_]:
                return self._rounded(call.function, argument)
            case "min" | "max", [left, right]:
                return self._common(left, right, "compares")
        for argument in call.arguments:
            self.expect(argument, DIMENSIONLESS, f"the argument of {call.function}()")
        return DIMENSIONLESS

    def _rounded(self, function: str, argument: ex.Expression) -> Dimension:
        """Whole metres are not what an author means who has millimetres in mind. Money is safe."""
        found = self.of(argument)
        if any(base in _PHYSICAL for base, _ in found.powers):
            raise ProblemError(
                f"{function}() of {found.describe()} needs a step to round to, "
                f'as in {function}(d, quantity(5, "mm"))'
            )
        return found

    def _lookup(self, lookup: ex.Lookup) -> Dimension:
        x, y = lookup.chart.axis.unit.dimension, lookup.chart.curves[lookup.curve].unit.dimension
        known, wanted = (x, y) if lookup.mode == "at" else (y, x)
        for argument in lookup.arguments:
            self.expect(argument, known, "the value looked up in the chart")
        return wanted


def _is_zero(tree: ex.Expression) -> bool:
    return isinstance(tree, ex.Number) and tree.value == 0
