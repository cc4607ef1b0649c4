"""Comparing a function that holds a student's own numbers, over the range of its variables."""

from collections.abc import Sequence

import numpy as np

from problemgen.grading.marking.formulas.comparing import Comparison
from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.problems.formula.functions import SWITCHES
from problemgen.problems.formula_keys.functions import coefficients, key_function, with_coefficients
from problemgen.problems.model import Grid, Mistake, Problem, Step

_POINTS = 48
# A jump that is in the wrong place shows only at the points between the two places.
_POINTS_WITH_JUMPS = 2000
# Multiples of these spread evenly, and neither keep step with each other nor with a period.
_STRIDES = np.sqrt([2, 3, 5])
# Where the function is next to nothing, the tolerance is of this share of its usual size.
_LEAST_SHARE = 0.1


def compare_function(
    problem: Problem,
    step: Step,
    typed: ex.Expression,
    key: Values,
    departures: Values,
    earlier: Sequence[Mistake],
    accepted: Sequence[Mistake],
) -> Comparison:
    """For one student. `departures` has their wrong numbers, and `earlier` their wrong formulas."""
    nodes = (*typed.walk(), *key_function(step, problem.variables).walk())
    jumps = any(isinstance(node, ex.Call) and node.function in SWITCHES for node in nodes)
    points = _points(problem, step, key, _POINTS_WITH_JUMPS if jumps else _POINTS)
    own = compute(typed, points)
    fixed = {n: value for n, value in departures.items() if not problem.steps[n].in_terms_of}

    def agrees(rules: Sequence[Mistake], fixed: Values | None = None) -> bool:
        values = evaluate(problem, points, fixed=fixed, mistakes=rules, until=step.name)
        right = values[step.name]
        if not (known := np.isfinite(right)).any():
            return False
        return bool((np.abs(own - right) <= _room(problem, step, values))[known].all())

    if any(map(agrees, [[], *zip(accepted)])):
        return Comparison(correct=True)
    if agrees(earlier, fixed):
        return Comparison(follows=True)
    behind = problem.behind(step.name)
    suspects = (mistake for mistake in problem.mistakes if mistake.step in behind)
    return Comparison(mistakes=tuple(m for m in suspects if agrees([*earlier, m], fixed)))


def _points(problem: Problem, step: Step, key: Values, count: int) -> Values:
    points = {n: np.full(count, value) for n, value in key.items() if n not in problem.steps}
    for name, stride in zip(step.in_terms_of, _STRIDES, strict=False):
        given = problem.givens[name]
        assert isinstance(given.draw, Grid)
        low, high = (
            given.from_si(compute(end, in_si(problem, key)))
            if isinstance(end, ex.Expression)
            else end
            for end in (given.draw.low, given.draw.high)
        )
        points[name] = low + (high - low) * (stride * np.arange(1, count + 1) % 1)
    return points


def _room(problem: Problem, step: Step, values: Values) -> Array:
    """How far the key moves if each of its numbers is off by the tolerance, either way."""
    share, si = step.tolerance_under().amount, in_si(problem, values)
    function = key_function(step, problem.variables)
    numbers = {each: compute(each, si) for each in coefficients(function)}

    def value(moved: ex.Expression | None, by: float = 0) -> Array:
        scaled = {each: x * (1 + by) if each is moved else x for each, x in numbers.items()}
        tree = with_coefficients(function, lambda each: ex.Number(scaled[each]))
        return np.asarray(compute(tree, values))

    unmoved, size = value(None), np.abs(values[step.name])
    shifts = sum(
        np.nan_to_num(np.fmax(*(np.abs(value(each, by) - unmoved) for by in (share, -share))))
        for each in numbers
    )
    usual = np.median(size[size > 0]) if (size > 0).any() else 0
    least = share * np.maximum(size, _LEAST_SHARE * usual)
    return np.asarray(np.maximum(shifts, least))
