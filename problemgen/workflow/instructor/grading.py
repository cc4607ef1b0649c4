"""Grading and exporting with files that came from a browser."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import sep
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from problemgen.course.folder import folded_name
from problemgen.course.notices import collapse
from problemgen.course.submissions import Notice
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import ProblemgenError
from problemgen.exchange.course_tables.grades import attention_table, parts_table, scores_table
from problemgen.exchange.course_tables.issued import key_table
from problemgen.render.report import class_report
from problemgen.workflow.export import Exported, export
from problemgen.workflow.exports.next_steps import NEXT_STEPS
from problemgen.workflow.file_names import storable_name
from problemgen.workflow.grade import ScoreChange, grade
from problemgen.workflow.progress import Progress
from problemgen.workflow.settle.review import Review, review

TABLES: Mapping[str, Callable[[Review], bytes]] = {
    "scores.csv": lambda now: scores_table(now.scored.results),
    "parts.csv": lambda now: parts_table(now.scored.results),
    "attention.csv": lambda now: attention_table(collapse(now.scored.notices)),
    "key.csv": lambda now: key_table(now.record),
}

_LONGEST_NAME = 240
_AS_LETTERS = str.maketrans("0123456789", "abcdefghij")


class Upload(NamedTuple):
    name: str
    data: bytes


class TakenIn(NamedTuple):
    """`remarks` are about this upload alone, so they will not be on the list to settle."""

    given: int
    new_files: int
    changes: tuple[ScoreChange, ...]
    remarks: list[Notice]


class Download(NamedTuple):
    exported: Exported
    next_step: str


def grade_uploads(root: Path, uploads: Sequence[Upload], *, progress: Progress) -> TakenIn:
    with _on_disk(uploads) as paths:
        graded = grade(root, paths, progress=progress)
    lasting = set(collapse(review(root).scored.notices))
    remarks = [notice for notice in graded.attention if notice not in lasting]
    return TakenIn(len(uploads), graded.new_files, graded.changes, remarks)


def export_afresh(
    root: Path, to: str, gradebook: Sequence[Upload], *, progress: Progress, **options: Any
) -> Download:
    """Scores are graded first, so that the file has those that the page showed."""
    if to == "page":
        gradebook, options = [], {"files": "solutions"}
    else:
        grade(root, progress=progress)
    if to == "zip":
        gradebook = []
    with _on_disk(gradebook) as paths:
        exported = export(root, to, gradebook=next(iter(paths), None), **options)
    return Download(exported, NEXT_STEPS[to])


def report_of(now: Review, nonce: str) -> bytes:
    return class_report(now.record, now.scored.results, collapse(now.scored.notices), nonce)


@contextmanager
def _on_disk(uploads: Sequence[Upload]) -> Iterator[list[Path]]:
    """Each under its own name, which may say whose it is. A folder's name must not."""
    with TemporaryDirectory() as scratch:
        paths, copies = [], dict[str, int]()
        for upload in uploads:
            name = _file_name(upload.name)
            count = copies[folded_name(name)] = copies.get(folded_name(name), -1) + 1
            paths.append(Path(scratch, f"upload-{str(count).translate(_AS_LETTERS)}", name))
            with explained_os_errors(Path(name)):
                paths[-1].parent.mkdir(exist_ok=True)
                paths[-1].write_bytes(upload.data)
        try:
            yield paths
        except ProblemgenError as error:
            if error.file.startswith(f"{scratch}{sep}"):
                error.file = Path(error.file).name
            raise


def _file_name(sent: str) -> str:
    name = storable_name(sent)
    if len(name.encode()) > _LONGEST_NAME:
        raise ProblemgenError("its name is too long", file=name[:40], remedy="Shorten it.")
    return name
