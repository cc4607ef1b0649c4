"""A student's worked solution."""

from problemgen.course.paper import Paper
from problemgen.documents.model import Document, Paragraph, Section, Title
from problemgen.documents.problem import problem_section, question_heading, solved, stated
from problemgen.documents.student import student_document, student_title
from problemgen.documents.wording import words


def solution_document(paper: Paper) -> Document:
    title = student_title(paper, words("solution"))
    return student_document(paper, words("solution"), solution_sections(paper, title))


def solution_sections(paper: Paper, title: Title) -> list[Section]:
    """Every problem restated and solved, from a new page."""
    opening = Section((title, Paragraph(words("rounding_note"), "footnote")), new_page=True)
    return [opening] + [
        problem_section(
            question_heading(question),
            [*stated(question.variant), *solved(question, paper.figures + 1)],
        )
        for question in paper.questions
    ]
