"""Simulated classes: issuing in memory, and students who work by hand, slip or copy."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from problemgen.course.assignment_file import load_assignment
from problemgen.course.issuing import issue
from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.grading.scoring.scores import score_class
from problemgen.problems.evaluation import evaluate
from problemgen.problems.variants.variant import stack_values

SIX_PROBLEMS = (
    "valve-installed-characteristic",
    "valve-static-head",
    "pump-operating-point",
    "propeller-coefficients",
    "impulse-turbine-power",
    "francis-turbine",
)
SLIPS = (0.1, 10, 0.5, 2, 1 / 60, 1000, 0.8, 1.3, 1.07, 0.95)


def assignment_text(problems, head="", seed="test"):
    entries = "".join(f'\n[[problems]]\nid = "{name}"\n' for name in problems)
    return f'title = "Homework"\nseed = "{seed}"\n{head}\n{entries}'


def assignment_of(text, **problem_files):
    with TemporaryDirectory() as folder:
        for name, content in {"assignment": text, **problem_files}.items():
            (Path(folder) / f"{name}.toml").write_text(content, encoding="utf-8")
        return load_assignment(Path(folder) / "assignment.toml")


def issue_class(assignment, size, seed="test"):
    students = [Student(f"S{number:03d}") for number in range(1, size + 1)]
    return issue(Record(assignment, seed), students).record


def to_figures(values, figures):
    """Rounded by the formatter, and so independently of the product's own rounding."""
    return np.array([float(f"{value:.{figures}g}") for value in values])


def work(record, problem_id, *, factors=None, mistakes=()):
    """Each student's steps, kept to four figures. `factors` scale some steps' results."""
    variants = [
        v for sheet in record.sheets.values() for v in sheet.variants if v.problem.id == problem_id
    ]
    problem = variants[0].problem
    givens = {k: v for k, v in stack_values(variants).items() if k not in problem.steps}

    def by_hand(step, value):
        return to_figures(value * (factors or {}).get(step.name, 1), 4)

    blank = {"": np.zeros(len(variants))}
    return evaluate(problem, givens or blank, mistakes=mistakes, adjust=by_hand)


def hand_in(record, worked):
    """A submission for each sheet, with three figures. `worked` is by problem id."""
    submissions = []
    for row, sheet in enumerate(record.sheets.values()):
        answers = {}
        for question in record.questions(sheet):
            problem = question.variant.problem
            for part in question.parts:
                value, step = worked[problem.id][part.name][row], problem.steps[part.name]
                if np.isfinite(value):
                    text = step.options[int(value)].name if step.options else f"{value:.3g}"
                    answers[part.label] = Typed(text, step.unit.text)
        submissions.append(Submission(sheet.student_id, sheet.code, answers, "answers.csv"))
    return submissions


def marked(record, problem_id, **how):
    """By step name, every student's result on a one-problem assignment."""
    results = mark_submissions(
        record, hand_in(record, {problem_id: work(record, problem_id, **how)})
    )
    by_name = {}
    for parts in results:
        for part in parts:
            by_name.setdefault(part.name, []).append(part)
    return by_name


def realistic_submissions(record, rng):
    """A class of mixed ability: named mistakes, other slips, blanks and charts read by eye."""
    size = len(record.sheets)
    weakness = rng.beta(1.5, 3, size)
    worked = {}
    for name, task in record.tasks.items():
        problem = task.problem
        errs = rng.random(size) < weakness
        slipped = rng.choice(list(problem.steps), size)
        factors = {
            step.name: np.where(errs & (slipped == step.name), rng.choice(SLIPS, size), 1)
            * (rng.uniform(0.98, 1.02, size) if step.reading else 1)
            for step in problem.steps.values()
        }
        worked[name] = work(record, name, factors=factors)
        # Some mistakes are far more popular than others, as in a real class.
        favourite = rng.geometric(0.5, size) - 1
        mistaken = rng.random(size) < weakness
        for index, mistake in enumerate(problem.mistakes):
            wrong = work(record, name, factors=factors, mistakes=[mistake])
            makes_it = mistaken & (favourite == index)
            worked[name] = {k: np.where(makes_it, wrong[k], v) for k, v in worked[name].items()}
        skips = rng.random(size) < weakness / 8
        worked[name] = {k: np.where(skips, np.nan, v) for k, v in worked[name].items()}
    return hand_in(record, worked)


def copied(submission, source, numbers):
    """The submission, with the source's answers to the problems that have these numbers."""
    own = {k: v for k, v in submission.answers.items() if int(k[:-1]) not in numbers}
    taken = {k: v for k, v in source.answers.items() if int(k[:-1]) in numbers}
    return replace(submission, answers=own | taken)


def results_of(record, submissions):
    return score_class(record, submissions, {})[0]
