"""D2L Brightspace."""

import re

from problemgen.exchange.lms.grades import (
    Column,
    GradeFile,
    Request,
    common_keys,
    encode,
    keyed,
    read_points,
)
from problemgen.exchange.lms.layout import Layout

_GRADE_ITEM = re.compile(r"(?P<title>.+) Points Grade(?: <.*?MaxPoints:(?P<points>\d.*)>)?")
_KEY_HEADERS = {"student_number": "OrgDefinedId", "username": "Username"}
_TEST_NAMES = ("demo student", "test student", "zzdemo zzstudent")
ROSTER = Layout(
    "brightspace",
    fits=lambda table: (
        table.column("orgdefinedid", "org defined id", "end of line indicator") is not None
    ),
    identifiers={"student_number": ["orgdefinedid", "org defined id"]},
    bare_id=lambda kind, cell: cell.removeprefix("#"),
    is_test_student=lambda student: student.name.casefold() in _TEST_NAMES,
)


def grade_file(request: Request) -> GradeFile:
    columns = [
        Column(header, match["title"], read_points(match["points"] or ""))
        for header in (request.download.header if request.download else [])
        if (match := _GRADE_ITEM.fullmatch(header))
    ]
    notices: list[str] = []
    column = request.choose(columns, notices)
    kinds = common_keys(request.grades, list(_KEY_HEADERS))
    grades = keyed(request.grades, kinds, notices)
    if over := [grade.student.student_id for grade in grades if grade.score > grade.max_score]:
        notices.append(f"Unless the item allows more, Brightspace will cap: {', '.join(over)}.")
    item = f"{column.title} Points Grade"
    rows = [[*(_KEY_HEADERS[kind] for kind in kinds), item, "End-of-Line Indicator"]]
    rows += [[*map(grade.key, kinds), grade.text(column), "#"] for grade in grades]
    return GradeFile(encode(rows), grades, column.title, notices)
