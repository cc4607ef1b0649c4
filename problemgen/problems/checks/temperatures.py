"""Telling temperatures from differences, which have one dimension but convert differently."""

from collections.abc import Iterator, Mapping

from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.formula.functions import ROUNDINGS
from problemgen.problems.formula.lookups import TableRoutine
from problemgen.problems.formula.properties import FluidProperty
from problemgen.problems.formula.statistics import Scatter, Statistic
from problemgen.problems.model import Step, Variable
from problemgen.units import parse_unit

_TEMPERATURE = parse_unit("K").dimension


def temperature_faults(step: Step, variables: Mapping[str, Variable]) -> Iterator[tuple[str, str]]:
    """The cause and the remedy wherever a formula would gain or lose the 273.15."""
    if not isinstance(step.rule, ex.Expression):
        return
    for node in step.rule.walk():
        if (
            isinstance(node, ex.InUnit)
            and node.unit.offset
            and _zeros(node.operand, variables) == 0
        ):
            yield f"number() takes {node.unit.text} as a temperature", "Use K or degR here."
        if _rounds_on_a_scale(node, variables):
            remedy = 'Round its number, as in quantity(ceil(number(T, "degC"), 5), "degC").'
            yield "this would round the temperature in kelvin", remedy
    zeros = _zeros(step.rule, variables)
    if step.unit.dimension != _TEMPERATURE or zeros is None:
        return
    if step.measure != "difference" and zeros == 0:
        yield "the result is a difference of temperatures", 'Add measure = "difference".'
    elif zeros != 0 if step.measure == "difference" else step.unit.offset and zeros != 1:
        yield (
            "it takes a temperature where a difference is due",
            'Give a difference measure = "difference", and write a constant one in K.',
        )


def _rounds_on_a_scale(node: ex.Expression, variables: Mapping[str, Variable]) -> bool:
    match node:
        case ex.Call(function, [ex.Binary(value, _, "/")]) if function in ROUNDINGS:
            return _zeros(value, variables) == 1
    return False


def _zeros(tree: ex.Expression, variables: Mapping[str, Variable]) -> float | None:
    """How often a value holds a scale's zero: 1 for a temperature, 0 for a difference.

    None where that is unknown, as for a value in kelvin that has no `measure`.
    """
    match tree:
        case ex.Name() if variables[tree.name].measure == "difference":
            return 0 if variables[tree.name].unit.dimension == _TEMPERATURE else None
        case ex.Name():
            return 1 if variables[tree.name].unit.offset else None
        case ex.WithUnit():
            return 1 if tree.unit.offset else None
        case ex.Procedure(TableRoutine() | FluidProperty() as routine):
            return 1 if routine.unit(()).offset else None
        case ex.Procedure(Statistic(kind), terms):
            each = _zeros(terms[0], variables)
            return each * len(terms) if each and kind == "sum" else each
        case ex.Call("sqrt", [ex.Binary(ex.Procedure(Scatter(), terms), _, "/")]):
            return None if _zeros(terms[0], variables) is None else 0
        case ex.Binary():
            left, right = _zeros(tree.left, variables), _zeros(tree.right, variables)
            if tree.operator in ("+", "-") and left is not None and right is not None:
                return round(left + right if tree.operator == "+" else left - right, 9)
            if tree.operator in ("*", "/") and left is not None and _is_number(tree.right):
                return float(compute(ex.Binary(ex.Number(left), tree.right, tree.operator), {}))
            if tree.operator == "*" and right is not None and _is_number(tree.left):
                return right * float(compute(tree.left, {}))
    return None


def _is_number(tree: ex.Expression) -> bool:
    return all(isinstance(node, ex.Number | ex.Binary | ex.Named) for node in tree.walk())
