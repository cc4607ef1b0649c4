"""Canvas."""

import re

from problemgen.course.students import Student
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.lms.sender import Sender
from problemgen.exchange.tables import Row

# Ids of three digits or more keep `hw_3_20481937_answers.csv` and dates from matching.
_ID = r"[1-9]\d{2,}"
_NOT_BLACKBOARD = r"(?!(?:[^_]+_)?attempt_\d{4}-)"
_FILE = rf"(?:{_ID}_{_NOT_BLACKBOARD}|(?=(?:text|link)\.html$))(?P<file>.+)"
_NAMED = re.compile(rf"(?P<name>[^_\sA-Z.]+)_(?P<late>LATE_)?(?P<user>{_ID})_{_FILE}")
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?anon_[A-Za-z0-9]+_{_FILE}")
_NOT_A_PERSON = re.compile(r"(hw|homework|assignment|answers?|sheet|lab|quiz|ps|pset|week|)\d*")


def identify(name: str) -> Sender | None:
    """Read `<name>[_LATE]_<user id>_<attachment id>_<file>`."""
    if match := _ANONYMOUS.fullmatch(name):
        return Sender("canvas", {}, late=bool(match["late"]), file_name=match["file"])
    match = _NAMED.fullmatch(name)
    if not match or _NOT_A_PERSON.fullmatch(match["name"]):
        return None
    return Sender(
        "canvas",
        {"canvas_id": match["user"]},
        name=match["name"],
        late=bool(match["late"]),
        file_name=match["file"],
    )


def _first_name_first(sortable: str) -> str:
    last, _, rest = sortable.partition(",")
    first, comma, suffix = rest.partition(",")
    return f"{first} {last}{comma}{suffix}".strip()


def _is_points_row(row: Row) -> bool:
    return any(cell.casefold() == "points possible" for cell in row.cells)


def _is_test_student(student: Student) -> bool:
    """Student View's name may be translated, but its login is a long hash."""
    login = student.identifiers.get("username", "")
    looks_made = student.name.casefold() == "test student" or re.fullmatch("[0-9a-f]{40}", login)
    return bool(looks_made) and "student_number" not in student.identifiers


ROSTER = Layout(
    "canvas",
    fits=lambda table: (
        "id" in table.keys and table.column("sis login id", "sis user id") is not None
    ),
    identifiers={
        "student_number": ["sis user id"],
        "username": ["sis login id"],
        "canvas_id": ["id"],
        "integration_id": ["integration id"],
    },
    plain_name=_first_name_first,
    is_special=_is_points_row,
    is_test_student=_is_test_student,
)
