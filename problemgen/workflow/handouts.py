"""What `export` and `send` take from an issued folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import load_record, require_record
from problemgen.course.transaction import locked


@contextmanager
def issued(folder: CourseFolder) -> Iterator[Record]:
    """The record, under the folder's lock. A mistyped folder is not created."""
    require_record(folder)
    with locked(folder):
        yield load_record(folder)


def handouts(folder: CourseFolder, stem: str, what: str) -> dict[str, Path]:
    """One student's `sheets` or `feedback`, by the names that the student will see."""
    if what == "feedback":
        return {"feedback.pdf": folder.feedback(stem)}
    return {path.name: path for path in (folder.sheet(stem), folder.answer_file(stem))}
