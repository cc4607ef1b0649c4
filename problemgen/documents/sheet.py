"""The sheet that a student is given."""

import re
from dataclasses import replace

from problemgen.course.paper import Paper
from problemgen.documents.model import Document, Field, Paragraph, Section, Terms
from problemgen.documents.problem import asked, problem_section, question_heading
from problemgen.documents.student import student_document, student_title
from problemgen.documents.wording import points_text, words

_PARAGRAPH = re.compile(r"\n\s*\n|\n(?=\s*(?:[-*•]|\d+[.)]) )")


def sheet_document(paper: Paper, *, on_class_page: bool = False) -> Document:
    points = sum(part.points for question in paper.questions for part in question.parts)
    total = Field(words("total"), points_text(points), strong=True)
    title = student_title(paper, paper.due and words("due", paper.due), total)
    rules = _rules(paper, "page" if on_class_page else paper.hand_in)
    sections = [Section((title, rules, *_instructions(paper.instructions)))]
    sections += [
        problem_section(question_heading(question), asked(question, paper.tolerance))
        for question in paper.questions
    ]
    return replace(student_document(paper, "", sections), keeps_sections_whole=True)


def _rules(paper: Paper, hand_in: str) -> Terms:
    steps = [q.variant.problem.steps[part.name] for q in paper.questions for part in q.parts]
    has_choices = any(step.options for step in steps)
    has_readings = any(step.reading for step in steps)
    accuracy = words("accuracy", paper.tolerance.percent, paper.figures, has_readings)
    kinds = [kind for kind in ("direction", "formula") if any(step.kind == kind for step in steps)]
    has_functions = any(step.is_function for step in steps)
    return Terms(
        (
            (words("units_heading"), words("units", hand_in)),
            (words("accuracy_heading"), accuracy),
            *(
                (words("kind_heading", kind), words("kind_rule", kind, hand_in, has_functions))
                for kind in kinds
            ),
            (words("handing_in_heading"), words("handing_in", hand_in, has_choices)),
        )
    )


def _instructions(text: str) -> list[Paragraph]:
    """The instructor's own words. A blank line or a list's item starts a paragraph."""
    paragraphs = filter(None, map(str.strip, _PARAGRAPH.split(text)))
    return [Paragraph(each, "instruction") for each in paragraphs]
