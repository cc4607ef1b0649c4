"""A class list, plain or as an LMS exports it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.lms import blackboard, brightspace, canvas, gradescope, moodle
from problemgen.exchange.lms.layout import Layout
from problemgen.exchange.mail.addresses import usable_address
from problemgen.exchange.rosters.columns import Columns, find_columns, is_roster_header
from problemgen.exchange.tables.table_file import HeaderError, Row, Table, header_key, read_table

_LAYOUTS = (
    canvas.ROSTER,
    brightspace.ROSTER,
    blackboard.ROSTER,
    moodle.WORKSHEET,
    moodle.ROSTER,
    gradescope.ROSTER,
    Layout("plain", fits=lambda table: True),
)
# What may serve as `student_id`, the most lasting first.
_ID_KINDS = {
    "student_number": "student number",
    "username": "username",
    "email": "mail address",
    "canvas_id": "Canvas id",
    "moodle_participant": "Moodle participant number",
}
_STUDENT_ROLE = re.compile(r"(student|learner)s?|", re.IGNORECASE)
_STAFF_ROLE = re.compile(
    r"\b(instructor|teacher|lecturer|professor|ta|assistant|tutor|reader|grader|marker|staff|"
    r"manager|admin|administrator|designer|observer|(test|demo) student)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(total|sum|count|average|mean):?|\W+|.* .*", re.IGNORECASE)
_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")
_ROUNDED_ID = re.compile(r"\d([.,]\d+E\+?|E\+)\d+", re.IGNORECASE)
_FORMATTED_ID = re.compile(r"\d{1,3}(,\d{3})+([.]00?)?|\d{5,}[.,]00?|#[A-Z/0]+[!?]|#N/A")
_SPREADSHEET_DIGITS = 15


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
    table = _read(path, named, encoding)
    layout = next(layout for layout in _LAYOUTS if layout.fits(table))
    columns = find_columns(table, layout, id_column, name_column, email_column)
    notices = [*table.warnings, *columns.notices]
    students, rows, stand_ins = [], [], defaultdict(list)
    for row in table.rows:
        student = _person(row, table, layout, columns)
        if layout.is_special(row) or student == Student(""):
            continue
        if reason := _why_left_out(student, row, table, layout, columns):
            notices.append(f"Line {row.line} is left out: {reason}.")
            continue
        kind, student_id = _choose_id(student, row, table, columns)
        student = replace(student, student_id=student_id)
        if kind:
            stand_ins[kind].append(f"{student.name or student_id} (line {row.line})")
        notices.extend(f"Line {row.line}: {doubt}." for doubt in _doubts(student, row, columns))
        students.append(student)
        rows.append(row)
    if not students:
        raise TableError("it lists no students", file=path, remedy="Add a row for each student.")
    _refuse_duplicates(students, rows, table)
    for kind, people in stand_ins.items():
        who = "any student" if len(people) == len(students) > 1 else ", ".join(people)
        notices.append(f"There is no student number for {who}, so the {_ID_KINDS[kind]} is the id.")
    notices.extend(_lost_zeros(students))
    return Roster(students, layout.system, notices, table, rows)


def _read(path: Path, named: list[str], encoding: str | None) -> Table:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        remedy = "Check the path, and close the file if another program has it open."
        raise TableError(error.strerror or str(error), file=path, remedy=remedy) from error
    try:
        return read_table(
            data, str(path), is_header=lambda keys: is_roster_header(keys, named), encoding=encoding
        )
    except HeaderError as error:
        error.remedy = (
            "Head the columns student_id, name and email, or name yours with --id-column, "
            "--name-column and --email-column."
        )
        raise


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


def _choose_id(person: Student, row: Row, table: Table, columns: Columns) -> tuple[str, str]:
    """The kind of identifier that stands in for the wanted one, if one must, and the id."""
    for place in {*columns.identifiers.values(), columns.chosen_id}:
        if place is not None:
            _refuse_damaged(row, place, table)
    known = {**person.identifiers, "email": person.email}
    wanted = "student_number"
    if columns.chosen_id is not None:
        kinds = (kind for kind, place in columns.identifiers.items() if place == columns.chosen_id)
        wanted = next(kinds, "email")
    for kind in (wanted, *_ID_KINDS):
        if known.get(kind):
            return "" if kind == wanted else kind, known[kind]
    raise TableError(
        f"{person.name!r} has no id",
        file=table.name,
        place=f"line {row.line}",
        remedy="Give that student one, or delete the row.",
    )


def _refuse_damaged(row: Row, place: int, table: Table) -> None:
    cell = row.cells[place]
    too_long = row.is_number(place) and len(cell) > _SPREADSHEET_DIGITS
    if too_long or _ROUNDED_ID.fullmatch(cell) or _FORMATTED_ID.fullmatch(cell):
        raise TableError(
            f"a spreadsheet has changed the id in {table.header[place]!r} to {cell!r}",
            file=table.name,
            place=f"line {row.line}",
            remedy="Use the file as downloaded, or retype the id in a cell formatted as text.",
        )


def _doubts(student: Student, row: Row, columns: Columns) -> Iterator[str]:
    if re.search("[?\ufffd]", student.name):
        yield f'the name {student.name!r} has lost letters; save the roster as "CSV UTF-8"'
    if columns.names and not student.name:
        yield f"{student.student_id} has no name"
    if student.email and not usable_address(student.email):
        yield f"{student.email!r} is not a mail address"
    if columns.role is not None and not _STUDENT_ROLE.fullmatch(role := row.cells[columns.role]):
        yield f"{student.name!r} has the role {role}, and is taken for a student"


def _refuse_duplicates(students: list[Student], rows: list[Row], table: Table) -> None:
    lines = defaultdict(list)
    for student, row in zip(students, rows, strict=True):
        for kind, value in {"id": student.student_id, **student.identifiers}.items():
            lines[kind, value].append(str(row.line))
    shared = {key: found for key, found in lines.items() if len(found) > 1}
    if shared:
        kind = next(iter(shared))[0]
        cases = [
            f"{value!r} on lines {', '.join(at[:-1])} and {at[-1]}"
            for (its_kind, value), at in shared.items()
            if its_kind == kind
        ]
        raise TableError(
            f"the same {_ID_KINDS.get(kind, kind)} is on several rows: {'; '.join(cases[:10])}",
            file=table.name,
            remedy="Delete the repeated rows, or give each student their own.",
        )


def _lost_zeros(students: list[Student]) -> Iterator[str]:
    """Where most ids have one length and none starts with 0, a shorter one is suspect."""
    ids = [student.student_id for student in students if student.student_id.isdecimal()]
    if not ids or any(student_id.startswith("0") for student_id in ids):
        return
    longest = max(map(len, ids))
    short = [student_id for student_id in ids if len(student_id) < longest]
    if longest >= 5 and 0 < len(short) <= len(ids) / 2:
        yield (
            f"Most ids have {longest} digits, but not {', '.join(short[:10])}. If a spreadsheet "
            "dropped leading zeros, put them back before you hand the sheets out."
        )
