"""Taking a roster into the record."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from problemgen.course.folder import folded_name, unique_name
from problemgen.course.record import Record
from problemgen.course.students import Student, folded_id
from problemgen.errors import TableError, listed

# One or two are late joiners, however small the class.
_FEWEST_IN_A_CLASS = 3
# A few take a course again, so next year's roster need not be wholly new.
_MOST_WHO_RETURN = 0.2


def enrol(
    record: Record, roster: Sequence[Student], reissue: Collection[str], notices: list[str]
) -> Record:
    """New students are added, and known ones brought up to date. Nobody is removed."""
    students, stems = dict(record.students), dict(record.stems)
    taken = set(map(folded_name, stems.values()))
    roster = _with_issued_ids(record, roster)
    _refuse_renumbered(record, roster)
    for student in roster:
        student_id = student.student_id
        if known := students.get(student_id):
            if student.name not in ("", known.name) and student_id not in reissue:
                notices.append(
                    f"{student_id} is now named {student.name}; new documents will say so. "
                    "--reword also remakes the sheet that they have."
                )
            students[student_id] = known.updated_by(student)
        else:
            students[student_id], stems[student_id] = student, unique_name(student_id, taken)
    if roster and (absent := sorted(students.keys() - {s.student_id for s in roster})):
        notices.append(
            f"Not on this roster, but kept with their sheets: {listed(absent, 5)}. List any who "
            "have left as `dropped` in amendments.toml."
        )
    return replace(record, students=students, stems=stems)


def _with_issued_ids(record: Record, roster: Sequence[Student]) -> list[Student]:
    """A student who was issued a sheet as `1001.0`, or under their address, keeps that id."""
    absent = record.students.keys() - {student.student_id for student in roster}
    kept = []
    for student in roster:
        typed = student.student_id
        forms = (*(typed + end for end in (".0", ".00", ",0", ",00")), student.email)
        issued = next((f for f in forms if f in absent and typed not in record.students), typed)
        absent.discard(issued)
        kept.append(replace(student, student_id=issued))
    return kept


def _refuse_renumbered(record: Record, roster: Sequence[Student]) -> None:
    """A spreadsheet drops leading zeros, and a second sheet for one person could not be undone."""

    def marks(student: Student) -> set[str]:
        return {folded_id(student.student_id), student.email.casefold()} - {""}

    on_roster = {student.student_id for student in roster}
    absent = (
        student for student in record.students.values() if student.student_id not in on_roster
    )
    owners = {mark: student.student_id for student in absent for mark in marks(student)}
    for student in roster:
        if student.student_id not in record.students:
            for mark in sorted(marks(student) & owners.keys()):
                raise TableError(
                    f"{student.student_id} looks like {owners[mark]}, who has a sheet already",
                    remedy="Restore the id as it was issued. If they are two people, list both.",
                )


def refuse_another_class(record: Record, roster: Sequence[Student]) -> None:
    """Many new students and hardly any of the old ones: most likely last year's folder."""
    known = sum(
        student.student_id in record.students for student in _with_issued_ids(record, roster)
    )
    new, size = len(roster) - known, len(record.students)
    if size and new >= max(_FEWEST_IN_A_CLASS, size / 2) and known <= _MOST_WHO_RETURN * size:
        raise TableError(
            f"this looks like another class: {new:,} students are new, and {size - known:,} of "
            f"the {size:,} who have sheets in this folder are not listed",
            remedy="For a new term, give --out a new folder. If they do join this class, as a "
            "second section would, add --add-students.",
        )
