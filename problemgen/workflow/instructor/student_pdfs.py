"""One student's PDFs. The solution and the feedback are made afresh, so they are never stale."""

from collections.abc import Callable
from functools import partial

from problemgen.documents.feedback import feedback_document
from problemgen.documents.model import Document
from problemgen.documents.solution import solution_document
from problemgen.workflow.instructor.apart import run_for_page
from problemgen.workflow.settle.review import Review


def student_pdfs(now: Review, student_id: str) -> dict[str, Callable[[], bytes]]:
    """How to get each one that the student has: `sheet`, `solution` and `feedback`."""
    if not (result := now.results.get(student_id)):
        return {}
    record, pdfs = now.record, dict[str, Callable[[], bytes]]()
    if (sheet := now.grading.folder.sheet(record.stems[student_id])).is_file():
        pdfs["sheet"] = sheet.read_bytes
    documents = {
        "solution": partial(solution_document, record.paper(record.current_sheet(student_id)))
    }
    if result.score is not None:
        paper, withhold = (
            record.paper(record.sheets[result.sheet]),
            record.assignment.policy.withhold,
        )
        documents["feedback"] = partial(feedback_document, paper, result, withhold=withhold)
    return pdfs | {what: partial(run_for_page, partial(_pdf, d)) for what, d in documents.items()}


def _pdf(document: Callable[[], Document]) -> bytes:
    from problemgen.render.pdf.setter import set_pdf

    return set_pdf(document()).to_bytes()
