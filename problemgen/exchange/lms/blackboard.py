"""Blackboard Learn, with the Original Grade Center."""

import re

from problemgen.errors import TableError
from problemgen.exchange.lms.grades import Column, GradeFile, Request, encode, keyed, read_number
from problemgen.exchange.lms.layout import Layout

_GRADE_COLUMN = re.compile(r"(?P<title>.+) \[Total Pts:(?P<points>[^\]]*)\] *\|\d+")


ROSTER = Layout(
    "blackboard",
    fits=lambda table: (
        "username" in table.keys
        and any(key in ("availability", "last access") or "[total pts" in key for key in table.keys)
    ),
    is_test_student=lambda student: student.identifiers.get("username", "").endswith(
        "_previewuser"
    ),
)


def grade_file(request: Request) -> GradeFile:
    """The header is the downloaded one, since any other makes a text column worth no points."""
    columns = [
        Column(header, match["title"], read_number(match["points"]))
        for header in (request.download.header if request.download else [])
        if (match := _GRADE_COLUMN.fullmatch(header))
    ]
    if not columns:
        raise TableError(
            "Blackboard takes grades only into a column that it made, and no download has one",
            remedy="Make the column in the Grade Center, download it, and give it as --gradebook.",
        )
    notices: list[str] = []
    column = request.choose(columns, notices, may_create=False)
    grades = keyed(request.grades, ["username"], notices)
    rows = [["Last Name", "First Name", "Username", "Student ID", column.header]]
    for grade in grades:
        names = [grade.cell("last name"), grade.cell("first name")]
        rows.append([*names, grade.key("username"), grade.cell("student id"), grade.text(column)])
    return GradeFile(encode(rows, quote_all=True), grades, column.title, notices)
