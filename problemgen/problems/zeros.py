"""Answers that are truly zero: telling them from a float's dust and from a chance of the draw."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, compute
from problemgen.problems.formula.functions import TRIGONOMETRIC
from problemgen.problems.model import Listed, Problem, Step
from problemgen.problems.tolerance import Tolerance

_DUST = 1e-13
_NUDGE = 1e-6


def without_dust(problem: Problem, values: Values) -> dict[str, Array]:
    """Each step that cancels out, as `F * cos(pi/2)` does, is made exactly zero."""
    zero = _sizes_of_zeros(problem, values)
    return {**values, **{n: np.where(np.isnan(zero[n]), values[n], 0.0) for n in zero}}


def allowed_error(problem: Problem, name: str, tolerance: Tolerance, key: Values) -> Array:
    """A percentage of zero is nothing, so there it is taken of the largest term that cancels."""
    width = np.broadcast_to(tolerance.width(key[name]), key[name].shape)
    if width.all():
        return width
    size = _sizes_of_zeros(problem, key).get(name, 0.0) / problem.steps[name].unit.factor
    return np.where(key[name] == 0, tolerance.width(np.nan_to_num(size)), width)


def is_truly_zero(problem: Problem, name: str, key: Values) -> Mask:
    """Zero, and still zero on slightly other numbers: not because two draws happen to be equal."""
    is_zero: Mask = key[name] == 0
    if not is_zero.any():
        return is_zero
    givens = {n: value for n, value in key.items() if n not in problem.steps}
    for place, (other, given) in enumerate(problem.givens.items(), start=1):
        if not (isinstance(given.draw, Listed) and len(given.draw.values) == 1):
            givens[other] = key[other] * (1 + _NUDGE * place**0.5)
    return np.asarray(is_zero & (without_dust(problem, evaluate(problem, givens))[name] == 0))


def _sizes_of_zeros(problem: Problem, values: Values) -> dict[str, Array]:
    """For each step that is zero somewhere, the size in SI of what cancels. NaN elsewhere."""
    si, sizes = in_si(problem, values), dict[str, Array]()
    with np.errstate(all="ignore"):
        for name, step in problem.steps.items():
            if isinstance(step.rule, ex.Expression) and _can_cancel(step, sizes):
                size = _size(step.rule, si, sizes)
                if (is_zero := np.abs(si[name] - step.to_si(0.0)) <= _DUST * size).any():
                    sizes[name] = np.where(is_zero & np.isfinite(size), size, np.nan)
    return sizes


def _can_cancel(step: Step, zeros: Mapping[str, Array]) -> bool:
    nodes = step.rule.walk() if isinstance(step.rule, ex.Expression) else ()
    return any(name in zeros for name in step.inputs) or any(
        ex.is_sum(node) or (isinstance(node, ex.Call) and node.function in TRIGONOMETRIC)
        for node in nodes
    )


def _size(tree: ex.Expression, si: Values, zeros: Mapping[str, Array]) -> Any:
    """What the formula would come to if nothing in it cancelled."""

    def size(part: ex.Expression) -> Any:
        return _size(part, si, zeros)

    match tree:
        case ex.Name(name) if name in zeros:
            return np.fmax(np.abs(si[name]), zeros[name])
        case ex.Binary(left, right, "+" | "-"):
            return np.maximum(size(left), size(right))
        case ex.Binary(left, right, "*"):
            return size(left) * size(right)
        case ex.Binary(left, right, "/"):
            return size(left) / np.abs(compute(right, si))
        case ex.Negative(operand) | ex.Call("abs", (operand,)):
            return size(operand)
        case ex.Conditional(test, then, otherwise):
            return np.where(compute(test, si), size(then), size(otherwise))
        case ex.Call(function) if function in TRIGONOMETRIC:
            wave = np.abs(compute(tree, si))
            return np.where(wave <= _DUST, 1.0, wave)
    return np.abs(compute(tree, si))
