"""A student's feedback as a table, for an LMS that can return only the format handed in."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from problemgen.errors import FolderError
from problemgen.exchange.course_tables.scores import Score
from problemgen.exchange.tables.table_file import read_table

_COLUMNS = ("part", "submitted", "expected", "unit", "verdict", "points", "max_points", "diagnosis")
_CARRIED = "It follows correctly from your own earlier answers."


def feedback_rows(
    parts: Path, scores: Mapping[str, Score], *, withhold: bool
) -> dict[str, list[list[str]]]:
    """By student id: a header, a row for each part, and the total. `withhold` hides the key."""
    if not parts.is_file():
        raise FolderError("there is no such file", file=parts, remedy="Run problemgen grade.")
    table = read_table(parts.read_bytes(), str(parts), is_header=lambda keys: "verdict" in keys)
    header = [name for name in _COLUMNS if not (withhold and name == "expected")]
    places = {name: table.named_column(name) for name in ("student_id", *header)}
    rows = defaultdict(list)
    for row in table.rows:
        cells = {name: row.cells[place] for name, place in places.items()}
        if cells["verdict"] == "carried":
            cells["diagnosis"] = cells["diagnosis"] or _CARRIED
        rows[cells["student_id"]].append([cells[name] for name in header])
    return {
        student_id: [header, *rows[student_id], [_total(score).get(name, "") for name in header]]
        for student_id, score in scores.items()
    }


def _total(score: Score) -> dict[str, str]:
    points, most = f"{score.score or 0:g}", f"{score.max_score:g}"
    return {"part": "total", "points": points, "max_points": most, "diagnosis": score.notes}
