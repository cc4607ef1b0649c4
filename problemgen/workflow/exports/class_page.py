"""The class page: everyone's sheet, or everyone's worked solution, in one HTML file."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace

from problemgen.course.assignment import printed_date
from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.exchange.course_tables.issued import answer_table
from problemgen.exchange.lms.grades import describe
from problemgen.problems.variants.randomness import digest
from problemgen.workflow.exports.job import Built, ExportJob
from problemgen.workflow.handouts import deadlines_to_come

# Enough sheets to meet each problem of a pool twice, and few enough to keep in memory.
_SAMPLES = 100
_UNKNOWN_TO_STUDENTS = ("canvas_id", "moodle_participant", "brightspace_id")


def class_page(job: ExportJob) -> Built:
    """The renderer is imported here, since no other export needs it."""
    from problemgen.documents.model import Title
    from problemgen.documents.sheet import sheet_document
    from problemgen.documents.solution import solution_document
    from problemgen.documents.wording import words
    from problemgen.render.html.class_page import Content, Cover, set_class_page

    record, students, is_sheets = job.record, job.class_list.students, job.files == "sheets"
    assignment, ids = record.assignment, [student.student_id for student in students]
    notices = [*(_sheet_notices(record) if is_sheets else _solution_notices(job))]
    notices += _id_notices(students)

    def content_of(student_id: str) -> Content:
        paper = replace(record.paper(record.current_sheet(student_id)), student_name="")
        if not is_sheets:
            return Content(solution_document(paper), paper.code, [])
        rows = csv.reader(io.StringIO(answer_table(paper).decode("utf-8-sig"), newline=""))
        return Content(sheet_document(paper, on_class_page=True), paper.code, list(rows))

    aside = (assignment.due and words("due", assignment.due)) if is_sheets else words("solution")
    cover = Cover(
        Title(assignment.title, assignment.course, aside),
        takes_answers=is_sheets,
        id_kinds=sorted(set(map(_id_kind, students))),
        decimal_mark=assignment.policy.decimal_mark,
        salt=f"{digest(record.seed, 'class page', job.files, assignment.title):x}",
    )
    page = set_class_page(cover, ids, _samples(record, ids), content_of)
    return Built(page.encode(), ids, notices)


def _samples(record: Record, ids: Sequence[str]) -> list[str]:
    """One student to a version, or its numbers would count as common to the class."""
    if record.versions > 1:
        ids = list({record.current_sheet(each).version: each for each in ids}.values())
    return list(ids[:_SAMPLES])


def _id_kind(student: Student) -> str:
    known = {**student.identifiers, "email": student.email}
    return next((k for k in known if known[k] == student.student_id), "student_number")


def _id_notices(students: Sequence[Student]) -> Iterator[str]:
    if unaware := [each for each in students if _id_kind(each) in _UNKNOWN_TO_STUDENTS]:
        who = "any student" if unaware == students else ", ".join(map(describe, unaware))
        yield (
            f"The roster gave only the LMS's own number for {who}. Students do not know that "
            "number, and need it to open the page: tell each one their student_id."
        )


def _sheet_notices(record: Record) -> Iterator[str]:
    if record.assignment.hand_in == "paper":
        yield "The printed sheets ask for answers on paper, but this page asks for a file."


def _solution_notices(job: ExportJob) -> Iterator[str]:
    policy = job.record.assignment.policy
    if reason := _why_too_early(job):
        yield f"Do not post this page yet: {reason}."
    elif not policy.deadline:
        yield "The assignment has no deadline to check. Post this page once all work is in."
    elif policy.late_penalty or policy.marked_late_penalty:
        yield "Late work still earns points. Post this page once you take no more."


def _why_too_early(job: ExportJob) -> str:
    policy = job.record.assignment.policy
    if policy.withhold:
        return "the assignment has `withhold = true`"
    to_come = deadlines_to_come(policy, (student.student_id for student in job.class_list.students))
    if not to_come:
        return ""
    last, student_id = max((at, who) for who, at in to_come.items())
    whose = "the deadline" if last == policy.deadline else f"the extension of {student_id}"
    return f"{whose} is {printed_date(last)}"
