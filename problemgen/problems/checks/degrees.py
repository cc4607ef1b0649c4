"""Warnings of a bare number that is taken in radians, though it seems to be in degrees."""

import math
from collections.abc import Iterator

import numpy as np

from problemgen.problems.checks.clues import is_said
from problemgen.problems.checks.products import formulas, place_of, product_of
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.evaluation import Values
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import TRIGONOMETRIC
from problemgen.problems.model import Problem, Variable

_INVERSES = ("asin", "acos", "atan", "atan2")


def degree_warnings(problem: Problem, key: Values) -> Iterator[Remark]:
    for formula in formulas(problem):
        is_angle = formula.step is not None and formula.step.unit.is_angle
        for term in _angles(problem, formula.tree, is_angle):
            product = product_of(problem, term)
            if product.pis:
                continue
            match product.factors:
                case [] if product.coefficient >= 5 and not 6.28 <= product.coefficient < 6.3:
                    number = f"{product.coefficient:g}"
                    remedy = f'For degrees, write quantity({number}, "deg").'
                    yield Remark(formula.place, f"{number} is taken in radians", remedy, "degrees")
                case [only] if only.name and only.power == 1 and product.coefficient >= 0.25:
                    variable = problem.variables[only.name]
                    if not variable.unit.text and _seems_in_degrees(problem, variable, key):
                        yield _without_unit(problem, variable)
        step = formula.step
        is_bare = step is not None and not step.unit.text and _is_inverse(formula.tree)
        if is_bare and step and step.ask and "radian" not in step.ask.source:
            yield _without_unit(problem, step)


def _without_unit(problem: Problem, variable: Variable) -> Remark:
    cause = "it is an angle with no unit, so it is taken in radians"
    return Remark(place_of(problem, variable), cause, 'Add unit = "deg", or "rad".', "degrees")


def _is_inverse(tree: ex.Expression) -> bool:
    return isinstance(tree, ex.Call) and tree.function in _INVERSES


def _angles(problem: Problem, tree: ex.Expression, is_angle: bool) -> Iterator[ex.Expression]:
    """The terms that must be angles: in a sine, or added to or compared with an angle."""
    if is_angle:
        yield from ex.terms(tree)
    for node in tree.walk():
        if isinstance(node, ex.Call) and node.function in TRIGONOMETRIC:
            yield from ex.terms(node.arguments[0])
        elif ex.is_sum(node) or isinstance(node, ex.Compare | ex.Conditional):
            terms = [term for child in node.children() for term in ex.terms(child)]
            if _has_angle(problem, terms):
                yield from terms


def _has_angle(problem: Problem, terms: list[ex.Expression]) -> bool:
    units = [problem.variables[term.name].unit for term in terms if isinstance(term, ex.Name)]
    return any(unit.is_angle and not unit.turns for unit in units) or any(map(_is_inverse, terms))


def _seems_in_degrees(problem: Problem, variable: Variable, key: Values) -> bool:
    if is_said(problem, variable, "radian", r"rad"):
        return False
    is_large = np.abs(key[variable.name]).max() > math.tau + 0.1
    is_given = variable.name in problem.givens
    return (is_large and is_given) or is_said(
        problem, variable, "in degrees", r"deg|°|\$\^.?\\circ"
    )
