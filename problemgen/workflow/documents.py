"""Making students' files, in a worker or in the main process."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from problemgen.course.paper import Paper
from problemgen.course.transaction import Draft
from problemgen.exchange.course_tables.issued import answer_table
from problemgen.grading.results import StudentResult
from problemgen.workflow.progress import Progress

if TYPE_CHECKING:
    from problemgen.render.pdf.tags import Page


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
    sheet: "Sequence[Page]"
    warnings: list[str]


def make(order: Order) -> Made:
    """The renderer is imported here, since a regrade often has no PDF to make."""
    from problemgen.documents.feedback import feedback_document
    from problemgen.documents.sheet import sheet_document
    from problemgen.documents.solution import solution_document
    from problemgen.render.pdf.setter import set_pdf

    draft, folder, stem = order.draft, order.draft.folder, order.stem
    sheet = set_pdf(sheet_document(order.sheet)) if order.sheet else None
    documents = {}
    if sheet and order.save_sheet:
        documents[folder.sheet(stem)] = sheet
    if order.sheet and order.save_answer_file:
        draft.write(folder.answer_file(stem), answer_table(order.sheet))
    if order.solution:
        documents[folder.solution(stem)] = set_pdf(solution_document(order.solution))
    if order.feedback:
        documents[folder.feedback(stem)] = set_pdf(
            feedback_document(*order.feedback, withhold=order.withhold)
        )
    for path, document in documents.items():
        draft.write(path, document.to_bytes())
    # A Canvas is full of cycles, and the commands sweep so seldom that hundreds would pile up.
    gc.collect(0)
    warnings = sorted({warning for document in documents.values() for warning in document.warnings})
    return Made(
        sheet.pages if sheet else (), [f"{order.student_id}: {warning}." for warning in warnings]
    )


def sheets_made(
    made: Iterable[Made], count: int, task: str, progress: Progress, warnings: list[str]
) -> Iterator["Sequence[Page]"]:
    """Wait for each order in turn, keeping its warnings, and pass on the sheets."""
    for done, (sheet, found) in enumerate(made, start=1):
        warnings += found
        progress(task, done, count)
        if sheet:
            yield sheet
