"""Issuing sheets."""

import secrets
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from problemgen.course.assignment import Assignment
from problemgen.course.assignment_file import load_assignment
from problemgen.course.changes import (
    change_of_substance,
    changes_of_wording,
    retyped_numbers,
    reworded,
)
from problemgen.course.enrolment import refuse_another_class
from problemgen.course.folder import CourseFolder
from problemgen.course.issuing import issue
from problemgen.course.neighbours import shared_seed_notices
from problemgen.course.record import Record
from problemgen.course.record_edits import refuse_edited
from problemgen.course.record_file import load_record
from problemgen.course.students import Student
from problemgen.course.transaction import Draft, locked, transaction
from problemgen.errors import AssignmentError, FolderError, ProblemgenError, TableError
from problemgen.exchange.files.archives import is_litter
from problemgen.exchange.rosters.roster import read_roster
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.check import Warn, check_own_problems, refuse_without_coolprop
from problemgen.workflow.issued_files import (
    keep_roster,
    reword_answer_files,
    set_aside_sheet,
    set_aside_wording,
    write_issue,
)
from problemgen.workflow.progress import Progress, no_progress


@dataclass(frozen=True)
class Generated:
    """`issued` has the ids of the students who got a sheet in this run."""

    directory: Path
    students: int
    issued: tuple[str, ...]
    notices: tuple[str, ...]


def generate(
    assignment: str | PathLike[str],
    out: str | PathLike[str],
    *,
    roster: str | PathLike[str] | None = None,
    count: int | None = None,
    reissue: Collection[str] = (),
    solutions: bool = True,
    id_column: str | None = None,
    name_column: str | None = None,
    email_column: str | None = None,
    encoding: str | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    reword: bool = False,
    versions: int | None = None,
    add_students: bool = False,
    warn: Warn | None = None,
) -> Generated:
    """Give a sheet to each student of `roster`, or to `count` anonymous ones, who has none yet.

    Once sheets are issued, `out` itself serves as the `assignment`. `reword` takes changed wording
    and remakes every sheet. With `versions`, the class shares that many sets of numbers.
    `add_students` accepts a roster that looks like another class's. `warn` hears of each likely
    slip in a problem before any sheet is made; without it, those are among the notices.
    """
    folder, path = CourseFolder(Path(out)), Path(assignment)
    reissue = list(dict.fromkeys(one_or_several(reissue)))
    if (roster is not None and count is not None) or not (roster or count or reissue or reword):
        raise ProblemgenError("give either a roster or a count", remedy="Use --roster or --count.")
    if folder.root.is_file():
        raise FolderError("it is a file", file=folder.root, remedy="Give --out a folder's name.")
    students = [Student(f"S{number:03d}") for number in range(1, (count or 0) + 1)]
    notices: list[str] = []
    if roster is not None:
        read = read_roster(
            Path(roster),
            id_column=id_column,
            name_column=name_column,
            email_column=email_column,
            encoding=encoding,
        )
        students, notices = read.students, list(read.notices)
    warn = warn or notices.append
    # A faulty assignment must not leave a folder behind.
    is_new = not folder.instructor.is_dir()
    fresh = _new_record(folder, path, students, versions, notices, warn) if is_new else None
    with locked(folder), transaction(folder) as draft:
        if folder.record.exists():
            before = _issued_record(draft, path, versions, reword, notices, warn)
        else:
            before = fresh or _new_record(folder, path, students, versions, notices, warn)
        if reissue or any(student.student_id not in before.students for student in students):
            refuse_without_coolprop(before.assignment)
        with _naming(roster):
            result = issue(before, students, reissue)
            if not add_students:
                refuse_another_class(before, students)
        if not before.sheets and before.assignment.seed:
            result.notices += shared_seed_notices(result.record, folder, path)
        for student_id in reissue:
            set_aside_sheet(draft, before, student_id)
        if roster is not None:
            keep_roster(draft, Path(roster))
        if path.is_file():
            draft.update(folder.assignment, path.read_bytes())
        write_issue(draft, result, solutions=solutions, remake=reword, jobs=jobs, progress=progress)
    issued = tuple(sheet.student_id for sheet in result.new_sheets)
    return Generated(folder.root, len(result.record.students), issued, (*notices, *result.notices))


