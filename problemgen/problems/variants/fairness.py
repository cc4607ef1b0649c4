"""The reasons to draw a variant again: it is impossible, or it could be graded unfairly."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, compute, round_figures
from problemgen.problems.model import Mistake, Problem, Step, Variable
from problemgen.problems.tolerance import Tolerance
from problemgen.units import si_unit

Tolerances = Mapping[str, Tolerance]
Rejections = Iterator[tuple[str, Mask]]

# The least gap between the sides of a comparison that decides a choice, as a share of the larger.
_CHOICE_MARGIN = 0.05
# A sum that comes to less than this share of its largest term is mostly rounding error.
_CANCELLATION = 0.02


def reported_figures(tolerances: Tolerances) -> int:
    return max((tolerance.figures for tolerance in tolerances.values()), default=3)


def no_value_reason(name: str) -> str:
    return f"{name} has no finite value"


def impossible(problem: Problem, values: Values) -> Rejections:
    """Draws that break a constraint, or leave a step without a value. Causes precede effects."""
    si = in_si(problem, values)
    for name in problem.givens:
        yield f"the range of {name} is empty", np.isnan(values[name])
    position = {name: index for index, name in enumerate(problem.steps)}
    constraints: dict[int, list[tuple[str, Mask]]] = {}
    for constraint in problem.constraints:
        after = max((position.get(name, -1) for name in constraint.condition.names()), default=-1)
        broken = np.logical_not(compute(constraint.condition, si))
        constraints.setdefault(after, []).append((f"require `{constraint.text}` fails", broken))
    yield from constraints.get(-1, [])
    for index, (name, step) in enumerate(problem.steps.items()):
        yield no_value_reason(name), ~np.isfinite(values[name])
        if step.possible:
            low, high = step.possible
            outside = (values[name] < low) | (values[name] > high)
            yield f"{name} is outside its `possible` range", outside
        yield from constraints.get(index, [])


def unfair(problem: Problem, key: Values, tolerances: Tolerances) -> Rejections:
    """Draws on which careful work could be marked wrong."""
    si = in_si(problem, key)
    for name, tolerance in tolerances.items():
        yield f"{name} is too near zero", _near_zero(problem.steps[name], key[name], tolerance, si)
    for name, step in problem.steps.items():
        if step.options:
            yield f"the choice {name} is too near its boundary", _near_boundary(step, si)
    figures = reported_figures(tolerances)
    for rounded in _rounded_workings(problem, key, figures + 1):
        for name in problem.parts:
            if name in tolerances:
                passes = tolerances[name].accepts(round_figures(rounded[name], figures), key[name])
            else:
                passes = rounded[name] == key[name]
            yield f"rounding to {figures + 1} figures would fail {name}", ~passes


def mistakes_hidden(problem: Problem, key: Values, tolerances: Tolerances) -> Rejections:
    """Draws on which a named mistake would pass, or could be taken for another."""
    figures = reported_figures(tolerances)
    rounding = 0.6 * 10.0 ** (1 - figures)
    passable = _passable_errors(problem, key, tolerances, figures)
    shown: list[tuple[Mistake, Values]] = []
    for mistake in problem.mistakes:
        parts = first_parts_affected(problem, mistake)
        wrong = evaluate(problem, key, mistakes=[mistake], until=parts[-1] if parts else None)
        hidden = np.full(key[mistake.step].shape, bool(parts))
        for name in parts:
            hidden &= np.abs(wrong[name] - key[name]) <= passable[name] + rounding * abs(
                wrong[name]
            )
        yield f"{_label(problem, mistake)} would pass", hidden
        shown.append((mistake, {name: wrong[name] for name in parts}))
    for (first, a), (second, b) in combinations(shown, 2):
        for name in a.keys() & b.keys():
            alike = np.abs(a[name] - b[name]) <= 2 * rounding * np.abs(a[name])
            yield f"{_label(problem, first)} looks like {_label(problem, second)}", alike


def first_parts_affected(problem: Problem, mistake: Mistake) -> list[str]:
    """The numeric parts that the mistake reaches without passing through another part."""
    unasked: set[str] = set()
    parts = []
    for name, step in problem.steps.items():
        if (name == mistake.step or step.inputs & unasked) and not step.options:
            if step.ask:
                parts.append(name)
            else:
                unasked.add(name)
    return parts


def _label(problem: Problem, mistake: Mistake) -> str:
    return f"mistake {problem.steps[mistake.step].mistakes.index(mistake) + 1} of {mistake.step}"


def _passable_errors(
    problem: Problem, key: Values, tolerances: Tolerances, figures: int
) -> dict[str, Array]:
    """How far from the key each part can be and still earn credit for following from others."""
    reported = {name: round_figures(key[name], figures) for name in tolerances}
    follows: dict[str, Array] = {}

    def note(step: Step, value: Array) -> Array:
        follows[step.name] = value
        return value

    evaluate(problem, key, fixed=reported, adjust=note)
    return {
        name: tolerance.width(key[name]) + np.nan_to_num(np.abs(follows[name] - key[name]))
        for name, tolerance in tolerances.items()
    }


def _rounded_workings(problem: Problem, key: Values, figures: int) -> Iterator[Values]:
    """The work of a student who rounds in the sheet's units, and of one who rounds in SI."""

    def rounded_in_si(variable: Variable, value: Array) -> Array:
        in_base_units = round_figures(variable.to_si(value), figures)
        return np.asarray(variable.from_si(in_base_units))

    yield evaluate(problem, key, adjust=lambda step, value: round_figures(value, figures))
    givens = {
        name: key[name] if si_unit(given.unit) == given.unit else rounded_in_si(given, key[name])
        for name, given in problem.givens.items()
    }
    yield evaluate(problem, givens or key, adjust=rounded_in_si)


def _near_zero(step: Step, key: Array, tolerance: Tolerance, si: Values) -> Mask:
    if tolerance.absolute:
        return np.asarray((key != 0) & (np.abs(key) <= 2 * tolerance.amount))
    near: Mask = key == 0
    if step.unit.offset and step.measure != "difference":
        # One per cent of 0.3 degC is no tolerance for a temperature that is worked in kelvin.
        kelvin = step.to_si(key)
        return np.asarray(np.abs(kelvin - step.unit.offset) < _CANCELLATION * kelvin)
    if isinstance(step.rule, ex.Expression) and step.measure != "difference":
        for term in _terms(step.rule):
            near |= np.abs(si[step.name]) < _CANCELLATION * np.abs(compute(term, si))
    return near


def _terms(tree: ex.Expression) -> list[ex.Expression]:
    if isinstance(tree, ex.Binary) and tree.operator in ("+", "-"):
        return [*_terms(tree.left), *_terms(tree.right)]
    return [tree]


def _near_boundary(step: Step, si: Values) -> Mask:
    near = np.zeros(si[step.name].shape, dtype=bool)
    for test in step.tests:
        if isinstance(test, ex.Compare) and test.relation not in ("==", "!="):
            left, right = compute(test.left, si), compute(test.right, si)
            near |= np.abs(left - right) <= _CHOICE_MARGIN * np.maximum(abs(left), abs(right))
    return near
