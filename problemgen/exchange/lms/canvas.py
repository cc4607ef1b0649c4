"""Canvas."""

import re

from problemgen.course.students import Student
from problemgen.exchange.lms.grades import (
    Column,
    GradeFile,
    Request,
    encode,
    keyed,
    read_points,
    ungrouped,
)
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.tables.table_file import Row, Table

_ASSIGNMENT = re.compile(r"(.+) \(\d+\)")
_POINTS = re.compile(r"\d+[.,]\d\d")
# The importer drops every column that it takes for a total.
_TOTAL = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)")


def _first_name_first(sortable: str) -> str:
    last, _, rest = sortable.partition(",")
    first, comma, suffix = rest.partition(",")
    return f"{first} {last}{comma}{suffix}".strip()


def _is_points_row(row: Row) -> bool:
    """In any language it has a label, no ids, and the assignments' points."""
    label, ids, points = row.cells[0], row.cells[1:3], row.cells[3:]
    by_shape = label and not any(ids) and any(_POINTS.fullmatch(ungrouped(p)) for p in points)
    return bool(by_shape) or any(cell.casefold() == "points possible" for cell in row.cells)


def _is_gradebook(table: Table) -> bool:
    if "id" in table.keys and table.column("sis login id", "sis user id") is not None:
        return True
    has_assignment = any(map(_ASSIGNMENT.fullmatch, table.header))
    return has_assignment and "id" in table.keys[1:3] and any(map(_is_points_row, table.rows[:2]))


def _places(table: Table) -> dict[str, int]:
    """Translated, the two SIS columns still follow `ID` in this order."""
    if table.keys[1:2] != ["id"] or table.column("sis login id", "sis user id") is not None:
        return {}
    sis = [place for place, key in enumerate(table.keys[:4]) if re.search(r"\bsis\b", key)]
    kinds = ("student_number", "username")[2 - min(len(sis), 2) :]
    return {"name": 0, **dict(zip(kinds, sis, strict=False))}


def _is_test_student(student: Student) -> bool:
    """Student View's name may be translated, but its login is a long hash."""
    login = student.identifiers.get("username", "")
    looks_made = student.name.casefold() == "test student" or re.fullmatch("[0-9a-f]{40}", login)
    return bool(looks_made) and "student_number" not in student.identifiers


ROSTER = Layout(
    "canvas",
    fits=_is_gradebook,
    identifiers={
        "student_number": ["sis user id"],
        "username": ["sis login id"],
        "canvas_id": ["id"],
        "integration_id": ["integration id"],
    },
    places=_places,
    plain_name=_first_name_first,
    is_special=_is_points_row,
    is_test_student=_is_test_student,
)


def grade_file(request: Request) -> GradeFile:
    """`ID` stays empty without a Canvas id: a student number there would be read as one."""
    notices: list[str] = []
    column = request.choose(_grade_columns(request.download) if request.download else [], notices)
    grades = keyed(request.grades, ["canvas_id", "student_number", "username"], notices)
    title = column.header
    if column.is_new:
        # Digits in parentheses would be read as the id of some other assignment.
        title = re.sub(r"\((\d+)\)", r"[\1]", title)
    header = _TOTAL.sub(lambda total: total[0].replace(" ", "-"), title)
    if header != column.header:
        notices.append(f"The column is headed {header!r}, as Canvas would misread its title.")
    rows = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", header]]
    if column.is_new:
        rows.append(["    Points Possible", "", "", "", "", f"{column.maximum:.2f}"])
    for grade in grades:
        ids = [grade.key(kind) for kind in ("canvas_id", "student_number", "username")]
        name = grade.cell("student") or grade.student.name
        rows.append(
            [name, *ids, grade.cell("section"), "EX" if grade.excused else grade.text(column)]
        )
    return GradeFile(encode(rows), grades, column.title, notices)


def _grade_columns(table: Table) -> list[Column]:
    points = next((row.cells for row in table.rows if _is_points_row(row)), None)
    return [
        Column(header, match[1], read_points(points[place]) if points else None)
        for place, header in enumerate(table.header)
        if (match := _ASSIGNMENT.fullmatch(header))
    ]
