"""From submissions to a verdict on every part."""

from collections import defaultdict
from collections.abc import Sequence

from problemgen.course.assignment import Task
from problemgen.course.paper import Part, Question
from problemgen.course.policy import Policy
from problemgen.course.record import Record
from problemgen.course.submissions import Submission
from problemgen.grading.marking.answers import BLANK, Answer, doubt_about, read_answers
from problemgen.grading.marking.task import mark_task
from problemgen.grading.results import PartResult, Verdict
from problemgen.problems.text import plain_text
from problemgen.problems.variants.variant import Variant, stack_values
from problemgen.units import format_number

_DROPPED = "This part was dropped, and does not count."
_WRONG_KIND = "The unit is of the wrong kind."
_EXPECTED_FIGURES = 5

# A question, the answers to it, and the list that its results go to.
_Work = tuple[Question, list[Answer], list[PartResult]]
# Whether it is correct, whether it is carried, its credit, its diagnosis and its cause.
_Mark = tuple[bool, bool, float, str, str]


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
    columns = {name: [BLANK] * len(work) for name in task.points}
    for row, (question, answers, _) in enumerate(work):
        for part, answer in zip(question.parts, answers, strict=True):
            columns[part.name][row] = answer
    key = stack_values([question.variant for question, _, _ in work])
    marks: dict[str, list[_Mark]] = {
        name: list(
            zip(
                m.correct.tolist(),
                m.carried.tolist(),
                m.credit.tolist(),
                m.diagnosis,
                m.cause,
                strict=True,
            )
        )
        for name, m in mark_task(task, key, columns, policy.carried).items()
    }
    for row, (question, answers, results) in enumerate(work):
        results += [
            _result(task, question.variant, part, answer, marks[part.name][row], policy.withhold)
            for part, answer in zip(question.parts, answers, strict=True)
        ]


def _result(
    task: Task, variant: Variant, part: Part, answer: Answer, mark: _Mark, withhold: bool
) -> PartResult:
    correct, carried, credit, diagnosis, found = mark
    label, name, points, tolerance = part
    step, key = task.problem.steps[name], variant.values[name]
    verdict: Verdict
    cause = ""
    if correct or carried:
        verdict = "correct" if correct else "carried"
    elif answer.state == "blank" or answer.state == "unreadable":
        verdict, diagnosis = answer.state, answer.remark
    elif answer.state == "mismatch":
        verdict, diagnosis, cause = "wrong", answer.remark, _WRONG_KIND
    elif tolerance and (doubt := doubt_about(answer, key, tolerance)):
        verdict, diagnosis = "unreadable", f"{doubt} {diagnosis}".strip()
    elif tolerance:
        verdict = "wrong"
        cause, diagnosis = answer.remark or found or diagnosis, answer.remark or diagnosis
    else:
        chosen = step.options[int(answer.value)]
        verdict, cause = "wrong", f"Chose {chosen.name}."
        # The reason against one option would give the others away.
        if chosen.why and not withhold:
            diagnosis = plain_text(variant.text(chosen.why))
    return PartResult(
        label,
        task.problem.id,
        name,
        answer.submitted,
        key,
        answer.value,
        format_number(key, _EXPECTED_FIGURES) if tolerance else step.options[int(key)].name,
        step.unit.text,
        verdict,
        credit * points,
        points,
        _DROPPED if name in task.dropped else diagnosis,
        cause,
    )
