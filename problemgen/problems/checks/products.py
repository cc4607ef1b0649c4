"""A problem's formulas as products of powers, the form in which a stray factor shows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.dimensions import dimension_of
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.systems import Simultaneous
from problemgen.problems.model import Derived, Problem, Root, Step, Variable
from problemgen.units import DIMENSIONLESS, Dimension, Unit, parse_unit


class Formula(NamedTuple):
    """`step` is the one whose value it gives. An equation or a condition has none."""

    place: str
    tree: ex.Expression
    step: Step | None = None


class Factor(NamedTuple):
    """A sum of names has the `name` and the `unit` of its first. Other working has neither."""

    tree: ex.Expression
    power: float
    dimension: Dimension
    unit: Unit
    name: str = ""

    def measures(self, *units: str) -> bool:
        return any(self.dimension == dimension(unit) for unit in units)


@dataclass
class Product:
    """`numbers` are those typed without a unit, each raised to its power."""

    factors: list[Factor] = field(default_factory=list)
    numbers: list[float] = field(default_factory=list)
    pis: float = 0

    @property
    def coefficient(self) -> float:
        return math.prod(self.numbers)

    @property
    def dimension(self) -> Dimension:
        total = DIMENSIONLESS
        for factor in self.factors:
            total *= factor.dimension**factor.power
        return total


@cache
def dimension(unit: str) -> Dimension:
    return parse_unit(unit).dimension


def place_of(problem: Problem, variable: Variable) -> str:
    return f"{'step' if variable.name in problem.steps else 'given'}.{variable.name}"


def formulas(problem: Problem) -> Iterator[Formula]:
    """All on which the key or the draws rest. A mistake is wrong on purpose."""
    for name, given in problem.givens.items():
        if isinstance(given.draw, Derived):
            yield Formula(f"given.{name}.formula", given.draw.formula)
    for name, step in problem.steps.items():
        match step.rule:
            case ex.Procedure(Simultaneous(unknowns), arguments):
                equations = arguments[: len(unknowns)] if name == unknowns[0].name else ()
                yield from (Formula(f"step.{name}.solve", each) for each in equations)
            case Root(equation):
                yield Formula(f"step.{name}.solve", equation)
            case ex.Expression() as tree:
                yield Formula(f"step.{name}.formula", tree, step)
        for number, option in enumerate(step.options, start=1):
            if option.when:
                yield Formula(f"step.{name}.options[{number}].when", option.when)
    for number, constraint in enumerate(problem.constraints, start=1):
        yield Formula(f"require[{number}]", constraint.condition)


def products(problem: Problem, formula: Formula) -> Iterator[tuple[Product, Step | None]]:
    """Every product in a formula, with the step if it is a term of that step's value."""
    pending = [(formula.tree, formula.step)]
    while pending:
        tree, step = pending.pop()
        if isinstance(tree, ex.Conditional):
            pending += [(tree.test, None), (tree.then, step), (tree.otherwise, step)]
        elif ex.is_sum(tree) or (isinstance(tree, ex.Call) and tree.function in ("min", "max")):
            pending += [(child, step) for child in tree.children()]
        elif isinstance(tree, ex.Compare | ex.Logic):
            pending += [(child, None) for child in tree.children()]
        else:
            product = product_of(problem, tree)
            yield product, step
            pending += [(child, None) for f in product.factors for child in f.tree.children()]


def product_of(problem: Problem, tree: ex.Expression) -> Product:
    product = Product()
    _gather(problem, tree, 1.0, product)
    return product


def _gather(problem: Problem, tree: ex.Expression, power: float, product: Product) -> None:
    match tree:
        case ex.Number(value) if isinstance(value, int | float):
            product.numbers.append(_raised(abs(value), power))
        case ex.Imaginary():
            pass
        case ex.Pi():
            product.pis += power
        case ex.Negative(operand) | ex.Call("abs", (operand,)):
            _gather(problem, operand, power, product)
        case ex.Call("sqrt", (operand,)):
            _gather(problem, operand, power / 2, product)
        case ex.Binary(left, right, "*" | "/" as operator):
            _gather(problem, left, power, product)
            _gather(problem, right, power if operator == "*" else -power, product)
        case ex.Binary(left, right, "**") if not right.names():
            _gather(problem, left, power * float(compute(right, {}).real), product)
        case _:
            product.factors.append(_factor(problem, tree, power))


def _raised(value: float, power: float) -> float:
    return math.exp(min(power * math.log(value), 700)) if value else 0.0


def _factor(problem: Problem, tree: ex.Expression, power: float) -> Factor:
    if isinstance(tree, ex.WithUnit):
        return Factor(tree, power, tree.unit.dimension, tree.unit)
    first = ex.terms(tree)[0]
    if isinstance(first, ex.Name | ex.Unknown) and first.name in problem.variables:
        unit = problem.variables[first.name].unit
        return Factor(tree, power, unit.dimension, unit, first.name)
    dimensions = {name: variable.unit.dimension for name, variable in problem.variables.items()}
    return Factor(tree, power, dimension_of(tree, dimensions), parse_unit(""))


def signed_terms(tree: ex.Expression, sign: int = 1) -> list[tuple[int, ex.Expression]]:
    match tree:
        case ex.Binary(left, right, "+" | "-" as operator):
            return signed_terms(left, sign) + signed_terms(
                right, sign if operator == "+" else -sign
            )
        case ex.Negative(operand):
            return signed_terms(operand, -sign)
    return [(sign, tree)]


def is_near(value: float, other: float) -> bool:
    """As near as a constant that is typed to three figures."""
    return math.isclose(value, other, rel_tol=2e-3)
