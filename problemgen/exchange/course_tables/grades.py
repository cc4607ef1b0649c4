"""The tables that grading writes."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.course.submissions import Notice
from problemgen.exchange.tables.table_file import write_table
from problemgen.grading.results import StudentResult
from problemgen.units import format_number

SCORES_COLUMNS = ("student_id", "name", "score", "max_score", "percent", "status", "file", "notes")
PARTS_COLUMNS = (
    *("student_id", "part", "problem", "name", "submitted", "expected", "unit", "verdict"),
    *("points", "max_points", "diagnosis"),
)
ATTENTION_COLUMNS = ("kind", "student_id", "file", "message")

POINT_PLACES = 4


def scores_table(results: Sequence[StudentResult]) -> bytes:
    rows = (
        [
            *(
                r.student.student_id,
                r.student.name,
                decimal_text(r.score),
                decimal_text(r.max_score),
            ),
            *(decimal_text(r.percent, 2), r.status, r.file, " ".join(r.notes)),
        ]
        for r in results
    )
    return write_table(SCORES_COLUMNS, rows)


def parts_table(results: Sequence[StudentResult]) -> bytes:
    rows = (
        (
            result.student.student_id, p.label, p.problem, p.name, p.submitted, p.expected,
            p.unit, p.verdict, decimal_text(p.points), decimal_text(p.max_points), p.diagnosis,
        )
        for result in results
        for p in result.parts
    )  # fmt: skip
    return write_table(PARTS_COLUMNS, rows)


def attention_table(notices: Sequence[Notice]) -> bytes:
    rows = ((notice.kind, notice.student_id, notice.file, notice.message) for notice in notices)
    return write_table(ATTENTION_COLUMNS, rows)


@lru_cache(maxsize=1024)
def decimal_text(value: float | None, places: int = POINT_PLACES) -> str:
    return "" if value is None else format_number(round(float(value), places))
