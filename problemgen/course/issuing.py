"""Adding students and their sheets to the record, without touching what was issued."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace

from problemgen.course.changes import problem_ids
from problemgen.course.enrolment import enrol
from problemgen.course.record import IssuedSheet, Record
from problemgen.course.students import Student
from problemgen.errors import AssignmentError, suggest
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


def issue(record: Record, roster: Sequence[Student], reissue: Collection[str] = ()) -> Issue:
    """A sheet for each new student, and another for each id in `reissue`."""
    result = Issue(record)
    enrolled = enrol(record, roster, reissue, result.notices)
    for student_id in reissue:
        if student_id not in record.students:
            remedy = suggest(student_id, record.students)
            cause = f"{student_id!r} has no sheet to reissue"
            raise AssignmentError(cause, file="--reissue", remedy=remedy)
    editions = {each: 0 for each in enrolled.students if each not in record.students}
    editions |= {student_id: record.current_sheet(student_id).edition + 1 for student_id in reissue}
    if record.versions:
        versions = _deal_versions(record, editions)
        numbers = _numbers_of_versions(record, result.notices)
        drawn = {student_id: numbers[version] for student_id, version in versions.items()}
    else:
        versions, drawn = {}, _distinct_variants(record, editions, result.notices)
    sheets, prefix = dict(record.sheets), _code_prefix(record)
    for student_id, variants in drawn.items():
        edition, name = editions[student_id], enrolled.students[student_id].name
        code = _sheet_code(record, prefix, student_id, edition, sheets)
        version = versions.get(student_id, 0)
        sheets[code] = IssuedSheet(student_id, name, code, edition, variants, version)
        result.new_sheets.append(sheets[code])
    result.record = replace(enrolled, sheets=sheets)
    return result


def _deal_versions(record: Record, student_ids: Collection[str]) -> dict[str, int]:
    """In turn, so that neighbours on the roster differ. A reissue is of another version."""
    held = {each: record.current_sheet(each).version for each in record.students}
    counts, dealt = Counter(held.values()), {}
    for student_id in student_ids:
        others = (v for v in range(1, record.versions + 1) if v != held.get(student_id))
        dealt[student_id] = min(others, key=counts.__getitem__, default=1)
        counts[dealt[student_id]] += 1
    return dealt


def _numbers_of_versions(record: Record, notices: list[str]) -> dict[int, tuple[Variant, ...]]:
    """A version that was issued keeps its numbers."""
    numbers = {sheet.version: sheet.variants for sheet in record.sheets.values()}
    labels = {f"version {v}": v for v in range(1, record.versions + 1) if v not in numbers}
    drawn = _distinct_variants(record, dict.fromkeys(labels, 0), notices)
    return numbers | {labels[label]: variants for label, variants in drawn.items()}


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
        ids = problem_ids(entry)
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
                    f"With the tolerance and the parts that you chose for {problem_id}, a known "
                    f"mistake passes on {drawn.lenient} sheets."
                )
    return {student_id: tuple(found) for student_id, found in variants.items()}


def _signature(variants: Sequence[Variant]) -> Hashable:
    return tuple((visible_numbers(v), v.parts, *map(tuple, v.orders.values())) for v in variants)


def visible_numbers(variant: Variant) -> Hashable:
    """The numbers that a student can see, on the page or in a chart."""
    return variant.problem.id, *(variant.values[name] for name in variant.problem.shown_givens)


def _code_prefix(record: Record) -> str:
    """It names the assignment, and stays when that is reworded."""
    for code in record.sheets:
        return code.partition("-")[0]
    assignment, problems = record.assignment, sorted(record.tasks)
    return _letters(digest(record.seed, assignment.course, assignment.title, *problems), 4)


def _sheet_code(
    record: Record, name: str, student_id: str, edition: int, taken: Collection[str]
) -> str:
    attempt = 0
    while True:
        code = f"{name}-{_letters(digest(record.seed, name, student_id, edition, attempt), 6)}"
        if code not in taken:
            return code
        attempt += 1


def _letters(number: int, count: int) -> str:
    base = len(_CODE_LETTERS)
    return "".join(_CODE_LETTERS[number // base**place % base] for place in range(count))
