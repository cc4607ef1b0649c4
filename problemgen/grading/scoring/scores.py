"""Every student's score: the submission that counts, the instructor's overrides, the status."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.course.submissions import Notice, Submission
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.grading.results import Status, StudentResult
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

# A row of overrides.csv that could not be applied may be one that contradicts the excuse.
_STILL_LISTED = ("excused", "override")
# So many wrong answers for each right one are what a classmate's numbers would give.
_WRONG_PER_RIGHT_ELSEWHERE = 3


def score_class(
    record: Record,
    submissions: Sequence[Submission],
    overrides: Overrides,
    earlier_notices: Sequence[Notice] = (),
    is_open: Callable[[Notice], bool] | None = None,
) -> tuple[list[StudentResult], list[Notice]]:
    """A result for every student, and all that a person must look at, `earlier_notices` first."""
    earlier = [*earlier_notices, *_unknown_extensions(record)]
    return score_students(record, record.students, submissions, overrides, earlier, is_open)


def score_students(
    record: Record,
    student_ids: Collection[str],
    submissions: Sequence[Submission],
    overrides: Overrides,
    earlier_notices: Sequence[Notice] = (),
    is_open: Callable[[Notice], bool] | None = None,
) -> tuple[list[StudentResult], list[Notice]]:
    """As `score_class`, for these students alone. No student's score depends on another's."""
    off = {each: status for each in student_ids if (status := _let_off(record, each, overrides))}
    attempts = _attempts(record, set(student_ids) - off.keys(), submissions, overrides)
    notices = [
        notice
        for notice in earlier_notices
        if notice.student_id not in off or (off[notice.student_id], notice.kind) == _STILL_LISTED
    ]
    results, settled = [], set()
    for student_id in student_ids:
        if student_id in off:
            results.append(_unscored(record, student_id, off[student_id]))
            continue
        own = overrides.get(student_id, {})
        result, whole = _score(record, student_id, attempts[student_id], own, notices)
        results.append(_with_total(result, whole) if whole else result)
        if whole and whole.action == "set":
            settled.add(student_id)
    notices = list(filter(is_open, notices))
    doubtful = {
        notice.student_id
        for notice in notices
        if notice.affects_score and (notice.student_id not in settled or notice.kind == "override")
    }
    return [
        replace(result, status="attention") if result.student.student_id in doubtful else result
        for result in results
    ], notices


def _let_off(record: Record, student_id: str, overrides: Overrides) -> Status | None:
    if student_id in record.dropped:
        return "dropped"
    whole = overrides.get(student_id, {}).get(WHOLE_SHEET)
    return "excused" if whole and whole.action == "excuse" else None


def _attempts(
    record: Record, student_ids: set[str], submissions: Sequence[Submission], overrides: Overrides
) -> dict[str, list[Attempt]]:
    work = [submission for submission in submissions if submission.student_id in student_ids]
    without = student_ids - {submission.student_id for submission in work}
    # Parts marked by hand for a student who handed in no file stand on an empty one.
    work += [
        Submission(student_id, record.current_sheet(student_id).code, {}, "")
        for student_id, parts in overrides.items()
        if student_id in without and parts.keys() != {WHOLE_SHEET}
    ]
    attempts: dict[str, list[Attempt]] = defaultdict(list)
    policy = record.assignment.policy
    for submission, parts in zip(work, mark_submissions(record, work), strict=True):
        attempts[submission.student_id].append(attempt_of(submission, parts, policy))
    return attempts


def _score(
    record: Record,
    student_id: str,
    attempts: Sequence[Attempt],
    own: Mapping[str, Override],
    notices: list[Notice],
) -> tuple[StudentResult, Override | None]:
    """The result before any override of the whole sheet, and that override if it applies."""
    if not attempts:
        return _unscored(record, student_id, "missing"), own.get(WHOLE_SHEET)
    attempt, found = choose(attempts, record.assignment.policy)
    own, doubts = applicable(record, attempt, own)
    result, whole = _graded(record.students[student_id], attempt, own), own.get(WHOLE_SHEET)
    notices += [*found, *doubts, *lateness_notices(attempt, record.assignment)]
    if not whole or whole.action != "set":
        notices += [*_doubts(result), *_perhaps_other_sheet(record, attempt.submission, result)]
    return result, whole


def _unscored(record: Record, student_id: str, status: Status) -> StudentResult:
    sheet = record.current_sheet(student_id)
    most = sum(part.points for question in record.questions(sheet) for part in question.parts)
    return StudentResult(record.students[student_id], sheet.code, status, None, most)


def _with_total(result: StudentResult, whole: Override) -> StudentResult:
    if whole.action == "set":
        note = f"Your instructor set this score. {whole.reason}".strip()
        return replace(result, status="graded", score=whole.amount, notes=(note,))
    if result.score is None:
        return result
    note = f"Your instructor took {whole.amount * 100:.4g}% off this score. {whole.reason}".strip()
    return replace(result, score=result.score * (1 - whole.amount), notes=(*result.notes, note))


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


def _doubts(result: StudentResult) -> list[Notice]:
    where = result.student.student_id, result.file
    is_settled = all(part.overridden for part in result.parts)
    if not is_settled and all(part.verdict == "blank" for part in result.parts):
        if not result.file:
            return [Notice("override", *where, "Nothing was handed in, so only overrides score.")]
        return [Notice("blank-file", *where, "No part is answered. Was the wrong file handed in?")]
    return [
        Notice("unreadable-answer", *where, f"Part {part.label}: {part.diagnosis}", part=part.label)
        for part in result.parts
        if part.verdict == "unreadable" and not part.overridden and part.max_points
    ]


def _perhaps_other_sheet(
    record: Record, submission: Submission, result: StudentResult
) -> list[Notice]:
    """Answers to the student's other sheet, or to a classmate's under a mistyped id."""
    has_two = record.current_sheet(submission.student_id).edition > 0
    if not (has_two or submission.unconfirmed):
        return []
    verdicts = [part.verdict for part in result.parts if not part.overridden]
    wrong, right = verdicts.count("wrong"), verdicts.count("correct")
    where = submission.student_id, submission.file
    if has_two and wrong > right:
        message = (
            f"Most answers miss the key of {result.sheet}, and this student has another sheet. If "
            "they worked that one, put its code in their file and grade it again."
        )
        return [Notice("sheet", *where, message)]
    if submission.unconfirmed and wrong > max(1, _WRONG_PER_RIGHT_ELSEWHERE * right):
        message = (
            "Nearly every answer is wrong, and only a typed id says whose they are. If it is "
            "mistyped, withdraw the file. If it is right, set their `total` in overrides.csv."
        )
        return [Notice("identity", *where, message)]
    return []


def _unknown_extensions(record: Record) -> list[Notice]:
    return [
        Notice("extension", "", "", f"An extension names {name!r}, who is not in this class.")
        for name in record.assignment.policy.extensions
        if name not in record.students
    ]
