"""The instructor's own points for a student, which win over the automatic ones."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from problemgen.course.record import Record
from problemgen.course.submissions import Notice
from problemgen.grading.results import PartResult
from problemgen.grading.scoring.attempts import Attempt

WHOLE_SHEET = "total"


class Override(NamedTuple):
    """Points for one part, or for the `WHOLE_SHEET`. `sheet` is a code, where one was given.

    For the whole sheet, `amount` may instead be a share to deduct, or the student be excused.
    """

    amount: float
    reason: str = ""
    sheet: str = ""
    action: Literal["set", "deduct", "excuse"] = "set"
    # The `answers_under` it when it was first applied.
    made_for: str | None = None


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
            if override.made_for not in (None, answers_under(label, attempt.parts)):
                note(
                    f"The override of {label} was made before {attempt.submission.file} counted, "
                    "which has other answers. It is still applied. Delete its row; or, to keep it, "
                    "change its reason."
                )
            if sheet.edition and not override.sheet:
                note(
                    f"The override of {label} was applied to the reissued sheet {sheet.code}. "
                    "Delete it if it was for the old one; otherwise put that code in a `sheet` "
                    "column."
                )
    return applied, notices


def answers_under(label: str, parts: Sequence[PartResult]) -> str:
    """What the student typed for the part, or the whole sheet, that an override names."""
    covered = (part for part in parts if label in (WHOLE_SHEET, part.label))
    return "; ".join(f"{part.label}: {part.submitted}" for part in covered if part.submitted)


def overridden(part: PartResult, override: Override) -> PartResult:
    diagnosis = override.reason or part.diagnosis
    return part._replace(points=override.amount, diagnosis=diagnosis, overridden=True)
