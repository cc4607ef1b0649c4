"""The sheet that a student is given."""

import re
from collections.abc import Sequence
from functools import lru_cache

from problemgen.course.paper import Paper
from problemgen.documents.wording import words
from problemgen.render.pdf.file import Document
from problemgen.render.pdf.flow import Block, Flow
from problemgen.render.pdf.masthead import masthead, note_blocks, student_document
from problemgen.render.pdf.page import BODY, SMALL, Frame, points_text
from problemgen.render.pdf.problem import asked_blocks, question_heading
from problemgen.typeset.box import overlay, stack
from problemgen.typeset.text.lines import line, paragraphs

# A student works from the statement, the figure and the parts at once.
_GAP_TO_KEEP_A_PROBLEM_WHOLE = 0.33
_PARAGRAPH = re.compile(r"\n\s*\n|\n(?=\s*(?:[-*•]|\d+[.)]) )")


def sheet_document(paper: Paper) -> Document:
    frame = Frame.named(paper.paper_size)
    width = frame.width
    parts = [part for question in paper.questions for part in question.parts]
    total = (words("total"), points_text(sum(part.points for part in parts)))
    has_choices = any(part.tolerance is None for part in parts)
    has_readings = any(
        q.variant.problem.steps[part.name].reading for q in paper.questions for part in q.parts
    )

    flow = Flow(frame.height, _GAP_TO_KEEP_A_PROBLEM_WHOLE)
    flow.add(
        [
            *masthead(paper, paper.due and words("due", paper.due), width, total),
            *_rules(paper.tolerance.percent, paper.figures, has_choices, has_readings, width),
            *_instructions(paper.instructions, width),
        ]
    )
    for question in paper.questions:
        body = asked_blocks(question, paper.tolerance, width)
        flow.add([*question_heading(question, width), *body])
    return student_document(paper, "", frame, flow)


@lru_cache(maxsize=16)
def _rules(
    tolerance: str, figures: int, has_choices: bool, has_readings: bool, width: float
) -> Sequence[Block]:
    rules = {
        words("units_heading"): words("units"),
        words("accuracy_heading"): words("accuracy", tolerance, figures, has_readings),
        words("handing_in_heading"): words("handing_in", has_choices),
    }
    headings = [line(heading, SMALL, "bold") for heading in rules]
    indent = max(heading.width for heading in headings) + 10
    rows = (
        overlay(
            [(heading, 0.0, 0.0), (stack(paragraphs(text, SMALL, width - indent)), indent, 0.0)]
        )
        for heading, text in zip(headings, rules.values(), strict=True)
    )
    return [Block(stack(rows, 2.0), 6.0)]


def _instructions(text: str, width: float) -> list[Block]:
    """The instructor's own words. A blank line or a list's item starts a paragraph."""
    return note_blocks(filter(None, map(str.strip, _PARAGRAPH.split(text))), BODY, width)
