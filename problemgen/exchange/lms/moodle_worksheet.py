"""Moodle's grading worksheet, which is known by its shape in any language."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.lms.grades import (
    Column,
    Grade,
    GradeFile,
    LeftOut,
    Request,
    encode,
    read_points,
    ungrouped,
)
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.tables.table_file import Table

# "No" under "Grade can be changed". Nothing but the word tells a locked grade.
_NO = {
    *("no", "nein", "non", "nee", "não", "nie", "ne", "nej", "nei", "ei", "nem", "nu", "hayır"),
    *("нет", "ні", "не", "όχι", "いいえ", "否", "아니오", "아니요", "لا", "לא", "tidak", "không"),
}
# Without names, the dates follow the id, the status, the grade, its maximum and its lock.
_ANONYMOUS_COLUMNS = 5
_DATE = re.compile(r"-|.*\d{4}.*\d:\d\d.*")
_PARTICIPANT = re.compile(r"\D+(\d+)")


def date_columns(keys: Sequence[str]) -> list[int]:
    """A worksheet's `Last modified (submission)` and `Last modified (grade)`, in any language."""
    if "last modified (grade)" in keys:
        return [place for place, key in enumerate(keys) if key.startswith("last modified (")]
    stems = [key.partition("(")[0] if key.endswith(")") else "" for key in keys]
    return [place for place, stem in enumerate(stems) if stem and stems.count(stem) > 1]


def _worksheet_places(table: Table) -> dict[str, int]:
    if "identifier" in table.keys:
        return {"moodle_participant": table.keys.index("identifier")}
    if date_columns(table.keys)[0] <= _ANONYMOUS_COLUMNS:
        return {"moodle_participant": 0}
    return {"moodle_participant": 0, "name": 1}


def _is_worksheet(table: Table) -> bool:
    if {"identifier", "last modified (grade)"} <= set(table.keys):
        return True
    dates = date_columns(table.keys)
    return bool(dates) and all(
        _PARTICIPANT.fullmatch(row.cells[0]) and _DATE.fullmatch(row.cells[dates[-1]])
        for row in table.rows
    )


def _bare_id(kind: str, cell: str) -> str:
    match = _PARTICIPANT.fullmatch(cell)
    return match[1] if match and kind == "moodle_participant" else cell


ROSTER = Layout(
    "moodle-worksheet",
    fits=_is_worksheet,
    bare_id=_bare_id,
    places=_worksheet_places,
)


def is_anonymous(table: Table) -> bool:
    return "name" not in _worksheet_places(table) and table.column("full name") is None


def no_worksheet() -> TableError:
    return TableError(
        "this export needs the assignment's grading worksheet from Moodle",
        remedy="Download it from the assignment in Moodle, and give that file as --gradebook.",
    )


def grade_file(request: Request) -> GradeFile:
    """The graded rows, without the comments column: an empty comment would erase one."""
    table = request.download
    if table is None:
        raise no_worksheet()
    place, maximum = _grade_column(table, request.column)
    notices: list[str] = []
    column = request.fitted(Column(table.header[place], table.header[place], maximum), notices)
    dates = date_columns(table.keys)
    # Moodle skips a row dated before its last change, which uploading the sheets counts as. It
    # cannot read back its own dates in other languages and time zones, but it reads this form.
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    kept = [i for i in range(max(dates[-1], place) + 1) if table.keys[i] != "feedback comments"]
    rows, grades, replaced = [[table.header[i] for i in kept]], [], []
    lock = table.column("grade can be changed") or dates[0] - 1
    for grade in request.grades:
        if grade.row is None:
            notices.append(LeftOut(f"{grade.who} is left out: the worksheet has no such student."))
        elif grade.row.cells[lock].casefold() in _NO:
            notices.append(LeftOut(f"{grade.who} is left out: the grade is locked in Moodle."))
        else:
            text, earlier = _capped(grade, notices).text(column), grade.row.cells[place]
            if read_points(earlier) not in (None, float(text)):
                replaced.append(f"{grade.who}, {earlier} by {text}")
            cells = {place: text, dates[-1]: now}
            rows.append([cells.get(i, grade.row.cells[i]) for i in kept])
            grades.append(grade)
    if replaced:
        notices.append(f"Grades that are in Moodle will be replaced: {'; '.join(replaced)}.")
    return GradeFile(encode(rows), grades, column.title, notices + _unknown_locks(table, lock))


def _capped(grade: Grade, notices: list[str]) -> Grade:
    if grade.score > grade.max_score:
        notices.append(f"{grade.who} is given the maximum, as Moodle skips more.")
    return replace(grade, score=min(grade.score, grade.max_score))


def _unknown_locks(table: Table, lock: int) -> list[str]:
    words = {row.cells[lock].casefold() for row in table.rows}
    if len(words) != 2 or not words.isdisjoint(_NO):
        return []
    return [f"Some grades seem locked, and Moodle will skip them: see {table.header[lock]!r}."]


def _grade_column(table: Table, named: str | None) -> tuple[int, float]:
    """The grade's place and its maximum, which is in the next column in every language."""
    place = table.named_column(named) if named else table.column("grade")
    dates = date_columns(table.keys)
    stated = table.column("maximum grade")
    # Of two columns of equal numbers, the first is the grade of a class with equal grades.
    nearby = range(dates[0] - 1, 1, -1) if place is None else [place + 1]
    for at in nearby if stated is None else [stated]:
        values = {row.cells[at] for row in table.rows} if at < len(table.header) else set()
        if len(values) == 1 and re.fullmatch(r"[\d.,]+", text := ungrouped(values.pop())):
            return at - 1 if place is None else place, read_points(text) or 0
    raise TableError(
        "the worksheet has no maximum grade",
        file=table.name,
        remedy="Set the assignment's grade type to Point, and download the worksheet again.",
    )


def feedback_name(student: Student, file_name: str) -> str:
    """A name for the ZIP of feedback files, which goes by the worksheet's participant number."""
    name = " ".join(re.findall(r"[^\W_]+", student.name))[:50] or "Participant"
    return f"{name}_{student.identifiers['moodle_participant']}_assignsubmission_file_{file_name}"
