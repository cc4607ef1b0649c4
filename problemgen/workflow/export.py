"""Grades, sheets or feedback in the form that an LMS imports."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from textwrap import shorten
from typing import Literal, NamedTuple

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import locked_record
from problemgen.course.students import Student
from problemgen.errors import FolderError, ProblemgenError, TableError, suggest
from problemgen.exchange.course_tables.scores import attention_notices, read_scores, unclaimed_files
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.lms import blackboard, brightspace, canvas, moodle
from problemgen.exchange.lms.grades import Grade, GradeFile, Request, describe
from problemgen.exchange.rosters.gradebooks import match_students, newest_download
from problemgen.exchange.rosters.roster import Roster, read_roster
from problemgen.exchange.tables.table_file import Row
from problemgen.workflow.handouts import handouts
from problemgen.workflow.up_to_date import UpToDate


class _Target(NamedTuple):
    downloads: tuple[str, ...]
    write: Callable[[Request], GradeFile] | None


_TARGETS = {
    "canvas": _Target(("canvas",), canvas.grade_file),
    "moodle": _Target(("moodle", "moodle-worksheet"), moodle.grade_file),
    "moodle-worksheet": _Target(("moodle-worksheet",), moodle.filled_worksheet),
    "blackboard": _Target(("blackboard",), blackboard.grade_file),
    "brightspace": _Target(("brightspace",), brightspace.grade_file),
    "moodle-feedback": _Target(("moodle-worksheet",), None),
}


@dataclass(frozen=True, slots=True)
class Exported:
    """`students` are in the file, `zeros` of them as missing; `left_out` are the class's others.

    `column` is where the grades will go, and `gradebook` is the LMS's download that was used.
    """

    path: Path
    students: int
    left_out: int
    zeros: int
    column: str
    gradebook: Path | None
    notices: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Class:
    """The students to export, as the record and the download together know them."""

    students: list[Student]
    download: Roster | None
    rows: dict[str, Row]


def export(
    directory: str | PathLike[str],
    to: str,
    *,
    out: str | PathLike[str] | None = None,
    zeros: bool = False,
    gradebook: str | PathLike[str] | None = None,
    column: str | None = None,
    out_of: float | None = None,
    files: Literal["feedback", "sheets"] = "feedback",
) -> Exported:
    """Write the file for canvas, moodle, moodle-worksheet, blackboard or brightspace to import.

    `gradebook` is a download from that system, by default the newest roster that came from it.
    Grades go in `column`, by default the assignment's title, scaled to its maximum or to `out_of`.
    `zeros` gives missing students 0. The target moodle-feedback is a ZIP of everyone's `files`.
    """
    _check_options(to, out_of, files)
    target = _TARGETS[to]
    folder = CourseFolder(Path(directory))
    path = Path(out or folder.grades / (f"{to}.csv" if target.write else f"moodle-{files}.zip"))
    _refuse_to_overwrite(path, folder, gradebook)
    notices: list[str] = []
    with locked_record(folder) as record:
        if target.write or files == "feedback":
            UpToDate.read(folder).refuse_stale_grades(record)
        group = _find_class(folder, record, to, gradebook, notices)
        if target.write:
            grades, missing = _grades(folder, record, group, zeros, notices)
            table = group.download.table if group.download else None
            result = target.write(Request(record.assignment.title, grades, table, column, out_of))
            data, column = result.data, result.column
            included = [grade.student.student_id for grade in result.grades]
            notices += result.notices
        else:
            data, included = _feedback_zip(folder, record, group, files, notices)
            column, missing = "", set()
        if not included:
            raise _nothing_to_export(folder, notices)
        if target.write or files == "feedback":
            notices += attention_notices(read_scores(folder.scores, record.students), included)
        write_whole(path, data)
    source = Path(group.download.table.name) if group.download else None
    left_out = len(record.students) - len(included)
    zero_count = len(missing.intersection(included))
    return Exported(path, len(included), left_out, zero_count, column, source, tuple(notices))


def _check_options(to: str, out_of: float | None, files: str) -> None:
    if to not in _TARGETS:
        raise ProblemgenError(f"there is no export to {to!r}", remedy=suggest(to, _TARGETS))
    if files not in ("feedback", "sheets"):
        raise ProblemgenError(f"there are no {files!r} to export", remedy="Use feedback or sheets.")
    if files == "sheets" and to != "moodle-feedback":
        raise ProblemgenError(f"{to} takes only grades", remedy="Leave out --files.")
    if out_of is not None and not 0 < out_of < math.inf:
        raise ProblemgenError(f"a grade cannot be out of {out_of:g}", remedy="Check --out-of.")


def _refuse_to_overwrite(
    path: Path, folder: CourseFolder, gradebook: str | PathLike[str] | None
) -> None:
    kept = [folder.instructor, folder.students, folder.feedback_files]
    kept += [folder.scores, folder.parts, folder.attention, folder.report]
    kept += [Path(gradebook)] if gradebook else []
    if path.is_dir() or any(path.resolve().is_relative_to(each.resolve()) for each in kept):
        raise FolderError(
            "this is a folder, the gradebook or one of the course's own files",
            file=path,
            remedy="Give --out another file name.",
        )


def _find_class(
    folder: CourseFolder,
    record: Record,
    to: str,
    gradebook: str | PathLike[str] | None,
    notices: list[str],
) -> _Class:
    systems = _TARGETS[to].downloads
    if gradebook is None:
        download = newest_download(folder.rosters, systems)
    elif (download := read_roster(Path(gradebook))).system not in systems and to != "moodle":
        raise TableError(
            f"this reads as a {download.system} roster, not as a {systems[0]} download",
            file=gradebook,
            remedy="Give the file as that system wrote it, or check --to.",
        )
    if download is None:
        return _Class(list(record.students.values()), None, {})
    if systems == ("moodle-worksheet",) and gradebook is None:
        notices.append(
            "A worksheet belongs to one assignment. If the one that served as the roster is "
            "another assignment's, give this one's as --gradebook."
        )
    matched = match_students(record.students.values(), download)
    students = []
    for student_id, student in record.students.items():
        if student_id in matched:
            students.append(matched[student_id][0])
        # A kept roster may list only late joiners, but a fresh download is the whole class.
        elif gradebook is None:
            students.append(student)
        else:
            notices.append(f"{describe(student)} is left out: the gradebook has no such student.")
    lines = {row.line for _, row in matched.values()}
    listed = zip(download.students, download.rows, strict=True)
    if strangers := [describe(student) for student, row in listed if row.line not in lines]:
        notices.append(f"In the download, but never issued a sheet: {', '.join(strangers)}.")
    return _Class(students, download, {key: row for key, (_, row) in matched.items()})


def _grades(
    folder: CourseFolder, record: Record, group: _Class, zeros: bool, notices: list[str]
) -> tuple[list[Grade], set[str]]:
    """The grades, and the ids of the students who handed nothing in."""
    scores = read_scores(folder.scores, record.students)
    table = group.download.table if group.download else None
    grades, missing = [], {}
    for student in group.students:
        who, found = describe(student), scores.get(student.student_id)
        if found is None:
            notices.append(f"{who} is left out, having joined since problemgen grade was run.")
            continue
        if found.score is None and found.status != "missing":
            notices.append(f"{who} is left out, with no score yet: see attention.csv.")
            continue
        if found.score is None:
            missing[student.student_id] = who
        if found.score is not None or zeros:
            row = group.rows.get(student.student_id)
            grades.append(Grade(student, found.score or 0, found.max_score, table, row))
    if missing:
        fate = "given 0" if zeros else "left out (--zeros gives them 0)"
        notices.append(f"Missing, and so {fate}: {', '.join(missing.values())}.")
        if files := unclaimed_files(folder.attention):
            notices.append(f"Files with no known owner may be theirs: {', '.join(files)}.")
    if not grades:
        raise _nothing_to_export(folder, notices)
    return grades, set(missing)


def _feedback_zip(
    folder: CourseFolder, record: Record, group: _Class, files: str, notices: list[str]
) -> tuple[bytes, list[str]]:
    if group.download is None:
        raise TableError(
            "Moodle finds students by the numbers in its worksheet, and no roster here is one",
            file=folder.root,
            remedy="Download the assignment's grading worksheet, and give it as --gradebook.",
        )
    entries: list[tuple[Student, str, Path]] = []
    included, without = [], []
    for student in group.students:
        own = handouts(folder, record.stems[student.student_id], files)
        if student.student_id not in group.rows:
            notices.append(f"{describe(student)} is left out: the worksheet has no such student.")
        elif all(path.is_file() for path in own.values()):
            entries += [(student, name, path) for name, path in own.items()]
            included.append(student.student_id)
        else:
            without.append(describe(student))
    if without and not included:
        job = "grade" if files == "feedback" else "generate"
        raise FolderError(
            f"no {files} to export", file=folder.root, remedy=f"Run problemgen {job}."
        )
    if without:
        notices.append(f"Left out, having no {files}: {', '.join(without)}.")
    return moodle.feedback_zip(entries), included


def _nothing_to_export(folder: CourseFolder, notices: list[str]) -> FolderError:
    reasons = " ".join(notice for notice in notices if "left out" in notice)
    return FolderError(
        "every student would be left out",
        file=folder.root,
        remedy=f"Check the scores and --gradebook. {shorten(reasons, 300)}",
    )
