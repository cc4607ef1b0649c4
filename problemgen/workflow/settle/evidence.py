"""What to show of one student, or of one part, to someone who must decide about it."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.grading.scoring.overrides import Override
from problemgen.problems.model import Step
from problemgen.problems.text import plain_text
from problemgen.problems.toml_files import parse_toml
from problemgen.problems.variants.variant import Variant
from problemgen.units import format_number
from problemgen.workflow.settle.review import Item, Review


class AskedPart(NamedTuple):
    """`step` is its `problem.step`. It has no `result` if nothing of the student's is marked."""

    label: str
    step: str
    question: str
    points: float
    result: PartResult | None


class StudentEvidence(NamedTuple):
    result: StudentResult
    parts: list[AskedPart]
    overrides: dict[str, Override]
    deadline: datetime | None
    items: list[Item]


class PartEvidence(NamedTuple):
    """`answers` have the misses first. A formula for it may use `names`."""

    id: str
    label: str
    problem: str
    # As one of the sheets asks it.
    question: str
    step: Step
    formula: str
    names: list[str]
    points: float
    tolerance: str
    is_dropped: bool
    verdicts: Counter[Verdict]
    answers: list[tuple[StudentResult, PartResult]]


def about_student(now: Review, student_id: str) -> StudentEvidence | None:
    if not (result := now.results.get(student_id)):
        return None
    marked = {part.label: part for part in result.parts}
    parts = [
        AskedPart(
            part.label,
            f"{question.variant.problem.id}.{part.name}",
            plain_text(question.variant.question(part.name)),
            part.points,
            _lettered(marked[part.label], question.variant) if marked else None,
        )
        for question in now.record.questions(now.record.sheets[result.sheet])
        for part in question.parts
    ]
    overrides = dict(now.scored.overrides.get(student_id, {}))
    deadline = now.record.assignment.policy.deadline_for(student_id)
    items = [item for item in now.items.values() if item.notice.student_id == student_id]
    return StudentEvidence(result, parts, overrides, deadline, items)


def about_part(now: Review, part_id: str) -> PartEvidence | None:
    """`part_id` is a `problem.step`."""
    if part_id not in now.labels:
        return None
    problem_id, _, name = part_id.rpartition(".")
    task = now.record.tasks[problem_id]
    problem, step = task.problem, task.problem.steps[name]
    variants = {
        code: variant
        for code, sheet in now.record.sheets.items()
        for variant in sheet.variants
        if variant.problem.id == problem_id and name in variant.parts
    }
    answers = [
        (result, _lettered(part, variants[result.sheet]))
        for result in now.scored.results
        for part in result.parts
        if (part.problem, part.name) == (problem_id, name)
    ]
    order = ("wrong", "unreadable", "carried", "correct", "blank")
    answers.sort(key=lambda pair: order.index(pair[1].verdict))
    written = parse_toml(problem.source.text).get("step", {}).get(name, {}).get("formula", "")
    tolerance = ""
    if given := task.tolerances.get(name):
        amount = f"{format_number(given.amount)} {step.unit.text}"
        tolerance = amount if given.absolute else given.percent
    names = list(problem.variables)
    return PartEvidence(
        part_id,
        now.labels[part_id],
        problem.title,
        plain_text(next(iter(variants.values())).question(name)),
        step,
        problem.corrections.get(name, written),
        names[: names.index(name)],
        task.points[name],
        tolerance,
        name in task.dropped,
        Counter(part.verdict for _, part in answers),
        answers,
    )


def _lettered(part: PartResult, variant: Variant) -> PartResult:
    """A student types an option's letter, which differs from sheet to sheet."""
    letters = ", ".join(variant.right_options(part.name))
    return part._replace(expected=f"{letters} ({part.expected})") if letters else part
