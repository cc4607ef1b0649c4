"""Reading an unusual answer must never cost a later part what leaving it unread would earn."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, filterfalse, islice, pairwise

import numpy as np

from problemgen.course.assignment import Task
from problemgen.grading.marking.answers import BLANK, Answer
from problemgen.grading.marking.task import Marks, mark_task
from problemgen.problems.evaluation import Values, take_rows
from problemgen.problems.model import Step

_PLAIN_NUMBER = r"-?\d+(?:\.\d+|,(?!\d{3}\b)\d+)?(?:e[-+]?\d+)?"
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
        column, rows = answers[name], np.flatnonzero(loses_later).tolist()
        texts = _unusual({column[row].submitted for row in rows}, task.problem.steps[name])
        for row in rows if texts else ():
            if column[row].submitted in texts and column[row].state == "read":
                unusual.setdefault(row, []).append(name)
    for row, parts in unusual.items():
        sizes = dict.fromkeys([len(parts), *range(1, len(parts))])
        sets = (unread for size in sizes for unread in combinations(parts, size))
        yield from ((row, unread) for unread in islice(sets, _MOST_TRIALS))


def _unusual(texts: set[str], step: Step) -> set[str]:
    if step.kind == "choice":
        return {text for text in texts if len(text) > 1} - {each.name for each in step.options}
    if step.kind != "number":
        return set()
    plain = re.compile(f"{_PLAIN_NUMBER}(?: {re.escape(step.unit.text)})?|")
    return set(filterfalse(plain.fullmatch, texts))
