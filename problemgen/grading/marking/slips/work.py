"""What some students typed for one problem, and the wrong part that is to be explained."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from problemgen.problems.evaluation import Values, evaluate, take_rows
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Problem
from problemgen.problems.tolerance import Tolerance

# What keeping four figures along the way does to an answer, relatively.
_WORKING_NOISE = 0.0004


class PartWork(NamedTuple):
    """One part, for each student. NaN: there is no such value."""

    typed: Array
    half_digit: Array
    # The typed value, if it is one that a student could work on from.
    usable: Array
    # The same, but the key where the answer is the key rounded.
    unrounded: Array
    wrong: Mask


@dataclass(frozen=True)
class Work:
    problem: Problem
    tolerances: Mapping[str, Tolerance]
    key: Values
    parts: Mapping[str, PartWork]

    def of_students(self, rows: Any) -> "Work":
        parts = {name: PartWork._make(c[rows] for c in part) for name, part in self.parts.items()}
        return Work(self.problem, self.tolerances, take_rows(self.key, rows), parts)

    def noise(self, name: str) -> Array:
        """How far careful work leaves a numeric answer from its exact value."""
        part = self.parts[name]
        if self.problem.steps[name].reading:
            return np.asarray(part.half_digit + self.tolerances[name].width(part.typed) / 3)
        return part.half_digit + _WORKING_NOISE * np.abs(part.typed)


@dataclass(frozen=True)
class Case:
    """Students who all got `part` wrong, and who all gave usable values for the same `earlier`."""

    work: Work
    part: str
    earlier: Collection[str]

    @cached_property
    def working(self) -> list[str]:
        """The givens and steps in which the slip can lie."""
        return self.work.problem.working(self.part, self.earlier)

    @cached_property
    def typed(self) -> Array:
        return self.work.parts[self.part].typed

    @cached_property
    def sound(self) -> Values:
        """Every value by sound work, from each student's own earlier answers."""
        return self._worked({name: self.work.parts[name].unrounded for name in self.earlier})

    @cached_property
    def room(self) -> Array:
        """How much it matters whether a student went on from rounded answers."""
        rounded = self._worked({name: self.work.parts[name].usable for name in self.earlier})
        shift = np.abs(rounded[self.part] / self.sound[self.part] - 1)
        return np.asarray(np.nan_to_num(shift * np.abs(self.typed), posinf=0))

    def answers_by_rules(self, rules: Collection[Mistake]) -> Array:
        problem = self.work.problem
        return evaluate(problem, self.sound, mistakes=rules, among=self._open)[self.part]

    def answers_by_values(self, variables: Sequence[str], values: Array) -> Array:
        """For each of the `variables`, the answers if it alone had its row of `values`."""
        names = np.array(variables)[:, None]
        fixed = {name: np.where(names == name, values, np.nan) for name in set(variables)}
        tiled = {name: np.broadcast_to(self.sound[name], values.shape) for name in self.working}
        answers = evaluate(self.work.problem, tiled, fixed=fixed, among=self._open)[self.part]
        return np.where(np.isnan(values), np.nan, answers)

    @cached_property
    def _open(self) -> frozenset[str]:
        return frozenset(self.working).difference(self.earlier)

    def _worked(self, earlier: Values) -> Values:
        return evaluate(self.work.problem, self.work.key, fixed=earlier, until=self.part)
