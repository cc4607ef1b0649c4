"""Reading back the scores and the attention list that `grade` wrote."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from problemgen.errors import FolderError
from problemgen.exchange.tables.table_file import having, read_table

_COLUMNS = ("student id", "score", "max score", "status")
_NUMBER = re.compile(r"-?\d+([.,]\d+)?")


class Score(NamedTuple):
    score: float | None
    max_score: float
    status: str
    file: str = ""
    notes: str = ""


def read_scores(path: Path, student_ids: Collection[str]) -> dict[str, Score]:
    """Each student's row, refusing one that a spreadsheet or a slip of the hand has damaged."""
    if not path.is_file():
        raise FolderError("there are no scores yet", file=path, remedy="Run problemgen grade.")
    table = read_table(path.read_bytes(), str(path), is_header=having(*_COLUMNS))
    places = [table.keys.index(key) for key in _COLUMNS]
    # Older folders lack these columns.
    later = [table.column(key) for key in ("file", "notes")]
    scores = {}
    for row in table.rows:
        student_id, score, maximum, status = (row.cells[place] for place in places)
        if student_id not in student_ids or student_id in scores:
            cause = f"the id {student_id!r} is unknown or repeated"
        elif len(row.cells) > len(table.header):
            cause = "the row has more cells than the header"
        elif not _NUMBER.fullmatch(score or "0") or not _NUMBER.fullmatch(maximum):
            cause = f"{score!r} out of {maximum!r} is not a score"
        else:
            rest = ("" if place is None else row.cells[place] for place in later)
            points = _number(score) if score else None
            scores[student_id] = Score(points, _number(maximum), status, *rest)
            continue
        remedy = "Run problemgen grade to write it afresh; changes belong in overrides.csv."
        raise FolderError(cause, file=path, place=f"line {row.line}", remedy=remedy)
    return scores


def attention_notices(scores: dict[str, Score], student_ids: Iterable[str]) -> list[str]:
    """A warning about those of `student_ids` whose score a person has yet to look at."""
    ids = [each for each in student_ids if each in scores and scores[each].status == "attention"]
    if not ids:
        return []
    return [f"These are included, but have status attention (see attention.csv): {', '.join(ids)}."]


def unclaimed_files(attention: Path) -> list[str]:
    """The files that attention.csv lists under no student."""
    if not attention.is_file():
        return []
    wanted = ("student id", "file")
    table = read_table(attention.read_bytes(), str(attention), is_header=having(*wanted))
    owner, file = map(table.keys.index, wanted)
    return sorted({row.cells[file] for row in table.rows if not row.cells[owner]} - {""})


def _number(text: str) -> float:
    return float(text.replace(",", "."))
