"""Finding the class in a download from an LMS, whose ids need not be the roster's."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.rosters.roster import Roster, read_roster
from problemgen.exchange.tables.table_file import Row


def newest_download(folder: Path, systems: Collection[str]) -> Roster | None:
    """The last of the numbered rosters in `folder` that one of `systems` made."""
    numbered = [(path.name.partition("-")[0], path) for path in folder.glob("*-*")]
    for _, path in sorted(((int(n), path) for n, path in numbered if n.isdecimal()), reverse=True):
        try:
            roster = read_roster(path)
        except TableError:
            # It was read with its columns named, so no LMS made it.
            continue
        if roster.system in systems:
            return roster
    return None


def match_students(students: Iterable[Student], download: Roster) -> dict[str, tuple[Student, Row]]:
    """By `student_id`, each student in the download, with its identifiers, and their row."""
    owners: dict[tuple[str, str], list[Student]] = {}
    for student in students:
        for key in _keys(student):
            owners.setdefault(key, []).append(student)
    matched: dict[str, tuple[Student, Row]] = {}
    for listed, row in zip(download.students, download.rows, strict=True):
        # An address that several students share names none of them.
        fits = [owners[key] for key in _keys(listed) if len(owners.get(key, [])) == 1]
        found = {student.student_id: student for (student,) in fits}
        if not found:
            continue
        student, *others = found.values()
        if others or student.student_id in matched:
            cause = f"the row fits several students, {' and '.join(found)}"
            if not others:
                cause = f"this row and line {matched[student.student_id][1].line} fit one student"
            raise TableError(
                cause,
                file=download.table.name,
                place=f"line {row.line}",
                remedy="Mend their ids, or give a copy without this row as --gradebook.",
            )
        identifiers = {**student.identifiers, **listed.identifiers}
        for kind, value in student.identifiers.items():
            # A download that went through a spreadsheet has lost its leading zeros.
            if value.lstrip("0") == identifiers[kind]:
                identifiers[kind] = value
        known = replace(student, email=listed.email or student.email, identifiers=identifiers)
        matched[student.student_id] = known, row
    return matched


def _keys(student: Student) -> set[tuple[str, str]]:
    """A plain roster's id may be a username or an address, so those three are one kind."""
    own = {"student_number", "username"}
    keys = {("own" if kind in own else kind, value) for kind, value in student.identifiers.items()}
    keys |= {("own", student.email)} if student.email else set()
    return keys | {(f"folded {kind}", value.casefold().lstrip("0")) for kind, value in keys}
