"""What students hand in, once it has been read and matched to a sheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from problemgen.units import DecimalMark

ANSWER_COLUMNS = ("student_id", "sheet", "part", "question", "answer", "unit")


class Typed(NamedTuple):
    """One answer as the student left it."""

    text: str
    unit: str = ""
    # A spreadsheet's number cell: its text has a decimal point, whatever the student's locale.
    is_number: bool = False
    # Why the row cannot be trusted, such as two different answers to one part.
    fault: str = ""

    @property
    def is_filled(self) -> bool:
        return bool(self.text or self.fault)

    @property
    def fault_sentence(self) -> str:
        return f"{self.fault[:1].upper()}{self.fault[1:]}."


@dataclass(frozen=True, slots=True)
class Submission:
    """One student's answers to one of their own sheets, by part label."""

    student_id: str
    sheet: str
    answers: Mapping[str, Typed]
    file: str
    # The run of `grade` that took the file in, from 1. It orders files whose time is unknown.
    batch: int = 1
    # When the LMS or the form says it was handed in, on the course's clock, with no time zone.
    time: datetime | None = None
    # The LMS marked it late without saying when it came.
    marked_late: bool = False
    # What the file's form shows of its decimal mark, apart from its numbers.
    decimal_mark: DecimalMark | None = None
    # The LMS marks late work, and did not mark this.
    marked_on_time: bool = False
    # Its time names a zone and the course has none, so `time` is unknown.
    needs_timezone: bool = False
    # Only the id typed in it says whose it is, so one wrong digit would make it a classmate's.
    unconfirmed: bool = False
    # For an attempt on the site, its place among those of the whole class, from 1.
    attempt_id: int = 0
    # A time, as written, that is there but cannot be read for certain.
    unread_time: str = ""
    # For an upload that an LMS gave no time: it rises with each one, or is 0 if that is unknown.
    serial: int | None = None


class Notice(NamedTuple):
    """A row of attention.csv: something that a person must look at."""

    kind: str
    student_id: str
    file: str
    message: str
    # The student's score may be wrong until someone looks, so their status is `attention`.
    affects_score: bool = True
    # The part that it is about: a student's label, or `problem.step` for the whole class.
    part: str = ""
