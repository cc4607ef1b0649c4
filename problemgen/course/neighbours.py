"""Finding another issued folder that gave the same students the same numbers."""

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import load_record
from problemgen.errors import ProblemgenError

_MOST_SEARCHED = 2_000
# The seed is among a record's first lines.
_HEAD_BYTES = 4_096


def shared_seed_notices(record: Record, folder: CourseFolder, assignment: Path) -> Iterator[str]:
    """One seed gives a student the same numbers wherever a problem is set, as in an exam."""
    seed = json.dumps(record.seed, ensure_ascii=False).encode()
    for other in _nearby(folder.root.resolve(), assignment.resolve().parent):
        with suppress(OSError, ProblemgenError):
            with other.record.open("rb") as file:
                if b'"seed":' + seed not in file.read(_HEAD_BYTES):
                    continue
            if same := _numbers(record) & _numbers(load_record(other)):
                problems = ", ".join(sorted({problem for problem, _ in same}))
                yield (
                    f"{other.root} has the same seed, and gives the same numbers in {problems}. "
                    "Unless you mean that, remove `seed`, delete this new folder and run again."
                )
                return


def _nearby(root: Path, source: Path) -> list[CourseFolder]:
    """Beside the folder or the assignment, or one folder across: hw1/issued and exam/issued."""
    found: set[Path] = set()
    for parent in {root.parent, source}:
        with suppress(OSError):
            near = chain(parent.glob("*/"), parent.glob("*/*/"), parent.parent.glob("*/*/"))
            found.update(islice(near, _MOST_SEARCHED))
    return [CourseFolder(path) for path in sorted(found - {root})]


def _numbers(record: Record) -> set[tuple[str, object]]:
    """For each problem, who has which numbers."""
    return {
        (variant.problem.id, (sheet.version or sheet.student_id, *sorted(variant.values.items())))
        for sheet in record.sheets.values()
        for variant in sheet.variants
    }
