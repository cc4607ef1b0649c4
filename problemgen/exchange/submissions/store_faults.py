"""What sync tools and accidents do to the stored submissions."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from problemgen.course.submissions import Notice
from problemgen.errors import FolderError, listed
from problemgen.exchange.files import limits
from problemgen.exchange.submissions.received import FileContents, read_received
from problemgen.exchange.submissions.store import Received, Store
from problemgen.exchange.submissions.student_index import StudentIndex

_STRAY = (
    "Not graded: problemgen did not put this file here. It may be a sync tool's conflicted copy. "
    "Move it out of instructor/ and, if it holds answers, give it to grade."
)


def refuse_lost_files(store: Store, files: Sequence[FileContents]) -> None:
    """Grading without them would lower scores, and nothing shows whose."""
    if batch := next((contents.batch for contents in files if contents.is_lost), 0):
        names = [c.file for c in files if c.is_lost and c.batch == batch]
        raise FolderError(
            f"it is missing or damaged, and held {listed(names)}",
            file=store.archive(batch),
            remedy="Restore it from a backup, or give grade those files again. To go on without "
            f"them, run `problemgen withdraw DIR --batch {batch}`, which can be undone.",
        )


def stray_notices(
    store: Store, files: Sequence[FileContents], class_index: StudentIndex
) -> Iterator[Notice]:
    """Each stray file, under every student who has work in it that the store lacks."""
    strays = store.strays()
    known = {(contents.owner, contents.key) for contents in files} if strays else set()
    for path in strays:
        name = f"instructor/submissions/{path.relative_to(store.directory).as_posix()}"
        unseen = (c for c in _contents(path, class_index) if (c.owner, c.key) not in known)
        for student_id in dict.fromkeys(c.owner for c in unseen if c.submission) or [""]:
            yield Notice("stray-file", student_id, name, _STRAY)


def _contents(path: Path, class_index: StudentIndex) -> Iterator[FileContents]:
    if path.stat().st_size <= limits.ARCHIVE_BYTES:
        yield from read_received(Received("", 0, "", "", None), path.read_bytes(), class_index)
