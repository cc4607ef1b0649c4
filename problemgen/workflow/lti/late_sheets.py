"""Issuing sheets to students who turn up while the site is running."""

from collections.abc import Sequence

from problemgen.course.folder import CourseFolder
from problemgen.course.issuing import issue
from problemgen.course.record_edits import refuse_edited
from problemgen.course.record_file import locked_record
from problemgen.course.students import Student
from problemgen.course.transaction import transaction
from problemgen.errors import FolderError
from problemgen.workflow.issued_files import write_issue
from problemgen.workflow.progress import no_progress
from problemgen.workflow.site.typesetting import TYPESETTING


def issue_late(folder: CourseFolder, students: Sequence[Student]) -> None:
    """As `generate` would, but print.pdf is left to the next command: it takes too long."""
    with locked_record(folder) as record, transaction(folder) as draft:
        refuse_edited(record, folder.record)
        if any(student.student_id in record.students for student in students):
            cause = "the class has just changed"
            raise FolderError(cause, file=folder.root, remedy="Try again.")
        result = issue(record, [*record.students.values(), *students])
        solutions = folder.solutions.is_dir()
        with TYPESETTING:
            write_issue(
                draft,
                result,
                solutions=solutions,
                remake=False,
                jobs=1,
                progress=no_progress,
                print_later=True,
            )
