"""Who is in the class."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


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

    def updated_by(self, later: "Student") -> "Student":
        """The same id, with all else that a later roster says, and nothing forgotten."""
        name, email = later.name or self.name, later.email or self.email
        return Student(self.student_id, name, email, {**self.identifiers, **later.identifiers})


def folded_id(text: str) -> str:
    """An id as it is compared: without what typing or a spreadsheet changes.

    >>> [folded_id(text) for text in ("00073105", "73105.0", "#B2041 ")]
    ['73105', '73105', 'b2041']
    """
    text = unicodedata.normalize("NFKC", text).casefold().strip().lstrip("#'")
    return match[1] if (match := _WHOLE_NUMBER.fullmatch(text[:200])) else text
