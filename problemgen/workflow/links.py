"""Students' personal links to the site."""

from collections.abc import Collection
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from urllib.parse import quote, urlsplit

from problemgen.course.amendments import amend
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import load_record
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, ProblemgenError, suggest
from problemgen.exchange.files.whole_file import write_whole
from problemgen.exchange.site.links import Links
from problemgen.exchange.site.schema import site_database
from problemgen.exchange.tables.table_file import write_table
from problemgen.workflow.arguments import one_or_several


@dataclass(frozen=True)
class Linked:
    """`urls` has each student's link, by their id."""

    file: Path
    urls: dict[str, str]


def links(
    directory: str | PathLike[str], *, url: str | None = None, revoke: Collection[str] = ()
) -> Linked:
    """Write instructor/links.csv, for the site at `url` or where it was last served.

    The students in `revoke` get a new link, and the old one stops working at once.
    """
    folder = CourseFolder(Path(directory))
    record = amend(load_record(folder), folder.amendments).record
    revoke = one_or_several(revoke)
    for student_id in revoke:
        if student_id not in record.students:
            remedy = suggest(student_id, record.students)
            raise ProblemgenError(f"no student has the id {student_id!r}", remedy=remedy)
    with explained_os_errors(folder.links):
        return Linked(folder.links, write_links(folder, record, url and site_address(url), revoke))


def write_links(
    folder: CourseFolder, record: Record, url: str | None = None, revoke: Collection[str] = ()
) -> dict[str, str]:
    """A student's secret stays the same when the site's address changes."""
    database = site_database(folder)
    stored = Links(database)
    if url:
        database.create()
    if not (database.exists() and (url := stored.address(url))):
        remedy = "Run problemgen serve first, or problemgen links with --url."
        raise FolderError("the site has no address yet", file=folder.root, remedy=remedy)
    stored.revoke(revoke)
    tokens = stored.personal([each for each in record.students if each not in record.dropped])
    start = f"{url}/a/{quote(folder.root.resolve().name, safe='')}"
    urls = {student_id: f"{start}/{token}/" for student_id, token in tokens.items()}
    students = (record.students[student_id] for student_id in urls)
    rows = ((each.student_id, urls[each.student_id], each.name, each.email) for each in students)
    table = write_table(("student_id", "url", "name", "email"), rows)
    if not (folder.links.is_file() and folder.links.read_bytes() == table):
        write_whole(folder.links, table)
    return urls


def site_address(url: str) -> str:
    """An address as someone typed it, checked, and without a closing slash."""
    try:
        parts = urlsplit(url.strip())
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or any(mark in url.strip() for mark in "?#@ "):
        remedy = "Write it as https://homework.example.edu."
        raise ProblemgenError(f"{url!r} is not a site's address", file="--url", remedy=remedy)
    return parts.geturl().rstrip("/")
