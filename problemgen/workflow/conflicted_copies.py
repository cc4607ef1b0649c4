"""Second copies of the instructor's files, and whose scores each leaves in doubt."""

from collections.abc import Iterator
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.errors import ProblemgenError
from problemgen.exchange.course_tables.overrides import read_overrides
from problemgen.exchange.submissions.student_index import StudentIndex
from problemgen.grading.scoring.overrides import Overrides

_EDITORS_BACKUPS = ("~", ".bak")


def copy_notices(
    folder: CourseFolder, record: Record, class_index: StudentIndex, overrides: Overrides
) -> Iterator[Notice]:
    """A sync tool keeps both sides of a conflict, and an editor may add an extension."""
    for path, copy in _copies(folder):
        concerned: list[str] = []
        if copy.is_file() and not copy.name.endswith(_EDITORS_BACKUPS):
            if path == folder.overrides:
                concerned = _with_other_overrides(copy, record, class_index, overrides)
            elif path == folder.amendments and _settings(copy) - _settings(path):
                concerned = list(record.students)
        kind = "override" if path == folder.overrides else "stray-file"
        message = (
            f"Not applied: only {path.name} is read. If this copy holds anything that "
            "is missing there, carry it over. Then move the copy out of instructor/."
        )
        yield from (Notice(kind, each, copy.name, message) for each in concerned or [""])


def _copies(folder: CourseFolder) -> Iterator[tuple[Path, Path]]:
    for path in (
        folder.overrides,
        folder.amendments,
        folder.record,
        folder.submissions,
        folder.site_store,
    ):
        for other in sorted(path.parent.glob(f"{path.stem}*")):
            if other.name not in (path.name, f"{path.name}-journal"):
                yield path, other


def _with_other_overrides(
    copy: Path, record: Record, class_index: StudentIndex, applied: Overrides
) -> list[str]:
    try:
        found, _ = read_overrides(copy, record, class_index)
    except (ProblemgenError, OSError):
        return []
    return [each for each, own in found.items() if own.items() - applied.get(each, {}).items()]


def _settings(path: Path) -> set[bytes]:
    """The lines of a TOML file, less its comments. The copy may not be valid TOML."""
    lines = path.read_bytes().splitlines() if path.is_file() else []
    return {line.partition(b"#")[0].strip() for line in lines} - {b""}
