"""Warnings of a difference of temperatures that is taken as a temperature."""

import re
from collections.abc import Iterator

import numpy as np

from problemgen.problems.checks.clues import is_said
from problemgen.problems.checks.products import (
    Factor,
    Product,
    dimension,
    formulas,
    is_near,
    place_of,
    product_of,
    products,
    signed_terms,
)
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.evaluation import Values
from problemgen.problems.formula import tree as ex
from problemgen.problems.model import Problem, Step, Variable

_MEND = 'If it is a rise, a drop or a difference, add measure = "difference".'
_NAME = re.compile(r"d_?T(?![a-z]{2})|DT|[Dd]elta|(?i:lmtd|(?:.*_)?(?:rise|drop|diff|change)$)")
_CHANGE = (
    r"(?:rise|drop|fall|increase|decrease|change|difference|swing|elevation|depression|superheat)"
)
_WORDS_BEFORE = (
    rf"temperature {_CHANGE}(?: (?:of|is|across|between|in)\b(?!.*\b(?:at|from|to)$).*)?$"
    rf"|\b{_CHANGE}(?: (?:in|of) (?:\w+ ){{0,2}}temperature\b(?!.*\b(?:at|from|to)$).*"
    r"| of| is| between.*)?$"
    r"|\b(?:warm|heat|cool|chill|rais|ris|rose|fall|fell|drop|lower|[id][ne]creas|chang|differ)"
    r".*\b(?:by|through)$|^(?:by )?how (?:much|many degrees)"
)
_WORDS_AFTER = (
    r"(?:warmer|hotter|cooler|colder|(?:above|below) (?:the )?(?:ambient|room)|rise|drop"
    rf"|(?:temperature )?{_CHANGE}(?![a-z]))"
)
# Colder than this, in kelvin, a result in degC or degF is seldom a temperature.
_COLD = 150
_HEAT = ("J", "W", "J/kg", "W/m", "W/m^2", "W/m^3")
# A gas constant or an entropy has the dimension of a heat capacity, and needs a true temperature.
_CAPACITIES = ("J/K", "J/(kg*K)", "J/(mol*K)")
_THERMAL_PROPERTIES = ("K/W", "m^2*K/W", "W/(m*K)", "W/(m^2*K)")
_PER_DEGREE = ("1/K", "W/K", "W/(m*K)", "W/(m^2*K)", "m/K", "ohm/K", "V/K")


def temperature_warnings(problem: Problem, key: Values) -> Iterator[Remark]:
    causes: dict[str, str] = {}
    for name, variable in problem.variables.items():
        if variable.is_on_a_scale and _seems_a_difference(problem, variable, key):
            causes[name] = "it seems to be a difference"
    for formula in formulas(problem):
        if _shifts_by_hand(problem, formula.tree, formula.step):
            cause = "it shifts a temperature's zero by hand, though every formula works in kelvin"
            yield Remark(formula.place, cause, "Leave out the 273.15 or 459.67.", "conversion")
        added = [(s, t.name) for s, t in signed_terms(formula.tree) if isinstance(t, ex.Name)]
        on_scales = [(s, name) for s, name in added if problem.variables[name].is_on_a_scale]
        if sum(sign for sign, _ in on_scales) > 1 and causes.keys().isdisjoint(n for _, n in added):
            causes[on_scales[-1][1]] = f"{formula.place} adds it to another temperature"
        is_mixed = sum(problem.variables[n].is_on_a_scale for n in formula.tree.names()) > 1
        for product, step in products(problem, formula):
            # Terms such as m1*c1*T1 and m2*c2*T2 lose their zeros together.
            if not (is_mixed and not (step and len(ex.terms(formula.tree)) == 1)):
                for name in _used_as_differences(problem, product, step):
                    causes.setdefault(name, f"{formula.place} uses it like a difference")
    for name, cause in causes.items():
        variable = problem.variables[name]
        unit = variable.unit
        effect = f"so 10 {unit.text} counts as {unit.to_si(10):.5g} K"
        cause = f"{cause}, but it is taken as a temperature, {effect}"
        yield Remark(place_of(problem, variable), cause, _MEND, "temperature")


def _is_called_a_difference(problem: Problem, variable: Variable) -> bool:
    is_named = _NAME.match(variable.name) or variable.symbol.startswith(r"\Delta")
    return bool(is_named) or is_said(problem, variable, _WORDS_BEFORE, _WORDS_AFTER)


