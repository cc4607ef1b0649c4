"""Findings on a condition that has no value, as off a chart, and so counts as false in the key."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from problemgen.problems.checks.remarks import Remark
from problemgen.problems.evaluation import Values, in_si
from problemgen.problems.formula import tree as ex
from problemgen.problems.formula.evaluate import compute
from problemgen.problems.model import Choice, Problem, Rule, rule_trees


def condition_findings(problem: Problem, key: Values) -> Iterator[Remark]:
    """`key` holds draws that could be issued."""
    si = in_si(problem, key)
    for name, step in problem.steps.items():
        if step.tests and (share := np.mean(_rule_is_undecided(step.rule, si))):
            yield Remark(
                f"step.{name}",
                f"a side of its condition has no value in {share:.1%} of draws, so their key may "
                "be wrong",
                "Rule those out with the givens' ranges or a `require`.",
            )


def _rule_is_undecided(rule: Rule, si: Values) -> Any:
    trees = rule_trees(rule)
    if not isinstance(rule, Choice) or rule.several:
        return reduce(np.logical_or, (_is_undecided(tree, si) for tree in trees))
    # The first option that holds is chosen, whatever those after it come to.
    undecided: Any = False
    for when in reversed(trees):
        undecided = _is_undecided(when, si) | (np.logical_not(compute(when, si)) & undecided)
    return undecided


def _is_undecided(tree: ex.Expression, si: Values) -> Any:
    """Where its value rests on a comparison with NaN. That of `a > 0 and ln(a) > 1` never does."""
    below = [_is_undecided(child, si) for child in tree.children()]
    undecided = reduce(np.logical_or, below, np.False_)
    match tree:
        case ex.Compare(left, right):
            return undecided | np.isnan(compute(left, si)) | np.isnan(compute(right, si))
        case ex.Conditional(test):
            return below[0] | np.where(compute(test, si), below[1], below[2])
        case ex.Logic(word=word):
            for side, is_open in zip(tree.children(), below, strict=True):
                settles = ~is_open & (compute(side, si) == (word == "or"))
                undecided = undecided & ~settles
    return undecided
