"""How a step is written out with numbers: which units its operands take, and what is converted.

Numbers go in as the sheet gives them wherever the formula then still holds, as it does for
gpm and psi in the valve equation. Otherwise they are converted to SI first.
"""

import inspect
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from problemgen.problems import expression as ex
from problemgen.problems.arithmetic import compute
from problemgen.problems.evaluation import evaluate
from problemgen.problems.formulas import Vocabulary, parse_equation
from problemgen.problems.functions import RELATIONS, TRIGONOMETRIC
from problemgen.problems.model import Choice, Problem, Root, Step, Variable
from problemgen.problems.randomness import streams_for
from problemgen.problems.sampling import sample_givens
from problemgen.problems.trees import rewrite
from problemgen.solver.marks import IMPLICIT_EQUATIONS
from problemgen.units import DIMENSIONLESS, Unit, parse_unit, si_unit

_OPPOSITE: dict[ex.Relation, ex.Relation] = {"<": ">=", "<=": ">", "==": "!="}
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}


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


@dataclass(frozen=True)
class Plan:
    """Conversions are keyed by name and unit; `reached` are those that the lines already show."""

    conversions: Mapping[tuple[str, str], Line]
    lines: tuple[Line, ...]
    reached: tuple[tuple[str, str], ...] = ()
    solved: bool = False


@lru_cache(maxsize=4096)
def plan_step(problem: Problem, step: Step, outcomes: tuple[bool, ...]) -> Plan:
    """The lines of a step, given the outcome of each of its `tests`."""
    taken = dict(zip(step.tests, outcomes, strict=True))
    if isinstance(step.rule, Choice):
        return _plan_choice(problem, taken)

    def take_branch(node: ex.Expression) -> ex.Expression | None:
        if isinstance(node, ex.Conditional):
            return rewrite(node.then if taken[node.test] else node.otherwise, take_branch)
        return None

    if isinstance(step.rule, Root):
        return _plan_root(problem, step, rewrite(step.rule.equation, take_branch))
    formula = rewrite(step.rule, take_branch)
    if isinstance(formula, ex.Call) and formula.function in IMPLICIT_EQUATIONS:
        return _plan_root(problem, step, _equation_behind(formula, step.name))
    return _plan_formula(problem, step, formula)


def _plan_formula(problem: Problem, step: Step, formula: ex.Expression) -> Plan:
    is_angle = step.unit.dimension == DIMENSIONLESS and step.unit.radians == 1
    writer = _Writer(problem, as_declared=True, keep_angles=is_angle)
    numbers = writer.numbers(formula)
    units = [step.unit, *filter(None, [step.via]), si_unit(step.unit)]
    unit = next((u for u in units if writer.holds(formula, numbers, _operand(step, u))), None)
    if isinstance(formula, ex.Lookup):
        unit = step.unit
    elif unit is None:
        writer = _Writer(problem, as_declared=False, keep_angles=is_angle)
        numbers, unit = writer.numbers(formula), si_unit(step.unit)
    sides = [ex.Symbol(step.symbol), writer.symbols(formula), numbers]
    if isinstance(formula, ex.Lookup):
        sides = [numbers]
    elif isinstance(numbers, ex.Slot) or not formula.names():
        sides.pop()
    if _differs(unit, step.unit) and not is_angle:
        sides.append(writer.slot(_operand(step, unit)))
    sides.append(writer.slot(_operand(step, step.unit)))
    reached = () if is_angle else ((step.name, unit.text),)
    return Plan(writer.conversions, (writer.line(*sides),), reached)


def _plan_root(problem: Problem, step: Step, equation: ex.Expression) -> Plan:
    writer, numbers = _write_comparison(problem, equation, unknown=step.name)
    result = [ex.Symbol(step.symbol), writer.slot(_operand(step, step.unit))]
    in_si = si_unit(step.unit)
    reached: tuple[tuple[str, str], ...] = ()
    if not writer.as_declared and _differs(in_si, step.unit):
        result.insert(1, writer.slot(_operand(step, in_si)))
        reached = ((step.name, in_si.text),)
    lines = (writer.line(writer.symbols(equation)), writer.line(numbers), writer.line(*result))
    return Plan(writer.conversions, lines, reached, solved=True)


def _plan_choice(problem: Problem, outcomes: Mapping[ex.Expression, bool]) -> Plan:
    conversions: dict[tuple[str, str], Line] = {}
    lines = []
    for test, holds in outcomes.items():
        assert isinstance(test, ex.Compare)
        if any(problem.steps[name].options for name in test.names() & problem.steps.keys()):
            continue
        writer, numbers = _write_comparison(problem, test)
        assert isinstance(numbers, ex.Compare)
        left, right = numbers.left, numbers.right
        if test.left.names():
            left = ex.Compare(writer.symbols(test.left), left, "==")
        if test.right.names():
            right = ex.Compare(writer.symbols(test.right), right, "==")
        relation = test.relation if holds else _OPPOSITE[test.relation]
        lines.append(writer.line(ex.Compare(left, right, relation)))
        conversions |= writer.conversions
    return Plan(conversions, tuple(lines))


