"""Scores, as the file that an LMS's gradebook imports."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from problemgen.exchange.course_tables.scores import Score, unclaimed_files
from problemgen.exchange.lms.grades import Grade, GradeFile, LeftOut, Request, describe
from problemgen.workflow.exports.job import Built, ClassList, ExportJob


@dataclass(frozen=True, slots=True)
class Gradebook:
    """One system's grade import. Only some have a mark for an excused student."""

    write: Callable[[Request], GradeFile]
    can_excuse: bool = False

    def __call__(self, job: ExportJob) -> Built:
        request = Request(job.record.assignment.title, [], None, job.column, job.out_of)
        built = self.fill(request, job.class_list, job.scores, zeros=job.zeros)
        is_anyone_missing = any(score.status == "missing" for score in job.scores.values())
        if is_anyone_missing and (files := unclaimed_files(job.folder.attention)):
            built.notices.append(f"Files with no known owner may be theirs: {', '.join(files)}.")
        return built

    def fill(
        self, request: Request, class_list: ClassList, scores: Mapping[str, Score], *, zeros: bool
    ) -> Built:
        """`request` with the listed students' grades, written."""
        table = class_list.download.table if class_list.download else None
        grades, missing, notices = [], {}, list[str]()
        for student in class_list.students:
            found = scores.get(student.student_id)
            if found and found.status == "missing":
                missing[student.student_id] = describe(student)
            elif reason := self._why_left_out(found):
                notices.append(LeftOut(f"{describe(student)} is left out, {reason}."))
                continue
            if found and (zeros or student.student_id not in missing):
                row, excused = class_list.rows.get(student.student_id), found.status == "excused"
                grades.append(
                    Grade(student, found.score or 0, found.max_score, table, row, excused)
                )
        if missing:
            fate = "given 0" if zeros else "left out (--zeros gives them 0)"
            notice = f"Missing, and so {fate}: {', '.join(missing.values())}."
            notices.append(notice if zeros else LeftOut(notice))
        if not grades:
            return Built(b"", [], notices)
        file = self.write(replace(request, grades=grades, download=table))
        included = [grade.student.student_id for grade in file.grades]
        zero_count = len(missing.keys() & included)
        return Built(file.data, included, notices + file.notices, file.column, zero_count)

    def _why_left_out(self, found: Score | None) -> str:
        if found is None:
            return "having joined since problemgen grade was run"
        if found.status == "excused":
            return "" if self.can_excuse else "being excused: excuse them in the LMS by hand"
        return "with no score yet: see attention.csv" if found.score is None else ""
