"""Adding students and their sheets to the record, without touching what was issued."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace

from problemgen.course.assignment import Assignment, Task
from problemgen.course.folder import folded_name, unique_name
from problemgen.course.record import IssuedSheet, Record
from problemgen.course.record_file import PRINTED_FIELDS
from problemgen.course.students import Student, folded_id
from problemgen.errors import AssignmentError, TableError, suggest
from problemgen.problems.toml_files import parse_toml
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import Variant

# Without vowels and digits, a code cannot spell a word, a month or a number.
_CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_MOST_REDRAWS = 20


@dataclass
class Issue:
    """The record after a run, and the sheets that the run added to it."""

    record: Record
    new_sheets: list[IssuedSheet] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def first_change(record: Record, assignment: Assignment) -> str | None:
    """What in the assignment would alter an issued sheet, if anything."""
    issued = record.assignment
    if assignment.seed not in (None, record.seed):
        return "the seed"
    for name in (*PRINTED_FIELDS, "tolerance"):
        if getattr(assignment, name) != getattr(issued, name):
            return f"`{name}`"
    if list(map(_ids, assignment.entries)) != list(map(_ids, issued.entries)):
        return "the list of problems"
    for task in assignment.tasks():
        before = record.tasks[task.problem.id]
        old, new = before.problem.source, task.problem.source
        if parse_toml(old.text) != parse_toml(new.text) or old.attachments != new.attachments:
            return f"the problem {new.id} (as issued: instructor/problems/{new.id}.toml)"
        if task.points != before.points or task.tolerances != before.tolerances:
            return f"the parts, points or tolerances of {new.id}"
    return None


def issue(record: Record, roster: Sequence[Student], reissue: Collection[str] = ()) -> Issue:
    """A sheet for each new student, and another for each id in `reissue`."""
    result = _enrol(record, roster, reissue)
    students = result.record.students
    for student_id in reissue:
        if student_id not in record.students:
            remedy = suggest(student_id, record.students)
            cause = f"{student_id!r} has no sheet to reissue"
            raise AssignmentError(cause, file="--reissue", remedy=remedy)
    editions = {student_id: 0 for student_id in students if student_id not in record.students}
    editions |= {student_id: record.current_sheet(student_id).edition + 1 for student_id in reissue}
    sheets = dict(record.sheets)
    for student_id, variants in _distinct_variants(record, editions, result.notices).items():
        code = _sheet_code(record, student_id, editions[student_id], sheets)
        name = students[student_id].name
        sheets[code] = IssuedSheet(student_id, name, code, editions[student_id], variants)
        result.new_sheets.append(sheets[code])
    result.record = replace(result.record, sheets=sheets)
    return result


def _ids(entry: Sequence[Task]) -> list[str]:
    return sorted(task.problem.id for task in entry)


def _enrol(record: Record, roster: Sequence[Student], reissue: Collection[str]) -> Issue:
    students, stems = dict(record.students), dict(record.stems)
    taken = set(map(folded_name, stems.values()))
    _refuse_renumbered(record, roster)
    notices = []
    for student in roster:
        student_id = student.student_id
        if known := students.get(student_id):
            if student.name not in ("", known.name) and student_id not in reissue:
                notices.append(
                    f"{student_id} is now named {student.name}; their sheet keeps the name "
                    "that it was issued with. --reissue makes a new one."
                )
            identifiers = {**known.identifiers, **student.identifiers}
            name, email = student.name or known.name, student.email or known.email
            students[student_id] = Student(student_id, name, email, identifiers)
        else:
            students[student_id], stems[student_id] = student, unique_name(student_id, taken)
    if roster and (absent := sorted(students.keys() - {s.student_id for s in roster})):
        listed = ", ".join(absent[:5]) + (", ..." if len(absent) > 5 else "")
        notices.append(f"Not on this roster, but kept with their sheets: {listed}")
    return Issue(replace(record, students=students, stems=stems), notices=notices)


def _refuse_renumbered(record: Record, roster: Sequence[Student]) -> None:
    """A spreadsheet drops leading zeros, and a second sheet for one person could not be undone."""

    def marks(student: Student) -> set[str]:
        return {folded_id(student.student_id), student.email.casefold()} - {""}

    listed = {student.student_id for student in roster}
    absent = (student for student in record.students.values() if student.student_id not in listed)
    owners = {mark: student.student_id for student in absent for mark in marks(student)}
    for student in roster:
        if student.student_id not in record.students:
            for mark in sorted(marks(student) & owners.keys()):
                raise TableError(
                    f"{student.student_id} looks like {owners[mark]}, who has a sheet already",
                    remedy="Restore the id as it was issued. If they are two people, list both.",
                )


def _distinct_variants(
    record: Record, editions: dict[str, int], notices: list[str]
) -> dict[str, tuple[Variant, ...]]:
    """Where two sheets would be identical, the later one is drawn again."""
    seen = {_signature(sheet.variants) for sheet in record.sheets.values()} if editions else set()
    drawn: dict[str, tuple[Variant, ...]] = {}
    pending = editions
    for redraw in range(_MOST_REDRAWS):
        repeats = {}
        for student_id, variants in _draw(record, pending, redraw, notices).items():
            drawn[student_id] = variants
            if (signature := _signature(variants)) in seen:
                repeats[student_id] = pending[student_id]
            seen.add(signature)
        if not (pending := repeats):
            return drawn
    notices.append(
        f"The problems have too few variants: {len(pending)} sheets repeat a classmate's numbers."
    )
    return drawn


def _draw(
    record: Record, editions: dict[str, int], redraw: int, notices: list[str]
) -> dict[str, tuple[Variant, ...]]:
    def key(student_id: str, *labels: str) -> int:
        return digest(record.seed, student_id, editions[student_id], redraw, *labels)

    variants: dict[str, list[Variant]] = {student_id: [] for student_id in editions}
    for entry in record.assignment.entries:
        ids = _ids(entry)
        takers: dict[str, list[str]] = {}
        for student_id in editions:
            pick = key(student_id, "pick", *ids) % len(ids) if len(ids) > 1 else 0
            takers.setdefault(ids[pick], []).append(student_id)
        for problem_id, group in takers.items():
            task = record.tasks[problem_id]
            keys = [key(student_id, problem_id) for student_id in group]
            drawn = draw_variants(task.problem, keys, task.tolerances, tuple(task.points))
            for student_id, variant in zip(group, drawn.variants, strict=True):
                variants[student_id].append(variant)
            if drawn.lenient and not redraw:
                notices.append(
                    f"The tolerance of {problem_id} is so wide that a known mistake passes on "
                    f"{drawn.lenient} sheets."
                )
    return {student_id: tuple(found) for student_id, found in variants.items()}


def _signature(variants: Sequence[Variant]) -> Hashable:
    """The numbers that a student can see, on the page or in a chart."""
    return tuple(
        (
            variant.problem.id,
            variant.parts,
            *(variant.values[name] for name in variant.problem.shown_givens),
            *map(tuple, variant.orders.values()),
        )
        for variant in variants
    )


def _sheet_code(record: Record, student_id: str, edition: int, taken: Collection[str]) -> str:
    assignment = record.assignment
    problems = sorted(record.tasks)
    name = _letters(digest(record.seed, assignment.course, assignment.title, *problems), 4)
    attempt = 0
    while True:
        code = f"{name}-{_letters(digest(record.seed, name, student_id, edition, attempt), 6)}"
        if code not in taken:
            return code
        attempt += 1


def _letters(number: int, count: int) -> str:
    base = len(_CODE_LETTERS)
    return "".join(_CODE_LETTERS[number // base**place % base] for place in range(count))
