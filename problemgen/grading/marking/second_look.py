"""Reading an unusual answer must never cost a later part what leaving it unread would earn."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise

import numpy as np

from problemgen.course.assignment import Task
from problemgen.grading.marking.answers import BLANK, Answer
from problemgen.grading.marking.task import Marks, mark_task
from problemgen.problems.evaluation import Values, take_rows
from problemgen.problems.model import Step

_PLAIN_NUMBER = re.compile(r"-?\d+(?:\.\d+|,(?!\d{3}\b)\d+)?(?:e[-+]?\d+)?")
# Every way to leave out up to six answers.
_MOST_TRIALS = 63

Answers = Mapping[str, Sequence[Answer]]


def mark_with_second_look(
    task: Task, key: Values, answers: Answers, carried_share: float
) -> dict[str, Marks]:
    """As `mark_task`, but a part keeps the best credit that it has without such answers."""
    marks = mark_task(task, key, answers, carried_share)
    if not (trials := list(_trials(task, answers, marks))):
        return marks
    rows = [row for row, _ in trials]
    without = {
        name: [BLANK if name in unread else column[row] for row, unread in trials]
        for name, column in answers.items()
    }
    for name, other in mark_task(task, take_rows(key, rows), without, carried_share).items():
        own = marks[name]
        for trial, row in enumerate(rows):
            if other.credit[trial] > own.credit[row]:
                for field, column in vars(own).items():
                    column[row] = getattr(other, field)[trial]
    return marks


def _trials(
    task: Task, answers: Answers, marks: Mapping[str, Marks]
) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each student, with each set of their unusual answers that come before a lost point."""
    names = list(answers)
    unusual: dict[int, list[str]] = {}
    loses_later = np.zeros(len(answers[names[0]]), dtype=bool)
    for name, later in reversed(list(pairwise(names))):
        loses_later |= marks[later].credit < 1
        step, column = task.problem.steps[name], answers[name]
        for row in np.flatnonzero(loses_later).tolist():
            if column[row].state == "read" and not _is_plain(column[row].submitted, step):
                unusual.setdefault(row, []).append(name)
    for row, parts in unusual.items():
        sizes = dict.fromkeys([len(parts), *range(1, len(parts))])
        sets = (unread for size in sizes for unread in combinations(parts, size))
        yield from ((row, unread) for unread in islice(sets, _MOST_TRIALS))


def _is_plain(text: str, step: Step) -> bool:
    if step.kind == "choice":
        return len(text) == 1 or any(text == option.name for option in step.options)
    number = text.removesuffix(f" {step.unit.text}")
    return step.kind != "number" or _PLAIN_NUMBER.fullmatch(number) is not None
