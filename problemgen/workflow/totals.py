"""A term's totals, from the graded folders of its assignments."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Literal, get_args

from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import locked_record
from problemgen.course.transaction import explained_os_errors
from problemgen.errors import FolderError, ProblemgenError, listed, suggest
from problemgen.exchange.course_tables.scores import read_scores
from problemgen.exchange.course_tables.term import (
    AssignmentScores,
    Total,
    side_by_side,
    totals_table,
)
from problemgen.exchange.files.whole_file import write_whole
from problemgen.grading.totals import Earned, Weighing, term_percent
from problemgen.workflow.arguments import one_or_several
from problemgen.workflow.export import Exported, export_totals, refuse_to_overwrite
from problemgen.workflow.up_to_date import UpToDate

Missing = Literal["zero", "skip"]


@dataclass(frozen=True)
class Totals:
    """`notices` begin with how the totals were made. `exported` is set if `path` is for an LMS."""

    path: Path
    assignments: tuple[str, ...]
    students: tuple[Total, ...]
    notices: tuple[str, ...]
    exported: Exported | None = None


def totals(
    directories: Iterable[str | PathLike[str]] | str | PathLike[str],
    out: str | PathLike[str],
    *,
    drop_lowest: int = 0,
    weigh: Weighing = "points",
    missing: Missing = "zero",
    to: str | None = None,
    gradebook: str | PathLike[str] | None = None,
    column: str | None = None,
    out_of: float | None = None,
) -> Totals:
    """Write each student's scores and their percentage; or, with `to`, that LMS's grade file.

    Excused work is left out, and so are dropped students. The last three options are `export`'s.
    """
    given = one_or_several(directories)
    folders, path = [CourseFolder(Path(each)) for each in given], Path(out)
    _check_options(folders, drop_lowest, weigh, missing)
    if to is None and (gradebook or column or out_of):
        raise ProblemgenError("--gradebook, --column and --out-of need --to", remedy="Add it.")
    for folder in folders:
        refuse_to_overwrite(path, folder, gradebook)
    titles, assignments = zip(*map(_read, folders), strict=True)
    headings, everyone = _headings(titles, folders), side_by_side(assignments)
    rows = [
        _totalled(row, weigh, missing, drop_lowest) for row in everyone if not _has(row, "dropped")
    ]
    notices = (_method(weigh, missing, drop_lowest), *_notes(headings, everyone, rows))
    if to is None:
        with explained_os_errors(path):
            write_whole(path, totals_table(headings, rows))
        return Totals(path, headings, tuple(rows), notices)
    percents = {row.student.student_id: row.percent for row in rows if row.percent is not None}
    students = [row.student for row in rows]
    exported = export_totals(
        percents, students, folders, to, path, gradebook=gradebook, column=column, out_of=out_of
    )
    return Totals(path, headings, tuple(rows), notices, exported)


def _check_options(
    folders: Sequence[CourseFolder], drop_lowest: int, weigh: str, missing: str
) -> None:
    for root, count in Counter(folder.root.resolve() for folder in folders).items():
        if count > 1:
            raise FolderError("it is named twice", file=root, remedy="Name each folder once.")
    if not 0 <= drop_lowest < len(folders):
        cause = f"of {len(folders)} assignments, {drop_lowest} cannot be dropped"
        raise ProblemgenError(cause, remedy="Check the folders and --drop-lowest.")
    for name, value, known in (("weigh", weigh, Weighing), ("missing", missing, Missing)):
        if value not in get_args(known):
            raise ProblemgenError(
                f"{name} cannot be {value!r}", remedy=suggest(value, get_args(known))
            )


def _read(folder: CourseFolder) -> tuple[str, AssignmentScores]:
    with locked_record(folder) as record:
        UpToDate.read(folder).refuse_stale_grades(record)
        scores = read_scores(folder.scores, record.students)
    if newcomers := [each for each in record.students if each not in scores]:
        cause = f"it has no row for {listed(newcomers)}"
        raise FolderError(cause, file=folder.scores, remedy="Run problemgen grade first.")
    return record.assignment.title, AssignmentScores(record.students, scores)


def _headings(titles: Sequence[str], folders: Sequence[CourseFolder]) -> tuple[str, ...]:
    taken = Counter([*titles, "student_id", "name", "percent", "status"])
    return tuple(
        f"{title} ({folder.root.as_posix()})" if taken[title] > 1 else title
        for title, folder in zip(titles, folders, strict=True)
    )


def _has(row: Total, status: str) -> bool:
    return any(score and score.status == status for score in row.scores)


def _totalled(row: Total, weigh: Weighing, missing: Missing, drop_lowest: int) -> Total:
    counted = [
        Earned(score.score or 0, score.max_score)
        for score in row.scores
        if score and score.status != "excused" and (score.score is not None or missing == "zero")
    ]
    row = replace(row, percent=term_percent(counted, weigh, drop_lowest))
    if _has(row, "attention") or None in row.scores:
        return replace(row, status="attention")
    if row.percent is None:
        return replace(row, status="missing" if _has(row, "missing") else "excused")
    return row


def _method(weigh: Weighing, missing: Missing, drop_lowest: int) -> str:
    weights = "by their points" if weigh == "points" else "equally"
    fate = "counts as 0 (--missing skip leaves it out)" if missing == "zero" else "is left out"
    drops = f" Each student's lowest {drop_lowest} by percent is dropped." if drop_lowest else ""
    return f"Assignments weigh {weights}. Missing work {fate}. Excused work is left out.{drops}"


def _notes(
    headings: Sequence[str], everyone: Sequence[Total], rows: Sequence[Total]
) -> Iterator[str]:
    if ids := [row.student.student_id for row in everyone if _has(row, "dropped")]:
        yield f"Dropped, and so left out: {listed(ids)}."
    for column, heading in enumerate(headings):
        scores = {row.student.student_id: row.scores[column] for row in rows}
        if ids := [each for each, score in scores.items() if score is None]:
            yield (
                f"{heading} is left out of the totals of those who had no sheet for it: "
                f"{listed(ids)}. Their status is attention until you issue them one, and excuse "
                "them or let it count; or list them as dropped."
            )
        if ids := [each for each, score in scores.items() if score and score.status == "attention"]:
            yield f"{heading} has status attention, so these totals may change: {listed(ids)}."
        if not any(score and score.score is not None for score in scores.values()):
            yield f"Nobody has a score for {heading}."
