"""From submissions to a verdict on every part."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from problemgen.course.assignment import Task
from problemgen.course.paper import Question
from problemgen.course.policy import Policy
from problemgen.course.record import Record
from problemgen.course.submissions import Submission
from problemgen.grading.marking.answers import BLANK, Answer, doubt_about, read_answers
from problemgen.grading.marking.second_look import mark_with_second_look
from problemgen.grading.marking.task import Marks
from problemgen.grading.results import PartResult, Verdict
from problemgen.problems.formula_keys.symbolic import key_text
from problemgen.problems.model import Step
from problemgen.problems.text import plain_text
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.units import format_number

_DROPPED = "This part was dropped, and does not count."
_WRONG_KIND = "The unit is of the wrong kind."
_EXPECTED_FIGURES = 5

# A question, the answers to it, and the list that its results go to.
_Work = tuple[Question, list[Answer], list[PartResult]]


class _Miss(NamedTuple):
    verdict: Verdict
    diagnosis: str
    cause: str = ""


def mark_submissions(record: Record, submissions: Sequence[Submission]) -> list[list[PartResult]]:
    """The parts of each submission, in the order of its sheet."""
    policy = record.assignment.policy
    results: list[list[PartResult]] = [[] for _ in submissions]
    by_problem: dict[str, list[_Work]] = defaultdict(list)
    for submission, parts in zip(submissions, results, strict=True):
        questions = record.questions(record.sheets[submission.sheet])
        answers = read_answers(submission, questions, policy.decimal_mark)
        for question, row in zip(questions, answers, strict=True):
            by_problem[question.variant.problem.id].append((question, row, parts))
    for problem_id, task in record.tasks.items():
        if work := by_problem[problem_id]:
            _mark_answers(task, work, policy)
    return results


def _mark_answers(task: Task, work: Sequence[_Work], policy: Policy) -> None:
    """A column at a time, since a large class has hundreds of thousands of parts."""
    answers = {name: [BLANK] * len(work) for name in task.points}
    # In a pool, a step's label differs from sheet to sheet.
    labels = {name: [""] * len(work) for name in task.points}
    for row, (question, own, _) in enumerate(work):
        for (label, name, _, _), answer in zip(question.parts, own, strict=True):
            answers[name][row], labels[name][row] = answer, label
    variants = [question.variant for question, _, _ in work]
    key = stack_values(variants)
    columns = {
        name: _results(task, name, variants, labels[name], answers[name], marks, policy.withhold)
        for name, marks in mark_with_second_look(task, key, answers, policy.carried).items()
    }
    for row, (question, _, results) in enumerate(work):
        results += [columns[part.name][row] for part in question.parts]


def _results(
    task: Task,
    name: str,
    variants: Sequence[Variant],
    labels: Sequence[str],
    answers: Sequence[Answer],
    marks: Marks,
    withhold: bool,
) -> list[PartResult]:
    step, keys = task.problem.steps[name], [variant.values[name] for variant in variants]
    unit = step.unit.text
    if step.kind == "formula":
        keys, unit = [np.nan] * len(keys), ""
    verdicts: list[Verdict] = ["carried" if c else "correct" for c in marks.carried.tolist()]
    diagnoses, causes = marks.diagnosis.tolist(), marks.cause.tolist()
    for row in np.flatnonzero(~(marks.correct | marks.carried)).tolist():
        found = _Miss("wrong", diagnoses[row], causes[row] or diagnoses[row])
        miss = _missed(task, variants[row], name, answers[row], found, withhold)
        verdicts[row], diagnoses[row], causes[row] = miss
        if step.hint and miss.verdict == "wrong":
            diagnoses[row] = f"{miss.diagnosis} Hint: {step.hint}".lstrip()
    return list(
        map(
            PartResult,
            labels,
            repeat(task.problem.id),
            repeat(name),
            map(attrgetter("submitted"), answers),
            keys,
            map(attrgetter("value"), answers),
            _expected(step, variants, keys),
            repeat(unit),
            verdicts,
            (marks.credit * task.points[name]).tolist(),
            repeat(task.points[name]),
            repeat(_DROPPED) if name in task.dropped else diagnoses,
            causes,
        )
    )


def _expected(step: Step, variants: Sequence[Variant], keys: Sequence[float]) -> list[str]:
    if step.is_function:
        return [key_text(variant, step.name) for variant in variants]
    if step.kind == "formula":
        return [key_text(variants[0], step.name)] * len(keys)
    if step.options:
        names = {key: step.chosen_names(key) for key in set(keys)}
        return [names[key] for key in keys]
    return list(map(format_number, keys, repeat(_EXPECTED_FIGURES)))


def _missed(
    task: Task, variant: Variant, name: str, answer: Answer, found: _Miss, withhold: bool
) -> _Miss:
    """What to say of an answer that is not right. `found` is what its value alone shows."""
    if answer.state == "blank" or answer.state == "unreadable":
        return _Miss(answer.state, answer.remark)
    if answer.state == "mismatch":
        return _Miss("wrong", answer.remark, _WRONG_KIND)
    if tolerance := task.tolerances.get(name):
        miss = _Miss("wrong", answer.remark, answer.remark) if answer.remark else found
        # A doubt is only for a person to settle: the number keeps its diagnosis, and still carries.
        if doubt := doubt_about(answer, variant.values[name], tolerance):
            return _Miss("unreadable", f"{doubt} {miss.diagnosis}".strip(), miss.cause)
        return miss
    if answer.formula:
        said = f"It was read as {answer.read_as}. {found.diagnosis}".strip()
        return _Miss("wrong", said, found.cause or f"Gave {answer.read_as}.")
    return _wrong_options(variant, name, answer.value, withhold)


def _wrong_options(variant: Variant, name: str, value: float, withhold: bool) -> _Miss:
    step = variant.problem.steps[name]
    chosen, right = step.chosen(value), step.chosen(variant.values[name])
    said = []
    for letter, option in variant.options(name):
        if step.kind == "selection" and (option in chosen) != (option in right):
            said.append(f"{letter} {'does not apply' if option in chosen else 'applies'}.")
        if option.why and option in chosen and option not in right:
            said.append(plain_text(variant.text(option.why)))
    # The reason against one option would give the others away.
    why = "" if withhold else " ".join(said)
    return _Miss("wrong", why, f"Chose {step.chosen_names(value) or 'none'}.")
