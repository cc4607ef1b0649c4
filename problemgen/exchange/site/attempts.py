"""Students' work on the site: the answers that they saved, and the attempts that they made."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

from problemgen.course.folder import CourseFolder
from problemgen.exchange.site.database import Database
from problemgen.exchange.site.schema import site_database

# What was typed, by part label.
Texts = Mapping[str, str]
Refusal = TypeVar("Refusal")


class SiteAttempt(NamedTuple):
    """`id` rises over the class, and `number` over one student's attempts at any sheet."""

    id: int
    student_id: str
    number: int
    sheet: str
    time: datetime
    answers: Texts
    # The batch that `grade` was to take in next. It orders this among files that have no time.
    batch: int
    after_key: bool


class History(NamedTuple):
    """All of a student's attempts, and what they have saved and seen of one sheet."""

    attempts: list[SiteAttempt]
    draft: Texts
    saw_key: bool


@dataclass(frozen=True)
class Attempts:
    database: Database

    def all(self) -> list[SiteAttempt]:
        with self.database.reading() as sql:
            return list(map(_attempt, sql.execute("SELECT * FROM attempts ORDER BY id")))

    def students_since(self, attempt_id: int) -> tuple[set[str], int]:
        """Who has made an attempt after that one, and the id of the last."""
        with self.database.reading() as sql:
            later = dict(
                sql.execute("SELECT id, student_id FROM attempts WHERE id > ?", (attempt_id,))
            )
        return set(later.values()), max(later, default=attempt_id)

    def sheets_with_drafts(self) -> list[str]:
        with self.database.reading() as sql:
            return [s for (s,) in sql.execute("SELECT sheet FROM drafts WHERE answers != '{}'")]

    def history(self, student_id: str, sheet: str) -> History:
        with self.database.reading() as sql:
            return _history(sql, student_id, sheet)

    def save_draft(self, sheet: str, answers: Texts) -> None:
        with self.database.writing() as sql:
            _save_draft(sql, sheet, answers)

    def note_key_seen(self, sheet: str, time: datetime) -> None:
        with self.database.writing() as sql:
            sql.execute("INSERT OR IGNORE INTO keys_seen VALUES (?, ?)", (sheet, time.isoformat()))

    def keys_seen(self, sheets: Iterable[str]) -> dict[str, datetime]:
        """When each of these sheets' solutions were first shown, if they were."""
        query = "SELECT sheet, time FROM keys_seen WHERE sheet IN (SELECT value FROM json_each(?))"
        with self.database.reading() as sql:
            rows = sql.execute(query, (json.dumps(list(sheets)),))
            return {sheet: datetime.fromisoformat(time) for sheet, time in rows}

    def add(
        self,
        student_id: str,
        sheet: str,
        answers: Texts,
        time: datetime,
        batch: int,
        refuse: Callable[[History], Refusal | None],
    ) -> Refusal | None:
        """Store an attempt unless `refuse` gives a reason. No other can come in between."""
        with self.database.writing() as sql:
            history = _history(sql, student_id, sheet)
            _save_draft(sql, sheet, answers)
            if refusal := refuse(history):
                return refusal
            number = len(history.attempts) + 1
            row = student_id, number, sheet, time.isoformat(), json.dumps(answers), batch
            sql.execute(
                "INSERT INTO attempts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", (*row, history.saw_key)
            )
        return None


def stored_attempts(folder: CourseFolder) -> Attempts | None:
    """None if the folder was never served."""
    database = site_database(folder)
    return Attempts(database) if database.exists() else None


def newest_attempt(folder: CourseFolder) -> int:
    """The id of the last attempt, or 0."""
    stored = stored_attempts(folder)
    return stored.students_since(0)[1] if stored else 0


def _attempt(row: tuple[Any, ...]) -> SiteAttempt:
    stored = SiteAttempt(*row)
    return stored._replace(time=datetime.fromisoformat(row[4]), answers=json.loads(row[5]))


def _history(sql: sqlite3.Connection, student_id: str, sheet: str) -> History:
    rows = sql.execute("SELECT * FROM attempts WHERE student_id = ? ORDER BY number", (student_id,))
    draft = sql.execute("SELECT answers FROM drafts WHERE sheet = ?", (sheet,)).fetchone()
    seen = sql.execute("SELECT 1 FROM keys_seen WHERE sheet = ?", (sheet,)).fetchone()
    return History(list(map(_attempt, rows)), json.loads(draft[0]) if draft else {}, bool(seen))


def _save_draft(sql: sqlite3.Connection, sheet: str, answers: Texts) -> None:
    sql.execute("INSERT OR REPLACE INTO drafts VALUES (?, ?)", (sheet, json.dumps(answers)))
