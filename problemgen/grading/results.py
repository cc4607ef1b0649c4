"""What grading finds."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from problemgen.course.students import Student

Verdict = Literal["correct", "carried", "wrong", "blank", "unreadable"]
Status = Literal["graded", "missing", "attention", "excused", "dropped"]


class PartResult(NamedTuple):
    """One part of one student's sheet. All its text is plain."""

    label: str
    problem: str
    name: str
    # As typed, with the unit cell after it where the student changed that.
    submitted: str
    # The key and the answer in `unit`; for a choice, options' indices. NaN: no value was read.
    key: float
    value: float
    # The key as text: a number, or an option's name.
    expected: str
    unit: str
    verdict: Verdict
    points: float
    max_points: float
    # A sentence for the student, or nothing where no explanation fits.
    diagnosis: str = ""
    # The diagnosis of a wrong answer without this student's numbers, for counting over a class.
    cause: str = ""
    overridden: bool = False


@dataclass(frozen=True, slots=True)
class StudentResult:
    """`score` is None, and `parts` empty, where nothing could be graded or none is to be.

    `notes` are for the student, and explain any gap between the score and the sum of the parts.
    """

    student: Student
    sheet: str
    status: Status
    score: float | None
    max_score: float
    parts: tuple[PartResult, ...] = ()
    file: str = ""
    notes: tuple[str, ...] = ()

    @property
    def percent(self) -> float | None:
        if self.score is None or not self.max_score:
            return None
        return 100 * self.score / self.max_score
