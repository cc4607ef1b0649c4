"""A term's scores side by side: who is who across folders, and the table of totals."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from problemgen.course.students import Student, folded_id
from problemgen.exchange.course_tables.grades import decimal_text
from problemgen.exchange.course_tables.scores import Score
from problemgen.exchange.tables.table_file import write_table


class AssignmentScores(NamedTuple):
    students: Mapping[str, Student]
    scores: Mapping[str, Score]


@dataclass(frozen=True, slots=True)
class Total:
    """`scores` has a place for each assignment, with None where the student had no sheet."""

    student: Student
    scores: tuple[Score | None, ...]
    percent: float | None = None
    status: Literal["graded", "attention", "excused", "missing"] = "graded"


def side_by_side(assignments: Sequence[AssignmentScores]) -> list[Total]:
    """Each student once, under their first id and their latest name."""
    clashes = {
        folded
        for assignment in assignments
        for folded, count in Counter(map(folded_id, assignment.students)).items()
        if count > 1
    }
    students: dict[str, Student] = {}
    rows: dict[str, list[Score | None]] = {}
    for column, assignment in enumerate(assignments):
        for student_id, student in assignment.students.items():
            key = student_id if folded_id(student_id) in clashes else folded_id(student_id)
            students[key] = students.get(key, student).updated_by(student)
            rows.setdefault(key, [None] * len(assignments))[column] = assignment.scores[student_id]
    return [Total(students[key], tuple(row)) for key, row in rows.items()]


def totals_table(headings: Sequence[str], totals: Sequence[Total]) -> bytes:
    rows = (
        [
            *(total.student.student_id, total.student.name, *map(_cell, total.scores)),
            *(decimal_text(total.percent, 2), total.status),
        ]
        for total in totals
    )
    return write_table(["student_id", "name", *headings, "percent", "status"], rows)


def _cell(score: Score | None) -> str:
    if score is None:
        return ""
    return "EX" if score.status == "excused" else decimal_text(score.score)
