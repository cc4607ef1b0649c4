"""How well each change accounts for everything that a student typed.

A change starts with its prior. Each wrong answer that it reproduces multiplies that by how much
likelier the answer is under the change than by chance. A sound answer that it would have spoiled
counts against it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problemgen.grading.marking.slips.change import Change, is_plain_ratio
from problemgen.grading.marking.slips.work import Case, Work
from problemgen.problems.evaluation import Values, evaluate
from problemgen.problems.formula.evaluate import Array, Mask
from problemgen.problems.model import Mistake, Step

Rows = NDArray[np.intp]

# Wrong answers are taken to be spread evenly over the decades of their error, on either side of
# the right one, and evenly beyond these errors.
_SPREAD = 14
_LEAST_ERROR, _MOST_ERROR = 0.02, 0.5
# The share of wrong answers that are out by any one plain ratio.
_PLAIN_SHARE = 0.04
# A later part is seldom wrong for a reason of its own.
_SECOND_SLIP = 0.2
_RIGHT_CHOICE = 2.0
# How often a value, or a form, is wrong in one part and right in another.
_VALUE_NOT_KEPT, _FORM_NOT_KEPT = 0.03, 0.2
# An answer that is more than this many times its noise away is no evidence.
_MOST_NOISE = 4
# However loosely a value was fitted, a later part gains no more room than this.
_MOST_ROOM = 0.05


class Accounts(NamedTuple):
    """Pairs of a change and a student, with the later wrong parts that each pair explains.

    The first pairs are each student with no change, so a student's number also indexes that pair.
    """

    change: Rows
    student: Rows
    weight: Array
    # The weight from the wrong answers alone, whatever sound answers the change would spoil.
    weight_for_credit: Array
    explains: dict[str, Mask]


class _Fit(NamedTuple):
    """Of one part under each account. `density` is the likelihood of the answer, per unit."""

    agrees: Mask
    density: Array
    value: Array


def weigh(case: Case, changes: Sequence[Change]) -> Accounts:
    """The first of the `changes` must change nothing: it stands for a slip that we do not know."""
    fits_part = _reproduce(case, changes)
    change, student = np.nonzero(fits_part)
    work = case.work.of_students(student)
    fits = _replay_all(work, changes, change, student)
    weight = np.array([each.prior for each in changes])[change]
    is_guess = np.array([each.origin == "fitted" for each in changes])[change] | (change == 0)
    first = _surprise(work, case.part, fits[case.part], case.sound[case.part][student])
    weight *= np.where(is_guess, 1, first)
    spoiled = np.zeros(len(change), dtype=bool)
    explains = {}
    names = list(work.parts)
    for name in names:
        fit, wrong = fits[name], work.parts[name].wrong
        unchanged = _Fit._make(column[student] for column in fit)
        spoiled |= ~wrong & unchanged.agrees & ~fit.agrees
        if names.index(name) > names.index(case.part):
            explains[name] = wrong & fit.agrees
            gain = _surprise(work, name, fit, unchanged.value) / _SECOND_SLIP
            weight *= np.where(explains[name], np.maximum(gain, 1), 1)
    is_form = np.array([bool(each.rules) for each in changes])[change]
    kept = np.where(spoiled, np.where(is_form, _FORM_NOT_KEPT, _VALUE_NOT_KEPT), 1)
    return Accounts(change, student, weight * kept, weight, explains)


def _reproduce(case: Case, changes: Sequence[Change]) -> Mask:
    """For each change, whose wrong answer it gives. This is cheap, and few get past it."""
    answers = np.tile(case.typed, (len(changes), 1))
    valued = {i: c.value for i, c in enumerate(changes) if c.value is not None}
    for index, change in enumerate(changes):
        if change.rules:
            answers[index] = case.answers_by_rules(change.rules)
    if valued:
        variables = [changes[index].variable for index in valued]
        answers[list(valued)] = case.answers_by_values(variables, np.array(list(valued.values())))
    width = case.work.tolerances[case.part].width(case.typed) + case.room
    nearest = case.work.problem.steps[case.part].nearest(answers, case.typed)
    fits = (np.abs(nearest - case.typed) <= width) & (answers != case.sound[case.part])
    fits[0] = True
    # Where one of a pair is enough, the other has cost nothing yet, and must not be carried.
    alone = {c.rules[0]: fits[i] for i, c in enumerate(changes) if len(c.rules) == 1}
    for index, change in enumerate(changes):
        if change.origin == "pair":
            fits[index] &= ~(alone[change.rules[0]] | alone[change.rules[1]])
    return np.asarray(fits)


def _replay_all(
    work: Work, changes: Sequence[Change], change: Rows, student: Rows
) -> dict[str, _Fit]:
    """The accounts that have the same rules are worked together."""
    values: dict[str, Array] = {}
    doubts = np.zeros(len(change))
    batches: dict[tuple[Mistake, ...], list[Rows]] = {}
    present, starts = np.unique(change, return_index=True)
    for index, rows in zip(present, np.split(np.arange(len(change)), starts[1:]), strict=True):
        each = changes[index]
        batches.setdefault(each.rules, []).append(rows)
        if each.value is not None:
            column = values.setdefault(each.variable, np.full(len(change), np.nan))
            column[rows] = each.value[student[rows]]
        if each.doubt is not None:
            doubts[rows] = each.doubt[student[rows]]
    worked = {name: np.empty((3, len(change))) for name in work.parts}
    for rules, pieces in batches.items():
        rows = np.concatenate(pieces)
        nudges = np.outer([0, 0, 1], doubts[rows])
        fixed = {name: column[rows] + nudges for name, column in values.items() if not rules}
        for name, value in _replay(work.of_students(rows), rules, fixed).items():
            worked[name][:, rows] = value
    return {name: _fit(work, name, *worked[name]) for name in work.parts}


def _replay(work: Work, rules: Sequence[Mistake], fixed: Values) -> dict[str, Array]:
    """Each part, worked three times from the student's earlier answers.

    The first goes on from the answers as typed. The others go on from the unrounded value wherever
    that is what was typed, as a calculator does; and so they also hold for any other sound route.
    """
    from_calculator = np.array([[False], [True], [True]])
    worked = {}

    def go_on(step: Step, value: Array) -> Array:
        if step.name in fixed:
            value = np.where(np.isnan(fixed[step.name]), value, fixed[step.name])
        if step.name not in work.parts:
            return value
        worked[step.name], part = value, work.parts[step.name]
        keeps = np.isnan(part.usable)
        if not step.reading:
            room = 2 * work.noise(step.name) + np.nan_to_num(np.abs(value[2] - value[1]))
            keeps = keeps | (from_calculator & (np.abs(value[1] - part.typed) <= room))
        return np.where(keeps, value, part.usable)

    problem = work.problem
    key = {name: np.array([work.key[name]] * 3) for name in problem.givens or work.key}
    givens = {name: value for name, value in fixed.items() if name in problem.givens}
    results = evaluate(problem, key, fixed=givens, mistakes=rules, adjust=go_on)
    return {name: worked.get(name, results[name]) for name in work.parts}


def _fit(work: Work, name: str, as_typed: Array, unrounded: Array, nudged: Array) -> _Fit:
    typed = work.parts[name].typed
    if name not in work.tolerances:
        return _Fit((typed == as_typed) | (typed == unrounded), np.zeros(len(typed)), unrounded)
    typed = work.problem.steps[name].nearest(typed, unrounded)
    error = np.fmin(np.abs(typed - as_typed), np.abs(typed - unrounded))
    room = np.fmin(np.nan_to_num(np.abs(nudged - unrounded)), _MOST_ROOM * np.abs(typed))
    agrees = error <= work.tolerances[name].width(unrounded) + room
    noise = work.noise(name) + room
    # Cauchy's law, since now and then a student rounds far more than most do.
    density = noise / (np.pi * (noise**2 + error**2))
    return _Fit(agrees, np.where(agrees & (error <= _MOST_NOISE * noise), density, 0), unrounded)


def _surprise(work: Work, name: str, fit: _Fit, sound: Array) -> Array:
    """How many times likelier the answer is under each account than by chance."""
    typed = work.parts[name].typed
    if name not in work.tolerances:
        return np.full(len(typed), _RIGHT_CHOICE * _SECOND_SLIP)
    ratio = typed / sound
    error = np.clip(np.nan_to_num(np.abs(np.log(ratio)), nan=np.inf), _LEAST_ERROR, _MOST_ERROR)
    chance = 1 / (_SPREAD * error * np.abs(typed) * fit.density)
    if not work.problem.steps[name].reading:
        chance += _PLAIN_SHARE * is_plain_ratio(ratio)
    return np.asarray(np.nan_to_num(1 / chance))
