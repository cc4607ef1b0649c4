"""Sheets for practice: a student's own problems and parts, on numbers that nobody was issued."""

from collections.abc import Hashable
from dataclasses import replace

from problemgen.course.issuing import visible_numbers
from problemgen.course.record import IssuedSheet, Record
from problemgen.problems.variants.draw import draw_variants
from problemgen.problems.variants.randomness import digest
from problemgen.problems.variants.variant import Variant

_CANDIDATES = 8


def issued_numbers(record: Record) -> frozenset[Hashable]:
    return frozenset(visible_numbers(v) for sheet in record.sheets.values() for v in sheet.variants)


def practice_record(
    record: Record, sheet: IssuedSheet, number: int, issued: frozenset[Hashable]
) -> Record:
    """A class of one, whose only sheet is this student's practice sheet of that `number`."""

    def fresh(own: Variant) -> Variant:
        task = record.tasks[own.problem.id]
        labels = record.seed, "practice", sheet.code, number, own.problem.id
        keys = [digest(*labels, candidate) for candidate in range(_CANDIDATES)]
        drawn = draw_variants(task.problem, keys, task.tolerances, own.parts).variants
        # A classmate's numbers would give away their key, which may not be due yet.
        return next((each for each in drawn if visible_numbers(each) not in issued), own)

    practice = replace(sheet, variants=tuple(map(fresh, sheet.variants)))
    student = record.students[sheet.student_id]
    return replace(record, students={student.student_id: student}, sheets={sheet.code: practice})
