"""Giving each person on a roster one `student_id` that is theirs alone."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from problemgen.course.students import Student
from problemgen.errors import TableError, listed
from problemgen.exchange.rosters.columns import Columns
from problemgen.exchange.tables.table_file import Row, Table

Listed = tuple[Student, Row]

# What may serve as `student_id`, the most lasting first.
_ID_KINDS = {
    "student_number": "student number",
    "username": "username",
    "email": "mail address",
    "canvas_id": "Canvas id",
    "moodle_participant": "Moodle participant number",
}
_ROUNDED_ID = re.compile(r"\d([.,]\d+E\+?|E\+)\d+", re.IGNORECASE)
_FORMATTED_ID = re.compile(r"\d{1,3}(,\d{3})+([.]00?)?|#[A-Z/0]+[!?]|#N/A")
_SPREADSHEET_DIGITS = 15
_WITH_POINT = re.compile(r"(\d{3,15})[.,]00?")
_MOST_LISTED = 10


def with_ids(
    people: list[Listed], table: Table, columns: Columns, notices: list[str]
) -> list[Listed]:
    """The people, each listed once and with a `student_id`."""
    for _, row in people:
        for place in {*columns.identifiers.values(), columns.chosen_id}:
            if place is not None:
                _refuse_damaged(row, place, table)
    wanted = _wanted_kind(columns)
    people = _merged(_without_points(people, notices), notices)
    counts = Counter(key for person, _ in people for key in _known(person).items())
    students, stand_ins = [], defaultdict(list)
    for person, row in people:
        shared = {kind for kind, value in _known(person).items() if counts[kind, value] > 1}
        kind = _id_kind(person, wanted, shared, row, table)
        student_id = _known(person)[kind]
        if kind != wanted:
            stand_ins[kind].append(f"{person.name or student_id} (line {row.line})")
        own = {k: v for k, v in person.identifiers.items() if k not in shared}
        notices.extend(
            f"Line {row.line}: the {_ID_KINDS.get(k, k)} {v!r} is on several rows, and is not used."
            for k, v in person.identifiers.items()
            if k in shared
        )
        students.append((replace(person, student_id=student_id, identifiers=own), row))
    _refuse_duplicates(students, table)
    for kind, names in stand_ins.items():
        who = "any student" if len(names) == len(students) > 1 else ", ".join(names)
        notices.append(f"There is no student number for {who}, so the {_ID_KINDS[kind]} is the id.")
    notices.extend(_lost_zeros([student for student, _ in students]))
    return students


def _known(person: Student) -> dict[str, str]:
    return {**person.identifiers, "email": person.email} if person.email else {**person.identifiers}


def _wanted_kind(columns: Columns) -> str:
    if columns.chosen_id is None:
        return "student_number"
    kinds = (kind for kind, place in columns.identifiers.items() if place == columns.chosen_id)
    return next(kinds, "email")


def _id_kind(person: Student, wanted: str, shared: set[str], row: Row, table: Table) -> str:
    """The wanted kind, or else the most lasting one that nobody else has too."""
    kinds = [kind for kind in (wanted, *_ID_KINDS) if kind in _known(person)]
    if not kinds:
        raise TableError(
            f"{person.name!r} has no id",
            file=table.name,
            place=f"line {row.line}",
            remedy="Give that student one, or delete the row.",
        )
    return next((kind for kind in kinds if kind == wanted or kind not in shared), kinds[0])


def _without_points(people: list[Listed], notices: list[str]) -> list[Listed]:
    mended, changes = [], []
    for person, row in people:
        ids = dict(person.identifiers)
        for kind, value in person.identifiers.items():
            if match := _WITH_POINT.fullmatch(value):
                ids[kind] = match[1]
                changes.append(f"{value} as {match[1]} (line {row.line})")
        mended.append((replace(person, identifiers=ids), row))
    if changes:
        notices.append(f"Ids with a decimal point are read without it, such as {changes[0]}.")
    return mended


def _merged(people: list[Listed], notices: list[str]) -> list[Listed]:
    """A student in two sections has two rows that agree on who they are."""
    first: dict[object, Listed] = {}
    for person, row in people:
        key = person.name.casefold(), person.email.casefold(), *person.identifiers.items()
        if (earlier := first.setdefault(key, (person, row))[1]) is not row:
            who = person.name or next(iter(_known(person).values()))
            notices.append(f"{who} is on lines {earlier.line} and {row.line}, and gets one sheet.")
    return list(first.values())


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


def _refuse_duplicates(students: list[Listed], table: Table) -> None:
    lines = defaultdict(list)
    for student, row in students:
        lines[student.student_id].append(str(row.line))
    cases = [
        f"{student_id!r} on lines {', '.join(at[:-1])} and {at[-1]}"
        for student_id, at in lines.items()
        if len(at) > 1
    ]
    if cases:
        raise TableError(
            f"the same id is on several rows: {'; '.join(cases[:_MOST_LISTED])}",
            file=table.name,
            remedy="The rows differ. Give each student their own id, or delete one row.",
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
            f"Most ids have {longest} digits, but not {listed(short)}. If a "
            "spreadsheet dropped leading zeros, put them back before you hand the sheets out."
        )