@contextmanager
def _naming(roster: str | PathLike[str] | None) -> Iterator[None]:
    """Only a fault in the list of students is the roster's."""
    try:
        yield
    except TableError as error:
        error.file = error.file or str(roster or "")
        raise


def _new_record(
    folder: CourseFolder,
    path: Path,
    students: Sequence[Student],
    versions: int | None,
    notices: list[str],
    warn: Warn,
) -> Record:
    if folder.key.exists() or any(not is_litter(p.name) for p in folder.students.glob("*")):
        raise FolderError(
            "it has students' files but no instructor/record.json",
            file=folder.root,
            remedy="Restore the record, or choose another --out.",
        )
    if not students or path.resolve() == folder.root.resolve():
        remedy = "Check --out. To issue the first sheets, give an assignment file and a roster."
        raise FolderError("no sheets were issued here yet", file=folder.root, remedy=remedy)
    if versions is not None and versions < 1:
        raise ProblemgenError(f"there cannot be {versions} versions", remedy="Check --versions.")
    assignment = load_assignment(path)
    refuse_without_coolprop(assignment)
    check_own_problems(assignment, notices, warn)
    return Record(assignment, assignment.seed or secrets.token_hex(16), versions=versions or 0)


def _issued_record(
    draft: Draft, path: Path, versions: int | None, reword: bool, notices: list[str], warn: Warn
) -> Record:
    """The record, with all that it may take from the assignment as that reads now."""
    folder = draft.folder
    record = load_record(folder)
    refuse_edited(record, folder.record)
    assignment = _present_assignment(folder, record, path)
    change = change_of_substance(record, assignment)
    if versions not in (None, record.versions):
        change = "--versions"
    wording = [] if change else changes_of_wording(record, assignment)
    if change or (wording and not reword):
        raise _refusal(folder, path, change or wording[0], is_wording=not change)
    notices += _notes_on_changes(record.assignment, assignment, reword)
    if not wording:
        updated = replace(
            record.assignment,
            policy=assignment.policy,
            due=assignment.due,
            online=assignment.online,
        )
        return replace(record, assignment=updated)
    check_own_problems(assignment, notices, warn)
    notices += retyped_numbers(record, assignment)
    set_aside_wording(draft, record)
    after = reworded(record, assignment)
    reword_answer_files(draft, record, after)
    return after


def _present_assignment(folder: CourseFolder, record: Record, path: Path) -> Assignment:
    problems = {name: task.problem for name, task in record.tasks.items()}
    if path.resolve() not in (folder.root.resolve(), folder.assignment.resolve()):
        return load_assignment(path, problems, from_format_1=record.from_format_1)
    # An older folder has no copy of the file, and its record has all that a sheet needs.
    if not folder.assignment.is_file():
        return record.assignment
    return load_assignment(
        folder.assignment, problems, is_kept=True, from_format_1=record.from_format_1
    )


def _refusal(folder: CourseFolder, path: Path, change: str, *, is_wording: bool) -> AssignmentError:
    return AssignmentError(
        f"{change} changed, which would alter the sheets already issued in {folder.root}",
        file=path,
        remedy=("To remake them with the same numbers, add --reword. " if is_wording else "")
        + "If they were not handed out, use another --out or delete that folder. If they were, "
        f"undo the change, and set a new tolerance, points or key in {folder.amendments}.",
    )


def _notes_on_changes(issued: Assignment, present: Assignment, reword: bool) -> Iterator[str]:
    if present.due != issued.due and not reword:
        yield "`due` changed. Sheets that were issued keep the old date, unless you add --reword."
    if present.policy != issued.policy:
        yield "The deadline or the [grading] table changed. It applies from the next run of grade."
