"""What the document's macros need to fill in a sheet's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flask import get_template_attribute
from markupsafe import Markup

from problemgen.grading.marking.answers import Answer
from problemgen.grading.results import PartResult
from problemgen.workflow.site.answer_form import is_unreadable


@dataclass(frozen=True)
class FilledForm:
    """All by part label. The `marks` were given for the texts in `marked`."""

    typed: Mapping[str, str]
    readings: Mapping[str, Answer]
    marks: Mapping[str, PartResult] = field(default_factory=dict)
    marked: Mapping[str, str] = field(default_factory=dict)
    read_only: bool = False

    @property
    def invalid(self) -> list[str]:
        return [label for label, answer in self.readings.items() if is_unreadable(answer)]

    @property
    def blank(self) -> list[str]:
        return [label for label, answer in self.readings.items() if answer.state == "blank"]

    def note(self, label: str) -> Markup:
        return Markup(get_template_attribute("part_note.html", "note")(self, label))

    def reading_lines(self) -> dict[str, dict[str, str | bool]]:
        """For the script that saves as the student types."""
        line, invalid = get_template_attribute("part_note.html", "reading"), self.invalid
        return {
            label: {"text": line(answer).unescape(), "invalid": label in invalid}
            for label, answer in self.readings.items()
        }
