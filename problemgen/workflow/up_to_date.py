"""Knowing which of the files on disk are out of date."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from zlib import crc32

from problemgen.course.amendments import Amended
from problemgen.course.folder import CourseFolder
from problemgen.course.paper import Paper
from problemgen.course.policy import Policy
from problemgen.course.record import Record
from problemgen.course.record_file import PRINTED_FIELDS
from problemgen.course.transaction import Draft
from problemgen.errors import FolderError
from problemgen.exchange.site.attempts import newest_attempt
from problemgen.grading.results import StudentResult
from problemgen.problems.variants.randomness import digest

_NEWER_SETTINGS = ("marked_late_penalty", "assume_on_time")
_NO_DIGEST = -1


@dataclass
class UpToDate:
    """Digests of what the key, the grades, and each PDF by its stem were made from."""

    folder: CourseFolder
    key: int = 0
    grades: int = 0
    # The id of the last attempt on the site that the grades take in.
    attempt: int = 0
    # Who is left out of print.pdf.
    dropped: list[str] = field(default_factory=list)
    solutions: dict[str, int] = field(default_factory=dict)
    feedback: dict[str, int] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: CourseFolder) -> "UpToDate":
        """Without stamps, everything is merely made again."""
        try:
            return cls(folder, **json.loads(folder.up_to_date.read_bytes()))
        except (OSError, ValueError, TypeError):
            return cls(folder)

    def write(self, draft: Draft) -> None:
        data = {
            "key": self.key,
            "grades": self.grades,
            "attempt": self.attempt,
            "dropped": self.dropped,
            "solutions": self.solutions,
            "feedback": self.feedback,
        }
        draft.update(self.folder.up_to_date, json.dumps(data, sort_keys=True).encode())

    def mark_graded(self, inputs: int, attempt: int) -> None:
        self.grades, self.attempt = inputs, attempt

    def mark_corrected(self) -> None:
        """The grades are stale until they are next written, whichever file has changed."""
        self.grades = _NO_DIGEST

    def refuse_stale_grades(self, as_issued: Record) -> None:
        """Nothing that the instructor has since corrected or withheld may leave the folder."""
        if self.grades not in (0, self.grading_inputs(as_issued)):
            cause = "a correction or the [grading] settings changed after these were graded"
        elif newest_attempt(self.folder) > self.attempt:
            cause = "students have submitted on the site since these were graded"
        else:
            return
        raise FolderError(cause, file=self.folder.grades, remedy="Run problemgen grade first.")

    def grading_inputs(self, as_issued: Record, edited: Mapping[Path, bytes] = {}) -> int:
        """A digest of the corrections and the policy, once `edited` files are saved."""
        *always, settled = self.folder.overrides, self.folder.amendments, self.folder.settled
        found = {path: path.read_bytes() for path in (*always, settled) if path.is_file()}
        found |= edited
        files = [*always, settled] if settled in found else always
        contents = (found.get(path, b"").hex() for path in files)
        policy = as_issued.assignment.policy
        # Left out while unset, so that grades from before these settings existed stay current.
        unset = {n for n in _NEWER_SETTINGS if getattr(policy, n) == Policy.model_fields[n].default}
        return digest(policy.model_dump_json(exclude=unset), *contents)

    def key_is_due(self, amended: Amended) -> bool:
        before, self.key = self.key, digest(len(amended.record.sheets), amended.fingerprint)
        return self.key != before or not self.folder.key.exists()

    def print_file_is_due(self, record: Record) -> bool:
        before, self.dropped = self.dropped, sorted(record.dropped)
        return self.dropped != before

    def solutions_due(self, amended: Amended, *, missing_too: bool) -> dict[str, Paper]:
        """By student id, the solutions to make, which are stamped as made."""
        record, due = amended.record, {}
        on_disk, wording = _pdf_stems(self.folder.solutions), _wording(amended)
        for student_id, stem in record.stems.items():
            if missing_too or stem in on_disk:
                sheet = record.current_sheet(student_id)
                stamp = digest(sheet.code, record.students[student_id].name, wording)
                if stem not in on_disk or self.solutions.get(stem) != stamp:
                    self.solutions[stem], due[student_id] = stamp, record.paper(sheet)
        return due

    def feedback_due(
        self, amended: Amended, results: Sequence[StudentResult], draft: Draft, *, wanted: bool
    ) -> list[StudentResult]:
        """Stale feedback that is not to be made again is removed, so that it cannot be sent."""
        record, due = amended.record, []
        on_disk, wording = _pdf_stems(self.folder.feedback_files), _wording(amended)
        for result in results:
            stem = record.stems[result.student.student_id]
            if not wanted and stem not in on_disk:
                continue
            shown = result.sheet, result.score, result.max_score, result.parts, result.notes
            withhold = record.assignment.policy.withhold
            stamp = digest(repr(shown), result.student.name, wording, withhold)
            if stem in on_disk and self.feedback.get(stem) == stamp:
                continue
            if wanted and result.score is not None:
                self.feedback[stem] = stamp
                due.append(result)
            elif stem in on_disk:
                draft.remove(self.folder.feedback(stem))
        return due


def _wording(amended: Amended) -> int:
    """A digest of all that the whole class's documents are made from."""
    assignment = amended.record.assignment
    sources = [task.problem.source for task in assignment.tasks()]
    return digest(
        amended.fingerprint,
        *(getattr(assignment, name) for name in PRINTED_FIELDS),
        *(source.text for source in sources),
        *(crc32(data) for source in sources for _, data in sorted(source.attachments.items())),
    )


def _pdf_stems(folder: Path) -> set[str]:
    return {path.stem for path in folder.glob("*.pdf")}
