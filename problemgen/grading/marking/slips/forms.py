"""Wrong forms that people give to formulas, found from the formulas themselves.

A form is used throughout: every place that the same words describe is changed together.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from problemgen.grading.marking.slips.change import Change, symbol_of
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Choice, Mistake, Problem, Root, Step, Variable
from problemgen.problems.symbols import plain_symbol
from problemgen.units import DIMENSIONLESS, format_number, parse_unit, si_unit

_LENGTH, _ACCELERATION, _PRESSURE = (parse_unit(u).dimension for u in ("m", "m/s^2", "Pa"))
_ATMOSPHERE = ex.Number(101_300.0)
_CONFUSED = {
    "sin": ("cos", "tan"),
    "cos": ("sin",),
    "tan": ("cot", "sin"),
    "cot": ("tan",),
    "atan": ("asin", "acos"),
    "asin": ("acos", "atan"),
    "acos": ("asin",),
    "ln": ("log10",),
    "log10": ("ln",),
}
# How often each kind is made: see `Change.prior`.
_OFTEN, _SOMETIMES, _SELDOM = 0.03, 0.008, 0.001


class _Edit(NamedTuple):
    """`words` follow "It looks as though"."""

    words: str
    prior: float
    node: ex.Expression
    replacement: ex.Expression


_Variables = Mapping[str, Variable]


@lru_cache(maxsize=256)
def wrong_forms(problem: Problem) -> tuple[Change, ...]:
    edits: dict[tuple[str, float], dict[Step, dict[ex.Expression, ex.Expression]]]
    edits = defaultdict(lambda: defaultdict(dict))
    for step in problem.steps.values():
        if not isinstance(step.rule, Choice):
            tree = step.rule.equation if isinstance(step.rule, Root) else step.rule
            for words, prior, node, replacement in _edits(problem, step, tree):
                edits[words, prior][step][node] = replacement
    return tuple(
        Change(
            prior,
            cause=f"It looks as though {words}.",
            rules=tuple(_edited(step, nodes) for step, nodes in steps.items()),
        )
        for (words, prior), steps in edits.items()
    )


def _edited(step: Step, nodes: Mapping[ex.Expression, ex.Expression]) -> Mistake:
    if isinstance(step.rule, Root):
        equation = ex.rewrite(step.rule.equation, nodes.get)
        assert isinstance(equation, ex.Compare)
        return Mistake(step.name, replace(step.rule, equation=equation), "")
    assert isinstance(step.rule, ex.Expression)
    return Mistake(step.name, ex.rewrite(step.rule, nodes.get), "")


def _edits(problem: Problem, step: Step, tree: ex.Expression) -> Iterator[_Edit]:
    variables = problem.variables
    nodes = list(tree.walk())
    in_product = {child for node in nodes if _is_product(node) for child in node.children()}
    in_sum = {child for node in nodes if ex.is_sum(node) for child in node.children()}
    for node in nodes:
        if _is_product(node) and node not in in_product:
            yield from _in_product(dict(_factors(node)), variables)
        if ex.is_sum(node) and node not in in_sum:
            for term in ex.terms(node):
                name = _describe(term, variables, "the term with ")
                yield _Edit(f"{name} was left out", _SOMETIMES, term, ex.Number(0))
                yield _Edit(f"{name} has the wrong sign", _SOMETIMES, term, ex.Negative(term))
        yield from _in_function(node, variables)
        if isinstance(node, ex.Name) and node.name != step.name and _is_seen(problem, node.name):
            yield from _in_quantity(node, variables[node.name])


def _is_seen(problem: Problem, name: str) -> bool:
    """Whether the sheet has this quantity, and so a unit for it."""
    return name in problem.parts or (name in problem.givens and not problem.givens[name].hidden)


def _is_product(node: ex.Expression) -> bool:
    match node:
        case ex.Binary(operator="*" | "/") | ex.Binary(operator="**", right=ex.Number()):
            return True
    return isinstance(node, ex.Call) and node.function == "sqrt"


def _factors(node: ex.Expression, power: float = 1) -> Iterator[tuple[ex.Expression, float]]:
    match node:
        case ex.Binary(left, right, "*" | "/" as operator):
            yield from _factors(left, power)
            yield from _factors(right, power if operator == "*" else -power)
        case ex.Binary(base, ex.Number(exponent), "**"):
            yield from _factors(base, power * exponent)
        case ex.Call("sqrt", [argument]):
            yield from _factors(argument, power / 2)
        case _:
            yield node, power


def _in_product(factors: Mapping[ex.Expression, float], variables: _Variables) -> Iterator[_Edit]:
    named = {node: variables[node.name] for node in factors if isinstance(node, ex.Name)}
    relations = list(_in_relation(factors, named))
    yield from relations
    for node, variable in named.items():
        symbol = symbol_of(variable)
        yield _Edit(f"{symbol} was left out", _SOMETIMES, node, ex.Number(1))
        if variable.unit.dimension == DIMENSIONLESS:
            words = f"multiplying and dividing by {symbol} were confused"
            yield _Edit(words, _SOMETIMES, node, ex.Binary(ex.Number(1), node, "/"))
    for factor in () if relations else factors:
        if isinstance(factor, ex.Number | ex.Pi):
            words = f"the factor {_describe(factor, variables)} was left out"
            yield _Edit(words, _SOMETIMES, factor, ex.Number(1))


def _in_relation(
    factors: Mapping[ex.Expression, float], named: Mapping[ex.Name, Variable]
) -> Iterator[_Edit]:
    """A circle's area, a velocity head or a speed of rotation, however the product is arranged."""
    has = {(variable.unit.dimension, factors[node]) for node, variable in named.items()}
    for node, power in factors.items():
        if isinstance(node, ex.Pi) and (_LENGTH, 2 * power) in has:
            words = "the area of a circle was taken as πD², where it is πD²/4"
            yield _Edit(words, _OFTEN, node, _times(4, node))
        # With V = 4Q/πD² in it, the 2 of 2g has become an 8 on the other side.
        for number, sign in ((2, 1), (8, -1)):
            is_it = isinstance(node, ex.Number) and node.value == number
            if is_it and (_ACCELERATION, sign * power) in has:
                words = "the velocity head was taken as V²/g, where it is V²/2g"
                yield _Edit(words, _OFTEN, node, _times(2.0**-sign, node))
    for node, variable in named.items():
        symbol = symbol_of(variable)
        if variable.unit.turns and any(isinstance(factor, ex.Pi) for factor in factors):
            words = f"{symbol} was used in rev/s, where the formula needs rad/s"
            yield _Edit(words, _OFTEN, node, _times(1 / math.tau, node))
        elif variable.unit.turns:
            words = f"{symbol} was used in rad/s, where the formula needs rev/s"
            yield _Edit(words, _OFTEN, node, _times(math.tau, node))


