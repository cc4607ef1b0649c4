"""instructor/site.sqlite. A released format is never changed: a new one gets a new number."""

from problemgen.course.folder import CourseFolder
from problemgen.errors import FolderError
from problemgen.exchange.site.database import Database

FORMAT_VERSION = 1

# `answers` is a JSON object of texts by part label. `time` is ISO 8601, with the server's offset.
_SCHEMA = """
CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS links (
    token TEXT PRIMARY KEY,
    student_id TEXT NOT NULL,
    form_key TEXT NOT NULL,
    expires REAL
);
CREATE UNIQUE INDEX IF NOT EXISTS personal_links ON links (student_id) WHERE expires IS NULL;
CREATE TABLE IF NOT EXISTS drafts (sheet TEXT PRIMARY KEY, answers TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS keys_seen (sheet TEXT PRIMARY KEY, time TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS attempts (
    id INTEGER PRIMARY KEY,
    student_id TEXT NOT NULL,
    number INTEGER NOT NULL,
    sheet TEXT NOT NULL,
    time TEXT NOT NULL,
    answers TEXT NOT NULL,
    batch INTEGER NOT NULL,
    after_key INTEGER NOT NULL,
    UNIQUE (student_id, number)
)
"""


def site_database(folder: CourseFolder) -> Database:
    """The file need not exist yet. But links show that it once did, and may have held attempts."""
    database = Database(folder.site_store, _SCHEMA, FORMAT_VERSION)
    if folder.links.exists() and not database.exists():
        raise FolderError(
            "it is missing or empty, and held the attempts that were made on the site",
            file=database.path,
            remedy=f"Restore it from a backup. To go on without them, delete {folder.links.name}.",
        )
    return database
