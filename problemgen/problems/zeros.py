"""Answers that are truly zero: telling them from a float's dust and from a chance of the draw."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, compute
from problemgen.problems.formula.functions import TRIGONOMETRIC
from problemgen.problems.formula.systems import Simultaneous
from problemgen.problems.model import Derived, Listed, Problem, Root
from problemgen.problems.tolerance import Tolerance

# A float's error, as a share of what cancels. A solver leaves more than arithmetic does.
_DUST, _SOLVER_DUST = 1e-14, 1e-10
_NUDGE = 1e-5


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
    moved = evaluate(problem, _nudged_givens(problem, key))
    return np.asarray(is_zero & (without_dust(problem, moved)[name] == 0))


def _nudged_givens(problem: Problem, key: Values) -> Values:
    """A constant stays, and a derived given keeps to those that it comes from."""
    givens = {name: value for name, value in key.items() if name not in problem.steps}
    for place, (name, given) in enumerate(problem.givens.items(), start=1):
        if isinstance(draw := given.draw, Derived):
            new, old = (compute(draw.formula, in_si(problem, each)) for each in (givens, key))
            givens[name] = key[name] + (new - old) / given.unit.factor
        elif not (isinstance(draw, Listed) and len(draw.values) == 1):
            size = np.where(key[name] == 0, 1, key[name])
            givens[name] = key[name] + size * _NUDGE * place**0.5
    return givens


def _sizes_of_zeros(problem: Problem, values: Values) -> dict[str, Array]:
    """For each step that is zero somewhere, the size in SI of what cancels. NaN elsewhere."""
    si, sizes = in_si(problem, values), dict[str, Array]()
    with np.errstate(all="ignore"):
        for name, step in problem.steps.items():
            if isinstance(step.rule, ex.Expression) and _can_cancel(step.rule, sizes):
                size = _size(step.rule, si, sizes)
                dust = _SOLVER_DUST if _rests_on_solver(problem, name) else _DUST
                if (is_zero := np.abs(si[name] - step.to_si(0.0)) <= dust * size).any():
                    sizes[name] = np.where(is_zero & np.isfinite(size), size, np.nan)
    return sizes


@lru_cache(maxsize=1024)
def _rests_on_solver(problem: Problem, name: str) -> bool:
    behind = problem.behind(name) & problem.steps.keys()
    rules = (problem.steps[each].rule for each in behind)
    return any(
        isinstance(rule, Root) or (isinstance(rule, ex.Expression) and ex.uses(rule, Simultaneous))
        for rule in rules
    )


def _can_cancel(formula: ex.Expression, zeros: Mapping[str, Array]) -> bool:
    return not formula.names().isdisjoint(zeros) or any(
        ex.is_sum(node)
        or isinstance(node, ex.Unknown)
        or (isinstance(node, ex.Call) and node.function in (*TRIGONOMETRIC, "imag", "real"))
        for node in formula.walk()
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
        case (
            ex.Negative(operand) | ex.Named(operand) | ex.Call("abs" | "real" | "imag", (operand,))
        ):
            return size(operand)
        case ex.Procedure(Simultaneous(unknowns, wanted)):
            alike = (each for each in unknowns if each.unit.dimension == wanted.unit.dimension)
            return np.max([np.abs(si[each.name]) for each in alike], axis=0)
        case ex.Conditional(test, then, otherwise):
            return np.where(compute(test, si), size(then), size(otherwise))
        case ex.Call(function) if function in TRIGONOMETRIC:
            wave = np.abs(compute(tree, si))
            return np.where(wave <= _DUST, 1.0, wave)
    return np.abs(compute(tree, si))
