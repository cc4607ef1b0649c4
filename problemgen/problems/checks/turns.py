"""Warnings of a lost or doubled 2 pi. Turns and radians are both pure numbers to a dimension."""

import math
import re
from collections.abc import Iterator

from problemgen.problems.checks.clues import is_said, sheet_words
from problemgen.problems.checks.products import (
    Factor,
    Product,
    dimension,
    formulas,
    is_near,
    product_of,
    products,
)
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.functions import TRIGONOMETRIC
from problemgen.problems.model import Problem, Step
from problemgen.units import DIMENSIONLESS, Unit, parse_unit

_TO_TURNS = (
    "it gives radians, but its unit counts turns, so a 2*pi seems to be missing",
    "Divide by 2*pi: a formula works in turns a second for rpm and Hz.",
)
_TO_RADIANS = (
    "it uses turns where radians are due, so a 2*pi seems to be missing",
    "A value in rpm or Hz enters in turns a second: multiply it by 2*pi.",
)
_PERIOD = (
    "a period and an angular speed differ by 2*pi, which seems to be missing",
    "Write the period as 2*pi / omega, or the angular speed as 2*pi / period.",
)
_DOUBLED = (
    "it has a 2*pi that its units do not call for",
    "A value in rad/s needs none, and one in rpm or Hz needs it once to become rad/s.",
)
_RADIUS = re.compile(r"[rR](?:\d+|_\w+|[io])?|radius\w*")
_ALTERNATING = re.compile(r"\bAC\b|(?i:alternating|sinusoid|\brms\b|reactan|reactive|power factor)")
_SWITCHED = re.compile(r"(?i)ripple|rectif|switch|converter")
_RADIANS = parse_unit("rad")


def turn_warnings(problem: Problem) -> Iterator[Remark]:
    for formula in formulas(problem):
        found = [(product, step, None) for product, step in products(problem, formula)]
        phases = [
            (product_of(problem, term), None, _RADIANS)
            for node in formula.tree.walk()
            if isinstance(node, ex.Call) and node.function in TRIGONOMETRIC
            for term in ex.terms(node.arguments[0])
        ]
        # In 2*pi*(N1*r1 + N2*r2), the terms have their pi outside.
        is_factored = any(
            product.pis and any(ex.is_sum(f.tree) and not f.name for f in product.factors)
            for product, _, _ in found
        )
        for product, step, phase in (*found, *phases):
            unit = _unit_of(problem, step) if step else phase
            slip = _slip(problem, _expanded(problem, product), step, unit)
            if slip and (unit or not is_factored):
                yield Remark(formula.place, *slip, "two-pi")


def _unit_of(problem: Problem, step: Step) -> Unit:
    is_unsaid = step.unit.text == "1/s"
    return parse_unit("rad/s") if is_unsaid and is_said(problem, step, "angular") else step.unit


def _expanded(problem: Problem, product: Product) -> Product:
    """With the working of each step in 1/s, whose unit does not say what it counts."""
    whole = Product([], [*product.numbers], product.pis)
    for factor in product.factors:
        step = problem.steps.get(factor.name) if isinstance(factor.tree, ex.Name) else None
        is_unsaid = factor.measures("1/s") and not (factor.unit.turns or factor.unit.radians)
        if step and is_unsaid and isinstance(step.rule, ex.Expression):
            inner = _expanded(problem, product_of(problem, step.rule))
            whole.factors += [f._replace(power=f.power * factor.power) for f in inner.factors]
            whole.numbers += [number**factor.power for number in inner.numbers if number]
            whole.pis += inner.pis * factor.power
        else:
            whole.factors.append(factor)
    return whole


def _slip(
    problem: Problem, product: Product, step: Step | None, unit: Unit | None
) -> tuple[str, str] | None:
    """`unit` is that of the product's value, where it is known."""
    given_turns = sum(f.unit.turns * f.power for f in product.factors)
    given_radians = sum(f.unit.radians * f.power for f in product.factors)
    turns = given_turns - (unit.turns if unit else 0)
    radians = given_radians - (unit.radians if unit else 0)
    is_angular = _is_angular(problem, product, step)
    is_period = step is not None and _is_period(problem, step.name)
    is_halved = product.pis == turns == -radians and product.coefficient == 1 and _is_bare(product)
    if turns and is_halved:
        return _TO_RADIANS if given_turns else _TO_TURNS
    if product.pis or any(map(_holds_pi, [*product.numbers, product.coefficient])):
        return _DOUBLED if _is_doubled(product, unit, turns, radians, is_angular) else None
    if turns and (is_angular or (unit and radians == -turns)):
        return _TO_RADIANS if given_turns else _TO_TURNS
    if is_period and not given_turns and (given_radians == -1 or _is_natural(product)):
        return _PERIOD
    match product.factors:
        case [only] if radians == -1 and only.power == -1 and _is_period(problem, only.name):
            return _PERIOD
    return None


