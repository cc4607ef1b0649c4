"""A student's feedback: the score, a verdict on each part, and then the worked solution."""

from collections.abc import Sequence

from problemgen.course.paper import Paper, Question
from problemgen.documents.model import (
    Document,
    Field,
    Heading,
    Paragraph,
    Result,
    Results,
    Section,
    Title,
)
from problemgen.documents.problem import problem_section
from problemgen.documents.solution import solution_sections
from problemgen.documents.steps import right_option
from problemgen.documents.student import student_document, student_title
from problemgen.documents.wording import points_text, words
from problemgen.grading.results import PartResult, StudentResult
from problemgen.problems.formula_keys.symbolic import printed_key
from problemgen.problems.text import Math, Text, Words, plain_text
from problemgen.problems.variants.variant import Variant, rounded_amount
from problemgen.typeset.maths.formulas import formula_tex

_LONGEST_ANSWER = 500  # characters; what is longer is no answer, and could fill pages
_LONGEST_OPTION = 32  # a longer one is given by its letter; the solution has its text


def feedback_document(paper: Paper, result: StudentResult, *, withhold: bool) -> Document:
    """With `withhold`, neither an expected answer nor the solution is shown."""
    score = Field(words("score"), _score(result), strong=True)
    notes = (Paragraph(note, "note") for note in _notes(result, withhold))
    sections = [Section((student_title(paper, words("feedback"), score), *notes))]
    marked = {part.label: part for part in result.parts}
    for question in paper.questions:
        if parts := [marked[part.label] for part in question.parts if part.label in marked]:
            sections.append(_question(paper, question, parts, withhold))
    if not withhold:
        sections += solution_sections(paper, Title(words("solution")))
    return student_document(paper, words("feedback"), sections)


def _out_of(points: float, most: float) -> str:
    return f"{points_text(points)} / {points_text(most)}"


def _score(result: StudentResult) -> str:
    if result.score is None:
        return words("not_graded")
    share = "" if result.percent is None else f" ({round(result.percent, 1):g}%)"
    return _out_of(result.score, result.max_score) + share


def _notes(result: StudentResult, withhold: bool) -> list[str]:
    applies = {
        "nothing_graded": not result.parts,
        "carried_note": any(part.verdict == "carried" for part in result.parts),
        "withheld": withhold,
    }
    return [*result.notes, *(words(note) for note in applies if applies[note])]


def _question(
    paper: Paper, question: Question, parts: Sequence[PartResult], withhold: bool
) -> Section:
    variant = question.variant
    subtotal = _out_of(sum(part.points for part in parts), sum(part.max_points for part in parts))
    keys = ("question", "submitted", *["expected"] * (not withhold), "verdict", "points")
    rows = tuple(
        Result(
            part.label,
            variant.question(part.name),
            part.submitted[:_LONGEST_ANSWER] + "…" * (len(part.submitted) > _LONGEST_ANSWER),
            None if withhold else _expected(variant, part, paper.figures + 1),
            part.verdict,
            words("verdict", part.verdict),
            _out_of(part.points, part.max_points),
            " ".join(filter(None, [words("overridden") * part.overridden, part.diagnosis])),
        )
        for part in parts
    )
    heading = Heading(str(question.number), variant.problem.title, subtotal)
    return problem_section(heading, [Results(tuple(words("column", key) for key in keys), rows)])


def _expected(variant: Variant, part: PartResult, figures: int) -> Text:
    step = variant.problem.steps[part.name]
    if step.kind == "formula":
        return (Math(formula_tex(printed_key(variant, part.name), ())),)
    if not step.options:
        return (rounded_amount(part.key, step.unit, figures),)
    letter, text = right_option(variant, part.name)
    is_short = 0 < len(plain_text(text)) <= _LONGEST_OPTION
    return (Words(f"{letter}. "), *text) if is_short else (Words(letter),)
