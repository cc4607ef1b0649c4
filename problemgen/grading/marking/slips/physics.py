"""Slips about quantities: a unit, a radius, a gauge pressure, or a common relation's form."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from problemgen.grading.marking.slips.change import symbol_of
from problemgen.grading.marking.slips.edit import OFTEN, SELDOM, SOMETIMES, Edit
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Problem, Step, Variable
from problemgen.units import parse_unit, si_unit

_LENGTH, _MASS, _ACCELERATION, _PRESSURE = (
    parse_unit(u).dimension for u in ("m", "kg", "m/s^2", "Pa")
)
_ATMOSPHERE = ex.Number(101_300.0)


def in_product(
    factors: Mapping[ex.Expression, float], variables: Mapping[str, Variable]
) -> Iterator[Edit]:
    """A circle's area, a velocity head or a speed of rotation, however the product is arranged.

    `factors` has the power of each.
    """
    named = {node: variables[node.name] for node in factors if isinstance(node, ex.Name)}
    has = {(variable.unit.dimension, factors[node]) for node, variable in named.items()}
    # 2mg is twice a weight, and no velocity head.
    has_mass = any(dimension == _MASS for dimension, _ in has)
    for node, power in factors.items():
        if isinstance(node, ex.Pi) and (_LENGTH, 2 * power) in has:
            words = "the area of a circle was taken as πD², where it is πD²/4"
            yield Edit(words, OFTEN, node, _times(4, node))
        # With V = 4Q/πD² in it, the 2 of 2g has become an 8 on the other side.
        for number, sign in ((2, 1), (8, -1)):
            is_it = isinstance(node, ex.Number) and node.value == number
            if is_it and (_ACCELERATION, sign * power) in has and not has_mass:
                words = "the velocity head was taken as V²/g, where it is V²/2g"
                yield Edit(words, OFTEN, node, _times(2.0**-sign, node))
    for node, variable in named.items():
        symbol = symbol_of(variable)
        if variable.unit.turns and any(isinstance(factor, ex.Pi) for factor in factors):
            words = f"{symbol} was used in rev/s, where the formula needs rad/s"
            yield Edit(words, OFTEN, node, _times(1 / math.tau, node))
        elif variable.unit.turns:
            words = f"{symbol} was used in rad/s, where the formula needs rev/s"
            yield Edit(words, OFTEN, node, _times(math.tau, node))


def in_quantity(node: ex.Expression, step: Step, problem: Problem) -> Iterator[Edit]:
    """Only what is on the sheet has a unit that the student must convert."""
    match node:
        case ex.InUnit(ex.Name(name), needed) if problem.variables[name].unit != needed:
            variable = problem.variables[name]
            yield _unconverted(variable, needed.text, node, replace(node, unit=variable.unit))
        case ex.Name(name) if name != step.name and _is_on_sheet(problem, name):
            variable = problem.variables[name]
            if variable.to_si(1.0) != 1:
                needed_text = si_unit(variable.unit).text or "a fraction"
                yield _unconverted(variable, needed_text, node, ex.InUnit(node, variable.unit))
            if variable.unit.dimension == _LENGTH:
                yield from _radius_or_diameter(node, symbol_of(variable))
            if variable.unit.dimension == _PRESSURE and variable.measure != "difference":
                yield from _gauge_or_absolute(node, variable)


def _is_on_sheet(problem: Problem, name: str) -> bool:
    return name in problem.parts or (name in problem.givens and problem.givens[name].is_printed)


def _unconverted(variable: Variable, needed: str, node: ex.Expression, bare: ex.Expression) -> Edit:
    left = f"left in {variable.unit.text}, and not converted to {needed}"
    return Edit(f"{symbol_of(variable)} was {left}", OFTEN, node, bare, f"values were {left}")


def _radius_or_diameter(node: ex.Expression, symbol: str) -> Iterator[Edit]:
    """A length is known for one or the other by its symbol."""
    letter = "" if symbol[1:2].isalpha() else symbol[:1].lower()
    if letter == "d":
        words = f"the radius was used in place of the diameter {symbol}"
        yield Edit(words, OFTEN, node, _times(0.5, node), "radii were used in place of diameters")
        # This mostly shows as πD² for an area, which has its own words.
        yield Edit(f"the diameter {symbol} was taken for a radius", SELDOM, node, _times(2, node))
    elif letter == "r":
        words = f"the diameter was used in place of the radius {symbol}"
        yield Edit(words, OFTEN, node, _times(2, node), "diameters were used in place of radii")
        words = f"the radius {symbol} was taken for a diameter"
        yield Edit(words, OFTEN, node, _times(0.5, node), "the radii were taken for diameters")


def _gauge_or_absolute(node: ex.Expression, variable: Variable) -> Iterator[Edit]:
    symbol = symbol_of(variable)
    if variable.measure != "gauge":
        words = f"{symbol} was turned into a gauge pressure, which the formula does not take"
        habit = "gauge pressures were used, where the formula takes absolute ones"
        yield Edit(words, SOMETIMES, node, ex.Binary(node, _ATMOSPHERE, "-"), habit)
    if variable.measure:
        added = "the atmosphere's pressure was added to {}, where it should not be"
        more = ex.Binary(node, _ATMOSPHERE, "+")
        yield Edit(added.format(symbol), SOMETIMES, node, more, added.format("the pressures"))


def _times(factor: float, node: ex.Expression) -> ex.Expression:
    return ex.Binary(ex.Number(factor), node, "*")
