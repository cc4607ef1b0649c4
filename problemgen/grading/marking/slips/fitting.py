"""The value that each given or unasked step would need, by itself, to give a wrong answer."""

from collections.abc import Callable, Iterator

import numpy as np

from problemgen.grading.marking.slips.change import Change, symbol_of
from problemgen.grading.marking.slips.values import nearest_miscopy, printed_givens, used_value
from problemgen.grading.marking.slips.work import Case
from problemgen.problems.formula.evaluate import Array

# Any one number can be fitted, so this gains nothing until another part agrees with it.
_FITTED = 0.005
_MOST_ROUNDS = 12
# These are logarithms: of the first probe, the longest stride, the farthest value, and a hit.
_PROBE, _STRIDE, _FARTHEST, _HIT = 0.001, 2.5, 9.0, 1e-5


def fitted_values(case: Case) -> Iterator[Change]:
    problem = case.work.problem
    steps = (problem.steps[n] for n in case.working[:-1] if n in problem.steps)
    unasked = [step for step in steps if step.name not in case.earlier and not step.options]
    givens = printed_givens(case)
    variables = [*givens, *unasked]
    if not variables:
        return
    right = [variable.to_si(case.sound[variable.name]) for variable in variables]
    part = problem.steps[case.part]
    typed = part.to_si(case.typed)
    # Most answers go as a power of each value, which is a straight line in logarithms.
    same_sign = typed * part.to_si(case.sound[case.part]) > 0

    def values(logs: Array) -> Array:
        rows = zip(variables, right, np.exp(logs), strict=True)
        return np.array([variable.from_si(si * factor) for variable, si, factor in rows])

    def miss(logs: Array) -> Array:
        answers = case.answers_by_values([variable.name for variable in variables], values(logs))
        ratio = part.to_si(answers) / typed
        return np.asarray(np.where(same_sign, np.log(ratio), ratio - 1))

    logs, slope = _secant(miss, (len(variables), len(typed)))
    blur = np.abs(part.to_si(case.typed + case.work.noise(case.part) + case.room) / typed - 1)
    fitted = values(logs)
    doubts = values(logs + np.clip(blur / slope, -1, 1)) - fitted
    for variable, value, doubt in zip(variables, fitted, doubts, strict=True):
        if given := problem.givens.get(variable.name):
            yield nearest_miscopy(case, given, value)
            change = used_value(given, value, _FITTED)
            change = change._replace(cause=f"Another value was used for {symbol_of(given)}.")
        else:
            symbol = symbol_of(variable)
            says = f"It looks as though you worked with {symbol} = {{used}}. Check that step."
            cause = f"A slip in working out {symbol}."
            change = Change(_FITTED, cause, says, variable=variable.name, value=value)
        yield change._replace(origin="fitted", doubt=doubt)


def _secant(miss: Callable[[Array], Array], shape: tuple[int, int]) -> tuple[Array, Array]:
    """A zero of `miss` near 0, or NaN, and its slope there. No bracket is known beforehand."""
    x = np.zeros(shape)
    y = miss(x)
    stride, slope = np.full(shape, _PROBE), np.ones(shape)
    for _ in range(_MOST_ROUNDS):
        going = (np.abs(y) > _HIT) & (np.abs(x) < _FARTHEST) & np.isfinite(stride)
        if not going.any():
            break
        tried = miss(x + np.where(going, stride, 0))
        moved = going & np.isfinite(tried)
        slope = np.where(moved, (tried - y) / stride, slope)
        x, y = np.where(moved, x + stride, x), np.where(moved, tried, y)
        aimed = np.where(slope == 0, np.nan, np.clip(-y / slope, -_STRIDE, _STRIDE))
        stride = np.where(moved, aimed, stride / 3)
    return np.where(np.abs(y) <= _HIT, x, np.nan), slope
