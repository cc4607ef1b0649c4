"""What `export` and `send` hand to a student."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.policy import Policy, days_late, on_course_clock
from problemgen.course.record import Record
from problemgen.errors import FolderError, listed
from problemgen.exchange.course_tables.issued import answer_table


@dataclass(frozen=True, slots=True)
class Handouts:
    """Each student's `sheets`, `feedback` or `links`. Only the last have `urls`, and no files."""

    folder: CourseFolder
    record: Record
    what: str
    urls: Mapping[str, str] = field(default_factory=dict)

    def exist_for(self, student_id: str) -> bool:
        return self.what == "links" or self._pdf(student_id).is_file()

    def files(self, student_id: str) -> dict[str, bytes]:
        """By the names that the student will see."""
        if self.what == "links":
            return {}
        pdf = self._pdf(student_id).read_bytes()
        if self.what == "feedback":
            return {"feedback.pdf": pdf}
        if self.record.assignment.hand_in != "file":
            return {"sheet.pdf": pdf}
        # The answer file in the folder may have been filled in, even with the key.
        blank = answer_table(self.record.paper(self.record.current_sheet(student_id)))
        return {"sheet.pdf": pdf, "answers.csv": blank}

    def early_key_notices(self, student_ids: Iterable[str]) -> list[str]:
        """Feedback has the answers, which a student who is still in time could hand in."""
        policy = self.record.assignment.policy
        if self.what != "feedback" or policy.withhold:
            return []
        if not (ids := list(deadlines_to_come(policy, student_ids))):
            return []
        return [
            f"The feedback shows the answers, and the deadline has not passed for {listed(ids)}. "
            "Wait, or set `withhold = true` under [grading] and grade again."
        ]

    def none_to(self, verb: str) -> FolderError:
        job = "grade" if self.what == "feedback" else "generate"
        remedy = f"Run problemgen {job} first."
        return FolderError(f"no {self.what} to {verb}", file=self.folder.root, remedy=remedy)

    def _pdf(self, student_id: str) -> Path:
        stem = self.record.stems[student_id]
        return self.folder.feedback(stem) if self.what == "feedback" else self.folder.sheet(stem)


def deadlines_to_come(policy: Policy, student_ids: Iterable[str]) -> dict[str, datetime]:
    """Of those students who have a deadline that has not passed."""
    now = on_course_clock(datetime.now().astimezone(), policy.timezone)
    return {
        student_id: deadline
        for student_id in student_ids
        if (deadline := policy.deadline_for(student_id)) and not days_late(now, deadline)
    }
