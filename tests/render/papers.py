"""Sample papers, made from problems' first examples so that their numbers are known."""

from dataclasses import replace
from functools import cache
from itertools import cycle

from problemgen.course.paper import Paper, Part, Question, part_label
from problemgen.course.students import Student
from problemgen.grading.results import PartResult, StudentResult
from problemgen.problems.examples import solve_inputs
from problemgen.problems.loading.problem import load_problem
from problemgen.problems.tolerance import Tolerance
from problemgen.render.pdf.setter import set_pdf
from tests.paths import DATA

TANK = DATA / "render" / "every-feature.toml"


@cache
def example(reference):
    problem = load_problem(reference)
    return solve_inputs(problem, problem.examples[0].inputs)


def question(number, variant):
    tolerances = variant.problem.tolerances()
    parts = tuple(
        Part(part_label(number, position), name, 2.5, tolerances.get(name))
        for position, name in enumerate(variant.parts)
    )
    return Question(number, variant, parts)


def paper(problems=(TANK,), **changes):
    sample = Paper(
        title="Homework 3",
        course="ME 340",
        due="12 March",
        instructions="Work alone.",
        paper_size="A4",
        student_id="S001",
        student_name="Sample Student",
        code="ABCD-EFGHJK",
        tolerance=Tolerance(0.01),
        figures=3,
        questions=tuple(question(n, example(each)) for n, each in enumerate(problems, start=1)),
    )
    return replace(sample, **changes)


def on_paper(make):
    """A function that gives a document, as one that gives its PDF."""
    return lambda *arguments, **options: set_pdf(make(*arguments, **options))


def every_verdict(sample):
    """A result with every kind of verdict in turn."""
    verdicts = cycle(["blank", "correct", "carried", "wrong", "unreadable"])
    parts = []
    for each in sample.questions:
        for part, verdict in zip(each.parts, verdicts, strict=False):
            key, typed = each.variant.values[part.name], "" if verdict == "blank" else "1.5"
            remark = "Check the units." if verdict == "wrong" else ""
            facts = (part.label, "", part.name, typed, key, 1.5, "", "", verdict, 0, part.points)
            parts.append(PartResult(*facts, remark))
    return StudentResult(Student(sample.student_id), sample.code, "graded", 0, 10, tuple(parts))
