"""Every student's score: the submission that counts, the instructor's overrides, the status."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.course.submissions import Notice, Submission
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.grading.results import StudentResult
from problemgen.grading.scoring.attempts import (
    Attempt,
    attempt_of,
    choose,
    late_note,
    lateness_notices,
)
from problemgen.grading.scoring.overrides import (
    WHOLE_SHEET,
    Override,
    Overrides,
    applicable,
    overridden,
)


def score_class(
    record: Record,
    submissions: Sequence[Submission],
    overrides: Overrides,
    earlier_notices: Sequence[Notice] = (),
) -> tuple[list[StudentResult], list[Notice]]:
    """A result for every student, and all that a person must look at, `earlier_notices` first."""
    policy = record.assignment.policy
    handed_in = {submission.student_id for submission in submissions}
    # Parts marked by hand for a student who handed in no file stand on an empty one.
    by_hand = [
        Submission(student_id, record.current_sheet(student_id).code, {}, "")
        for student_id, parts in overrides.items()
        if student_id not in handed_in and parts.keys() != {WHOLE_SHEET}
    ]
    attempts: dict[str, list[Attempt]] = defaultdict(list)
    everything = [*submissions, *by_hand]
    for submission, parts in zip(everything, mark_submissions(record, everything), strict=True):
        attempts[submission.student_id].append(attempt_of(submission, parts, policy))
    notices = [*earlier_notices, *_unknown_extensions(record)]
    results = []
    settled = set()
    for student_id, student in record.students.items():
        own = overrides.get(student_id, {})
        if student_id in attempts:
            attempt, found = choose(attempts[student_id], policy)
            own, doubts = applicable(record, attempt, own)
            result = _graded(student, attempt, own)
            notices += [*found, *doubts, *lateness_notices(attempt, policy), *_doubts(result, own)]
            if record.current_sheet(student_id).edition and not own:
                notices += _perhaps_other_sheet(result)
        else:
            sheet = record.current_sheet(student_id)
            most = sum(part.points for q in record.questions(sheet) for part in q.parts)
            result = StudentResult(student, sheet.code, "missing", None, most)
        if whole := own.get(WHOLE_SHEET):
            settled.add(student_id)
            note = f"Your instructor set this score. {whole.reason}".strip()
            result = replace(result, status="graded", score=whole.points, notes=(note,))
        results.append(result)
    doubtful = {notice.student_id for notice in notices if notice.affects_score} - settled
    return [
        replace(result, status="attention") if result.student.student_id in doubtful else result
        for result in results
    ], notices


def _graded(student: Student, attempt: Attempt, own: Mapping[str, Override]) -> StudentResult:
    parts = attempt.parts
    if own:
        parts = [overridden(p, own[p.label]) if p.label in own else p for p in parts]
    kept = 1 - attempt.penalty
    score = sum(part.points if part.overridden else part.points * kept for part in parts)
    return StudentResult(
        student,
        attempt.submission.sheet,
        "graded",
        score,
        sum(part.max_points for part in parts),
        tuple(parts),
        attempt.submission.file,
        (late_note(attempt),) if attempt.penalty else (),
    )


def _doubts(result: StudentResult, own: Mapping[str, Override]) -> list[Notice]:
    if WHOLE_SHEET in own:
        return []
    where = result.student.student_id, result.file
    is_settled = all(part.overridden for part in result.parts)
    if not is_settled and all(part.verdict == "blank" for part in result.parts):
        if not result.file:
            return [Notice("override", *where, "Nothing was handed in, so only overrides score.")]
        return [Notice("blank-file", *where, "No part is answered. Was the wrong file handed in?")]
    return [
        Notice("unreadable-answer", *where, f"Part {part.label}: {part.diagnosis}")
        for part in result.parts
        if part.verdict == "unreadable" and not part.overridden and part.max_points
    ]


def _perhaps_other_sheet(result: StudentResult) -> list[Notice]:
    """With two sheets, one's answers are easily typed into the other's file."""
    verdicts = [part.verdict for part in result.parts]
    if verdicts.count("wrong") <= verdicts.count("correct"):
        return []
    message = (
        f"Most answers miss the key of {result.sheet}, and this student has another sheet. If they "
        "worked that one, put its code in their file and grade it again."
    )
    return [Notice("sheet", result.student.student_id, result.file, message)]


def _unknown_extensions(record: Record) -> list[Notice]:
    return [
        Notice("extension", "", "", f"An extension names {name!r}, who is not in this class.")
        for name in record.assignment.policy.extensions
        if name not in record.students
    ]
