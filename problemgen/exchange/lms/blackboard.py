"""Blackboard Learn, Ultra and Original."""

import re
from collections.abc import Sequence

from problemgen.errors import TableError
from problemgen.exchange.lms.grades import Column, GradeFile, Request, encode, keyed, read_points
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.tables.table_file import Table

_GRADE_COLUMN = re.compile(r"(?P<title>.+) \[[^][:：]*[:：](?P<points>[^][]*)\] *\|\d+")
# The first four columns of a download, in any language.
_IDENTITY = {
    "last": "Last Name",
    "first": "First Name",
    "username": "Username",
    "student_number": "Student ID",
}


def has_grade_column(header: Sequence[str]) -> bool:
    return any(map(_GRADE_COLUMN.fullmatch, header))


def _is_translated(table: Table) -> bool:
    return "username" not in table.keys and has_grade_column(table.header[len(_IDENTITY) :])


def _is_download(table: Table) -> bool:
    marked = has_grade_column(table.header) or {"availability", "last access"} & set(table.keys)
    return _is_translated(table) or ("username" in table.keys and bool(marked))


def _places(table: Table) -> dict[str, int]:
    if _is_translated(table):
        return {role: place for place, role in enumerate(_IDENTITY)}
    return {}


ROSTER = Layout(
    "blackboard",
    fits=_is_download,
    places=_places,
    is_test_student=lambda student: student.identifiers.get("username", "").endswith(
        "_previewuser"
    ),
)


def grade_file(request: Request) -> GradeFile:
    """The header is the downloaded one, since any other makes a text column worth no points."""
    columns = [
        Column(header, match["title"], read_points(match["points"]))
        for header in (request.download.header if request.download else [])
        if (match := _GRADE_COLUMN.fullmatch(header))
    ]
    table = request.download
    if table is None or not columns:
        raise TableError(
            "this export needs a gradebook from Blackboard that has a column for these grades",
            remedy="In Blackboard, add the column and download the gradebook. "
            "Give that file as --gradebook.",
        )
    notices: list[str] = []
    column = request.choose(columns, notices, may_create=False)
    grades = keyed(request.grades, ["username"], notices)
    translated = _is_translated(table)
    header = list(table.header[: len(_IDENTITY)] if translated else _IDENTITY.values())
    last, first, _, number = header
    rows = [[*header, column.header]]
    for grade in grades:
        names = [grade.cell(last), grade.cell(first)]
        rows.append([*names, grade.key("username"), grade.cell(number), grade.text(column)])
    return GradeFile(encode(rows, quote_all=True), grades, column.title, notices)
