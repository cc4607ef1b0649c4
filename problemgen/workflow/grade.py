"""Grading all that a folder has ever taken in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from problemgen.course.amendments import Amended
from problemgen.course.folder import CourseFolder
from problemgen.course.notices import collapse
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
from problemgen.exchange.course_tables.overridden import overridden_bytes
from problemgen.exchange.course_tables.scores import read_scores
from problemgen.exchange.submissions.inbox import collect
from problemgen.grading.results import StudentResult
from problemgen.render.report import class_report
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.documents import Order, make, sheets_made
from problemgen.workflow.pool import results_of
from problemgen.workflow.printing import current_papers, finish_sheets
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.scoring import Grading, Scored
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
    with locked_record(folder) as as_issued, transaction(folder) as draft:
        grading = Grading.read(folder, as_issued, encoding)
        progress("Grading", 0, 2)
        paths = [Path(path) for path in one_or_several(submissions)]
        collected = collect(draft, paths, grading.class_index, encoding=encoding)
        progress("Grading", 1, 2)
        scored = grading.score_and_compare(collected)
        progress("Grading", 2, 2)
        return write_results(draft, grading, scored, collected.new_files, feedback, jobs, progress)


def write_results(
    draft: Draft,
    grading: Grading,
    scored: Scored,
    new_files: int,
    feedback: bool,
    jobs: int,
    progress: Progress,
) -> Graded:
    """The tables, the report and each PDF that is out of date."""
    folder, record, results = draft.folder, grading.record, scored.results
    attention = collapse(scored.notices)
    changes = score_changes(folder, record, results, newcomers=not new_files)
    up_to_date = UpToDate.read(folder)
    orders = _orders(draft, grading.amended, results, up_to_date, feedback)
    up_to_date.mark_graded(grading.inputs, grading.newest_attempt)
    notices = []
    if count := len(draft.removals):
        notices.append(f"Out-of-date feedback was removed for {count} student{'s' * (count > 1)}.")
        notices[0] += "" if feedback else " Grade with feedback to redo it."
    if printing := up_to_date.print_file_is_due(record):
        orders += [
            Order(draft, student_id, record.stems[student_id], sheet=paper)
            for student_id, paper in current_papers(grading.as_issued, record).items()
        ]
    # Before the workers are forked, or each page of memory that this touches would be copied.
    draft.update(folder.scores, scores_table(results))
    draft.update(folder.parts, parts_table(results))
    draft.update(folder.attention, attention_table(attention))
    draft.update(folder.report, class_report(record, results, attention))
    if scored.overrides or folder.overridden.exists():
        draft.update(folder.overridden, overridden_bytes(scored.overrides))
    if up_to_date.key_is_due(grading.amended):
        draft.update(folder.key, key_table(record))
    up_to_date.write(draft)
    with results_of(make, orders, jobs) as made:
        sheets = sheets_made(made, len(orders), "Making feedback", progress, notices)
        finish_sheets(draft, sheets, printing=printing)
    return Graded(folder.root, tuple(results), tuple(attention), changes, new_files, tuple(notices))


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


def score_changes(
    folder: CourseFolder, record: Record, results: Sequence[StudentResult], *, newcomers: bool
) -> tuple[ScoreChange, ...]:
    """How `results` differ from the scores on disk."""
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
