"""Finding, quickly, the few pairs of students whose answers are alike enough to weigh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from problemgen.course.record import Record
from problemgen.grading.marking.answers import FILLER_REPEATS
from problemgen.grading.results import StudentResult
from problemgen.problems.formula.evaluate import Array, Mask, half_third_figure

Indices = NDArray[np.intp]

_SOURCES_WEIGHED = 3
_STUDENTS_AT_ONCE = 500


@dataclass(frozen=True)
class AnswerTable:
    """A row for each student and a column for each numeric part. NaN: there is none.

    `missed` has the typed answers that are not the student's own key.
    """

    columns: list[tuple[str, str]]
    keys: Array
    typed: Array
    missed: Array

    @property
    def problem_of(self) -> Indices:
        """For each column, the number of its problem."""
        ids = list(dict.fromkeys(problem for problem, _ in self.columns))
        return np.array([ids.index(problem) for problem, _ in self.columns], dtype=np.intp)

    def matching(self, student: int, sources: int | Indices) -> tuple[Mask, Mask]:
        """Which of the student's missed answers are a source's key, and which only as typed."""
        on_key = matches(self.missed[student], self.keys[sources])
        return on_key, matches(self.missed[student], self.typed[sources]) & ~on_key


def answer_table(record: Record, results: Sequence[StudentResult]) -> AnswerTable:
    columns = [
        (p, n) for p, task in record.tasks.items() for n in task.points if n in task.tolerances
    ]
    position = {column: index for index, column in enumerate(columns)}
    nothing = [np.nan] * len(columns)
    keys, typed, missed = ([nothing.copy() for _ in results] for _ in range(3))
    for row, result in enumerate(results):
        for part in result.parts:
            if (column := position.get((part.problem, part.name))) is not None:
                keys[row][column], typed[row][column] = part.key, part.value
                if part.verdict != "correct" and part.value:
                    missed[row][column] = part.value
        for variant in () if result.parts else record.sheets[result.sheet].variants:
            for name in variant.parts:
                if (column := position.get((variant.problem.id, name))) is not None:
                    keys[row][column] = variant.values[name]
    table = AnswerTable(columns, np.array(keys), np.array(typed), np.array(missed))
    # A student's own key, with the wrong unit say, is also the key of all who share their numbers.
    table.missed[matches(table.missed, table.keys)] = np.nan
    # Two students who each fill a sheet with 1s have not copied. Repeats anywhere on a sheet
    # count here, unlike in marking, since passing over an honest answer costs its author nothing.
    repeats = (table.missed[:, :, None] == table.missed[:, None, :]).sum(axis=2)
    table.missed[repeats >= FILLER_REPEATS] = np.nan
    return table


def window(values: Array) -> Array:
    """How far a number can move by being rounded to three figures, and a little more."""
    with np.errstate(all="ignore"):
        return half_third_figure(values) + 0.0005 * np.abs(values)


def matches(values: Array, others: Array) -> Mask:
    return np.asarray(np.abs(others - values) <= window(values))


def likely_pairs(
    table: AnswerTable, least: float, most_per_problem: float
) -> list[tuple[int, int]]:
    """(student, source) pairs whose matches might be worth `least`, as a log of odds.

    Here a match weighs what its rarity in the class suggests, as if parts were independent.
    """
    size = len(table.keys)
    lookups = [_Lookup(table, column) for column in range(len(table.columns))]
    problem_of = table.problem_of
    pairs = []
    for start in range(0, size, _STUDENTS_AT_ONCE):
        rows = np.arange(start, min(size, start + _STUDENTS_AT_ONCE))
        by_problem = []
        for problem in np.unique(problem_of):
            hits = [lookups[column].hits(rows) for column in np.flatnonzero(problem_of == problem)]
            codes, weights = _summed(hits)
            by_problem.append((codes, np.minimum(weights, most_per_problem)))
        codes, weights = _summed(by_problem)
        students, sources = np.divmod(codes[weights >= least], size)
        for student in np.unique(students):
            pairs += [(student, s) for s in _closest(table, student, sources[students == student])]
    return [(int(student), int(source)) for student, source in pairs]


def likeness(table: AnswerTable, student: int, sources: Indices) -> Array:
    """The number of matching parts. Between equals, a match with a key beats one with a copy."""
    on_key, on_typed = table.matching(student, sources)
    either = on_key | on_typed
    return np.asarray(either.sum(axis=1) + on_key.sum(axis=1) / (len(table.columns) + 1))


def _closest(table: AnswerTable, student: int, sources: Indices) -> Indices:
    return sources[np.argsort(-likeness(table, student, sources), kind="stable")[:_SOURCES_WEIGHED]]


def _summed(pieces: Sequence[tuple[Indices, Array]]) -> tuple[Indices, Array]:
    codes, inverse = np.unique(np.concatenate([codes for codes, _ in pieces]), return_inverse=True)
    weights = np.concatenate([weights for _, weights in pieces])
    return codes, np.bincount(inverse, weights, len(codes)).astype(float)


class _Lookup:
    """One part's keys, and the answers that stray from them, sorted for searching."""

    def __init__(self, table: AnswerTable, column: int) -> None:
        keys, typed = table.keys[:, column], table.typed[:, column]
        values = np.concatenate([keys, np.where(matches(typed, keys), np.nan, typed)])
        order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
        self._size = len(keys)
        self._values, self._owners = values[order], order % self._size
        self._missed = table.missed[:, column]

    def hits(self, rows: Indices) -> tuple[Indices, Array]:
        """Each matching pair, as student * size + source, with its weight."""
        rows = rows[np.isfinite(self._missed[rows])]
        values = self._missed[rows]
        first = np.searchsorted(self._values, values - window(values))
        counts = np.searchsorted(self._values, values + window(values), side="right") - first
        offsets = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        students, sources = (
            np.repeat(rows, counts),
            self._owners[np.repeat(first, counts) + offsets],
        )
        # The student and the source are two of those that match.
        rarity = -np.log(np.maximum((counts - 2) / self._size, 1e-3))
        others = students != sources
        return (students * self._size + sources)[others], np.repeat(rarity, counts)[others]
