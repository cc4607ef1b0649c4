"""Simulated classes for the suspect-key rule. `python -m benchmarks.suspect_keys` runs many."""

from functools import cache

import numpy as np

from problemgen.course.submissions import Submission, Typed
from problemgen.grading.scoring.scores import score_class
from problemgen.grading.suspect_keys import suspect_keys
from problemgen.problems.evaluation import evaluate
from problemgen.problems.variants.variant import stack_values
from tests.classroom import SIX_PROBLEMS, assignment_of, assignment_text, issue_class

SLIP_FACTORS = (-1, 0.001, 0.1, 0.5, 2, 10, 60, 1000)


@cache
def issued(size):
    return issue_class(assignment_of(assignment_text(SIX_PROBLEMS)), size, "suspect keys")


def worked(problem, key, proneness, rng, habits):
    """Each student's answers, with every slip carried on into the later parts."""
    size = len(proneness)
    own = {}
    for name in problem.parts:
        step = problem.steps[name]
        value = evaluate(problem, key, fixed=own, until=name)[name]
        slips = rng.random(size) < proneness * rng.lognormal(0, 0.5)
        if step.options:
            other = (value + 1) % len(step.options)
        else:
            stray = rng.lognormal(0, 0.4, size)
            other = value * np.where(rng.random(size) < 0.5, rng.choice(SLIP_FACTORS, size), stray)
            value = value * rng.normal(1, 0.01 if step.reading else 0.001, size)
        for mistake in step.mistakes:
            mistaken = evaluate(problem, key, fixed=own, mistakes=[mistake], until=name)[name]
            other = np.where(rng.random(size) < 0.5, mistaken, other)
            value = np.where(rng.random(size) < habits.get(mistake, 0), mistaken, value)
        own[name] = np.where(slips, other, value)
    return own


def graded_class(record, rng, habits=None):
    """`habits` has the share of all students, weak or strong, who make a named mistake."""
    sheets = list(record.sheets.values())
    proneness = rng.beta(1.5, 8.5, len(sheets))
    answers = [{} for _ in sheets]
    for questions in zip(*map(record.questions, sheets), strict=True):
        problem = questions[0].variant.problem
        key = stack_values([question.variant for question in questions])
        own = worked(problem, key, proneness, rng, habits or {})
        for part in questions[0].parts:
            options = problem.steps[part.name].options
            for row, value in zip(answers, own[part.name], strict=True):
                if np.isfinite(value) and rng.random() > 0.03:
                    row[part.label] = Typed(options[int(value)].name if options else f"{value:.4g}")
    submissions = [
        Submission(sheet.student_id, sheet.code, row, f"{sheet.student_id}.csv")
        for sheet, row in zip(sheets, answers, strict=True)
    ]
    return score_class(record, submissions, {})[0]


def rates(size, classes):
    """The share of classes flagged: ordinary ones, with a trap, and, rightly, with a wrong key.

    Where the key is wrong, the whole class works one step by another formula than the key's.
    """
    record, rng = issued(size), np.random.default_rng(size)
    rivals = [
        (task.problem.id, mistake)
        for task in record.tasks.values()
        for mistake in task.problem.mistakes
        if mistake.step in task.points
    ]
    flagged = []
    for number in range(classes):
        problem, mistake = rivals[number % len(rivals)]
        ordinary, trap, wrong_key = (
            suspect_keys(graded_class(record, rng, {mistake: share})) for share in (0, 0.4, 1)
        )
        found = any(f"({mistake.step} in {problem})" in notice.message for notice in wrong_key)
        flagged.append((bool(ordinary), bool(trap), found))
    return np.mean(flagged, axis=0)
