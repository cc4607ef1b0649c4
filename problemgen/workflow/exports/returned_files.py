"""Each student's own files, in a plain ZIP or in the one that an LMS takes back."""

import re
from collections import Counter
from collections.abc import Callable

from problemgen.course.students import Student
from problemgen.errors import FolderError
from problemgen.exchange.downloads import brightspace, canvas
from problemgen.exchange.files.zips import zipped
from problemgen.exchange.lms import moodle_worksheet
from problemgen.exchange.lms.grades import LeftOut, describe
from problemgen.exchange.tables.formats import FORMATS
from problemgen.workflow.exports.feedback_table import feedback_rows
from problemgen.workflow.exports.job import Built, ExportJob
from problemgen.workflow.handouts import Handouts

# A student's entries in the ZIP, made from their handouts, or else why they can have none.
Entries = dict[str, bytes] | str
# The results name one student's rows in a table of several so.
_ROW = re.compile(r" \(row \d+\)$")


def plain_zip(job: ExportJob) -> Built:
    """A folder for each student, named as in `students/`."""

    def entries(student: Student, files: dict[str, bytes]) -> Entries:
        stem = job.record.stems[student.student_id]
        return {f"{stem}/{name}": data for name, data in files.items()}

    return _zip(job, entries)


def moodle_zip(job: ExportJob) -> Built:
    download = job.class_list.download
    if download is None:
        raise moodle_worksheet.no_worksheet()

    def entries(student: Student, files: dict[str, bytes]) -> Entries:
        if student.student_id not in job.class_list.rows:
            return "the worksheet has no such student"
        return {moodle_worksheet.feedback_name(student, name): files[name] for name in files}

    built = _zip(job, entries)
    if job.files == "feedback" and moodle_worksheet.is_anonymous(download.table):
        built.notices.append(
            "Marking is anonymous. Moodle hides grades until identities are revealed, but it "
            "shows these files, with their scores, at once."
        )
    return built


def brightspace_zip(job: ExportJob) -> Built:
    def entries(student: Student, files: dict[str, bytes]) -> Entries:
        folder = brightspace.upload_folder(_counted_file(job, student))
        if not folder:
            return "the file that counted did not come in a download from Brightspace"
        return {f"{folder}/{name}": data for name, data in files.items()}

    return _zip(job, entries)


def canvas_zip(job: ExportJob) -> Built:
    """Canvas shows a returned file under the name that was handed in, so it has that format."""
    withhold = job.record.assignment.policy.withhold
    tables = feedback_rows(job.folder.parts, job.scores, withhold=withhold)
    canvas_ids = {student.identifiers.get("canvas_id", "") for student in job.class_list.students}

    def entries(student: Student, files: dict[str, bytes]) -> Entries:
        name, user = canvas.attachment(_counted_file(job, student), canvas_ids)
        if not name:
            return "the file that counted did not come in a download from Canvas"
        if user and user != student.identifiers.get("canvas_id", user):
            return "Canvas has their file from another account, which would get the feedback"
        suffix = name.rpartition(".")[2].lower()
        if suffix == "zip":
            return {name: zipped(files.items())}
        return {name: FORMATS.get(suffix, FORMATS["csv"])(tables[student.student_id])}

    return _zip(job, entries)


def _counted_file(job: ExportJob, student: Student) -> str:
    if not any(score.file for score in job.scores.values()):
        cause = "it does not say which file counted for each student"
        raise FolderError(cause, file=job.folder.scores, remedy="Run problemgen grade again.")
    return _ROW.sub("", job.scores[student.student_id].file)


def _zip(job: ExportJob, entries_of: Callable[[Student, dict[str, bytes]], Entries]) -> Built:
    handouts = Handouts(job.folder, job.record, job.files)
    if not any(map(handouts.exist_for, job.record.students)):
        raise handouts.none_to("export")
    own, without = dict[str, Entries](), []
    for student in job.class_list.students:
        if handouts.exist_for(student.student_id):
            own[student.student_id] = entries_of(student, handouts.files(student.student_id))
        else:
            without.append(describe(student))
    claims = Counter(name for each in own.values() if isinstance(each, dict) for name in each)
    entries, included, notices = dict[str, bytes](), [], list[str]()
    for student_id, each in own.items():
        if isinstance(each, dict) and all(claims[name] == 1 for name in each):
            entries |= each
            included.append(student_id)
        else:
            who = describe(job.record.students[student_id])
            reason = each if isinstance(each, str) else "one upload holds several students' work"
            notices.append(LeftOut(f"{who} is left out: {reason}."))
    if without:
        notices.append(LeftOut(f"Left out, having no {job.files}: {', '.join(without)}."))
    notices += handouts.early_key_notices(included)
    return Built(zipped(entries.items()), included, notices)
