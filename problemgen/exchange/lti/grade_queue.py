"""The grade that each gradebook cell should hold, and whether the LMS has taken it."""

import time
from collections.abc import Mapping
from typing import NamedTuple

from problemgen.exchange.lti.link_store import LinkStore
from problemgen.exchange.lti.platform import LmsCourse
from problemgen.exchange.lti.services import Score

# Seconds before each further try. The last is repeated for as long as it takes.
PAUSES = (5, 30, 120, 600, 1800, 3600)

_AT_CELL = "course = ? AND column_url = ? AND user_id = ?"


class Cell(NamedTuple):
    course_key: str
    column_url: str
    user_id: str


class Holder(NamedTuple):
    """Whose grade belongs in a cell: nobody's while that is in doubt.

    `since` tells an activity that was forgotten and added again from one that was always there.
    """

    student_id: str
    since: float


class QueuedGrade(NamedTuple):
    cell: Cell
    score: Score
    is_sent: bool
    tries: int
    fault: str


class GradeQueue:
    def __init__(self, store: LinkStore) -> None:
        self._database = store.database

    def cells(self) -> dict[Cell, Holder]:
        query = """SELECT course, column_url, user_id, student_id, added
            FROM activities JOIN members USING (course) WHERE column_url != ''"""
        with self._database.reading() as sql:
            return {Cell(*row[:3]): Holder(*row[3:]) for row in sql.execute(query)}

    def want(self, scores: Mapping[Cell, Score | None]) -> None:
        """Queue what differs from the last wish. None leaves the cell as the LMS has it.

        A cell is cleared only if a grade of ours may be in it.
        """
        query = f"SELECT points, maximum, comment FROM grades WHERE {_AT_CELL}"
        with self._database.writing() as sql:
            for cell, score in scores.items():
                before = sql.execute(query, cell).fetchone()
                if score is None:
                    sql.execute(f"DELETE FROM grades WHERE {_AT_CELL}", cell)
                elif score != before and (before or score.points is not None):
                    row = (*cell, *score)
                    sql.execute("REPLACE INTO grades VALUES (?, ?, ?, ?, ?, ?, 0, 0, 0, '')", row)

    def of_course(self, course: LmsCourse) -> list[QueuedGrade]:
        return self._grades("course = ?", course.key)

    def due(self) -> list[QueuedGrade]:
        return self._grades("NOT is_sent AND due <= ?", time.time())

    def mark_sent(self, grade: QueuedGrade) -> None:
        with self._database.writing() as sql:
            sql.execute(f"UPDATE grades SET is_sent = 1, fault = '' WHERE {_AT_CELL}", grade.cell)

    def postpone(self, grades: list[QueuedGrade], fault: str) -> None:
        query = f"UPDATE grades SET tries = tries + 1, due = ?, fault = ? WHERE {_AT_CELL}"
        now, last = time.time(), len(PAUSES) - 1
        rows = ((now + PAUSES[min(each.tries, last)], fault, *each.cell) for each in grades)
        with self._database.writing() as sql:
            sql.executemany(query, rows)

    def hurry(self, course: LmsCourse) -> None:
        with self._database.writing() as sql:
            sql.execute("UPDATE grades SET due = 0 WHERE course = ?", [course.key])

    def _grades(self, condition: str, value: object) -> list[QueuedGrade]:
        query = f"SELECT * FROM grades WHERE {condition} ORDER BY tries, rowid"
        with self._database.reading() as sql:
            rows = sql.execute(query, [value]).fetchall()
        return [QueuedGrade(Cell(*r[:3]), Score(*r[3:6]), bool(r[6]), r[7], r[9]) for r in rows]
