"""Findings on a `solve` step whose bracket does not hold exactly one root."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from problemgen.problems.checks.remarks import Remark
from problemgen.problems.evaluation import Values, in_si, take_rows
from problemgen.problems.formula.evaluate import Array, compute, imbalance_of
from problemgen.problems.model import Problem, Root, Step
from problemgen.problems.variants.fairness import impossible, no_value_reason
from problemgen.solver.numerics import bracketed_root

_MOST_DRAWS = 200
# Shares of the bracket. Many a bracket is far too wide, with its roots close to one end.
_POINTS = np.union1d(np.linspace(0, 1, 301), np.geomspace(1e-7, 1, 150))


def bracket_findings(problem: Problem, values: Values) -> Iterator[Remark]:
    """`values` are those of draws that have not been sifted."""
    roots = [step for step in problem.steps.values() if isinstance(step.rule, Root)]
    if not roots:
        return
    alive = np.ones(len(next(iter(values.values()))), dtype=bool)
    stopped = {}
    for reason, rejected in impossible(problem, values):
        stopped[reason], alive = alive & rejected, alive & ~rejected
    for step in roots:
        unsolved = np.flatnonzero(stopped[no_value_reason(step)])[:_MOST_DRAWS]
        rows = np.concatenate([unsolved, np.flatnonzero(alive)[:_MOST_DRAWS]])
        place = f"step.{step.name}.between"
        if several := _several_roots(step, in_si(problem, take_rows(values, rows)), len(rows)):
            shown = ", ".join(f"{step.from_si(root):.4g}" for root in several[:4])
            cause = f"the bracket holds several roots, such as {shown} {step.unit.text}".rstrip()
            remedy = "Make it narrower, so that it holds only the one that you mean."
            yield Remark(place, cause, f"{remedy} Its ends may be formulas.")
        elif unsolved.size:
            share = stopped[no_value_reason(step)].mean()
            yield Remark(
                place,
                f"the bracket holds no root in {share:.1%} of draws",
                "Move its ends so that the equation has a value at both, and the root lies "
                "between them. Or rule those draws out with the givens' ranges or a `require`.",
            )


def _several_roots(step: Step, si: Values, count: int) -> list[float]:
    """The roots of the first draw that has more than one."""
    root = step.rule
    assert isinstance(root, Root)
    names = sorted(root.equation.names() - {step.name})

    def imbalance(x: Array, draws: Array) -> Any:
        trial = {step.name: x, **{name: si[name][draws.astype(int)] for name in names}}
        return imbalance_of(root.equation, trial)

    low, high = (np.broadcast_to(compute(end, si), count) for end in (root.low, root.high))
    x = low[:, None] + (high - low)[:, None] * _POINTS
    draws = np.repeat(np.arange(count, dtype=float), len(_POINTS))
    y = imbalance(x.ravel(), draws).reshape(x.shape)
    crosses = y[:, :-1] * y[:, 1:] < 0
    # A root may fall on a point. One at an end, such as 0, is the one that the solver returns.
    is_root = (y == 0) & (np.roll(y, 1, axis=1) != 0)
    for row in np.flatnonzero(crosses.sum(axis=1) + is_root.sum(axis=1) > 1)[:20]:
        left = np.flatnonzero(crosses[row])
        ends = x[row, left], x[row, left + 1]
        found = bracketed_root(imbalance, *ends, np.full(len(left), float(row)))
        found = np.concatenate([found, x[row, is_root[row]]])
        # Where the sign changes at a pole, there is no root.
        if np.isfinite(found).sum() > 1:
            return sorted(found[np.isfinite(found)])
    return []
