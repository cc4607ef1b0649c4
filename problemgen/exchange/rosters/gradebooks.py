"""Finding the class in a download from an LMS, whose ids need not be the roster's."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from problemgen.course.students import Student, folded_id
from problemgen.errors import TableError
from problemgen.exchange.files.decoding import CODE_PAGES
from problemgen.exchange.rosters.roster import Roster, read_roster
from problemgen.exchange.tables.table_file import Row


def read_download(path: Path, students: Iterable[Student], encoding: str | None = None) -> Roster:
    """A file that is not Unicode is read in the code page that gives the class's own names."""
    guess = read_roster(path, encoding=encoding)
    if encoding or not guess.table.encoding or guess.table.encoding.startswith("utf"):
        return guess
    names = {student.name for student in students if not student.name.isascii()}

    def known_names(roster: Roster) -> int:
        return sum(student.name in names for student in roster.students)

    readings = []
    for code_page in (guess.table.encoding, *CODE_PAGES):
        with suppress(TableError):
            readings.append(read_roster(path, encoding=code_page))
    best = max(readings, key=known_names)
    return best if known_names(best) else guess


def newest_download(
    folder: Path, systems: Collection[str], students: Collection[Student] = ()
) -> Roster | None:
    """The last of the numbered rosters in `folder` that one of `systems` made."""
    numbered = [(path.name.partition("-")[0], path) for path in folder.glob("*-*")]
    for _, path in sorted(((int(n), path) for n, path in numbered if n.isdecimal()), reverse=True):
        try:
            roster = read_download(path, students)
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
    return keys | {(f"folded {kind}", folded_id(value)) for kind, value in keys}
