"""Warnings of a gauge pressure where an absolute one is needed."""

import re
from collections.abc import Iterator

from problemgen.problems.checks.clues import is_said
from problemgen.problems.checks.products import (
    Factor,
    Formula,
    Product,
    dimension,
    formulas,
    product_of,
    products,
    signed_terms,
)
from problemgen.problems.checks.remarks import Remark
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.properties import FluidProperty
from problemgen.problems.model import Problem, Step, Variable

_ABSOLUTE_NAME = re.compile(r"(?i)p_?(?:v|vap\w*|sat|atm\w*|baro?\w*)|\w*_abs")
_GAUGE_NAME = re.compile(r"(?i)\w*_gau?ge")
_ADD = "Add the atmosphere's pressure to it first."


def pressure_warnings(problem: Problem) -> Iterator[Remark]:
    for formula in formulas(problem):
        for cause, remedy in _slips(problem, formula):
            yield Remark(formula.place, cause, remedy, "gauge")


def _slips(problem: Problem, formula: Formula) -> Iterator[tuple[str, str]]:
    needing = [
        factor.tree
        for product, step in products(problem, formula)
        for factor in product.factors
        if _needs_absolute(problem, factor, product, step)
    ]
    for node in formula.tree.walk():
        match node:
            case ex.Call("ln" | "log10", (ratio,)):
                needing += [factor.tree for factor in product_of(problem, ratio).factors]
            case ex.Binary(ratio, exponent, "**") if exponent.names():
                needing += [factor.tree for factor in product_of(problem, ratio).factors]
            case ex.Procedure(FluidProperty(), state):
                needing += state
    step = formula.step
    if step and _is_absolute(problem, step):
        needing.append(formula.tree)
    for tree in needing:
        if name := _gauge_in(problem, tree):
            yield f"the gauge pressure {name} stands where an absolute one is needed", _ADD
    for node in formula.tree.walk():
        if name := _set_against_absolute(problem, node, formula.tree):
            yield f"the gauge pressure {name} is set against an absolute one", _ADD
    if step and step.measure == "gauge" and _count(problem, formula.tree) in ((0, 1), (1, 1)):
        yield "it gives an absolute pressure, not a gauge one", "Subtract the atmosphere's."
    if step and _is_absolute(problem, step) and _count(problem, formula.tree) == (0, 2):
        yield "it adds two absolute pressures", "Add the atmosphere's to a gauge pressure only."


def _is_gauge(problem: Problem, variable: Variable) -> bool:
    if variable.measure or variable.unit.dimension != dimension("Pa"):
        return variable.measure == "gauge"
    return bool(_GAUGE_NAME.fullmatch(variable.name)) or is_said(
        problem, variable, r"\bgau?ge (?:pressure|reads)", r"\(?(?:gau?ge\b|g\))"
    )


def _is_absolute(problem: Problem, variable: Variable) -> bool:
    if variable.measure or variable.unit.dimension != dimension("Pa"):
        return variable.measure == "absolute"
    return bool(_ABSOLUTE_NAME.fullmatch(variable.name)) or is_said(
        problem, variable, r"\babsolute pressure", r"\(?abs(?:olute)?\b"
    )


def _pressures(problem: Problem, tree: ex.Expression) -> Iterator[tuple[int, Variable | None]]:
    """The signed terms that are names, or None for a constant. Steps that do not say are opened."""
    for sign, term in signed_terms(tree):
        if isinstance(term, ex.WithUnit):
            yield sign, None
        elif isinstance(term, ex.Name):
            each = problem.variables[term.name]
            if each.unit.dimension != dimension("Pa"):
                continue
            is_known = _is_gauge(problem, each) or _is_absolute(problem, each)
            if isinstance(each, Step) and isinstance(each.rule, ex.Expression) and not is_known:
                yield from ((sign * s, inner) for s, inner in _pressures(problem, each.rule))
            else:
                yield sign, each


def _count(problem: Problem, tree: ex.Expression) -> tuple[int, int] | None:
    """The net number of gauge terms and of absolute ones; None if any term may be either."""
    gauge = absolute = 0
    for sign, variable in _pressures(problem, tree):
        if variable and _is_gauge(problem, variable):
            gauge += sign
        elif variable and _is_absolute(problem, variable):
            absolute += sign
        elif not (variable and re.match(r"d_?[pP]|[Dd]elta", variable.name)):
            return None
    return gauge, absolute


def _gauge_in(problem: Problem, tree: ex.Expression, count: tuple[int, int] = (1, 0)) -> str:
    if _count(problem, tree) != count:
        return ""
    return next(v.name for _, v in _pressures(problem, tree) if v and _is_gauge(problem, v))


def _set_against_absolute(problem: Problem, node: ex.Expression, whole: ex.Expression) -> str:
    if isinstance(node, ex.Compare):
        node = ex.Binary(node.left, node.right, "-")
    elif not ex.is_sum(node) or any(node in n.children() for n in whole.walk() if ex.is_sum(n)):
        return ""
    return _gauge_in(problem, ex.rewrite(node, _numerator), (1, -1))


def _numerator(tree: ex.Expression) -> ex.Expression | None:
    """A pressure's head stands for the pressure."""
    return tree.left if isinstance(tree, ex.Binary) and tree.operator == "/" else None


def _needs_absolute(problem: Problem, factor: Factor, product: Product, step: Step | None) -> bool:
    """In a gas law, or in a ratio of pressures. A flow goes as the root of a gauge pressure."""
    if not factor.measures("Pa"):
        return False
    others = [other for other in product.factors if other is not factor]
    if any(base in ("K", "mol") for other in others for base, _ in other.dimension.powers):
        # With a specific heat, it is the warming of a liquid that is throttled.
        return not any(other.measures("J/(kg*K)") and other.name[:1] == "c" for other in others)
    if step and any(base in ("K", "mol") for base, _ in step.unit.dimension.powers):
        return True
    if step and is_said(problem, step, "speed of sound"):
        return True
    volumes = [other.power for other in others if other.measures("m^3", "kg/m^3")]
    is_boyle = len(volumes) == 2 and sum(volumes) == 0 and any(o.measures("m^3") for o in others)
    opposed = [o for o in others if o.measures("Pa") and o.power == -factor.power]
    if not opposed or abs(factor.power) == 0.5:
        has_volume_ratio = any(
            isinstance(o.tree, ex.Binary) and o.tree.operator == "**" and _is_of_volumes(problem, o)
            for o in others
        )
        return is_boyle or has_volume_ratio
    count = _count(problem, opposed[0].tree)
    is_ratio = step is not None and is_said(problem, step, r"(?:pressure|compression) ratio")
    is_state = bool(volumes) or abs(factor.power) % 1 != 0 or is_ratio
    is_scaled = opposed[0].name[:1] in ("p", "P") and any(
        other.measures("m^3", "kg/m^3", "m^3/s") for other in others
    )
    return is_scaled or count == (0, 1) or (count == (1, 0) and is_state)


def _is_of_volumes(problem: Problem, factor: Factor) -> bool:
    base = product_of(problem, factor.tree.children()[0]).factors
    return bool(base) and all(each.measures("m^3") for each in base)