def _is_doubled(
    product: Product, unit: Unit | None, turns: float, radians: float, is_angular: bool
) -> bool:
    if turns:
        is_converted = radians == -turns and _is_bare(product)
        is_twice = is_angular and product.pis == 2 * turns and product.coefficient == 4**turns
        return is_twice or (is_converted and product.pis in (-turns, 2 * turns))
    if not product.pis or not is_near(product.coefficient, 2**product.pis):
        is_halved = product.pis == 2 and is_near(product.coefficient, 2)  # (2 pi w)^2 / 2
        if not is_halved:
            return False
    is_rate = any((f.unit.turns or f.unit.radians) and f.measures("1/s") for f in product.factors)
    if unit and not radians:
        return is_rate and (_is_bare(product) or unit is _RADIANS)
    # A sphere's or a ring's own 2 pi comes with further powers of the radius.
    has_area = sum(f.power for f in product.factors if f.measures("m")) > 2
    return is_angular and not has_area and ((is_rate and product.pis == radians) or radians == -1)


def _is_bare(product: Product) -> bool:
    return sum(factor.dimension != DIMENSIONLESS for factor in product.factors) == 1


def _holds_pi(number: float) -> bool:
    multiples = (math.pi, math.tau, math.tau / 60, math.pi / 60, math.tau**2, math.tau / 6e4)
    return any(is_near(number, each) or is_near(number * each, 1) for each in multiples)


def _is_period(problem: Problem, name: str) -> bool:
    variable = problem.variables.get(name)
    if variable is None or variable.unit.dimension != dimension("s"):
        return False
    return name in ("T", "T_n", "period") or is_said(problem, variable, r"\bperiod\b")


def _is_natural(product: Product) -> bool:
    """Such as sqrt(k / m), sqrt(L / g) and 1 / sqrt(L * C). A fall takes sqrt(2 * h / g)."""
    factors = [factor for factor in product.factors if factor.dimension != DIMENSIONLESS]
    is_root = len(factors) > 1 and all(abs(factor.power) % 1 == 0.5 for factor in factors)
    return is_root and not any(factor.measures("kg/m", "kg/m^3") for factor in factors)


def _is_angular(problem: Problem, product: Product, step: Step | None) -> bool:
    """Whether it is one of the laws that hold for radians, and not for turns."""
    is_squared = not step and all(abs(f.power) == 2 for f in product.factors)
    whole = Factor(
        ex.Pi(),
        -1,
        product.dimension ** (0.5 if is_squared else 1),
        step.unit if step else parse_unit(""),
    )
    factors = [f for f in (*product.factors, whole) if f.dimension != DIMENSIONLESS]
    others = [factor for factor in factors if not factor.measures("1/s")]

    def are(*units: str) -> bool:
        return len(others) == len(units) and all(any(f.measures(u) for f in others) for u in units)

    has_radius = any(f.measures("m") and _is_radius(problem, f.name) for f in others)
    has_radius &= sum(f.power for f in product.factors if f.measures("m")) != 0
    has_diameter = any(f.measures("m") and re.fullmatch(r"[dD]\d?(_\w+)?", f.name) for f in others)
    # With a coefficient, V / (N * D) is an advance ratio or a Strouhal number.
    has_coefficient = len(factors) <= len(product.factors)
    is_rim = has_diameter and are("m", "m/s") and not has_coefficient
    is_reactance = any(are(*pair) for pair in (("ohm", "H"), ("ohm", "F"), ("S", "F"), ("H", "F")))
    words = sheet_words(problem)
    is_alternating = _ALTERNATING.search(words) and not _SWITCHED.search(words)
    return (
        bool(is_alternating and any(factor.measures("F", "H") for factor in others))
        or (has_radius and not any(f.measures("kg/m^3", "m^3") for f in others))
        or is_rim
        or (any(f.measures("W") for f in others) and any(map(_is_torque, others)))
        or (is_reactance and not has_coefficient and product.coefficient == 2**product.pis)
        or any(factor.measures("kg*m^2") for factor in others)
        or are("N/m", "kg")
        or are("kg", "m", "N")
        or are("m", "m/s^2")
        or are("C", "T", "kg")
        or (whole.measures("1/s") and _is_natural(product))
    )


def _is_radius(problem: Problem, name: str) -> bool:
    if name not in problem.variables:
        return False
    return bool(_RADIUS.fullmatch(name)) or is_said(
        problem, problem.variables[name], r"\b(?:radius|amplitude|eccentricity)\b"
    )


def _is_torque(factor: Factor) -> bool:
    """An energy is given in one word, as J or kWh, and a torque in two."""
    return factor.measures("J") and any(
        s in ("m", "mm", "cm", "ft", "in") for s, _ in factor.unit.terms
    )
