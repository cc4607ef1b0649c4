"""What `export` and `send` hand to a student."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.errors import FolderError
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

    def none_to(self, verb: str) -> FolderError:
        job = "grade" if self.what == "feedback" else "generate"
        remedy = f"Run problemgen {job} first."
        return FolderError(f"no {self.what} to {verb}", file=self.folder.root, remedy=remedy)

    def _pdf(self, student_id: str) -> Path:
        stem = self.record.stems[student_id]
        return self.folder.feedback(stem) if self.what == "feedback" else self.folder.sheet(stem)
