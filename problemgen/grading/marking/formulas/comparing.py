"""Whether a typed formula is the key's, follows from the student's earlier ones, or is a mistake.

Two formulas are the same if they agree on many sets of numbers that the problem could have.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from problemgen.grading.marking.formulas.reading import TypedFormula
from problemgen.problems.evaluation import Values, evaluate, in_si, take_rows
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import Array, compute
from problemgen.problems.formula_keys.symbolic import key_formula
from problemgen.problems.model import Mistake, Problem, Step
from problemgen.problems.variants.draw import try_candidates
from problemgen.problems.variants.fairness import trial_streams

_DRAWS, _POINTS = 2000, 24
_SPREAD = 0.1
# Only a rounded constant, such as 0.785 for pi/4, excuses more than a float's own error.
_EXACT, _ROUNDED = 1e-9, 0.005

_WRONG_UNITS = "The units of this formula do not agree with each other, or with what is asked."
_HAS_NUMBERS = "This has numbers in place of symbols. It must hold for any values of them."


class Comparison(NamedTuple):
    correct: bool = False
    follows: bool = False
    # Every named mistake that gives the formula.
    mistakes: tuple[Mistake, ...] = ()


def compare(
    problem: Problem,
    step: Step,
    typed: ex.Expression,
    earlier: Sequence[Mistake],
    accepted: Sequence[Mistake],
) -> Comparison:
    """`earlier` has the student's wrong formulas, and `accepted` the instructor's other answers."""
    allowed = _allowed([typed, key_formula(step, problem.steps)])

    def agrees(rules: Sequence[Mistake]) -> bool:
        values = evaluate(problem, _points(problem), mistakes=rules, until=step.name)
        right, own = step.to_si(values[step.name]), compute(typed, in_si(problem, values))
        if not (known := np.isfinite(right)).any():
            return False
        room = allowed * np.maximum(np.abs(right), np.median(np.abs(right[known])))
        return bool((np.abs(own - right) <= room)[known].all())

    if any(map(agrees, [[], *zip(accepted)])):
        return Comparison(correct=True)
    if earlier and agrees(earlier):
        return Comparison(follows=True)
    behind = set(problem.working(step.name, step.in_terms_of)).difference(step.in_terms_of)
    suspects = (mistake for mistake in problem.mistakes if mistake.step in behind)
    return Comparison(mistakes=tuple(m for m in suspects if agrees([*earlier, m])))


def value_of(problem: Problem, step: Step, typed: ex.Expression, values: Values) -> Array:
    """What the formula gives on these numbers, in the part's unit."""
    return np.asarray(step.from_si(compute(typed, in_si(problem, values))), dtype=float)


def general_fault(step: Step, typed: TypedFormula, own_value: float, key: float) -> str:
    """What can be said of a wrong formula without a named mistake. It may be nothing."""
    lacks_symbols = typed.tree.names() < set(step.in_terms_of)
    if lacks_symbols and abs(own_value - key) <= _ROUNDED * abs(key):
        return _HAS_NUMBERS if _allowed([typed.tree]) > _EXACT or not typed.has_right_units else ""
    return "" if typed.has_right_units else _WRONG_UNITS


def _allowed(formulas: Iterable[ex.Expression]) -> float:
    numbers = (n.value for tree in formulas for n in tree.walk() if isinstance(n, ex.Number))
    is_rounded = any(number % 1 and number != float(f"{number:.2g}") for number in numbers)
    return _ROUNDED if is_rounded else _EXACT


@lru_cache(maxsize=128)
def _points(problem: Problem) -> Values:
    """Some fair draws, and the same again with each constant moved. They never change."""
    tolerances = problem.tolerances()
    trial = try_candidates(problem, trial_streams(problem, _DRAWS), tolerances, tolerances)
    rows = np.argsort(~trial.passed, kind="stable")[:_POINTS]
    givens = {
        n: v for n, v in take_rows(trial.values, np.tile(rows, 2)).items() if n not in problem.steps
    }
    for place, name in enumerate(problem.givens, start=1):
        if not np.ptp(trial.values[name]):
            wobble = 1 + _SPREAD * np.sin(place * np.arange(1, _POINTS + 1) ** 2)
            givens[name] = givens[name] * np.concatenate([np.ones(_POINTS), wobble])
    return evaluate(problem, givens)
