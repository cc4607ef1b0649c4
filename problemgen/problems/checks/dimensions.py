"""Checking that every formula's dimensions agree, by evaluating it on them."""

from collections.abc import Iterator, Mapping

from problemgen.errors import ProblemError
from problemgen.problems.checks.temperatures import temperature_faults
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import expect_dimension
from problemgen.problems.formula.systems import Simultaneous
from problemgen.problems.model import Choice, Derived, Grid, Problem, Root, Step, Variable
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


def _formulas(problem: Problem) -> Iterator[tuple[str, ex.Expression, Dimension]]:
    for name, given in problem.givens.items():
        if isinstance(given.draw, Grid):
            for end in (given.draw.low, given.draw.high):
                if isinstance(end, ex.Expression):
                    yield f"given.{name}.range", end, given.unit.dimension
        elif isinstance(given.draw, Derived):
            yield f"given.{name}.formula", given.draw.formula, given.unit.dimension
    for name, chart in problem.charts.items():
        for key, factor in chart.stretch.items():
            yield f"chart.{name}.stretch.{key}", factor, DIMENSIONLESS
    for name, step in problem.steps.items():
        match step.rule:
            case Choice(row=ex.Expression() as row):
                yield f"step.{name}.formula", row, DIMENSIONLESS
            case Choice(options=options):
                for when in filter(None, (option.when for option in options)):
                    yield f"step.{name}.options", when, DIMENSIONLESS
            case Root(equation, low, high):
                yield f"step.{name}.solve", equation, DIMENSIONLESS
                yield f"step.{name}.between", low, step.unit.dimension
                yield f"step.{name}.between", high, step.unit.dimension
            case ex.Procedure(routine=Simultaneous()) as system:
                yield f"step.{name}.solve", system, step.unit.dimension
            case formula:
                yield f"step.{name}.formula", formula, step.unit.dimension
        for other in step.also:
            yield f"step.{name}.also", other, step.unit.dimension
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
