"""Marking one problem for a whole class at once, part by part in order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problemgen.course.assignment import Task
from problemgen.grading.marking.answers import Answer
from problemgen.grading.marking.atmosphere import atmosphere_slips
from problemgen.grading.marking.diagnosis import direction_slips, factor_slips, near_misses
from problemgen.grading.marking.explanations import explain
from problemgen.grading.marking.follow_through import (
    EarlierAnswers,
    is_negative_difference,
    is_possible,
)
from problemgen.grading.marking.formulas.comparing import compare, general_fault, value_of
from problemgen.grading.marking.formulas.functions import compare_function
from problemgen.grading.marking.formulas.reading import TypedFormula
from problemgen.grading.marking.selections import partial_credit
from problemgen.grading.marking.slips.search import Found, find_slips
from problemgen.grading.marking.slips.work import PartWork, Work
from problemgen.problems.evaluation import Values, evaluate, take_rows
from problemgen.problems.formula.evaluate import Array, Mask, half_third_figure
from problemgen.problems.formula_keys.functions import in_si_units
from problemgen.problems.model import Mistake, Step
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.zeros import allowed_error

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
    # The diagnosis without the student's numbers, where it has some.
    cause: NDArray[Any]
    # The diagnosis is a mistake that the problem names.
    named: Mask


def mark_task(
    task: Task, key: Values, answers: Mapping[str, Sequence[Answer]], carried_share: float
) -> dict[str, Marks]:
    """`answers` has, for each part in order, an answer for each row of `key`."""
    marker = _Marker(task, carried_share, EarlierAnswers(task.problem, key))
    with np.errstate(all="ignore"):
        marks = {name: marker.mark(task.problem.steps[name], row) for name, row in answers.items()}
        for found in find_slips(Work(task.problem, task.tolerances, key, marker.work)):
            _apply_slips(found, marks, 1.0 if found.part in task.dropped else carried_share)
    return marks


def _apply_slips(found: Found, marks: Mapping[str, Marks], carried_share: float) -> None:
    """A slip that is found only ever adds credit."""
    first = marks[found.part]
    doubtful = found.overruled[first.named[found.overruled]]
    first.diagnosis[doubtful], first.named[doubtful] = "", False
    for student, says, cause in found.told:
        if not first.named[student]:
            first.diagnosis[student], first.cause[student] = says, cause
    for name, students in found.carried.items():
        later = marks[name]
        later.carried[students], later.diagnosis[students] = True, _FROM_WRONG
        later.credit[students] = np.maximum(later.credit[students], carried_share)


@dataclass
class _Marker:
    task: Task
    carried_share: float
    earlier: EarlierAnswers
    # For each part marked, whose answer passes an error on.
    in_error: dict[str, Mask] = field(default_factory=dict)
    # Who has already lost a part to each named mistake. Those that say the same are one.
    charged: dict[str, Mask] = field(default_factory=dict)
    # For each part marked, what the search for slips needs to know.
    work: dict[str, PartWork] = field(default_factory=dict)
    # By student, each wrong formula that they gave, as a rule for its step.
    own_formulas: dict[int, tuple[Mistake, ...]] = field(default_factory=dict)

    def mark(self, step: Step, answers: Sequence[Answer]) -> Marks:
        if step.kind == "formula":
            return self._mark_formulas(step, [answer.formula for answer in answers])
        name, key = step.name, self.earlier.key[step.name]
        value = step.nearest(np.array([answer.value for answer in answers]), key)
        tolerance = self.task.tolerances.get(name, _EXACT)
        width = allowed_error(self.task.problem, name, tolerance, self.earlier.key)
        correct = tolerance.accepts(value, key, width)
        for route in self._accepted_routes(step):
            other = evaluate(self.task.problem, self.earlier.key, mistakes=[route], until=name)
            correct |= tolerance.accepts(step.nearest(value, other[name]), other[name])
        marks = self._new_marks(step, correct)
        is_filler = np.array([answer.is_filler for answer in answers])
        if (missed := np.isfinite(value) & ~correct & ~is_filler).any():
            self._mark_missed(step, tolerance, value, missed, marks)
        usable = correct | (is_possible(step, value, key) & ~is_filler)
        half_digit = np.array([answer.half_digit for answer in answers])
        self.earlier.add(step, value, half_digit, correct, usable)
        is_own_error = usable & ~marks.carried & (name not in self.task.dropped)
        self.in_error[name] = ~correct & (marks.after_error | is_own_error)
        typed = np.where(is_filler, np.nan, value)
        self._keep_work(step, typed, half_digit, usable, missed & ~marks.carried)
        return marks

    def _new_marks(self, step: Step, correct: Mask) -> Marks:
        diagnosis, cause = np.full((2, len(correct)), "", dtype=object)
        carried, named = np.zeros((2, len(correct)), dtype=bool)
        credit = correct.astype(float)
        return Marks(correct, carried, self._after_error(step), credit, diagnosis, cause, named)

    def _mark_formulas(self, step: Step, formulas: Sequence[TypedFormula | None]) -> Marks:
        """Later parts go on from a wrong formula, and from its value on the student's numbers."""
        problem, name, key = self.task.problem, step.name, self.earlier.key[step.name]
        nobody = np.zeros(len(key), dtype=bool)
        marks, value = self._new_marks(step, nobody.copy()), np.full(len(key), np.nan)
        own = evaluate(problem, self.earlier.key, fixed=self.earlier.departures, until=name)
        accepted = self._accepted_routes(step)
        compared = cache(lambda tree, earlier: compare(problem, step, tree, earlier, accepted))
        as_rule = cache(lambda tree: Mistake(name, tree, ""))
        for row, typed in enumerate(formulas):
            if typed is None:
                continue
            earlier = self.own_formulas.get(row, ())
            if step.is_function:
                student = take_rows(self.earlier.key, row), take_rows(self.earlier.departures, row)
                found = compare_function(problem, step, typed.tree, *student, earlier, accepted)
                typed = typed._replace(tree=in_si_units(typed.tree, step, problem.variables))
            else:
                found = compared(typed.tree, earlier)
            correct, follows, mistakes = found
            if correct:
                marks.correct[row], marks.credit[row] = True, 1.0
                continue
            self.own_formulas[row] = (*earlier, as_rule(typed.tree))
            value[row] = value_of(problem, step, typed.tree, take_rows(own, row))
            charged = {mistake.says: self._charged(mistake.says) for mistake in mistakes}
            if follows or any(column[row] for column in charged.values()):
                # A function may also follow from numbers that were right, but rounded or read.
                is_sound = step.is_function and follows and not marks.after_error[row]
                marks.carried[row], marks.credit[row] = True, 1 if is_sound else self.carried_share
                marks.diagnosis[row] = _FROM_ROUNDED if is_sound else _FROM_WRONG
            elif mistakes:
                marks.credit[row] = max(mistake.credit for mistake in mistakes)
                if len(charged) == 1:
                    marks.diagnosis[row], marks.named[row] = mistakes[0].says, True
                for column in charged.values():
                    column[row] = True
            elif not step.is_function:
                marks.diagnosis[row] = general_fault(step, typed, value[row], own[name][row])
        usable, exact = is_possible(step, value, key), np.zeros(len(key))
        self.earlier.add(step, value, exact, nobody, usable)
        # A right formula does not stop an error in the numbers that go into it.
        self.in_error[name] = marks.after_error | (usable & (name not in self.task.dropped))
        self._keep_work(step, value, exact, usable, nobody)
        return marks

    def _keep_work(
        self, step: Step, typed: Array, half_digit: Array, usable: Mask, wrong: Mask
    ) -> None:
        key, unrounded = self.earlier.key[step.name], self.earlier.departures[step.name]
        if not step.options:
            usable = usable | is_negative_difference(self.task.problem, step, typed, key)
            wrong = wrong & (typed != 0)
        own = np.where(usable, typed, np.nan)
        # Typing fewer than three figures earns no more room than typing three.
        half_digit = np.minimum(half_digit, half_third_figure(typed))
        unrounded = np.where(np.isnan(unrounded), own, unrounded)
        self.work[step.name] = PartWork(typed, half_digit, own, unrounded, wrong)

    def _charged(self, says: str) -> Mask:
        students = len(next(iter(self.earlier.key.values())))
        return self.charged.setdefault(says, np.zeros(students, dtype=bool))

    def _accepted_routes(self, step: Step) -> list[Mistake]:
        return [Mistake(step.name, rule, "") for rule in self.task.accepted.get(step.name, ())]

    def _after_error(self, step: Step) -> Mask:
        """Who brings an error into this step. A right answer on the way stops it."""
        problem = self.task.problem
        nobody = np.zeros(len(self.earlier.key[step.name]), dtype=bool)
        found = dict(self.in_error)
        for name, other in problem.steps.items():
            if name not in found:
                inputs = other.inputs.union(*(rule.names() for rule in other.also))
                found[name] = np.any([nobody, *(found.get(n, nobody) for n in inputs)], axis=0)
            if name == step.name:
                break
        return found[step.name]

    def _mark_missed(
        self, step: Step, tolerance: Tolerance, value: Array, missed: Mask, marks: Marks
    ) -> None:
        """Fill in the marks of those who missed the key: carried, a named mistake, or a slip."""
        earlier = self.earlier.of_students(missed)
        value, after_error = value[missed], marks.after_error[missed]
        problem = self.task.problem
        behind = problem.behind(step.name)
        routes = [
            *self._accepted_routes(step),
            *(r for r in problem.other_routes if r.step in behind),
        ]
        carried, mistakes, credit, sound_value = explain(
            earlier, step, tolerance, value, after_error, routes
        )
        diagnosis = np.full(len(value), "", dtype=object)
        fitting = sum(mistakes.values())
        # Many mistakes lead to each option, so a choice is no evidence of any.
        is_clear = (fitting == 1) & (not step.options)
        for says, made in mistakes.items():
            charged = self._charged(says)
            # One mistake that reaches several parts costs only the first of them.
            again = made & charged[missed]
            carried[again] = after_error[again] = True
            diagnosis[made & is_clear] = says
            charged[missed] |= made
        marks.named[missed] = diagnosis != ""
        if not step.options:
            for shows, message in self._general_slips(earlier, step, value, sound_value):
                if shows.any():
                    diagnosis[shows & (fitting == 0) & (diagnosis == "")] = message
        has_reading = any(
            problem.steps[n].reading for n in problem.ancestors[step.name] & problem.steps.keys()
        )
        credit[carried] = np.where(after_error[carried], self.carried_share, 1.0)
        if step.has_partial_credit:
            by_key, by_own_work = (
                partial_credit(value, right, len(step.options))
                for right in (earlier.key[step.name], sound_value)
            )
            by_own_work *= np.where(after_error, self.carried_share, 1.0)
            credit = np.max([credit, by_key, by_own_work], axis=0)
        diagnosis[carried] = _FROM_READING if has_reading else _FROM_ROUNDED
        diagnosis[carried & after_error] = _FROM_WRONG
        marks.carried[missed], marks.after_error[missed] = carried, after_error
        marks.credit[missed], marks.diagnosis[missed] = credit, diagnosis

    def _general_slips(
        self, earlier: EarlierAnswers, step: Step, value: Array, sound: Array
    ) -> Iterator[tuple[Mask, str]]:
        problem, name = self.task.problem, step.name
        if step.is_direction:
            for right in (earlier.key[name], sound):
                yield from direction_slips(step, self.task.tolerances[name], value, right)
            return
        units = [problem.variables[n].unit for n in problem.working(name, self.task.points)]
        for right in (earlier.key[name], sound):
            yield from factor_slips(units, value, right)
            yield from atmosphere_slips(problem, step, earlier.key, value, right)
        rounded = [earlier.rounded_early(name, figures) for figures in (2, 3)]
        yield from near_misses(step, self.task.tolerances[name], value, sound, rounded)