def _in_function(node: ex.Expression, variables: _Variables) -> Iterator[_Edit]:
    match node:
        case ex.Call("sqrt", [argument]):
            words = f"the square root of {_describe(argument, variables)} was not taken"
            yield _Edit(words, _SOMETIMES, node, argument)
        case ex.Call(function):
            for other in _CONFUSED.get(function, ()):
                words = f"{other} was used in place of {function}"
                yield _Edit(words, _SOMETIMES, node, replace(node, function=other))
        case ex.Binary(base, ex.Number(power), "**"):
            name = _describe(base, variables)
            for wrong in sorted({1, 2, power - 1, power + 1} - {0, power}):
                if wrong == 1 or (power.is_integer() and power > 0):
                    words = f"{name} was raised to the power {wrong:g}, not {power:g}"
                    prior = _SOMETIMES if wrong < max(power, 2) else _SELDOM
                    yield _Edit(words, prior, node, replace(node, right=ex.Number(wrong)))
        case ex.InUnit(ex.Name(name), unit) if variables[name].unit != unit:
            own = variables[name].unit
            yield _Edit(
                _unconverted(variables[name], unit.text), _OFTEN, node, replace(node, unit=own)
            )
        case ex.Lookup(chart, curve, "at"):
            for other in sorted(chart.curves.keys() - {curve}):
                wrong_curve, right = (plain_symbol(chart.curves[c].symbol) for c in (other, curve))
                words = f"the curve of {wrong_curve} was read in place of {right}"
                yield _Edit(words, _SOMETIMES, node, replace(node, curve=other))


def _in_quantity(node: ex.Name, variable: Variable) -> Iterator[_Edit]:
    unit, symbol = variable.unit, symbol_of(variable)
    if variable.to_si(1.0) != 1:
        words = _unconverted(variable, si_unit(unit).text or "a fraction")
        yield _Edit(words, _OFTEN, node, ex.InUnit(node, unit))
    if unit.dimension == _LENGTH and symbol[0] in "DdRr" and not symbol[1:2].isalpha():
        is_diameter = symbol[0] in "Dd"
        right, wrong = ("diameter", "radius") if is_diameter else ("radius", "diameter")
        words = f"the {wrong} was used in place of the {right} {symbol}"
        yield _Edit(words, _OFTEN, node, _times(0.5 if is_diameter else 2, node))
        # Doubling a diameter mostly shows as πD² for an area, which has its own words.
        words, prior = (
            f"the {right} {symbol} was taken for a {wrong}",
            _SELDOM if is_diameter else _OFTEN,
        )
        yield _Edit(words, prior, node, _times(2 if is_diameter else 0.5, node))
    if unit.dimension == _PRESSURE and variable.measure != "difference":
        if variable.measure != "gauge":
            words = f"{symbol} was turned into a gauge pressure, which the formula does not take"
            yield _Edit(words, _SOMETIMES, node, ex.Binary(node, _ATMOSPHERE, "-"))
        if variable.measure:
            words = f"the atmosphere's pressure was added to {symbol}, where it should not be"
            yield _Edit(words, _SOMETIMES, node, ex.Binary(node, _ATMOSPHERE, "+"))


def _unconverted(variable: Variable, needed: str) -> str:
    return f"{symbol_of(variable)} was left in {variable.unit.text}, and not converted to {needed}"


def _times(factor: float, node: ex.Expression) -> ex.Expression:
    return ex.Binary(ex.Number(factor), node, "*")


def _describe(node: ex.Expression, variables: _Variables, lead: str = "the expression in ") -> str:
    match node:
        case ex.Name(name) | ex.InUnit(ex.Name(name)):
            return symbol_of(variables[name])
        case ex.Pi():
            return "π"
        case ex.Number(value):
            return format_number(value)
        case ex.WithUnit(ex.Number(value), unit):
            return f"{format_number(value)} {unit.text}"
    names = (part.name for part in node.walk() if isinstance(part, ex.Name))
    *others, last = dict.fromkeys(symbol_of(variables[name]) for name in names) or ["a constant"]
    return f"{lead}{', '.join(others)} and {last}" if others else f"{lead}{last}"
