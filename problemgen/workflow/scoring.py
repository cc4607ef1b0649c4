"""Scoring submissions by a folder's record, amendments and overrides. Nothing here writes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self

from problemgen.course.amendments import Amended, amend
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_edits import edit_notices
from problemgen.course.submissions import Notice
from problemgen.exchange.course_tables.overridden import with_answers
from problemgen.exchange.course_tables.overrides import read_overrides
from problemgen.exchange.course_tables.settled import Settled, read_settled
from problemgen.exchange.site.attempts import newest_attempt
from problemgen.exchange.submissions.inbox import Collected
from problemgen.exchange.submissions.student_index import SheetParts, StudentIndex
from problemgen.grading.copying.flags import copy_flags
from problemgen.grading.results import StudentResult
from problemgen.grading.scoring.overrides import Overrides
from problemgen.grading.scoring.scores import score_class, score_students
from problemgen.grading.suspect_keys import suspect_keys
from problemgen.workflow.conflicted_copies import copy_notices
from problemgen.workflow.up_to_date import UpToDate


class Scored(NamedTuple):
    results: list[StudentResult]
    notices: list[Notice]
    overrides: Overrides


@dataclass(frozen=True)
class Grading:
    """All that decides a score, but for the submissions. `faults` were found in reading it."""

    folder: CourseFolder
    as_issued: Record
    amended: Amended
    class_index: StudentIndex
    overrides: Overrides
    faults: list[Notice]
    # The ids of the site's last attempt when the folder was last graded, and of its last one now.
    graded_attempt: int
    newest_attempt: int
    settled: Settled
    # A digest taken before the corrections are read, so that an edit made meanwhile shows later.
    inputs: int

    @classmethod
    def read(
        cls,
        folder: CourseFolder,
        as_issued: Record,
        encoding: str | None = None,
        edited: Mapping[Path, bytes] = {},
    ) -> Self:
        """As the folder is, or as it would be if some files held what `edited` has for them."""
        up_to_date = UpToDate.read(folder)
        inputs = up_to_date.grading_inputs(as_issued, edited)
        amended = amend(as_issued, folder.amendments, edited.get(folder.amendments))
        class_index = _student_index(amended.record)
        overrides, faults = read_overrides(
            folder.overrides, amended.record, class_index, encoding, edited.get(folder.overrides)
        )
        faults += [
            *edit_notices(as_issued),
            *copy_notices(folder, amended.record, class_index, overrides),
        ]
        attempts = up_to_date.attempt, newest_attempt(folder)
        settled = read_settled(folder.settled, edited.get(folder.settled))
        return cls(
            folder, as_issued, amended, class_index, overrides, faults, *attempts, settled, inputs
        )

    @property
    def record(self) -> Record:
        return self.amended.record

    def score(self, collected: Collected, student_ids: Collection[str] | None = None) -> Scored:
        """The whole class, or only some of it."""
        record, work = self.record, collected.submissions
        overrides = with_answers(
            self.folder.overridden, self.overrides, record, collected, self.graded_attempt
        )
        earlier = [*self.faults, *collected.notices]
        is_open = partial(self.settled.is_open, work)
        if student_ids is None:
            return Scored(*score_class(record, work, overrides, earlier, is_open), overrides)
        found = score_students(record, student_ids, work, overrides, earlier, is_open)
        return Scored(*found, overrides)

    def score_and_compare(self, collected: Collected) -> Scored:
        """The whole class, with the notices that come from comparing its students."""
        scored = self.score(collected)
        found = [*copy_flags(self.record, scored.results), *suspect_keys(scored.results)]
        scored.notices.extend(n for n in found if self.settled.is_open(collected.submissions, n))
        return scored


def _student_index(record: Record) -> StudentIndex:
    sheets = {
        code: SheetParts(
            sheet.student_id, tuple(p.label for q in record.questions(sheet) for p in q.parts)
        )
        for code, sheet in record.sheets.items()
    }
    return StudentIndex(list(record.students.values()), sheets, record.assignment.policy.timezone)
