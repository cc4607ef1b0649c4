"""Making students' files, and knowing which of those on disk are out of date."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from problemgen.course.amendments import Amended
from problemgen.course.folder import CourseFolder
from problemgen.course.paper import Paper
from problemgen.course.transaction import Draft
from problemgen.exchange.issued_tables import answer_table
from problemgen.grading.results import StudentResult
from problemgen.problems.randomness import digest
from problemgen.workflow.progress import Progress

if TYPE_CHECKING:
    from problemgen.render.pdf import Document


@dataclass(slots=True)
class Order:
    """What to make for one student. A sheet is laid out for print.pdf even if it is not saved."""

    draft: Draft
    student_id: str
    stem: str
    sheet: Paper | None = None
    save_sheet: bool = False
    save_answer_file: bool = False
    solution: Paper | None = None
    feedback: tuple[Paper, StudentResult] | None = None
    withhold: bool = False


class Made(NamedTuple):
    sheet: "Document | None"
    warnings: list[str]


def make(order: Order) -> Made:
    """The renderer is imported here, since a regrade often has no PDF to make."""
    from problemgen.render.feedback import feedback_document
    from problemgen.render.sheet import sheet_document
    from problemgen.render.solution import solution_document

    draft, folder, stem = order.draft, order.draft.folder, order.stem
    sheet = sheet_document(order.sheet) if order.sheet else None
    documents = {}
    if sheet and order.save_sheet:
        documents[folder.sheet(stem)] = sheet
    if order.sheet and order.save_answer_file:
        draft.write(folder.answer_file(stem), answer_table(order.sheet))
    if order.solution:
        documents[folder.solution(stem)] = solution_document(order.solution)
    if order.feedback:
        documents[folder.feedback(stem)] = feedback_document(
            *order.feedback, withhold=order.withhold
        )
    for path, document in documents.items():
        draft.write(path, document.to_pdf())
    warnings = sorted({warning for document in documents.values() for warning in document.warnings})
    return Made(sheet, [f"{order.student_id}: {warning}." for warning in warnings])


def sheets_made(
    made: Iterable[Made], count: int, task: str, progress: Progress, warnings: list[str]
) -> Iterator["Document"]:
    """Wait for each order in turn, keeping its warnings, and pass on the sheets."""
    for done, (sheet, found) in enumerate(made, start=1):
        warnings += found
        progress(task, done, count)
        if sheet:
            yield sheet


@dataclass
class Stamps:
    """A digest of what key.csv, and each solution and feedback PDF by stem, was made from."""

    folder: CourseFolder
    key: int = 0
    solutions: dict[str, int] = field(default_factory=dict)
    feedback: dict[str, int] = field(default_factory=dict)

    @classmethod
    def read(cls, folder: CourseFolder) -> "Stamps":
        """Without stamps, everything is merely made again."""
        try:
            return cls(folder, **json.loads(folder.stamps.read_bytes()))
        except (OSError, ValueError, TypeError):
            return cls(folder)

    def write(self, draft: Draft) -> None:
        data = {"key": self.key, "solutions": self.solutions, "feedback": self.feedback}
        draft.update(self.folder.stamps, json.dumps(data, sort_keys=True).encode())

    def key_is_due(self, amended: Amended) -> bool:
        before, self.key = self.key, digest(len(amended.record.sheets), amended.fingerprint)
        return self.key != before or not self.folder.key.exists()

    def solutions_due(self, amended: Amended, *, missing_too: bool) -> dict[str, Paper]:
        """By student id, the solutions to make, which are stamped as made."""
        record, due = amended.record, {}
        on_disk = _stems_of(self.folder.solution("").parent.glob("*.pdf"))
        for student_id, stem in record.stems.items():
            if missing_too or stem in on_disk:
                sheet = record.current_sheet(student_id)
                stamp = digest(sheet.code, amended.fingerprint)
                if stem not in on_disk or self.solutions.get(stem) != stamp:
                    self.solutions[stem], due[student_id] = stamp, record.paper(sheet)
        return due

    def feedback_due(
        self, amended: Amended, results: Sequence[StudentResult], draft: Draft, *, wanted: bool
    ) -> list[StudentResult]:
        """Stale feedback that is not to be made again is removed, so that it cannot be sent."""
        record, due = amended.record, []
        on_disk = _stems_of(self.folder.feedback("").parent.glob("*.pdf"))
        for result in results:
            stem = record.stems[result.student.student_id]
            if not wanted and stem not in on_disk:
                continue
            shown = result.sheet, result.score, result.max_score, result.parts, result.notes
            stamp = digest(repr(shown), amended.fingerprint, record.assignment.policy.withhold)
            if stem in on_disk and self.feedback.get(stem) == stamp:
                continue
            if wanted and result.score is not None:
                self.feedback[stem] = stamp
                due.append(result)
            elif stem in on_disk:
                draft.remove(self.folder.feedback(stem))
        return due


def _stems_of(paths: Iterable[Path]) -> set[str]:
    return {path.stem for path in paths}
