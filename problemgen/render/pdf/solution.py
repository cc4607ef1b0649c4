"""A student's worked solution."""

from problemgen.course.paper import Paper
from problemgen.documents.wording import words
from problemgen.render.pdf.file import Document
from problemgen.render.pdf.flow import Block, Flow, Section
from problemgen.render.pdf.masthead import masthead, note_blocks, student_document
from problemgen.render.pdf.page import SMALL, Frame
from problemgen.render.pdf.problem import question_heading, solved_blocks, statement_blocks


def solution_document(paper: Paper) -> Document:
    frame = Frame.named(paper.paper_size)
    flow = Flow(frame.height)
    add_solution(flow, paper, masthead(paper, words("solution"), frame.width), frame.width)
    return student_document(paper, words("solution"), frame, flow)


def add_solution(flow: Flow, paper: Paper, opening: Section, width: float) -> None:
    """Every problem restated and solved, from a new page that starts with `opening`."""
    flow.add([*opening, *note_blocks([words("rounding_note")], SMALL, width)], new_page=True)
    for question in paper.questions:
        blocks: list[Block] = [*question_heading(question, width)]
        flow.add(
            blocks
            + statement_blocks(question.variant, width)
            + solved_blocks(question, width, paper.figures + 1)
        )
