"""Grades, sheets, solutions or feedback in the form that an LMS takes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from textwrap import shorten
from typing import Literal, NamedTuple

from problemgen.course.amendments import amend
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import locked_record
from problemgen.course.students import Student
from problemgen.errors import FolderError, ProblemgenError, suggest
from problemgen.exchange.course_tables.scores import Score, attention_notices, read_scores
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.lms import blackboard, brightspace, canvas, moodle, moodle_worksheet
from problemgen.exchange.lms.grades import LeftOut, Request
from problemgen.workflow.exports.class_page import class_page
from problemgen.workflow.exports.grade_files import Gradebook
from problemgen.workflow.exports.job import Built, ClassList, ExportJob, find_class_list
from problemgen.workflow.exports.returned_files import (
    brightspace_zip,
    canvas_zip,
    moodle_zip,
    plain_zip,
)
from problemgen.workflow.up_to_date import UpToDate


class _Target(NamedTuple):
    build: Callable[[ExportJob], Built]
    # The kinds of roster that are this system's own download.
    systems: tuple[str, ...]
    file_name: str = "{to}.csv"
    # The values of `files` that it takes. The first is the default.
    files: tuple[str, ...] = ("feedback",)


_WORKSHEET = ("moodle-worksheet",)
_GRADEBOOKS = {
    "canvas": Gradebook(canvas.grade_file, can_excuse=True),
    "moodle": Gradebook(moodle.grade_file),
    "blackboard": Gradebook(blackboard.grade_file),
    "brightspace": Gradebook(brightspace.grade_file),
}
_TARGETS = {
    "canvas": _Target(_GRADEBOOKS["canvas"], ("canvas",)),
    "moodle": _Target(_GRADEBOOKS["moodle"], ("moodle", *_WORKSHEET)),
    "moodle-worksheet": _Target(Gradebook(moodle_worksheet.grade_file), _WORKSHEET),
    "blackboard": _Target(_GRADEBOOKS["blackboard"], ("blackboard",)),
    "brightspace": _Target(_GRADEBOOKS["brightspace"], ("brightspace",)),
    "moodle-feedback": _Target(
        moodle_zip, _WORKSHEET, "moodle-{files}.zip", ("feedback", "sheets")
    ),
    "canvas-feedback": _Target(canvas_zip, ("canvas",), "{to}.zip"),
    "brightspace-feedback": _Target(brightspace_zip, ("brightspace",), "{to}.zip"),
    "page": _Target(class_page, (), "{files}.html", ("sheets", "solutions")),
    "zip": _Target(plain_zip, (), "{files}.zip", ("feedback", "sheets")),
}


@dataclass(frozen=True, slots=True)
class Exported:
    """`students` are in the file, `zeros` of them as missing; `left_out` are the class's others,
    apart from those who were dropped.

    `column` is where the grades will go, and `gradebook` is the LMS's download that was used.
    """

    path: Path
    students: int
    left_out: int
    zeros: int
    column: str
    gradebook: Path | None
    notices: tuple[str, ...]
    # What a ZIP or a page holds: feedback, sheets or solutions.
    files: str = ""


def export(
    directory: str | PathLike[str],
    to: str,
    *,
    out: str | PathLike[str] | None = None,
    zeros: bool = False,
    gradebook: str | PathLike[str] | None = None,
    column: str | None = None,
    out_of: float | None = None,
    files: Literal["feedback", "sheets", "solutions"] | None = None,
    encoding: str | None = None,
) -> Exported:
    """Write the file for canvas, moodle, moodle-worksheet, blackboard or brightspace to import.

    `gradebook` is a download from that system, by default the newest roster that came from it.
    Grades go in `column`, by default the assignment's title, scaled to its maximum or to `out_of`.
    `zeros` gives missing students 0. The targets moodle-feedback, canvas-feedback and
    brightspace-feedback are ZIPs of everyone's feedback; Moodle's takes sheets too, by `files`.
    The target page is one HTML file of everyone's sheets, or of their solutions. The target zip
    has a folder for each student, with their feedback or their sheet, and needs no LMS.
    """
    _check_options(to, list(_TARGETS), out_of, files)
    target, folder = _TARGETS[to], CourseFolder(Path(directory))
    if gradebook and not target.systems:
        raise ProblemgenError(f"{to} needs no gradebook", remedy="Leave out --gradebook.")
    content = files or target.files[0]
    path = Path(out or folder.grades / target.file_name.format(to=to, files=content))
    refuse_to_overwrite(path, folder, gradebook)
    with locked_record(folder) as as_issued:
        scores = _current_scores(folder, as_issued) if content == "feedback" else {}
        record = amend(as_issued, folder.amendments).record
        given = Path(gradebook) if gradebook else None
        everyone = list(record.students.values())
        class_list = find_class_list(
            everyone, [folder], target.systems, given, encoding, record.dropped
        )
        job = ExportJob(folder, record, class_list, scores, content, zeros, column, out_of)
        built = target.build(job)
        built.notices.extend(attention_notices(scores, built.included))
        if target.systems == _WORKSHEET and not given:
            built.notices.append(
                "A worksheet belongs to one assignment. If the one that served as the roster is "
                "another assignment's, give this one's as --gradebook."
            )
        written = _write(built, path, class_list, len(everyone) - len(record.dropped))
        return written if built.column else replace(written, files=content)


def export_totals(
    percents: Mapping[str, float],
    students: Sequence[Student],
    folders: Sequence[CourseFolder],
    to: str,
    out: Path,
    *,
    gradebook: str | PathLike[str] | None = None,
    column: str | None = None,
    out_of: float | None = None,
) -> Exported:
    """Write a term's percentages for an LMS to import. Students with none are left out."""
    _check_options(to, list(_GRADEBOOKS), out_of, None)
    for folder in folders:
        refuse_to_overwrite(out, folder, gradebook)
    without = {student.student_id for student in students} - percents.keys()
    given = Path(gradebook) if gradebook else None
    class_list = find_class_list(students, folders, _TARGETS[to].systems, given, None, without)
    scores = {key: Score(percent, 100, "graded") for key, percent in percents.items()}
    request = Request("Total", [], None, column, out_of)
    built = _GRADEBOOKS[to].fill(request, class_list, scores, zeros=False)
    return _write(built, out, class_list, len(students))


