"""Warnings that the draws which reach students are not those that the author described."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from problemgen.problems.checks.remarks import Remark
from problemgen.problems.model import Choice, Listed, Problem
from problemgen.problems.variants.draw import Trial
from problemgen.problems.variants.fairness import impossible

_MOST_UNFAIR = 0.6
# With fewer draws than this for each row, one may be missed by chance.
_DRAWS_A_ROW = 20
_WIDEN = "Change the givens' ranges or a `require`, or remove it."


def draw_warnings(problem: Problem, trial: Trial) -> Iterator[Remark]:
    if not trial.passed.any():
        return
    key = trial.survivors()
    for place, column, values in _alternatives(problem):
        if len(trial.passed) >= _DRAWS_A_ROW * len(values):
            seen = set(np.unique(key[column]))
            for number, value in enumerate(values, start=1):
                if value not in seen:
                    what = "is the right answer on" if column in problem.steps else "comes up in"
                    cause = f"it {what} none of {len(trial.passed):,} draws"
                    yield Remark(f"{place}[{number}]", cause, _WIDEN, "never-drawn")
    own = {reason for reason, _ in impossible(problem, trial.values)}
    unfair = Counter({why: count for why, count in trial.rejections.items() if why not in own})
    share = unfair.total() / (unfair.total() + int(trial.passed.sum()))
    if share > _MOST_UNFAIR:
        yield Remark(
            "given",
            f"{share:.0%} of the possible draws are set aside as unfair, mostly because "
            f"{unfair.most_common(1)[0][0]}, so those that are left may not be typical",
            "Change the givens' ranges or that part's tolerance.",
            "skewed",
        )


def order_warnings(problem: Problem) -> Iterator[Remark]:
    """Letters as names keep the order. Behind a `text`, they were probably only labels."""
    for name, step in problem.steps.items():
        if not isinstance(step.rule, Choice) or step.rule.shuffle or step.inputs or not step.ask:
            continue
        if all(option.text.source != option.name and not option.when for option in step.options):
            cause = "options that are named by single letters are not shuffled, so the answer has "
            remedy = "Give them longer names."
            yield Remark(
                f"step.{name}.options", cause + "the same letter on every sheet", remedy, "order"
            )


def _alternatives(problem: Problem) -> Iterator[tuple[str, str, list[float]]]:
    """Each list's place, the name whose value picks from it, and the value for each item."""
    for name, rows in problem.tables.items():
        yield f"table.{name}", name, [*range(len(rows))]
    for name, given in problem.givens.items():
        if isinstance(given.draw, Listed):
            yield f"given.{name}.values", name, [*given.draw.values]
    for name, step in problem.steps.items():
        # A selection may have options that are always wrong, and a table rows that nobody needs.
        if step.kind == "choice" and step.inputs and step.tests:
            yield f"step.{name}.options", name, [*range(len(step.options))]
