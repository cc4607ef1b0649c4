"""Blackboard Learn, with the Original Grade Center."""

import re
from collections.abc import Collection
from datetime import datetime

from problemgen.errors import TableError
from problemgen.exchange.lms.grades import Column, GradeFile, Request, encode, keyed, read_number
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.lms.sender import Sender

_ENTRY = re.compile(
    r"(?P<prefix>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|(?P<receipt>\.txt))"
)
_GRADE_COLUMN = re.compile(r"(?P<title>.+) \[Total Pts:(?P<points>[^\]]*)\] *\|\d+")


def identify(name: str, usernames: Collection[str]) -> Sender | None:
    """Read `<title>_<username>_attempt_<time>_<file>`. Title and username may both hold `_`."""
    match = _ENTRY.fullmatch(name)
    if not match or "_" not in match["prefix"]:
        return None
    pieces = match["prefix"].split("_")
    endings = ["_".join(pieces[start:]) for start in range(1, len(pieces))]
    known = (end for end in endings if end in usernames or end.casefold() in usernames)
    try:
        time = datetime.strptime(match["time"], "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        time = None
    username = next(known, pieces[-1])
    return Sender("blackboard", {"username": username}, time=time, file_name=match["file"] or "")


def is_receipt(name: str) -> bool:
    match = _ENTRY.fullmatch(name)
    return bool(match and match["receipt"])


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