def _seems_a_difference(problem: Problem, variable: Variable, key: Values) -> bool:
    rule = variable.rule if isinstance(variable, Step) else None
    is_cold = np.median(variable.to_si(key[variable.name])) < _COLD
    if not isinstance(rule, ex.Expression):
        return _is_called_a_difference(problem, variable)
    if _holds_a_temperature(problem, rule):
        return False
    factors = product_of(problem, rule).factors
    constants = [f for f in factors if f.measures(*_CAPACITIES) and not _is_capacity(problem, f)]
    is_gas_law = bool(constants) and any(f.measures("Pa") for f in factors)
    is_from_heat = not constants and any(
        f.measures(*_HEAT) if f.power == 1 else _is_capacity(problem, f) for f in factors
    )
    is_called = _is_called_a_difference(problem, variable)
    return (is_cold and not is_gas_law) or is_from_heat or is_called


def _holds_a_temperature(problem: Problem, tree: ex.Expression) -> bool:
    """Whether a true temperature goes into it, and no other cancels that."""
    if isinstance(tree, ex.Name):
        variable = problem.variables[tree.name]
        if variable.unit.dimension != dimension("K") or variable.measure == "difference":
            return False
        if _is_called_a_difference(problem, variable):
            return False
        rule = variable.rule if isinstance(variable, Step) else None
        if variable.unit.offset or not isinstance(rule, ex.Expression):
            return True
        factors = product_of(problem, rule).factors
        is_heating = any(f.measures(*_HEAT) and f.power == 1 for f in factors)
        return not is_heating and (len(factors) > 1 or _holds_a_temperature(problem, rule))
    if isinstance(tree, ex.WithUnit):
        return tree.unit.dimension == dimension("K")
    if len(terms := signed_terms(tree)) > 1:
        return sum(sign for sign, term in terms if _holds_a_temperature(problem, term)) > 0
    if isinstance(tree, ex.Binary) and tree.operator in ("/", "**"):
        return _holds_a_temperature(problem, tree.left)
    return any(_holds_a_temperature(problem, child) for child in tree.children())


def _is_capacity(problem: Problem, factor: Factor) -> bool:
    if ex.is_sum(factor.tree):  # as in m1 * c1 + m2 * c2
        inner = (f for term in ex.terms(factor.tree) for f in product_of(problem, term).factors)
        return factor.measures(*_CAPACITIES) and any(_is_capacity(problem, f) for f in inner)
    if not factor.measures(*_CAPACITIES) or not factor.name:
        return False
    variable = problem.variables[factor.name]
    return factor.name[0] in "cC" or is_said(problem, variable, "specific heat|heat capacity")


def _used_as_differences(problem: Problem, product: Product, step: Step | None) -> list[str]:
    """A lone temperature times a coefficient per degree. Per kilogram, it is an enthalpy."""
    temperatures = [factor for factor in product.factors if factor.measures("K")]
    if len(temperatures) != 1 or not isinstance((lone := temperatures[0]).tree, ex.Name):
        return []
    if abs(lone.power) != 1 or not problem.variables[lone.name].is_on_a_scale:
        return []
    others = [factor for factor in product.factors if factor is not lone]
    has_coefficient = any(
        (factor.measures(*_PER_DEGREE) or _is_capacity(problem, factor))
        if factor.power == lone.power
        else factor.measures("K/W", "m^2*K/W")
        for factor in others
    )
    has_coefficient |= product.dimension in map(dimension, _THERMAL_PROPERTIES)
    if step and lone.power == -1:
        has_coefficient |= _is_capacity(
            problem, Factor(lone.tree, 1, product.dimension, step.unit, step.name)
        )
    is_state = product.dimension in (dimension("J/kg"), dimension("J/mol")) or any(
        re.fullmatch(r"(?i)c_?v", factor.name) for factor in others
    )
    # In m * cp * T1 * (r**0.286 - 1), the bracket makes the difference.
    is_state |= any(ex.is_sum(factor.tree) and factor.measures("") for factor in others)
    is_state |= step is not None and bool(re.match(r"[HU](?![a-z])", step.name))
    # The Mach number V / sqrt(cp T) has no first power, and V^2 / (cp T) has a velocity.
    is_state |= any(factor.measures("m/s") and abs(factor.power) == 2 for factor in others)
    return [lone.name] if has_coefficient and not is_state else []


def _shifts_by_hand(problem: Problem, tree: ex.Expression, step: Step | None) -> bool:
    for node in filter(ex.is_sum, tree.walk()):
        terms = ex.terms(node)
        if any(map(_is_a_zero, terms)):
            variables = [problem.variables[t.name] for t in terms if isinstance(t, ex.Name)]
            is_ice_point = isinstance(node, ex.Binary) and node.operator == "-"
            # T - 273.15 K is a sound difference, unless it is then given in degC.
            if is_ice_point and step and node is tree and step.is_on_a_scale:
                return True
            if not is_ice_point and any(each.is_on_a_scale for each in variables):
                return True
    return False


def _is_a_zero(tree: ex.Expression) -> bool:
    match tree:
        case ex.WithUnit(ex.Number(value), unit) if unit.dimension == dimension("K"):
            return is_near(value, 273.15) or is_near(value, 459.67)
    return False
