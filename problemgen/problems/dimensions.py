"""Checking that every formula's dimensions agree, by evaluating it on them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from problemgen.errors import ProblemError
from problemgen.problems import expression as ex
from problemgen.problems.arithmetic import compute
from problemgen.problems.model import Choice, Grid, Problem, Root, Step, Variable
from problemgen.problems.temperatures import temperature_faults
from problemgen.units import DIMENSIONLESS, Dimension

_CONSTANT_REMEDY = 'Check the formula and the units; a constant takes one as quantity(4, "mA").'


def dimension_faults(problem: Problem) -> Iterator[ProblemError]:
    """Mistakes are not checked: leaving out a factor is what many of them do."""
    for place, tree, wanted in _formulas(problem):
        try:
            check_dimension(problem, tree, wanted)
        except ProblemError as error:
            file = problem.source.file
            yield ProblemError(error.cause, file=file, place=place, remedy=_CONSTANT_REMEDY)
    for step in problem.steps.values():
        faults = list(temperature_faults(step, problem.variables))
        if cause := _lost_turn(step, problem.variables):
            faults.append((cause, "Speeds in rpm enter in rev/s, so write the 2*pi yourself."))
        for cause, remedy in faults:
            place = f"step.{step.name}.formula"
            yield ProblemError(cause, file=problem.source.file, place=place, remedy=remedy)


def check_dimension(problem: Problem, tree: ex.Expression, wanted: Dimension) -> None:
    dimensions = {name: variable.unit.dimension for name, variable in problem.variables.items()}
    expect_dimension(tree, wanted, dimensions)


def expect_dimension(
    tree: ex.Expression, wanted: Dimension, dimensions: Mapping[str, Dimension]
) -> None:
    _Checker(dimensions).expect(tree, wanted, "the formula")


def dimension_of(tree: ex.Expression, dimensions: Mapping[str, Dimension]) -> Dimension:
    return _Checker(dimensions).of(tree)


def _formulas(problem: Problem) -> Iterator[tuple[str, ex.Expression, Dimension]]:
    for name, given in problem.givens.items():
        if isinstance(given.draw, Grid):
            for end in (given.draw.low, given.draw.high):
                if isinstance(end, ex.Expression):
                    yield f"given.{name}.range", end, given.unit.dimension
    for name, chart in problem.charts.items():
        for key, factor in chart.stretch.items():
            yield f"chart.{name}.stretch.{key}", factor, DIMENSIONLESS
    for name, step in problem.steps.items():
        match step.rule:
            case Choice(options=options):
                for when in filter(None, (option.when for option in options)):
                    yield f"step.{name}.options", when, DIMENSIONLESS
            case Root(equation, low, high):
                yield f"step.{name}.solve", equation, DIMENSIONLESS
                yield f"step.{name}.between", low, step.unit.dimension
                yield f"step.{name}.between", high, step.unit.dimension
            case formula:
                yield f"step.{name}.formula", formula, step.unit.dimension
        if step.via:
            yield f"step.{name}.via", ex.WithUnit(ex.Number(1), step.via), step.unit.dimension
    for number, constraint in enumerate(problem.constraints, start=1):
        yield f"require[{number}]", constraint.condition, DIMENSIONLESS


def _lost_turn(step: Step, variables: Mapping[str, Variable]) -> str:
    """Turns and radians are both pure numbers, so a missing 2 pi needs a check of its own."""
    if not isinstance(step.rule, ex.Expression):
        return ""
    if any(isinstance(node, ex.Pi | ex.InUnit) for node in step.rule.walk()):
        return ""
    for name in sorted(step.inputs):
        unit = variables[name].unit
        crosses = (unit.turns and step.unit.radians) or (unit.radians and step.unit.turns)
        if crosses and unit.dimension == step.unit.dimension:
            return f"{name} is in {unit.text} and the result in {step.unit.text}, with no pi"
    return ""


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
