"""Putting numbers into a formula: which units its operands take, and what is converted.

Numbers go in as the sheet gives them wherever the formula then still holds, as it does for
gpm and psi in the valve equation. Otherwise they are converted to SI first.
"""

import cmath
import math
from dataclasses import dataclass, field, replace
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from problemgen.problems.evaluation import evaluate
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.functions import TABULATED, TRIGONOMETRIC
from problemgen.problems.formula.lookups import Neighbour
from problemgen.problems.formula.statistics import Scatter, Statistic
from problemgen.problems.formula.tree import rewrite
from problemgen.problems.model import Problem, Variable
from problemgen.problems.solution.written_units import written_unit
from problemgen.problems.variants.randomness import streams_for
from problemgen.problems.variants.sampling import sample_givens
from problemgen.units import DIMENSIONLESS, Unit, parse_unit, si_unit

# A sum over a list is written out if it has no more terms, and no more values, than these.
_MOST_TERMS, _MOST_VALUES = 8, 12


@dataclass(frozen=True)
class Operand:
    """A number in a written line: the value of `tree` in `unit`, which is left off if `bare`."""

    tree: ex.Expression
    unit: Unit
    is_as_declared: bool = False
    is_difference: bool = False
    bare: bool = False

    @property
    def shown_unit(self) -> Unit:
        return parse_unit("") if self.bare else self.unit

    def magnitude(self, si_value: Any) -> Any:
        return self.unit.from_si(si_value, difference=self.is_difference)


@dataclass(frozen=True)
class Line:
    sides: tuple[ex.Expression, ...]
    operands: tuple[Operand, ...]


def operand_of(variable: Variable, unit: Unit, *, bare: bool = False) -> Operand:
    as_declared = unit is variable.unit and not bare
    is_difference = variable.measure == "difference"
    return Operand(ex.Name(variable.name), unit, as_declared, is_difference, bare)


def differs(first: Unit, second: Unit) -> bool:
    return not math.isclose(first.factor, second.factor) or first.offset != second.offset


