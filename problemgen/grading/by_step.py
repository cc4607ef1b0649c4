"""A class's results, gathered by the step that was asked rather than by student."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.problems.formula.evaluate import Array


class StepResults(NamedTuple):
    """A step's results, with the share of points earned on it and on each sheet's other parts."""

    parts: list[PartResult]
    verdicts: list[Verdict]
    earned: Array
    rest: Array

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(set(map(attrgetter("label"), self.parts))))


def by_step(results: Sequence[StudentResult]) -> Iterator[StepResults]:
    steps: defaultdict[tuple[str, str], tuple[list[PartResult], list[int]]]
    steps = defaultdict(lambda: ([], []))
    for student, result in enumerate(results):
        for part in result.parts:
            parts, students = steps[part.problem, part.name]
            parts.append(part)
            students.append(student)
    total_points, total_worth = np.zeros((2, len(results)))
    columns = []
    for parts, students in steps.values():
        rows = np.fromiter(students, int)
        points = np.fromiter(map(attrgetter("points"), parts), float)
        worth = np.fromiter(map(attrgetter("max_points"), parts), float)
        total_points[rows] += points
        total_worth[rows] += worth
        columns.append((parts, list(map(attrgetter("verdict"), parts)), rows, points, worth))
    for parts, verdicts, rows, points, worth in columns:
        rest = _share(total_points[rows] - points, total_worth[rows] - worth)
        yield StepResults(parts, verdicts, _share(points, worth), rest)


def _share(points: Array, worth: Array) -> Array:
    """NaN where there were no points to earn. Rounded, so that equal shares compare equal."""
    return (points / np.where(worth > 1e-9, worth, np.nan)).round(9)
