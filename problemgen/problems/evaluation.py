"""Working through a problem's steps, for a whole class at once."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from problemgen.problems.formula.evaluate import Array, compute, imbalance_of
from problemgen.problems.model import (
    Choice,
    Mistake,
    Problem,
    Root,
    Rule,
    Step,
    Variable,
    rule_inputs,
)
from problemgen.solver.numerics import bracketed_root

Values = Mapping[str, Array]


def evaluate(
    problem: Problem,
    values: Values,
    *,
    fixed: Values | None = None,
    mistakes: Collection[Mistake] = (),
    adjust: Callable[[Step, Array], Array] | None = None,
    until: str | None = None,
    among: Collection[str] | None = None,
) -> dict[str, Array]:
    """Every given and step, each in its own unit.

    `values` holds the givens. A step that it also holds is reused, unless something that it
    rests on changes. `fixed` replaces a given or a result wherever it is not NaN, `mistakes`
    replace rules, `adjust` alters each numeric result, and `until` names the last step wanted.
    With `among`, no other given or step is touched.
    """
    results = dict(values)
    shape = next(iter(values.values())).shape if values else (1,)
    si = _SiView(problem, results)
    swaps = {mistake.step: mistake.rule for mistake in mistakes}
    changed: set[str] = set()
    with np.errstate(all="ignore"):
        for name, variable in problem.variables.items():
            if among is not None and name not in among:
                continue
            step = problem.steps.get(name)
            if step and (name not in values or not changed.isdisjoint(step.inputs)):
                si.set(name, _apply(step, step.rule, si, shape))
                changed.add(name)
            if name in swaps:
                si.set(name, _apply(variable, swaps[name], si, shape))
                changed.add(name)
            if adjust and step and not step.options:
                si.set(name, adjust(step, results[name]))
                changed.add(name)
            if fixed and name in fixed:
                si.set(name, np.where(np.isnan(fixed[name]), results[name], fixed[name]))
                changed.add(name)
            if name == until:
                break
    return results


def in_si(problem: Problem, values: Values) -> Mapping[str, Array]:
    """`values` as formulas see them."""
    return _SiView(problem, dict(values))


def take_rows(values: Values, rows: Any) -> dict[str, Array]:
    return {name: column[rows] for name, column in values.items()}


class _SiView(dict[str, Array]):
    """Converts each value when a formula first asks for it."""

    def __init__(self, problem: Problem, values: dict[str, Array]) -> None:
        super().__init__()
        self._variables = problem.variables
        self._values = values

    def __missing__(self, name: str) -> Array:
        self[name] = self._variables[name].to_si(self._values[name])
        return self[name]

    def set(self, name: str, value: Array) -> None:
        self._values[name] = value
        self.pop(name, None)


def _apply(step: Variable, rule: Rule, si: Values, shape: tuple[int, ...]) -> Array:
    if isinstance(rule, Choice):
        result = _choose(rule, si)
    elif isinstance(rule, Root):
        result = step.from_si(_find_root(step.name, rule, si))
    else:
        result = step.from_si(compute(rule, si))
    array = np.asarray(result, dtype=float)
    return array if array.shape == shape else np.broadcast_to(array, shape)


def _choose(choice: Choice, si: Values) -> Any:
    if choice.row:
        return compute(choice.row, si)
    chosen: Any = float(choice.otherwise)
    for index, option in reversed(list(enumerate(choice.options))):
        if option.when:
            value = chosen + 2**index if choice.several else index
            chosen = np.where(compute(option.when, si), value, chosen)
    for name in rule_inputs(choice):
        chosen = np.where(np.isfinite(si[name]), chosen, np.nan)
    return chosen


def _find_root(unknown: str, root: Root, si: Values) -> Any:
    names = sorted(root.equation.names() - {unknown})

    def imbalance(x: Array, *known: Array) -> Any:
        trial = {unknown: x, **dict(zip(names, known, strict=True))}
        return imbalance_of(root.equation, trial)

    low, high = compute(root.low, si), compute(root.high, si)
    return bracketed_root(imbalance, low, high, *(si[name] for name in names))
