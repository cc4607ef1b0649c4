"""Moodle."""

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.lms.grades import (
    Column,
    GradeFile,
    Request,
    common_keys,
    encode,
    keyed,
    read_number,
)
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.tables.table_file import Table

_KEY_HEADERS = {"student_number": "ID number", "username": "Username", "email": "Email address"}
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


WORKSHEET = Layout(
    "moodle-worksheet",
    fits=_is_worksheet,
    bare_id=_bare_id,
    places=_worksheet_places,
)
ROSTER = Layout(
    "moodle",
    fits=lambda table: (
        {"first name", "email address"} <= set(table.keys)
        and table.column("id number", "groups") is not None
    ),
)


def grade_file(request: Request) -> GradeFile:
    """For the gradebook's CSV import, where one row with an empty key would abort it all."""
    title = request.column or request.title
    column = Column(title, title, request.out_of or request.max_score)
    kinds = common_keys(request.grades, list(_KEY_HEADERS))
    notices = [
        f"The grades are out of {column.maximum:g}, and Moodle does not rescale them. If its "
        "item has another maximum, give that as --out-of."
    ]
    grades = keyed(request.grades, kinds, notices)
    rows = [[*(_KEY_HEADERS[kind] for kind in kinds), title]]
    rows += [[*map(grade.key, kinds), grade.text(column)] for grade in grades]
    return GradeFile(encode(rows), grades, title, notices)


def filled_worksheet(request: Request) -> GradeFile:
    """The graded rows, without the comments column: an empty comment would erase one."""
    table = request.download
    if table is None:
        raise TableError(
            "Moodle takes back only a worksheet that it made, and no roster here is one",
            remedy="Download the assignment's grading worksheet, and give it as --gradebook.",
        )
    place, maximum = _grade_column(table, request.column)
    notices: list[str] = []
    column = request.fitted(Column(table.header[place], table.header[place], maximum), notices)
    last = len(table.header) if "identifier" in table.keys else date_columns(table.keys)[-1]
    kept = [i for i, key in enumerate(table.keys) if i <= last and key != "feedback comments"]
    rows, grades = [[table.header[i] for i in kept]], []
    for grade in request.grades:
        if grade.row is None:
            notices.append(f"{grade.who} is left out: the worksheet has no such student.")
        elif grade.cell("grade can be changed").casefold() == "no":
            notices.append(f"{grade.who} is left out: the grade is locked in Moodle.")
        else:
            if grade.score > grade.max_score:
                notices.append(f"{grade.who} is given the maximum, as Moodle skips more.")
            text = replace(grade, score=min(grade.score, grade.max_score)).text(column)
            rows.append([text if i == place else grade.row.cells[i] for i in kept])
            grades.append(grade)
    return GradeFile(encode(rows), grades, column.title, notices)


def _grade_column(table: Table, named: str | None) -> tuple[int, float]:
    """The grade's place and its maximum, which is in the next column in every language."""
    place = table.named_column(named) if named else table.column("grade")
    dates = date_columns(table.keys)
    stated = table.column("maximum grade")
    # Of two columns of equal numbers, the first is the grade of a class with equal grades.
    nearby = range(dates[0] - 1, 1, -1) if place is None else [place + 1]
    for at in nearby if stated is None else [stated]:
        values = {row.cells[at] for row in table.rows} if at < len(table.header) else set()
        if len(values) == 1 and re.fullmatch(r"[\d.,]+", text := values.pop()):
            return at - 1 if place is None else place, read_number(text) or 0
    raise TableError(
        "the worksheet has no maximum grade",
        file=table.name,
        remedy="Set the assignment's grade type to Point, and download the worksheet again.",
    )


def feedback_zip(files: Iterable[tuple[Student, str, Path]]) -> bytes:
    """For "Upload multiple feedback files in a zip", which goes by the participant number."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for student, file_name, path in files:
            name = " ".join(re.findall(r"[^\W_]+", student.name))[:50] or "Participant"
            prefix = f"{name}_{student.identifiers['moodle_participant']}_assignsubmission_file"
            archive.writestr(zipfile.ZipInfo(f"{prefix}_{file_name}"), path.read_bytes())
    return buffer.getvalue()
