"""Issuing sheets."""

import secrets
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from problemgen.course.amendments import amend
from problemgen.course.assignment import Assignment
from problemgen.course.assignment_file import load_assignment
from problemgen.course.folder import CourseFolder, safe_name
from problemgen.course.issuing import Issue, first_change, issue
from problemgen.course.paper import Paper
from problemgen.course.record import Record
from problemgen.course.record_file import load_record, record_bytes
from problemgen.course.students import Student
from problemgen.course.transaction import Draft, locked, transaction
from problemgen.errors import AssignmentError, FolderError, ProblemgenError, TableError
from problemgen.exchange.course_tables.issued import givens_table, key_table
from problemgen.exchange.course_tables.overrides import OVERRIDES_COLUMNS
from problemgen.exchange.rosters.roster import read_roster
from problemgen.exchange.tables.table_file import write_table
from problemgen.problems.toml_files import located
from problemgen.render.pdf.file import write_print_file
from problemgen.render.pdf.page_faults import page_faults
from problemgen.resources import BANK, TEMPLATES
from problemgen.workflow.documents import Order, make, sheets_made
from problemgen.workflow.pool import results_of
from problemgen.workflow.progress import Progress, no_progress
from problemgen.workflow.up_to_date import UpToDate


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
) -> Generated:
    """Give a sheet to each student of `roster`, or to `count` anonymous ones, who has none yet."""
    folder, path = CourseFolder(Path(out)), Path(assignment)
    reissue = [reissue] if isinstance(reissue, str) else list(dict.fromkeys(reissue))
    if (roster is not None and count is not None) or not (roster or count or reissue):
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
    # A faulty assignment must not leave a folder behind.
    fresh = None if folder.instructor.is_dir() else _proved_assignment(path, notices)
    with locked(folder):
        before = _issued_record(folder, path, notices) or _new_record(
            fresh or _proved_assignment(path, notices)
        )
        with located(TableError, str(roster or "")):
            result = issue(before, students, reissue)
        notices += result.notices
        with transaction(folder) as draft:
            for student_id in reissue:
                _set_aside(draft, before, student_id)
            if roster is not None:
                _keep_roster(draft, Path(roster))
            _write(draft, result, solutions, jobs, progress, notices)
    issued = tuple(sheet.student_id for sheet in result.new_sheets)
    return Generated(folder.root, len(result.record.students), issued, tuple(notices))


def _proved_assignment(path: Path, notices: list[str]) -> Assignment:
    """Once issued, a problem whose solution cannot be typeset could never get its feedback."""
    assignment = load_assignment(path)
    for task in assignment.tasks():
        if not Path(task.problem.source.file).is_relative_to(BANK):
            notices += page_faults(task.problem)
    return assignment


def _new_record(assignment: Assignment) -> Record:
    return Record(assignment, assignment.seed or secrets.token_hex(16))


def _issued_record(folder: CourseFolder, path: Path, notices: list[str]) -> Record | None:
    """The record, with the assignment's present grading policy."""
    if not folder.record.exists():
        if folder.key.exists() or any(folder.students.glob("*")):
            raise FolderError(
                "it has students' files but no instructor/record.json",
                file=folder.root,
                remedy="Restore the record, or choose another --out.",
            )
        return None
    record = load_record(folder)
    assignment = load_assignment(path, {name: task.problem for name, task in record.tasks.items()})
    if change := first_change(record, assignment):
        raise AssignmentError(
            f"{change} changed, which would alter the sheets already issued in {folder.root}",
            file=path,
            remedy="If they were not handed out, use another --out or delete that folder. If they "
            f"were, undo the change, and set a new deadline, tolerance, points or key in "
            f"{folder.amendments}.",
        )
    if assignment.policy != record.assignment.policy:
        notices.append("The [grading] table changed. It applies from the next run of grade.")
    return replace(record, assignment=replace(record.assignment, policy=assignment.policy))


def _write(
    draft: Draft, result: Issue, solutions: bool, jobs: int, progress: Progress, notices: list[str]
) -> None:
    folder, record = draft.folder, result.record
    amended = amend(record, folder.amendments)
    up_to_date = UpToDate.read(folder)
    due = up_to_date.solutions_due(amended, missing_too=solutions)
    orders = _orders(draft, result, due)
    printing = bool(result.new_sheets) or not folder.print_file.exists()
    for order in orders:
        if printing or order.save_sheet or order.save_answer_file:
            order.sheet = record.paper(record.current_sheet(order.student_id))
    orders = [order for order in orders if order.sheet or order.solution]
    with results_of(make, orders, jobs) as made:
        draft.update(folder.record, record_bytes(record))
        if up_to_date.key_is_due(amended):
            draft.update(folder.key, key_table(amended.record))
        draft.update(folder.givens, givens_table(record))
        _write_instructor_files(draft, record)
        up_to_date.write(draft)
        sheets = sheets_made(made, len(orders), "Making sheets", progress, notices)
        if printing:
            with draft.path(folder.print_file).open("wb") as file:
                write_print_file(sheets, file)
        else:
            list(sheets)


def _orders(draft: Draft, result: Issue, solutions: Mapping[str, Paper]) -> list[Order]:
    """A file that was issued is never written again, unless it has gone."""
    new = {sheet.student_id for sheet in result.new_sheets}
    return [
        Order(
            draft,
            student_id,
            stem,
            save_sheet=student_id in new or not draft.folder.sheet(stem).exists(),
            save_answer_file=student_id in new or not draft.folder.answer_file(stem).exists(),
            solution=solutions.get(student_id),
        )
        for student_id, stem in result.record.stems.items()
    ]


def _write_instructor_files(draft: Draft, record: Record) -> None:
    folder = draft.folder
    starters = {
        folder.overrides: write_table(OVERRIDES_COLUMNS, []),
        folder.amendments: (TEMPLATES / "amendments.toml").read_bytes(),
    }
    for name, task in record.tasks.items():
        starters[folder.problem(name)] = task.problem.source.text.encode()
    for path, data in starters.items():
        if not path.exists():
            draft.write(path, data)


def _set_aside(draft: Draft, record: Record, student_id: str) -> None:
    folder, stem, code = (
        draft.folder,
        record.stems[student_id],
        record.current_sheet(student_id).code,
    )
    files = {
        "sheet.pdf": folder.sheet(stem),
        "answers.csv": folder.answer_file(stem),
        "solution.pdf": folder.solution(stem),
    }
    for name, path in files.items():
        if path.is_file():
            draft.write(folder.replaced(code, name), path.read_bytes())


def _keep_roster(draft: Draft, roster: Path) -> None:
    data = roster.read_bytes()
    kept = sorted(draft.folder.rosters.glob("[0-9]*-*"))
    if not kept or kept[-1].read_bytes() != data:
        draft.write(draft.folder.rosters / f"{len(kept) + 1:03d}-{safe_name(roster.name)}", data)
