"""The issued record: what every student was given, and the key to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from problemgen.course.assignment import Assignment, Task
from problemgen.course.paper import Paper, Part, Question, labelled_parts
from problemgen.course.students import Student
from problemgen.problems.variants.variant import Variant

ChecksumState = Literal["fits", "differs", "absent"]


@dataclass(frozen=True, slots=True)
class IssuedSheet:
    """The numbers that one student was given, as stored. `Record.paper` adds the wording.

    `name` is the student's at the time. `edition` counts their earlier sheets. Sheets with
    one `version`, from 1, share their numbers; 0 is a sheet with numbers of its own.
    """

    student_id: str
    name: str
    code: str
    edition: int
    variants: tuple[Variant, ...]
    version: int = 0


@dataclass(frozen=True, eq=False)
class Record:
    """`stems` are the students' ids as file names; `sheets` are by code, in order of issue."""

    assignment: Assignment
    seed: str
    students: Mapping[str, Student] = field(default_factory=dict)
    stems: Mapping[str, str] = field(default_factory=dict)
    sheets: Mapping[str, IssuedSheet] = field(default_factory=dict)
    versions: int = 0
    # Whether the file that it was read from fits its checksum, or has none.
    checksum: ChecksumState = "fits"
    # It was first issued in format 1, when `late_penalty = 1` was taken as 100%.
    from_format_1: bool = False
    # Only amendments set this: the ids of students who have left the course.
    dropped: frozenset[str] = frozenset()

    def current_sheet(self, student_id: str) -> IssuedSheet:
        return self._current_sheets[student_id]

    @cached_property
    def tasks(self) -> Mapping[str, Task]:
        """By the problem's id."""
        return {task.problem.id: task for task in self.assignment.tasks()}

    def questions(self, sheet: IssuedSheet) -> tuple[Question, ...]:
        return tuple(
            Question(number, variant, self._parts_of(number, variant))
            for number, variant in enumerate(sheet.variants, start=1)
        )

    def paper(self, sheet: IssuedSheet) -> Paper:
        assignment = self.assignment
        return Paper(
            title=assignment.title,
            course=assignment.course,
            due=assignment.due,
            instructions=assignment.instructions,
            paper_size=assignment.paper,
            student_id=sheet.student_id,
            student_name=self.students[sheet.student_id].name,
            code=sheet.code,
            tolerance=assignment.tolerance,
            figures=assignment.figures,
            questions=self.questions(sheet),
            hand_in=assignment.hand_in,
        )

    def _parts_of(self, number: int, variant: Variant) -> tuple[Part, ...]:
        key = variant.problem.id, variant.parts
        if key not in self._parts:
            self._parts[key] = labelled_parts(number, self.tasks[key[0]], variant.parts)
        return self._parts[key]

    @cached_property
    def _parts(self) -> dict[tuple[str, tuple[str, ...]], tuple[Part, ...]]:
        """Most of a class shares its parts, so each list is labelled once."""
        return {}

    @cached_property
    def _current_sheets(self) -> Mapping[str, IssuedSheet]:
        return {sheet.student_id: sheet for sheet in self.sheets.values()}