def _write_comparison(
    problem: Problem, comparison: ex.Expression, unknown: str = ""
) -> tuple["_Writer", ex.Expression]:
    writer = _Writer(problem, as_declared=True, unknown=unknown)
    numbers = writer.numbers(comparison)
    if not writer.holds(comparison, numbers):
        writer = _Writer(problem, as_declared=False, unknown=unknown)
        numbers = writer.numbers(comparison)
    return writer, numbers


def _equation_behind(call: ex.Call, unknown: str) -> ex.Expression:
    """The equation that an iterative function solves, in terms of its arguments."""
    names = inspect.signature(RELATIONS[call.function]).parameters
    arguments = {"x": ex.Name(unknown), **dict(zip(names, call.arguments, strict=True))}
    equation = parse_equation(IMPLICIT_EQUATIONS[call.function], Vocabulary(arguments))
    return rewrite(equation, lambda n: arguments[n.name] if isinstance(n, ex.Name) else None)


def _operand(variable: Variable, unit: Unit, *, bare: bool = False) -> Operand:
    as_declared = unit is variable.unit and not bare
    is_difference = variable.measure == "difference"
    return Operand(ex.Name(variable.name), unit, as_declared, is_difference, bare)


def _differs(first: Unit, second: Unit) -> bool:
    return not math.isclose(first.factor, second.factor) or first.offset != second.offset


@dataclass
class _Writer:
    """Turns a formula into the trees that are typeset, and gathers the numbers for their slots."""

    problem: Problem
    as_declared: bool
    unknown: str = ""
    keep_angles: bool = False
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
                case ex.Name() if node.name == self.unknown:
                    return self.symbols(node)
                case ex.Name():
                    return self._variable(node.name, in_angle or self.keep_angles)
                case ex.InUnit() if self.unknown in node.names():
                    one = self.slot(Operand(ex.WithUnit(ex.Number(1), node.unit), node.unit))
                    return ex.Binary(self.numbers(node.operand), one, "/")
                case ex.InUnit(operand=ex.Name(name=name)):
                    return self._converted(self.problem.variables[name], node.unit, bare=True)
                case ex.InUnit():
                    return self.slot(Operand(node.operand, node.unit, bare=True))
                case ex.WithUnit():
                    return self._with_unit(node)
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
        if any(isinstance(node, ex.Applied) for node in written.walk()):
            return False
        si = _trial_values(self.problem)

        def at_face_value(node: ex.Expression) -> ex.Expression | None:
            if isinstance(node, ex.Symbol):
                return ex.Number(self.problem.variables[self.unknown].from_si(si[self.unknown]))
            if isinstance(node, ex.Slot):
                operand = self.operands[node.index]
                value = compute(operand.tree, si)
                # A degree sign is read as part of the number.
                return ex.Number(value if _is_angle(operand.unit) else operand.magnitude(value))
            return None

        plain = rewrite(written, at_face_value)
        with np.errstate(all="ignore"):
            if result is not None:
                true = compute(tree, si)
                true = true if _is_angle(result.unit) else result.magnitude(true)
                return math.isclose(compute(plain, {}), true, rel_tol=1e-9)
            assert isinstance(tree, ex.Compare) and isinstance(plain, ex.Compare)
            true = np.divide(compute(tree.left, si), compute(tree.right, si))
            ratio = np.divide(compute(plain.left, {}), compute(plain.right, {}))
            # Against zero a ratio shows nothing, unless there is only one number to write.
            if not np.isfinite(true) or true == 0:
                return len(self.operands) == 1 and not self.unknown
            return math.isclose(ratio, true, rel_tol=1e-9)

    def _variable(self, name: str, keep_angle: bool) -> ex.Slot:
        variable = self.problem.variables[name]
        keep = keep_angle if _is_angle(variable.unit) else self.as_declared
        unit = variable.unit if keep else si_unit(variable.unit)
        return self._converted(variable, unit if _differs(unit, variable.unit) else variable.unit)

    def _converted(self, variable: Variable, unit: Unit, *, bare: bool = False) -> ex.Slot:
        if _differs(unit, variable.unit):
            self.conversions[variable.name, unit.text] = Line(
                (ex.Symbol(variable.symbol), ex.Slot(0), ex.Slot(1)),
                (_operand(variable, variable.unit), _operand(variable, unit)),
            )
        return self.slot(_operand(variable, unit, bare=bare))

    def _with_unit(self, node: ex.WithUnit) -> ex.Expression:
        unit = node.unit if self.as_declared else si_unit(node.unit)
        if not node.names():
            return self.slot(Operand(node, unit))
        if not _differs(unit, node.unit):
            return self.numbers(node.operand)
        one = self.slot(Operand(ex.WithUnit(ex.Number(1), node.unit), unit))
        return ex.Binary(self.numbers(node.operand), one, "*")


def _is_angle(unit: Unit) -> bool:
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
