"""A SQLite file with a format version. A change is on the disk before its block ends."""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from threading import Lock

from problemgen.course.format_versions import refuse_newer
from problemgen.errors import FolderError

_WAIT_SECONDS = 30


class Database:
    """Threads and processes may share one. Its blocks must not be nested.

    It keeps SQLite's rollback journal, so that between changes the one file is the whole of it.
    """

    def __init__(self, path: Path, schema: str, version: int) -> None:
        self.path, self._schema, self._version = path, schema, version
        # Threads queue here, since SQLite would have them sleep and try again.
        self._turn = Lock()

    def exists(self) -> bool:
        return self.path.is_file() and self.path.stat().st_size > 0

    def create(self) -> None:
        """Make the file and its tables, unless they are there."""
        if not self.path.exists():
            self.path.touch(mode=0o600)
        with self._connection() as sql:
            if self._stored_version(sql) == 0:
                stamp = f"PRAGMA user_version = {self._version}"
                sql.executescript(f"BEGIN IMMEDIATE; {self._schema}; {stamp}; COMMIT")

    def reading(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN")

    def writing(self) -> AbstractContextManager[sqlite3.Connection]:
        """Nobody else can write between what this block reads and what it writes."""
        return self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with self._connection() as sql:
            sql.execute(begin)
            self._stored_version(sql)
            yield sql
            sql.execute("COMMIT")

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        """Opened each time, and never made anew, so that nothing goes to a file that is gone."""
        address = f"{self.path.absolute().as_uri()}?mode=rw"
        try:
            with (
                self._turn,
                closing(
                    sqlite3.connect(address, _WAIT_SECONDS, isolation_level=None, uri=True)
                ) as sql,
            ):
                sql.execute("PRAGMA synchronous = EXTRA")
                yield sql
        except sqlite3.Error as error:
            remedy = "Check the disk's free space. If the file is lost or damaged, restore it."
            raise FolderError(str(error), file=self.path, remedy=remedy) from error

    def _stored_version(self, sql: sqlite3.Connection) -> int:
        version: int = sql.execute("PRAGMA user_version").fetchone()[0]
        refuse_newer(version, self._version, self.path)
        return version
