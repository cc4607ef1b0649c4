"""Writing the files of an issued folder."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from problemgen.course.amendments import amend
from problemgen.course.folder import CourseFolder
from problemgen.course.issuing import Issue
from problemgen.course.paper import Paper
from problemgen.course.record import Record
from problemgen.course.record_file import record_bytes
from problemgen.course.transaction import Draft
from problemgen.exchange.course_tables.issued import (
    answer_table,
    givens_table,
    key_table,
    versions_table,
)
from problemgen.exchange.course_tables.overrides import OVERRIDES_COLUMNS
from problemgen.exchange.tables.table_file import write_table
from problemgen.resources import TEMPLATES
from problemgen.workflow.documents import Order, make, sheets_made
from problemgen.workflow.file_names import roster_name
from problemgen.workflow.pool import results_of
from problemgen.workflow.printing import current_papers, finish_sheets
from problemgen.workflow.progress import Progress
from problemgen.workflow.up_to_date import UpToDate


def write_issue(
    draft: Draft,
    result: Issue,
    *,
    solutions: bool,
    remake: bool,
    jobs: int,
    progress: Progress,
    print_later: bool = False,
) -> None:
    """A sheet that was issued is written again only if it has gone, or to `remake` them all."""
    folder, record = draft.folder, result.record
    amended = amend(record, folder.amendments)
    up_to_date = UpToDate.read(folder)
    if print_later:
        # The next run of generate or grade sees that they are missing from print.pdf.
        up_to_date.dropped += [sheet.student_id for sheet in result.new_sheets]
        printing = False
    else:
        printing = up_to_date.print_file_is_due(amended.record) or not folder.print_file.exists()
        printing = printing or remake or bool(result.new_sheets)
    papers = current_papers(record, amended.record)
    due = up_to_date.solutions_due(amended, missing_too=solutions)
    orders = _orders(draft, result, papers, due, remake, printing)
    with results_of(make, orders, jobs) as made:
        draft.update(folder.record, record_bytes(record))
        if up_to_date.key_is_due(amended):
            draft.update(folder.key, key_table(amended.record))
        draft.update(folder.givens, givens_table(record))
        if record.versions:
            draft.update(folder.versions, versions_table(record))
        _write_instructor_files(draft, record, remake)
        up_to_date.write(draft)
        sheets = sheets_made(made, len(orders), "Making sheets", progress, result.notices)
        finish_sheets(draft, sheets, printing=printing)


def _orders(
    draft: Draft,
    result: Issue,
    papers: Mapping[str, Paper],
    solutions: Mapping[str, Paper],
    remake: bool,
    printing: bool,
) -> list[Order]:
    new = {sheet.student_id for sheet in result.new_sheets}
    folder, orders = draft.folder, []
    for student_id, stem in result.record.stems.items():
        order = Order(draft, student_id, stem, solution=solutions.get(student_id))
        order.save_sheet = remake or student_id in new or not folder.sheet(stem).exists()
        order.save_answer_file = student_id in new or not folder.answer_file(stem).exists()
        if printing or order.save_sheet or order.save_answer_file:
            order.sheet = papers.get(student_id)
        if order.sheet or order.solution:
            orders.append(order)
    return orders


def _write_instructor_files(draft: Draft, record: Record, remake: bool) -> None:
    folder = draft.folder
    starters = {
        folder.overrides: write_table(OVERRIDES_COLUMNS, []),
        folder.amendments: (TEMPLATES / "amendments.toml").read_bytes(),
    }
    for path, data in starters.items():
        if not path.exists():
            draft.write(path, data)
    for name, task in record.tasks.items():
        if remake or not folder.problem(name).exists():
            draft.update(folder.problem(name), task.problem.source.text.encode())


def reword_answer_files(draft: Draft, before: Record, after: Record) -> None:
    """Only those that are still as issued: another may hold a student's only answers."""
    for student_id, stem in before.stems.items():
        old, new = (answer_table(r.paper(r.current_sheet(student_id))) for r in (before, after))
        path = draft.folder.answer_file(stem)
        if old != new and path.is_file() and path.read_bytes() == old:
            draft.write(path, new)


def set_aside_wording(draft: Draft, record: Record) -> None:
    """Keep the assignment and its problems as they read, so that a rewording can be undone."""
    folder = draft.folder
    labels = (f"wording-{number}" for number in count(1))
    label = next(each for each in labels if not folder.replaced(each, "").exists())
    if folder.assignment.is_file():
        draft.write(folder.replaced(label, folder.assignment.name), folder.assignment.read_bytes())
    for name, task in record.tasks.items():
        path = folder.replaced(label, f"problems/{folder.problem(name).name}")
        draft.write(path, task.problem.source.text.encode())


def set_aside_sheet(draft: Draft, record: Record, student_id: str) -> None:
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


def keep_roster(draft: Draft, roster: Path) -> None:
    data = roster.read_bytes()
    kept = kept_rosters(draft.folder)
    if not kept or kept[-1].read_bytes() != data:
        draft.write(draft.folder.rosters / f"{len(kept) + 1:03d}-{roster_name(roster.name)}", data)


def kept_rosters(folder: CourseFolder) -> list[Path]:
    """The oldest first."""
    return sorted(folder.rosters.glob("[0-9]*-*"))
