"""The instructor's own points for a student, which win over the automatic ones."""

from collections.abc import Mapping
from typing import NamedTuple

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.grading.results import PartResult
from problemgen.grading.scoring.attempts import Attempt

WHOLE_SHEET = "total"


class Override(NamedTuple):
    """Points for one part, or for the `WHOLE_SHEET`. `sheet` is a code, where one was given."""

    points: float
    reason: str = ""
    sheet: str = ""


# By student id, then by part label.
Overrides = Mapping[str, Mapping[str, Override]]


def applicable(
    record: Record, attempt: Attempt, own: Mapping[str, Override]
) -> tuple[dict[str, Override], list[Notice]]:
    """The overrides that apply to this attempt, and a notice for each that is left or in doubt."""
    sheet = record.sheets[attempt.submission.sheet]
    parts = {part.label: part for part in attempt.parts} if own else {}
    applied, notices = {}, []

    def note(message: str, affects_score: bool = True) -> None:
        notices.append(
            Notice("override", sheet.student_id, "overrides.csv", message, affects_score)
        )

    for label, override in own.items():
        part = parts.get(label)
        if override.sheet not in ("", sheet.code):
            note(f"Not applied to {label}: the sheet that counts is {sheet.code}.", False)
        elif part is None and label != WHOLE_SHEET:
            note(f"Not applied: the sheet that counts, {sheet.code}, has no part {label}.")
        elif part and part.name in record.tasks[part.problem].dropped:
            note(f"Not applied to {label}, which was dropped.", False)
        else:
            applied[label] = override
            if sheet.edition and not override.sheet:
                note(
                    f"The override of {label} was applied to the reissued sheet {sheet.code}. "
                    "Delete it if it was for the old one; otherwise put that code in a `sheet` "
                    "column."
                )
    return applied, notices


def overridden(part: PartResult, override: Override) -> PartResult:
    diagnosis = override.reason or part.diagnosis
    return part._replace(points=override.points, diagnosis=diagnosis, overridden=True)
