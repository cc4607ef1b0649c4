"""D2L Brightspace."""

import re
from datetime import datetime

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
from problemgen.exchange.lms.sender import Sender

_ENTRY = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<name>.+?) - (?P<date>[^-]*?\b\d{4}),?\s+"
    r"(?P<hour>\d{1,2})[_h]?(?P<minute>\d\d)(?:\s*(?P<half>[AaPp])\.?[Mm]\.?)?(?: - (?P<file>.+))?"
)
_GRADE_ITEM = re.compile(r"(?P<title>.+) Points Grade(?: <.*?MaxPoints:(?P<points>[\d.,]+).*>)?")
_KEY_HEADERS = {"student_number": "OrgDefinedId", "username": "Username"}
_TEST_NAMES = ("demo student", "test student", "zzdemo zzstudent")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def identify(name: str) -> Sender | None:
    """Read `<user id>-<assignment id> - <name> - <date time>`, a folder or a file's prefix.

    The user id is an internal one that no roster holds.
    """
    match = _ENTRY.fullmatch(name)
    if not match:
        return None
    return Sender(
        "brightspace",
        {"brightspace_id": match["user"]},
        name=match["name"],
        time=_time(match),
        file_name=match["file"] or "",
    )


def is_index(name: str) -> bool:
    return name.lower() == "index.html"


def _time(match: re.Match[str]) -> datetime | None:
    """Only a date with an English month's name is read: in digits, its order is unknown."""
    hour = int(match["hour"])
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] in "Pp" else 0)
    try:
        (word,) = re.findall(r"[^\W\d]+", match["date"])
        day, year = map(int, re.findall(r"\d+", match["date"]))
        month = _MONTHS.index(word[:3].lower()) + 1
        return datetime(year, month, day, hour, int(match["minute"]))
    except ValueError:
        return None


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
        Column(header, match["title"], read_number(match["points"] or ""))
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
