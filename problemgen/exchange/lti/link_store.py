"""What is kept for one assignment: its LMS courses, their activities, and who is who."""

import json
import time
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from problemgen.course.folder import CourseFolder
from problemgen.exchange.lti.match_user import Match
from problemgen.exchange.lti.platform import LmsCourse, LmsUser
from problemgen.exchange.site.database import Database

FORMAT_VERSION = 1

_SCHEMA = """
CREATE TABLE IF NOT EXISTS courses (course TEXT PRIMARY KEY, title TEXT, roster_url TEXT);
CREATE TABLE IF NOT EXISTS activities (
    course TEXT, activity_id TEXT, title TEXT, column_url TEXT, added REAL,
    PRIMARY KEY (course, activity_id)
);
CREATE TABLE IF NOT EXISTS members (
    course TEXT, user_id TEXT, details TEXT, student_id TEXT, doubt TEXT, candidates TEXT,
    PRIMARY KEY (course, user_id)
);
CREATE TABLE IF NOT EXISTS grades (
    course TEXT, column_url TEXT, user_id TEXT, points REAL, maximum REAL, comment TEXT,
    is_sent INTEGER DEFAULT 0, tries INTEGER DEFAULT 0, due REAL DEFAULT 0, fault TEXT DEFAULT '',
    PRIMARY KEY (course, column_url, user_id)
)
"""


class LinkedCourse(NamedTuple):
    course: LmsCourse
    title: str
    roster_url: str


class Activity(NamedTuple):
    """A place in the course that opens the assignment. `column_url` is its gradebook column."""

    activity_id: str
    title: str
    column_url: str


class Member(NamedTuple):
    course: LmsCourse
    user: LmsUser
    match: Match


class LinkStore:
    def __init__(self, folder: CourseFolder) -> None:
        self.database = Database(folder.instructor / "lti.sqlite", _SCHEMA, FORMAT_VERSION)

    def courses(self) -> dict[LmsCourse, LinkedCourse]:
        rows = self._rows("SELECT * FROM courses ORDER BY rowid")
        linked = (LinkedCourse(LmsCourse.from_key(key), *rest) for key, *rest in rows)
        return {each.course: each for each in linked}

    def link(self, linked: LinkedCourse) -> None:
        if self.courses().get(linked.course) != linked:
            self.database.create()
            with self.database.writing() as sql:
                row = linked.course.key, linked.title, linked.roster_url
                sql.execute("REPLACE INTO courses VALUES (?, ?, ?)", row)

    def unlink(self, course: LmsCourse) -> None:
        with self.database.writing() as sql:
            for table in ("courses", "activities", "members", "grades"):
                sql.execute(f"DELETE FROM {table} WHERE course = ?", [course.key])

    def activities(self, course: LmsCourse) -> dict[str, Activity]:
        rows = self._rows("SELECT * FROM activities WHERE course = ? ORDER BY rowid", course.key)
        return {row[1]: Activity(*row[1:4]) for row in rows}

    def set_activity(self, course: LmsCourse, activity_id: str, activity: Activity | None) -> None:
        """Grades for a column that is no longer an activity's are forgotten."""
        if self.activities(course).get(activity_id) == activity:
            return
        with self.database.writing() as sql:
            place = course.key, activity_id
            sql.execute("DELETE FROM activities WHERE course = ? AND activity_id = ?", place)
            if activity:
                row = course.key, *activity, time.time()
                sql.execute("INSERT INTO activities VALUES (?, ?, ?, ?, ?)", row)
            sql.execute(
                "DELETE FROM grades WHERE column_url NOT IN (SELECT column_url FROM activities)"
            )

    def members(self, user_id: str | None = None) -> list[Member]:
        """Of every linked course."""
        query = "SELECT * FROM members WHERE ?1 IS NULL OR user_id = ?1 ORDER BY rowid"
        return [
            Member(
                LmsCourse.from_key(course),
                LmsUser(*json.loads(details)),
                Match(student_id, doubt, tuple(json.loads(candidates))),
            )
            for course, _, details, student_id, doubt, candidates in self._rows(query, user_id)
        ]

    def save(self, members: Iterable[Member]) -> None:
        rows = (
            (course.key, user.user_id, json.dumps(user), *match[:2], json.dumps(match.candidates))
            for course, user, match in members
        )
        with self.database.writing() as sql:
            sql.executemany("REPLACE INTO members VALUES (?, ?, ?, ?, ?, ?)", rows)

    def _rows(self, query: str, *values: object) -> list[Sequence[Any]]:
        """An assignment that was never linked has no file."""
        if not self.database.path.is_file():
            return []
        with self.database.reading() as sql:
            return sql.execute(query, values).fetchall()
