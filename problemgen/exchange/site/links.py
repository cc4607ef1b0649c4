"""The secrets by which students reach their sheets: personal links, and sessions that expire."""

import secrets
import time
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from problemgen.exchange.site.database import Database

_SECRET_BYTES = 16
_SESSION_SECONDS = 12 * 3600


class Link(NamedTuple):
    """`form_key` is a second secret, which the student's forms must carry."""

    token: str
    student_id: str
    form_key: str
    # None for a personal link.
    expires: float | None


@dataclass(frozen=True)
class Links:
    database: Database

    def find(self, token: str) -> Link | None:
        with self.database.reading() as sql:
            row = sql.execute(
                "SELECT * FROM links WHERE token = ? AND (expires IS NULL OR expires > ?)",
                (token, time.time()),
            ).fetchone()
        return Link(*row) if row else None

    def personal(self, student_ids: Collection[str]) -> dict[str, str]:
        """Each student's token, which is made if they have none."""
        with self.database.writing() as sql:
            tokens = dict(sql.execute("SELECT student_id, token FROM links WHERE expires IS NULL"))
            new = [_new_link(each, None) for each in student_ids if each not in tokens]
            sql.executemany("INSERT INTO links VALUES (?, ?, ?, ?)", new)
        tokens |= {link.student_id: link.token for link in new}
        return {each: tokens[each] for each in student_ids}

    def start_session(self, student_id: str) -> str:
        link = _new_link(student_id, time.time() + _SESSION_SECONDS)
        with self.database.writing() as sql:
            sql.execute("DELETE FROM links WHERE expires < ?", (time.time(),))
            sql.execute("INSERT INTO links VALUES (?, ?, ?, ?)", link)
        return link.token

    def end_sessions(self, student_id: str) -> None:
        with self.database.writing() as sql:
            sql.execute("DELETE FROM links WHERE student_id = ? AND expires NOTNULL", (student_id,))

    def revoke(self, student_ids: Collection[str]) -> None:
        """End their links and their sessions."""
        with self.database.writing() as sql:
            sql.executemany("DELETE FROM links WHERE student_id = ?", zip(student_ids))

    def address(self, new: str | None = None) -> str | None:
        """The site's public address, as it was last given."""
        with self.database.writing() as sql:
            if new:
                sql.execute("INSERT OR REPLACE INTO settings VALUES ('url', ?)", (new,))
            row = sql.execute("SELECT value FROM settings WHERE name = 'url'").fetchone()
        return row[0] if row else None


def _new_link(student_id: str, expires: float | None) -> Link:
    token, form_key = (secrets.token_hex(_SECRET_BYTES) for _ in range(2))
    return Link(token, student_id, form_key, expires)
