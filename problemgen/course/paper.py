"""All that one student's sheet shows."""

from dataclasses import dataclass
from string import ascii_lowercase
from typing import Literal, NamedTuple

from problemgen.course.assignment import HandIn, Task
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import Variant


class Part(NamedTuple):
    """`label` is like `1a`, and `name` is the step's. A choice has no tolerance."""

    label: str
    name: str
    points: float
    tolerance: Tolerance | None


@dataclass(frozen=True, slots=True)
class Question:
    """One numbered problem on a sheet."""

    number: int
    variant: Variant
    parts: tuple[Part, ...]


@dataclass(frozen=True, slots=True)
class Paper:
    """`due` and `instructions` are the instructor's plain text; any of them may be empty."""

    title: str
    course: str
    due: str
    instructions: str
    paper_size: Literal["A4", "Letter"]
    student_id: str
    student_name: str
    code: str
    tolerance: Tolerance
    figures: int
    questions: tuple[Question, ...]
    hand_in: HandIn = "file"


def part_label(number: int, position: int) -> str:
    return f"{number}{ascii_lowercase[position]}"


def labelled_parts(number: int, task: Task, names: tuple[str, ...]) -> tuple[Part, ...]:
    return tuple(
        Part(part_label(number, position), name, task.points[name], task.tolerances.get(name))
        for position, name in enumerate(names)
    )
