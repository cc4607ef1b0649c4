"""What is kept for the whole site: its key, the LMSs that it trusts, and secrets that expire."""

import hashlib
import json
import time
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from problemgen.course.folder import CourseFolder
from problemgen.exchange.lti.platform import LmsCourse, Platform
from problemgen.exchange.lti.tool_key import ToolKey, new_private_key
from problemgen.exchange.site.database import Database

FORMAT_VERSION = 1

Kind = Literal["invitation", "code", "nonce", "instructor"]

_SCHEMA = """
CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS platforms (
    issuer TEXT, client_id TEXT, platform TEXT NOT NULL, PRIMARY KEY (issuer, client_id)
);
CREATE TABLE IF NOT EXISTS secrets (
    digest TEXT PRIMARY KEY, meaning TEXT NOT NULL, expires REAL NOT NULL
);
CREATE INDEX IF NOT EXISTS secrets_by_expiry ON secrets (expires)
"""


class ToolStore:
    def __init__(self, root: Path) -> None:
        """`root` is an issued folder, or a folder of them."""
        folder = CourseFolder(root)
        path = (folder.instructor if folder.instructor.is_dir() else root) / "lti-site.sqlite"
        self._database = Database(path, _SCHEMA, FORMAT_VERSION)

    @property
    def exists(self) -> bool:
        return self._database.path.is_file()

    def create(self) -> None:
        self._database.create()
        if not self._setting("private_key"):
            with self._database.writing() as sql:
                key = new_private_key()
                sql.execute("INSERT OR IGNORE INTO settings VALUES ('private_key', ?)", [key])

    @cached_property
    def key(self) -> ToolKey:
        return ToolKey(self._setting("private_key"))

    def platforms(self) -> list[Platform]:
        if not self.exists:
            return []
        with self._database.reading() as sql:
            rows = sql.execute("SELECT platform FROM platforms ORDER BY rowid").fetchall()
        return [_platform(json.loads(text)) for (text,) in rows]

    def platform_of(self, course: LmsCourse) -> Platform | None:
        found = (p for p in self.platforms() if (p.issuer, p.client_id) == course[:2])
        return next((p for p in found if course.deployment in p.deployments), None)

    def save(self, platform: Platform) -> None:
        row = platform.issuer, platform.client_id, json.dumps(asdict(platform))
        with self._database.writing() as sql:
            sql.execute("REPLACE INTO platforms VALUES (?, ?, ?)", row)

    def remove(self, platform: Platform) -> None:
        row = platform.issuer, platform.client_id
        with self._database.writing() as sql:
            sql.execute("DELETE FROM platforms WHERE issuer = ? AND client_id = ?", row)

    def is_main_course(self, course: LmsCourse) -> bool:
        """The one course that may take any assignment that is not yet linked."""
        return self._setting("main_course") == course.key

    def set_main_course(self, course: LmsCourse) -> None:
        with self._database.writing() as sql:
            sql.execute("REPLACE INTO settings VALUES ('main_course', ?)", [course.key])

    def remember(self, kind: Kind, secret: str, meaning: object, seconds: float) -> bool:
        """False if it is known already. Only a digest of the secret is stored."""
        row = _digest(kind, secret), json.dumps(meaning), time.time() + seconds
        with self._database.writing() as sql:
            sql.execute("DELETE FROM secrets WHERE expires < ?", [time.time()])
            return sql.execute("INSERT OR IGNORE INTO secrets VALUES (?, ?, ?)", row).rowcount == 1

    def recall(self, kind: Kind, secret: str) -> Any:
        """What the secret stands for, or None."""
        if not self.exists:
            return None
        query = "SELECT meaning FROM secrets WHERE digest = ? AND expires >= ?"
        with self._database.reading() as sql:
            row = sql.execute(query, [_digest(kind, secret), time.time()]).fetchone()
        return row and json.loads(row[0])

    def use_up(self, kind: Kind, secret: str) -> bool:
        """True for only one of those who try."""
        with self._database.writing() as sql:
            gone = sql.execute("DELETE FROM secrets WHERE digest = ?", [_digest(kind, secret)])
            return gone.rowcount == 1

    def _setting(self, name: str) -> str:
        with self._database.reading() as sql:
            row = sql.execute("SELECT value FROM settings WHERE name = ?", [name]).fetchone()
        return str(row[0]) if row else ""


def _platform(fields: dict[str, Any]) -> Platform:
    lists: dict[str, Any] = {name: tuple(fields[name]) for name in ("deployments", "addresses")}
    return Platform(**fields | lists)


def _digest(kind: Kind, secret: str) -> str:
    return hashlib.sha256(f"{kind} {secret}".encode(errors="replace")).hexdigest()
