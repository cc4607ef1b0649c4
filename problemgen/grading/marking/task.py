"""Marking one problem for a whole class at once, part by part in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problemgen.course.assignment import Task
from problemgen.grading.marking.answers import Answer
from problemgen.grading.marking.diagnosis import general_slips
from problemgen.grading.marking.explanations import explain
from problemgen.grading.marking.follow_through import EarlierAnswers, is_possible
from problemgen.problems.evaluation import Values, evaluate
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Step
from problemgen.problems.tolerance import Tolerance

_EXACT = Tolerance(0, absolute=True)

_FROM_WRONG = "This follows correctly from your own earlier work."
_FROM_READING = "This follows correctly from your own reading of the chart."
_FROM_ROUNDED = "This follows correctly from your earlier answers, as you gave them."


@dataclass
class Marks:
    """One part, for every student. `credit` is the share of its points."""

    correct: Mask
    carried: Mask
    # The student brings an error of their own into this part.
    after_error: Mask
    credit: Array
    diagnosis: NDArray[Any]


def mark_task(
    task: Task, key: Values, answers: Mapping[str, Sequence[Answer]], carried_share: float
) -> dict[str, Marks]:
    """`answers` has, for each part in order, an answer for each row of `key`."""
    marker = _Marker(task, carried_share, EarlierAnswers(task.problem, key))
    with np.errstate(all="ignore"):
        return {name: marker.mark(task.problem.steps[name], row) for name, row in answers.items()}


@dataclass
class _Marker:
    task: Task
    carried_share: float
    earlier: EarlierAnswers
    # For each part marked, whose answer passes an error on.
    in_error: dict[str, Mask] = field(default_factory=dict)
    # Who has already lost a part to each named mistake. Those that say the same are one.
    charged: dict[str, Mask] = field(default_factory=dict)

    def mark(self, step: Step, answers: Sequence[Answer]) -> Marks:
        name, key = step.name, self.earlier.key[step.name]
        value = np.array([answer.value for answer in answers])
        tolerance = self.task.tolerances.get(name, _EXACT)
        correct = tolerance.accepts(value, key)
        for route in self._accepted_routes(step):
            other = evaluate(self.task.problem, self.earlier.key, mistakes=[route], until=name)
            correct |= tolerance.accepts(value, other[name])
        diagnosis = np.full(len(key), "", dtype=object)
        carried, credit = np.zeros_like(correct), correct.astype(float)
        marks = Marks(correct, carried, self._after_error(step), credit, diagnosis)
        is_filler = np.array([answer.is_filler for answer in answers])
        if (missed := np.isfinite(value) & ~correct & ~is_filler).any():
            self._mark_missed(step, tolerance, value, missed, marks)
        usable = correct | (is_possible(step, value, key) & ~is_filler)
        half_digit = np.array([answer.half_digit for answer in answers])
        self.earlier.add(step, value, half_digit, correct, usable)
        is_own_error = usable & ~marks.carried & (name not in self.task.dropped)
        self.in_error[name] = ~correct & (marks.after_error | is_own_error)
        return marks

    def _accepted_routes(self, step: Step) -> list[Mistake]:
        return [Mistake(step.name, rule, "") for rule in self.task.accepted.get(step.name, ())]

    def _after_error(self, step: Step) -> Mask:
        """Who brings an error into this step. A right answer on the way stops it."""
        problem = self.task.problem
        nobody = np.zeros(len(self.earlier.key[step.name]), dtype=bool)
        found = dict(self.in_error)
        for name, other in problem.steps.items():
            if name not in found:
                found[name] = np.any(
                    [nobody, *(found.get(n, nobody) for n in other.inputs)], axis=0
                )
            if name == step.name:
                break
        return found[step.name]

    def _mark_missed(
        self, step: Step, tolerance: Tolerance, value: Array, missed: Mask, marks: Marks
    ) -> None:
        """Fill in the marks of those who missed the key: carried, a named mistake, or a slip."""
        earlier = self.earlier.of_students(missed)
        value, after_error = value[missed], marks.after_error[missed]
        carried, mistakes, sound_value = explain(
            earlier, step, tolerance, value, after_error, self._accepted_routes(step)
        )
        credit = np.zeros(len(value))
        diagnosis = np.full(len(value), "", dtype=object)
        for mistake, made in mistakes.items():
            charged = self.charged.setdefault(mistake.says, np.zeros(len(missed), dtype=bool))
            # One mistake that reaches several parts costs only the first of them.
            again = made & charged[missed]
            carried[again] = after_error[again] = True
            credit[made], diagnosis[made] = mistake.credit, mistake.says
            charged[missed] |= made
        for right in () if step.options else (earlier.key[step.name], sound_value):
            for shows, message in general_slips(step, tolerance, value, right):
                diagnosis[shows & (diagnosis == "")] = message
        problem = self.task.problem
        has_reading = any(
            problem.steps[n].reading for n in problem.ancestors[step.name] & problem.steps.keys()
        )
        credit[carried] = np.where(after_error[carried], self.carried_share, 1.0)
        diagnosis[carried] = _FROM_READING if has_reading else _FROM_ROUNDED
        diagnosis[carried & after_error] = _FROM_WRONG
        marks.carried[missed], marks.after_error[missed] = carried, after_error
        marks.credit[missed], marks.diagnosis[missed] = credit, diagnosis
