"""A student's feedback: the score, a verdict on each part, and then the worked solution."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.course.paper import Paper, Question
from problemgen.documents.wording import words
from problemgen.grading.results import PartResult, StudentResult, Verdict
from problemgen.problems.text import Text, Words
from problemgen.problems.variants.variant import Variant, rounded_amount
from problemgen.render.pdf.file import Document
from problemgen.render.pdf.flow import Block, Flow, line_blocks
from problemgen.render.pdf.masthead import masthead, note_blocks, student_document, title_blocks
from problemgen.render.pdf.page import LABEL_WIDTH, SMALL, Frame, labelled, points_text, spread
from problemgen.render.pdf.problem import heading_blocks
from problemgen.render.pdf.solution import add_solution
from problemgen.render.pdf.steps import right_choice
from problemgen.typeset.box import EMPTY, Box, Placed, overlay, row, rule, stack
from problemgen.typeset.drawing import Drawing, Pen
from problemgen.typeset.text.lines import line, paragraphs

_SIZE = 9.5
_GUTTER = 8.0
_LONGEST_ANSWER = 500  # characters; what is longer is no answer, and could fill pages
_WIDEST_OPTION = 140.0  # a longer one is given by its letter; the solution has its text
# Where each column starts, with the expected answers and without.
_COLUMNS = {
    False: {"question": 0.0, "submitted": 184.0, "expected": 276.0, "verdict": 362.0},
    True: {"question": 0.0, "submitted": 240.0, "verdict": 362.0},
}
_MARKS: dict[Verdict, list[list[tuple[float, float]]]] = {
    "correct": [[(0.3, 3), (2.5, 0.4), (7, 6.3)]],
    "carried": [[(0.3, 3.2), (7, 3.2)], [(4.3, 5.8), (7, 3.2), (4.3, 0.6)]],
    "wrong": [[(0.8, 0.4), (6.4, 6)], [(0.8, 6), (6.4, 0.4)]],
    "blank": [[(1, 3), (6.2, 3)]],
    "unreadable": [[(3.6, 6.3), (3.6, 2.6)], [(3.6, 0.5), (3.6, 0.4)]],
}


def feedback_document(paper: Paper, result: StudentResult, *, withhold: bool) -> Document:
    """With `withhold`, neither an expected answer nor the solution is printed."""
    frame = Frame.named(paper.paper_size)
    width = frame.width
    flow = Flow(frame.height)
    head = masthead(paper, words("feedback"), width, (words("score"), _score(result)))
    flow.add(head + note_blocks(_notes(result, withhold), _SIZE, width))
    marked = {part.label: part for part in result.parts}
    for question in paper.questions:
        if parts := [marked[part.label] for part in question.parts if part.label in marked]:
            flow.add(_question_blocks(paper, question, parts, withhold, width))
    if not withhold:
        add_solution(flow, paper, title_blocks(words("solution"), "", "", width), width)
    return student_document(paper, words("feedback"), frame, flow)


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


def _question_blocks(
    paper: Paper, question: Question, parts: Sequence[PartResult], withhold: bool, width: float
) -> list[Block]:
    subtotal = _out_of(sum(part.points for part in parts), sum(part.max_points for part in parts))
    title = question.variant.problem.title
    blocks = [*heading_blocks(str(question.number), title, subtotal, width)]
    blocks.append(Block(_column_heads(withhold, width), 5.0, kept=True))
    for part in parts:
        blocks.append(Block(rule(width, 0.3, 0.7), 2.5, kept=True))
        blocks += _part_blocks(paper, question.variant, part, withhold, width)
    return blocks


@lru_cache(maxsize=4)
def _column_heads(withhold: bool, width: float) -> Box:
    heads = overlay(
        (line(words("column", key), SMALL - 1, "italic"), x, 0.0)
        for key, x in _COLUMNS[withhold].items()
    )
    return spread(heads, line(words("column", "points"), SMALL - 1, "italic"), width)


def _part_blocks(
    paper: Paper, variant: Variant, part: PartResult, withhold: bool, width: float
) -> list[Block]:
    columns = _COLUMNS[withhold]
    question, above = _question(variant.question(part.name), part.label, withhold, width)
    typed = part.submitted[:_LONGEST_ANSWER] + "…" * (len(part.submitted) > _LONGEST_ANSWER)
    cells: dict[str, Text | str] = {"submitted": typed}
    if not withhold:
        cells["expected"] = _expected(variant, part, paper.figures + 1)
    placed: list[Placed] = [(question, 0.0, 0.0)]
    for key, text in cells.items():
        room = min(x for x in columns.values() if x > columns[key]) - columns[key] - _GUTTER
        placed.append((stack(paragraphs(text, _SIZE, room)), columns[key], 0.0))
    points = line(_out_of(part.points, part.max_points), _SIZE)
    placed += [
        (_verdict(part.verdict), columns["verdict"], 0.0),
        (points, width - points.width, 0.0),
    ]

    remark = " ".join(filter(None, [words("overridden") * part.overridden, part.diagnosis]))
    below = paragraphs(remark, _SIZE, width - LABEL_WIDTH, "italic")
    return [
        *line_blocks([*above, overlay(placed)], 2.5, whole=True, kept=bool(below)),
        *line_blocks(below, 1.0, LABEL_WIDTH),
    ]


@lru_cache(maxsize=2048)
def _question(text: Text, label: str, withhold: bool, width: float) -> tuple[Box, list[Box]]:
    """The question in its column or, if it is long, as lines across the table above its row."""
    lines = paragraphs(text, _SIZE, _COLUMNS[withhold]["submitted"] - LABEL_WIDTH - _GUTTER)
    if len(lines) <= 3:
        return stack(labelled(label, lines, _SIZE)), []
    return EMPTY, labelled(label, paragraphs(text, _SIZE, width - LABEL_WIDTH), _SIZE)


def _expected(variant: Variant, part: PartResult, figures: int) -> Text:
    step = variant.problem.steps[part.name]
    if not step.options:
        return (rounded_amount(part.key, step.unit, figures),)
    letter, text = right_choice(variant, part.name)
    in_full = (Words(f"{letter}. "), *text)
    return in_full if line(in_full, _SIZE).width <= _WIDEST_OPTION else (Words(letter),)


@lru_cache(maxsize=8)
def _verdict(verdict: Verdict) -> Box:
    mark = Drawing(7.3, 6.6)
    for stroke in _MARKS[verdict]:
        mark.polyline(stroke, Pen(1.1, rounded=True))
    is_lost = verdict in ("wrong", "unreadable")
    return row(
        [mark.box(), line(words("verdict", verdict), _SIZE, "bold" if is_lost else "regular")], 4.0
    )
