"""A class list, plain or as an LMS exports it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.lms import (
    blackboard,
    brightspace,
    canvas,
    gradescope,
    moodle,
    moodle_worksheet,
)
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.rosters.columns import Columns, find_columns, is_roster_header
from problemgen.exchange.rosters.ids import with_ids
from problemgen.exchange.tables.table_file import HeaderError, Row, Table, header_key, read_table

_LAYOUTS = (
    canvas.ROSTER,
    brightspace.ROSTER,
    blackboard.ROSTER,
    moodle_worksheet.ROSTER,
    moodle.ROSTER,
    moodle.GRADEBOOK,
    gradescope.ROSTER,
    Layout("plain", fits=lambda table: True),
)
_STUDENT_ROLE = re.compile(r"(student|learner)s?|", re.IGNORECASE)
_STAFF_ROLE = re.compile(
    r"\b(instructor|teacher|lecturer|professor|ta|assistant|tutor|reader|grader|marker|staff|"
    r"manager|admin|administrator|designer|observer|(test|demo) student)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(total|sum|count|average|mean):?|\W+|.* .*", re.IGNORECASE)
_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")


@dataclass(frozen=True, slots=True)
class Roster:
    """`system` is plain, canvas, moodle, moodle-worksheet, blackboard, brightspace or gradescope.

    `rows` holds each student's row of `table`, in the order of `students`.
    """

    students: list[Student]
    system: str
    notices: list[str]
    table: Table = field(repr=False)
    rows: list[Row] = field(repr=False)


def read_roster(
    path: Path,
    *,
    id_column: str | None = None,
    name_column: str | None = None,
    email_column: str | None = None,
    encoding: str | None = None,
) -> Roster:
    """The students in a file. `name_column` may join two headers, as in `Given+Family`."""
    named = [name for name in (id_column, name_column, email_column) if name]
    table, layout = _read(path, named, encoding)
    columns = find_columns(table, layout, id_column, name_column, email_column)
    notices = [*table.warnings, *columns.notices]
    people = []
    for row in table.rows:
        person = _person(row, table, layout, columns)
        if layout.is_special(row) or person == Student(""):
            continue
        if reason := _why_left_out(person, row, table, layout, columns):
            notices.append(f"Line {row.line} is left out: {reason}.")
        else:
            people.append((person, row))
    if not people:
        raise TableError("it lists no students", file=path, remedy="Add a row for each student.")
    about_ids: list[str] = []
    listed = with_ids(people, table, columns, about_ids)
    for student, row in listed:
        notices.extend(f"Line {row.line}: {doubt}." for doubt in _doubts(student, row, columns))
    students, rows = [student for student, _ in listed], [row for _, row in listed]
    return Roster(students, layout.system, notices + about_ids, table, rows)


def _read(path: Path, named: list[str], encoding: str | None) -> tuple[Table, Layout]:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        remedy = "Check the path, and close the file if another program has it open."
        raise TableError(error.strerror or str(error), file=path, remedy=remedy) from error
    try:
        table = read_table(
            data, str(path), is_header=lambda keys: is_roster_header(keys, named), encoding=encoding
        )
    except HeaderError as error:
        if translated := _translated_moodle_list(data, str(path), encoding):
            return translated, moodle.TRANSLATED
        error.remedy = (
            "Head the columns student_id, name and email, or name yours with --id-column, "
            "--name-column and --email-column."
        )
        raise
    return table, next(layout for layout in _LAYOUTS if layout.fits(table))


def _translated_moodle_list(data: bytes, name: str, encoding: str | None) -> Table | None:
    def is_header(keys: Sequence[str]) -> bool:
        return len(keys) > 2 and all(keys[:3]) and not any("@" in key for key in keys)

    with suppress(TableError):
        table = read_table(data, name, is_header=is_header, encoding=encoding)
        if moodle.TRANSLATED.fits(table):
            first, last = table.header[:2]
            table.warnings.append(
                f"It is read as a list from Moodle, with {first!r} and {last!r} as the name."
            )
            return table
    return None


def _person(row: Row, table: Table, layout: Layout, columns: Columns) -> Student:
    """All that the row says of someone, who has yet to be given a `student_id`."""
    if len(row.cells) > len(table.header):
        raise TableError(
            f"the row has more cells than the header, ending in {row.cells[-1]!r}",
            file=table.name,
            place=f"line {row.line}",
            remedy="Put quotes round a name that holds a comma, or give that column a header.",
        )
    identifiers = {
        kind: value
        for kind, place in columns.identifiers.items()
        if (value := layout.bare_id(kind, _tidy(row.cells[place])))
    }
    parts = [_tidy(row.cells[place]) for place in columns.names]
    name = layout.plain_name(parts[0]) if len(parts) == 1 else " ".join(parts).strip()
    email = "" if columns.email is None else _tidy(row.cells[columns.email])
    return Student("", name, email, identifiers)


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", _CONTROLS.sub(" ", cell)).split())


def _why_left_out(person: Student, row: Row, table: Table, layout: Layout, columns: Columns) -> str:
    who = person.name or person.email or row.cells[0]
    if layout.is_test_student(person):
        return f"{who!r} is a test account"
    if columns.role is not None and _is_staff(row.cells[columns.role]):
        return f"{who!r} has the role {row.cells[columns.role]}"
    if header_key(row.cells[0]) == table.keys[0] and [*map(header_key, row.cells)] == table.keys:
        return "it repeats the header"
    ids = list(person.identifiers.values())
    is_nameless = columns.names and not person.name and not person.email
    if is_nameless and len(ids) == 1 and _REMARK.fullmatch(ids[0]):
        return f"{ids[0]!r} reads as a remark, not as a student"
    return ""


def _is_staff(roles: str) -> bool:
    return all(_STAFF_ROLE.search(role) for role in roles.split(","))


def _doubts(student: Student, row: Row, columns: Columns) -> Iterator[str]:
    if re.search("[?\ufffd]", student.name):
        yield f'the name {student.name!r} has lost letters; save the roster as "CSV UTF-8"'
    if columns.names and not student.name:
        yield f"{student.student_id} has no name"
    if student.email and not usable_address(student.email):
        yield f"{student.email!r} is not a mail address"
    if columns.role is not None and not _STUDENT_ROLE.fullmatch(role := row.cells[columns.role]):
        yield f"{student.name!r} has the role {role}, and is taken for a student"