@dataclass
class Writer:
    """Turns a formula into the trees that are typeset, and gathers the numbers for their slots."""

    problem: Problem
    as_declared: bool
    unknowns: frozenset[str] = frozenset()
    keep_angles: bool = False
    spells_sums: bool = True
    operands: list[Operand] = field(default_factory=list)
    conversions: dict[tuple[str, str], Line] = field(default_factory=dict)

    def line(self, *sides: ex.Expression) -> Line:
        return Line(sides, tuple(self.operands))

    def slot(self, operand: Operand) -> ex.Slot:
        self.operands.append(operand)
        return ex.Slot(len(self.operands) - 1)

    def symbols(self, tree: ex.Expression) -> ex.Expression:
        def visit(node: ex.Expression) -> ex.Expression | None:
            match node:
                case ex.Name():
                    return ex.Symbol(self.problem.variables[node.name].symbol)
                case ex.Named():
                    return ex.Symbol(node.tex)
                case ex.Procedure():
                    return self.symbols(node.routine.written(node.arguments))
                case ex.InUnit():
                    return self.symbols(node.operand)
                case ex.WithUnit() if not node.names():
                    return self.slot(Operand(node, node.unit))
                case ex.WithUnit():
                    return self.symbols(node.operand)
                case ex.Lookup():
                    return _applied(node, [self.symbols(a) for a in node.arguments])
            return None

        return rewrite(tree, visit)

    def numbers(self, tree: ex.Expression, *, in_angle: bool = False) -> ex.Expression:
        def visit(node: ex.Expression) -> ex.Expression | None:
            match node:
                case ex.Name() if node.name in self.unknowns:
                    return self.symbols(node)
                case ex.Name():
                    return self._variable(node.name, in_angle or self.keep_angles)
                case ex.InUnit() if self.unknowns & node.names():
                    one = self.slot(Operand(ex.WithUnit(ex.Number(1), node.unit), node.unit))
                    return ex.Binary(self.numbers(node.operand), one, "/")
                case ex.InUnit(operand=ex.Name(name=name)):
                    return self._converted(self.problem.variables[name], node.unit, bare=True)
                case ex.InUnit():
                    return self.slot(Operand(node.operand, node.unit, bare=True))
                case ex.WithUnit():
                    return self._with_unit(node)
                case ex.Named(ex.Binary(ex.Name(real), ex.Binary(_, ex.Name(imaginary)))):
                    return self._complex(real, imaginary)
                case ex.Named():
                    return self.numbers(node.operand, in_angle=in_angle)
                case ex.Procedure():
                    return self._procedure(node)
                case ex.Call("polar", [size, angle]):
                    return ex.Call(
                        "polar", (self.numbers(size), self.numbers(angle, in_angle=True))
                    )
                case ex.Call() if node.function in TABULATED and not self.unknowns & node.names():
                    return self.slot(Operand(node, parse_unit("")))
                case ex.Call() if node.function in TRIGONOMETRIC:
                    angle = self.numbers(node.arguments[0], in_angle=True)
                    return replace(node, arguments=(angle,))
                case ex.Lookup():
                    return _applied(node, [self.numbers(a) for a in node.arguments], named=True)
            return None

        return rewrite(tree, visit)

    def holds(
        self, tree: ex.Expression, written: ex.Expression, result: Operand | None = None
    ) -> bool:
        """Whether the written numbers, taken at face value, do what the formula does.

        It is tried on one fixed draw, nudged so that no zero or one can hide a factor.
        """
        if any(isinstance(node, ex.Applied | ex.OverList) for node in written.walk()):
            return False
        si = _trial_values(self.problem)

        def at_face_value(node: ex.Expression) -> ex.Expression | None:
            if isinstance(node, ex.Symbol):
                unknowns = (self.problem.variables[name] for name in sorted(self.unknowns))
                unknown = next(each for each in unknowns if each.symbol == node.tex)
                return ex.Number(unknown.from_si(si[unknown.name]))
            if isinstance(node, ex.WithUnit):
                return rewrite(node.operand, at_face_value)
            if isinstance(node, ex.Slot):
                operand = self.operands[node.index]
                value = compute(operand.tree, si)
                # A degree sign is read as part of the number.
                return ex.Number(
                    value if is_plane_angle(operand.unit) else operand.magnitude(value)
                )
            return None

        plain = rewrite(written, at_face_value)
        with np.errstate(all="ignore"):
            if result is not None:
                true = compute(tree, si)
                true = true if is_plane_angle(result.unit) else result.magnitude(true)
                return cmath.isclose(compute(plain, {}), true, rel_tol=1e-9)
            assert isinstance(tree, ex.Compare) and isinstance(plain, ex.Compare)
            true = np.divide(*(compute(side, si) for side in _sides(tree)))
            ratio = np.divide(*(compute(side, {}) for side in _sides(plain)))
            # Against zero a ratio shows nothing, unless there is only one number to write.
            if not np.isfinite(true) or true == 0:
                return len(self.operands) == 1 and not self.unknowns
            return math.isclose(ratio, true, rel_tol=1e-9)

    def _complex(self, *names: str) -> ex.Expression:
        """A complex step, as (3 + j4) ohm."""
        parts = [self.problem.variables[name] for name in names]
        unit = parts[0].unit if self.as_declared else si_unit(parts[0].unit)
        real, imaginary = (self._converted(part, unit, bare=True) for part in parts)
        value = ex.Binary(real, ex.Binary(ex.Imaginary(), imaginary, "*"), "+")
        return ex.WithUnit(value, unit) if unit.terms else value

    def _procedure(self, node: ex.Procedure) -> ex.Expression:
        """Its value; but a short sum is written out, and so is whatever is being solved."""
        is_open = self.unknowns & node.names() and not isinstance(node.routine, Neighbour)
        values = sum(isinstance(each, ex.Name) for each in node.walk())
        is_short = len(node.arguments) <= _MOST_TERMS and values <= _MOST_VALUES
        if isinstance(node.routine, Statistic | Scatter):
            if getattr(node.routine, "kind", "") == "sum" and (
                (is_short and self.spells_sums) or is_open
            ):
                return self.numbers(reduce(lambda a, b: ex.Binary(a, b, "+"), node.arguments))
            if is_open:
                return self.symbols(node)
        elif is_open:
            return self.numbers(node.routine.written(node.arguments))
        unit = written_unit(node, self.problem.variables)
        return self.slot(Operand(node, unit if self.as_declared else si_unit(unit)))

    def _variable(self, name: str, keep_angle: bool) -> ex.Slot:
        variable = self.problem.variables[name]
        keep = keep_angle if is_plane_angle(variable.unit) else self.as_declared
        unit = variable.unit if keep else si_unit(variable.unit)
        return self._converted(variable, unit if differs(unit, variable.unit) else variable.unit)

    def _converted(self, variable: Variable, unit: Unit, *, bare: bool = False) -> ex.Slot:
        if differs(unit, variable.unit):
            self.conversions[variable.name, unit.text] = Line(
                (ex.Symbol(variable.symbol), ex.Slot(0), ex.Slot(1)),
                (operand_of(variable, variable.unit), operand_of(variable, unit)),
            )
        return self.slot(operand_of(variable, unit, bare=bare))

    def _with_unit(self, node: ex.WithUnit) -> ex.Expression:
        unit = node.unit if self.as_declared else si_unit(node.unit)
        if not node.names():
            return self.slot(Operand(node, unit))
        if not differs(unit, node.unit):
            return self.numbers(node.operand)
        one = self.slot(Operand(ex.WithUnit(ex.Number(1), node.unit), unit))
        return ex.Binary(self.numbers(node.operand), one, "*")


def _sides(comparison: ex.Compare) -> tuple[ex.Expression, ...]:
    """Where a sum equals zero, its last term stands for the other side."""
    is_zero = isinstance(comparison.right, ex.Number) and comparison.right.value == 0
    is_balance = is_zero and comparison.relation == "==" and ex.is_sum(comparison.left)
    return (comparison.left if is_balance else comparison).children()


def is_plane_angle(unit: Unit) -> bool:
    return unit.dimension == DIMENSIONLESS and unit.radians == 1


def _applied(lookup: ex.Lookup, arguments: list[ex.Expression], named: bool = False) -> ex.Applied:
    axis, curve = lookup.chart.axis.symbol, lookup.chart.curves[lookup.curve].symbol
    if lookup.mode == "peak":
        return ex.Applied(axis, (ex.Symbol(rf"{{{curve}}}_\mathrm{{max}}"),))
    wanted, known = (curve, axis) if lookup.mode == "at" else (axis, curve)
    if named and isinstance(arguments[0], ex.Slot):
        return ex.Applied(wanted, (ex.Compare(ex.Symbol(known), arguments[0], "=="),))
    return ex.Applied(wanted, tuple(arguments))


@lru_cache(maxsize=256)
def _trial_values(problem: Problem) -> dict[str, float]:
    draws = evaluate(problem, sample_givens(problem, streams_for(range(200))))
    row = int(np.argmax(np.sum([np.isfinite(column) for column in draws.values()], axis=0)))
    return {
        name: variable.to_si(float(draws[name][row] or 0.37) * (1 + 1e-4 * math.sqrt(index + 2)))
        for index, (name, variable) in enumerate(problem.variables.items())
    }
