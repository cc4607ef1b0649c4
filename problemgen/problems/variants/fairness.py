"""The reasons to draw a variant again: it is impossible, or it could be graded unfairly."""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import combinations

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, Mask, compute, round_figures
from problemgen.problems.model import Derived, Mistake, Problem, Root, Step, Variable
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.edges import near_edges
from problemgen.problems.variants.randomness import Streams, branch, digest, streams_for
from problemgen.problems.variants.sampling import sample_givens
from problemgen.problems.zeros import allowed_error, is_truly_zero
from problemgen.units import si_unit

Tolerances = Mapping[str, Tolerance]
Rejections = Iterator[tuple[str, Mask]]

# The least gap between the sides of a comparison that decides a choice, as a share of the larger.
_CHOICE_MARGIN = 0.05
# A sum that comes to less than this share of its largest term is mostly rounding error.
_CANCELLATION = 0.02
# Two sound formulas may differ this much, as where one interpolates in a chart.
_SAME_VALUE = 1e-3
_SIZING_DRAWS = 1000
_MOST_FIGURES = 10


def reported_figures(problem: Problem, tolerances: Tolerances) -> int:
    """The significant figures that the sheet asks for, so that rounding spoils no draw."""
    return max((_figures_for(problem, *part) for part in tolerances.items()), default=3)


@lru_cache(maxsize=1024)
def _figures_for(problem: Problem, name: str, tolerance: Tolerance) -> int:
    step = problem.steps[name]
    if not (tolerance.absolute or step.is_on_a_scale):
        return tolerance.figures
    values = evaluate(problem, sample_givens(problem, trial_streams(problem, _SIZING_DRAWS)))
    with np.errstate(all="ignore"):
        is_out = np.any(
            [mask | np.isnan(values[name]) for _, mask in impossible(problem, values)], 0
        )
        key = values[name][~is_out & ~_near_scale_zero(step, values[name], tolerance)]
        # A temperature is worked in kelvin, to one figure more than is reported.
        size = np.maximum(abs(key), step.to_si(key) / 10 if step.is_on_a_scale else 0)
        needed = np.ceil(np.floor(np.log10(size)) + 1 - np.log10(tolerance.width(key)) - 1e-9)
    needed = needed[np.isfinite(needed)]
    most = np.quantile(needed, 0.99, method="higher") if needed.size else 0
    return int(np.clip(most, tolerance.figures, _MOST_FIGURES))


def trial_streams(problem: Problem, draws: int) -> Streams:
    """The same for every test of the problem."""
    return branch(streams_for([digest("check", problem.id)]), range(draws)).ravel()


def no_value_reason(step: Step) -> str:
    if isinstance(step.rule, Root):
        return f"the bracket of {step.name} (`between`) holds no root, or several"
    return f"{step.name} has no finite value"


def impossible(problem: Problem, values: Values) -> Rejections:
    """Draws that break a constraint, or leave a step without a value. Causes precede effects."""
    si = in_si(problem, values)
    for name, given in problem.givens.items():
        is_derived = isinstance(given.draw, Derived)
        cause = f"{name} has no finite value" if is_derived else f"the range of {name} is empty"
        yield cause, np.isnan(values[name])
    position = {name: index for index, name in enumerate(problem.steps)}
    constraints: dict[int, list[tuple[str, Mask]]] = {}
    for constraint in problem.constraints:
        after = max((position.get(name, -1) for name in constraint.condition.names()), default=-1)
        broken = np.logical_not(compute(constraint.condition, si))
        constraints.setdefault(after, []).append((f"require `{constraint.text}` fails", broken))
    yield from constraints.get(-1, [])
    for index, (name, step) in enumerate(problem.steps.items()):
        yield no_value_reason(step), ~np.isfinite(values[name])
        if step.possible:
            low, high = step.possible
            outside = (values[name] < low) | (values[name] > high)
            yield f"{name} is outside its `possible` range", outside
        yield from constraints.get(index, [])


