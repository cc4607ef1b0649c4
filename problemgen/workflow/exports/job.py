"""What every kind of export is given, and what it gives back."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.course_tables.scores import Score
from problemgen.exchange.lms.grades import LeftOut, describe
from problemgen.exchange.rosters.gradebooks import match_students, newest_download, read_download
from problemgen.exchange.rosters.roster import Roster
from problemgen.exchange.tables.table_file import Row


@dataclass(frozen=True, slots=True)
class ClassList:
    """The students to export, as the record and the LMS's download together know them."""

    students: list[Student]
    download: Roster | None = None
    rows: Mapping[str, Row] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class ExportJob:
    """`record` is amended. `scores` is empty where the export is of sheets or solutions."""

    folder: CourseFolder
    record: Record
    class_list: ClassList
    scores: Mapping[str, Score]
    files: str
    zeros: bool
    column: str | None
    out_of: float | None


@dataclass(frozen=True, slots=True)
class Built:
    """A file, and the ids of the students in it. `zeros` of them are there as missing."""

    data: bytes
    included: list[str]
    notices: list[str]
    column: str = ""
    zeros: int = 0


def find_class_list(
    students: Sequence[Student],
    folders: Sequence[CourseFolder],
    systems: Sequence[str],
    gradebook: Path | None,
    encoding: str | None,
    passed_over: Collection[str],
) -> ClassList:
    """By `gradebook`, or else by the last roster that one of `systems` made, if any did.

    Nothing is said of the students who are `passed_over`, whether the download has them or not.
    """
    kept = (newest_download(folder.rosters, systems, students) for folder in reversed(folders))
    download: Roster | None
    if gradebook:
        download = _given_download(gradebook, students, systems, encoding)
    elif not (download := next(filter(None, kept), None)):
        return ClassList([student for student in students if student.student_id not in passed_over])
    return _match(students, passed_over, download, is_whole_class=bool(gradebook))


def _given_download(
    path: Path, students: Sequence[Student], systems: Sequence[str], encoding: str | None
) -> Roster:
    download = read_download(path, students, encoding)
    # Moodle's gradebook import needs nothing from its download, so any list of the class serves.
    if download.system not in systems and "moodle" not in systems:
        raise TableError(
            f"this reads as a {download.system} roster, not as a {systems[0]} download",
            file=path,
            remedy="Give the file as that system wrote it, or check --to.",
        )
    return download


def _match(
    students: Sequence[Student],
    passed_over: Collection[str],
    download: Roster,
    *,
    is_whole_class: bool,
) -> ClassList:
    """A kept roster may list only late joiners, but a fresh download is the whole class."""
    matched = match_students(students, download)
    kept, notices = [], list(download.table.warnings)
    wanted = [student for student in students if student.student_id not in passed_over]
    for student in wanted:
        if student.student_id in matched:
            kept.append(matched[student.student_id][0])
        elif is_whole_class:
            who = describe(student)
            notices.append(LeftOut(f"{who} is left out: the gradebook has no such student."))
        else:
            kept.append(student)
    lines = {row.line for _, row in matched.values()}
    listed = zip(download.students, download.rows, strict=True)
    if strangers := [describe(student) for student, row in listed if row.line not in lines]:
        notices.append(f"In the download, but never issued a sheet: {', '.join(strangers)}.")
    if download.system == "moodle-worksheet" and any(s.student_id not in matched for s in wanted):
        notices.append(
            "The worksheet lacks some of the class. A group that is selected in Moodle limits "
            "both the worksheet and the upload: select all participants."
        )
    return ClassList(kept, download, {key: row for key, (_, row) in matched.items()}, notices)