def refuse_to_overwrite(
    path: Path, folder: CourseFolder, gradebook: str | PathLike[str] | None
) -> None:
    kept = [folder.instructor, folder.students, folder.feedback_files]
    kept += [folder.scores, folder.parts, folder.attention, folder.report]
    kept += [Path(gradebook)] if gradebook else []
    if path.suffix.lower() in (".xlsx", ".ods"):
        raise FolderError("it would not be a workbook", file=path, remedy="End its name in .csv.")
    rosters = (each.read_bytes() for each in folder.rosters.glob("*") if each.is_file())
    is_roster = path.is_file() and path.read_bytes() in rosters
    if (
        is_roster
        or path.is_dir()
        or any(path.resolve().is_relative_to(each.resolve()) for each in kept)
    ):
        raise FolderError(
            "this is a folder, the roster, the gradebook or one of the course's own files",
            file=path,
            remedy="Give --out another file name.",
        )


def _check_options(to: str, known: Sequence[str], out_of: float | None, files: str | None) -> None:
    if to not in known:
        raise ProblemgenError(f"there is no export to {to!r}", remedy=suggest(to, known))
    if files and files not in (taken := _TARGETS[to].files):
        what = "grades" if isinstance(_TARGETS[to].build, Gradebook) else " or ".join(taken)
        raise ProblemgenError(f"{to} takes only {what}, not {files!r}", remedy="Check --files.")
    if out_of is not None and not 0 < out_of < math.inf:
        raise ProblemgenError(f"a grade cannot be out of {out_of:g}", remedy="Check --out-of.")


def _current_scores(folder: CourseFolder, as_issued: Record) -> dict[str, Score]:
    UpToDate.read(folder).refuse_stale_grades(as_issued)
    return read_scores(folder.scores, as_issued.students)


def _write(built: Built, path: Path, class_list: ClassList, class_size: int) -> Exported:
    notices = (*class_list.notices, *built.notices)
    if not built.included:
        reasons = [shorten(notice, 300) for notice in notices if isinstance(notice, LeftOut)]
        raise FolderError(
            "no file was made, because every student would be left out",
            remedy=f"For example: {reasons[0]}" if reasons else "Check the scores and --gradebook.",
        )
    write_whole(path, built.data)
    source = Path(class_list.download.table.name) if class_list.download else None
    count = len(built.included)
    return Exported(
        path, count, class_size - count, built.zeros, built.column, source, tuple(map(str, notices))
    )