def unfair(problem: Problem, key: Values, tolerances: Tolerances) -> Rejections:
    """Draws on which careful work could be marked wrong."""
    si = in_si(problem, key)
    for name, tolerance in tolerances.items():
        if problem.steps[name].kind == "number":
            near = _near_zero(problem.steps[name], key[name], tolerance, si)
            yield f"{name} is too near zero", near & ~is_truly_zero(problem, name, key)
    for name, step in problem.steps.items():
        if step.options:
            yield f"the choice {name} is too near its boundary", _near_boundary(step, si)
        yield from near_edges(step, si, problem.givens)
        if step.kind == "selection":
            yield f"no option of {name} applies", key[name] == 0
    figures = reported_figures(problem, tolerances)
    for rounded in _rounded_workings(problem, key, figures + 1):
        for name in problem.parts:
            if name in tolerances:
                typed = problem.steps[name].nearest(
                    round_figures(rounded[name], figures), key[name]
                )
                room = allowed_error(problem, name, tolerances[name], key)
                passes = tolerances[name].accepts(typed, key[name], room)
            else:
                passes = (rounded[name] == key[name]) | (problem.steps[name].kind == "formula")
            yield f"rounding to {figures + 1} figures would fail {name}", ~passes


def mistakes_hidden(problem: Problem, key: Values, tolerances: Tolerances) -> Rejections:
    """Draws on which a named mistake would pass, or could be taken for another."""
    rounding = _rounding(problem, tolerances)
    passable = _passable_errors(problem, key, tolerances)
    shown: list[tuple[Mistake, Values]] = []
    for mistake in problem.mistakes:
        wrong = _first_answers(problem, key, mistake, problem.parts)
        yield f"{_label(problem, mistake)} would pass", _passes(key, wrong, passable, rounding)
        shown.append((mistake, wrong))
    for (first, a), (second, b) in combinations(shown, 2):
        for name in a.keys() & b.keys():
            alike = np.abs(a[name] - b[name]) <= 2 * rounding * np.abs(a[name])
            # A mistake on a given may cancel out of a part, which then shows neither.
            alike &= _moved(a[name], key[name]) | _moved(b[name], key[name])
            yield f"{_label(problem, first)} looks like {_label(problem, second)}", alike


def mistakes_passing(
    problem: Problem, key: Values, tolerances: Tolerances, asked: Collection[str]
) -> dict[Mistake, Mask]:
    """For each mistake that moves one of the `asked` parts, the draws on which it passes them."""
    passable = _passable_errors(problem, key, {n: t for n, t in tolerances.items() if n in asked})
    passing = {}
    for mistake in problem.mistakes:
        wrong = _first_answers(problem, key, mistake, asked)
        moved = [_moved(wrong[name], key[name]) for name in wrong]
        if moved:
            passes = _passes(key, wrong, passable, _rounding(problem, tolerances))
            passing[mistake] = passes & np.any(moved, axis=0)
    return passing


def route_agrees(problem: Problem, key: Values, route: Mistake) -> Mask:
    """Where another formula for a step gives the key's value."""
    other = evaluate(problem, key, mistakes=[route], until=route.step)[route.step]
    return np.isclose(other, key[route.step], rtol=_SAME_VALUE, atol=0)


def first_parts_affected(
    problem: Problem, mistake: Mistake, asked: Collection[str] | None = None
) -> list[str]:
    """The numeric parts that the mistake reaches without passing through another part."""
    unasked = {mistake.step} & problem.givens.keys()
    parts = []
    for name, step in problem.steps.items():
        if (name == mistake.step or step.inputs & unasked) and not step.options:
            if name in (problem.parts if asked is None else asked):
                parts.append(name)
            else:
                unasked.add(name)
    return parts


