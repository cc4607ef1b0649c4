"""Who is in the class."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Student:
    """`identifiers` keeps every other id that a roster gave, by kind.

    The kinds are `student_number`, `username`, `canvas_id` and `moodle_participant`, and any
    other that a roster reader names.
    """

    student_id: str
    name: str = ""
    email: str = ""
    identifiers: Mapping[str, str] = field(default_factory=dict)
