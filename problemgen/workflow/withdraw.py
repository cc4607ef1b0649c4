"""Taking back files that were taken in."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import locked_record
from problemgen.course.transaction import transaction
from problemgen.errors import ProblemgenError, suggest
from problemgen.exchange.submissions.inbox import read_store, what_counts
from problemgen.exchange.submissions.store import Store
from problemgen.exchange.submissions.withdrawals import select
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.grade import Graded, write_results
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.scoring import Grading


@dataclass(frozen=True)
class Withdrawn:
    """`files` were withdrawn, or brought back. `graded` has the scores that follow."""

    files: tuple[str, ...]
    graded: Graded


def withdraw(
    directory: str | PathLike[str],
    files: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
    *,
    student: str | None = None,
    batch: int | None = None,
    undo: bool = False,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Withdrawn:
    """Stop counting `files`, or all of one `student` or `batch`, and grade again.

    With `files`, the other two say which of that name is meant. Nothing is deleted.
    """
    folder = CourseFolder(Path(directory))
    names = [fspath(name) for name in one_or_several(files)]
    if not (any(names) or student or batch):
        raise ProblemgenError("name a file to withdraw", remedy="Or give --student or --batch.")
    with locked_record(folder) as as_issued, transaction(folder) as draft:
        grading, store = Grading.read(folder, as_issued), Store(folder)
        student_id = student_named(grading, student) if student else ""
        stored = read_store(store, grading.class_index)
        targets = dict.fromkeys(
            target
            for name in list(filter(None, names)) or [""]
            for target in select(stored, name, student_id, batch, undo=undo)
        )
        for received, name in targets:
            (received.withdrawn.remove if undo else received.withdrawn.append)(name)
        store.write_index(draft)
        scored = grading.score_and_compare(what_counts(store, stored, grading.class_index))
        feedback = folder.feedback_files.is_dir()
        graded = write_results(draft, grading, scored, 0, feedback, jobs, progress)
    return Withdrawn(tuple(target.name for target in targets), graded)


def student_named(grading: Grading, typed: str) -> str:
    if student_id := grading.class_index.one_with_id(typed):
        return student_id
    remedy = suggest(typed, grading.record.students)
    raise ProblemgenError(f"{typed!r} does not name one student of this class", remedy=remedy)