def _first_answers(
    problem: Problem, key: Values, mistake: Mistake, asked: Collection[str]
) -> dict[str, Array]:
    parts = first_parts_affected(problem, mistake, asked)
    wrong = evaluate(problem, key, mistakes=[mistake], until=parts[-1]) if parts else {}
    return {name: problem.steps[name].nearest(wrong[name], key[name]) for name in parts}


def _passes(key: Values, wrong: Values, passable: Values, rounding: float) -> Mask:
    passes = np.full(next(iter(key.values())).shape, bool(wrong))
    for name, value in wrong.items():
        passes &= np.abs(value - key[name]) <= passable.get(name, 0) + rounding * abs(value)
    return passes


def _moved(value: Array, key: Array) -> Mask:
    return ~np.isclose(value, key, rtol=1e-9, atol=0)


def _rounding(problem: Problem, tolerances: Tolerances) -> float:
    return 0.6 * 10.0 ** (1 - reported_figures(problem, tolerances))


def _label(problem: Problem, mistake: Mistake) -> str:
    number = problem.variables[mistake.step].mistakes.index(mistake) + 1
    return f"mistake {number} of {mistake.step}"


def _passable_errors(problem: Problem, key: Values, tolerances: Tolerances) -> dict[str, Array]:
    """How far from the key each part can be and still earn credit for following from others."""
    figures = reported_figures(problem, tolerances)
    reported = {name: round_figures(key[name], figures) for name in tolerances}
    follows: dict[str, Array] = {}

    def note(step: Step, value: Array) -> Array:
        follows[step.name] = value
        return value

    evaluate(problem, key, fixed=reported, adjust=note)
    return {
        name: allowed_error(problem, name, tolerance, key)
        + np.nan_to_num(np.abs(follows[name] - key[name]))
        for name, tolerance in tolerances.items()
    }


def _rounded_workings(problem: Problem, key: Values, figures: int) -> Iterator[Values]:
    """The work of a student who rounds in the sheet's units, and of one who rounds in SI."""

    def rounded_in_si(variable: Variable, value: Array) -> Array:
        in_base_units = round_figures(variable.to_si(value), figures)
        return np.asarray(variable.from_si(in_base_units))

    yield evaluate(problem, key, adjust=lambda step, value: round_figures(value, figures))
    # Nobody converts a data set value by value.
    listed = {name for data in problem.lists.values() for name in data.members}
    givens = {
        name: key[name]
        if si_unit(given.unit) == given.unit or name in listed
        else rounded_in_si(given, key[name])
        for name, given in problem.givens.items()
    }
    yield evaluate(problem, givens or key, adjust=rounded_in_si)


def _near_zero(step: Step, key: Array, tolerance: Tolerance, si: Values) -> Mask:
    if step.is_on_a_scale:
        return _near_scale_zero(step, key, tolerance)
    if tolerance.absolute:
        return np.asarray((key != 0) & (np.abs(key) <= 2 * tolerance.amount))
    near: Mask = key == 0
    if isinstance(step.rule, ex.Expression) and step.measure != "difference":
        for term in ex.terms(step.rule):
            near |= np.abs(si[step.name]) < _CANCELLATION * np.abs(compute(term, si))
    return near


def _near_scale_zero(step: Step, key: Array, tolerance: Tolerance) -> Mask:
    """One per cent of 0.3 degC is no tolerance for a temperature that is worked in kelvin."""
    return np.asarray((np.abs(key) < 1) & (step.is_on_a_scale and not tolerance.absolute))


def _near_boundary(step: Step, si: Values) -> Mask:
    near = np.zeros(si[step.name].shape, dtype=bool)
    for test in step.tests:
        if isinstance(test, ex.Compare) and test.relation not in ("==", "!="):
            left, right = compute(test.left, si), compute(test.right, si)
            near |= np.abs(left - right) <= _CHOICE_MARGIN * np.maximum(abs(left), abs(right))
    return near
