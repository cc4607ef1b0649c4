"""Grading all that a folder has ever taken in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from problemgen.course.amendments import Amended, amend
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import locked_record
from problemgen.course.submissions import Notice
from problemgen.course.transaction import Draft, transaction
from problemgen.errors import ProblemgenError
from problemgen.exchange.course_tables.grades import (
    POINT_PLACES,
    attention_table,
    parts_table,
    scores_table,
)
from problemgen.exchange.course_tables.issued import key_table
from problemgen.exchange.course_tables.overrides import read_overrides
from problemgen.exchange.course_tables.scores import read_scores
from problemgen.exchange.submissions.inbox import collect
from problemgen.exchange.submissions.student_index import SheetParts, StudentIndex
from problemgen.grading.copying.flags import copy_flags
from problemgen.grading.results import StudentResult
from problemgen.grading.scoring.scores import score_class
from problemgen.grading.statistics import suspect_keys
from problemgen.render.report import class_report
from problemgen.workflow.documents import Order, make, sheets_made
from problemgen.workflow.pool import results_of
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.up_to_date import UpToDate


class ScoreChange(NamedTuple):
    student_id: str
    name: str
    before: float | None
    after: float | None
    max_before: float
    max_after: float


@dataclass(frozen=True)
class Graded:
    """`changes` are against the last run. A first score is one only if no file was taken in."""

    directory: Path
    results: tuple[StudentResult, ...]
    attention: tuple[Notice, ...]
    changes: tuple[ScoreChange, ...]
    new_files: int
    notices: tuple[str, ...]


def grade(
    directory: str | PathLike[str],
    submissions: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
    *,
    feedback: bool = True,
    encoding: str | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Graded:
    """Take in files, folders and ZIPs, then grade everything afresh from the issued record."""
    folder = CourseFolder(Path(directory))
    given = [submissions] if isinstance(submissions, str | PathLike) else submissions
    with locked_record(folder) as as_issued, transaction(folder) as draft:
        amended = amend(as_issued, folder.amendments)
        record = amended.record
        class_index = _student_index(record)
        overrides, faults = read_overrides(folder.overrides, record, class_index, encoding)
        progress("Grading", 0, 3)
        collected = collect(draft, [Path(path) for path in given], class_index, encoding=encoding)
        progress("Grading", 1, 3)
        results, attention = score_class(
            record, collected.submissions, overrides, [*faults, *collected.notices]
        )
        progress("Grading", 2, 3)
        attention += [*copy_flags(record, results), *suspect_keys(results)]
        progress("Grading", 3, 3)
        changes = _changes(folder, record, results, newcomers=not collected.new_files)
        up_to_date = UpToDate.read(folder)
        orders = _orders(draft, amended, results, up_to_date, feedback)
        up_to_date.mark_graded(as_issued)
        notices = []
        if count := len(draft.removals):
            notices.append(
                f"Out-of-date feedback was removed for {count}. Grade with feedback to redo it."
            )
        with results_of(make, orders, jobs) as made:
            draft.update(folder.scores, scores_table(results))
            draft.update(folder.parts, parts_table(results))
            draft.update(folder.attention, attention_table(attention))
            draft.update(folder.report, class_report(record, results, attention))
            if up_to_date.key_is_due(amended):
                draft.update(folder.key, key_table(record))
            up_to_date.write(draft)
            list(sheets_made(made, len(orders), "Making feedback", progress, notices))
    return Graded(
        folder.root, tuple(results), tuple(attention), changes, collected.new_files, tuple(notices)
    )


def _student_index(record: Record) -> StudentIndex:
    sheets = {
        code: SheetParts(
            sheet.student_id, tuple(p.label for q in record.questions(sheet) for p in q.parts)
        )
        for code, sheet in record.sheets.items()
    }
    return StudentIndex(list(record.students.values()), sheets, record.assignment.policy.timezone)


def _orders(
    draft: Draft,
    amended: Amended,
    results: Sequence[StudentResult],
    up_to_date: UpToDate,
    feedback: bool,
) -> list[Order]:
    record = amended.record
    orders = [
        Order(draft, student_id, record.stems[student_id], solution=paper)
        for student_id, paper in up_to_date.solutions_due(amended, missing_too=False).items()
    ]
    for result in up_to_date.feedback_due(amended, results, draft, wanted=feedback):
        student_id, paper = result.student.student_id, record.paper(record.sheets[result.sheet])
        order = Order(draft, student_id, record.stems[student_id], feedback=(paper, result))
        order.withhold = record.assignment.policy.withhold
        orders.append(order)
    return orders


def _changes(
    folder: CourseFolder, record: Record, results: Sequence[StudentResult], *, newcomers: bool
) -> tuple[ScoreChange, ...]:
    try:
        earlier = read_scores(folder.scores, record.students)
    except ProblemgenError:
        # There are none yet, or a spreadsheet has damaged them; either way they are replaced.
        return ()
    changes = []
    for result in results:
        student = result.student
        before = earlier.get(student.student_id)
        after = None if result.score is None else round(result.score, POINT_PLACES)
        most = round(result.max_score, POINT_PLACES)
        had_score = before is not None and before.score is not None
        if (
            before
            and (had_score or (newcomers and after is not None))
            and before[:2] != (after, most)
        ):
            who = student.student_id, student.name
            changes.append(ScoreChange(*who, before.score, after, before.max_score, most))
    return tuple(changes)
