"""A part as a sheet asks it: its label, question, options, answer line, unit and points."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.course.paper import Part
from problemgen.documents.wording import words
from problemgen.problems.model import Step
from problemgen.problems.text import Amount, Math, Span, Text, Words
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import Variant
from problemgen.render.pdf.flow import Block, line_blocks
from problemgen.render.pdf.page import (
    BODY,
    HAIRLINE,
    LABEL_WIDTH,
    SMALL,
    labelled,
    points_text,
    spread,
)
from problemgen.typeset.box import Box, fitted, overlay, row, rule, stack
from problemgen.typeset.maths import unit_tex
from problemgen.typeset.text.lines import line, paragraphs

_LINE, _UNIT, _POINTS = 72.0, 52.0, 40.0
_ANSWER = _LINE + 4 + _UNIT + _POINTS
_GUTTER = 12.0
_SPACE = 7.0  # between parts, which leaves room to write on the line
_LETTER = 17.0
_OPTION_GAP = 20.0


def part_blocks(variant: Variant, part: Part, general: Tolerance, width: float) -> Sequence[Block]:
    """`general` is the sheet's tolerance, which a part does not repeat."""
    step, question = variant.problem.steps[part.name], variant.question(part.name)
    if not step.options:
        return _numeric(step, question, part, general, width)
    options = tuple(
        (letter, variant.text(each.text)) for letter, each in variant.options(part.name)
    )
    return _choice(question, options, part, width)


@lru_cache(maxsize=2048)
def _numeric(
    step: Step, question: Text, part: Part, general: Tolerance, width: float
) -> Sequence[Block]:
    if part.tolerance and part.tolerance != general:
        question += _tolerance(part.tolerance, step)
    unit = [line((Math(unit_tex(step.unit)),), BODY)] if step.unit.terms else []
    if step.unit.terms == (("°", 1),):  # alone, the sign is too small to notice
        unit = [line(words("degrees"), BODY)]
    if step.measure in ("gauge", "absolute"):
        unit.append(line(words("measure", step.measure), SMALL, "italic"))
    answer = _answer_line(row(unit, 3.0), part.points)
    lines = paragraphs(question, BODY, width - LABEL_WIDTH - _ANSWER - _GUTTER)
    if len(lines) > 3:
        lines = paragraphs(question, BODY, width - LABEL_WIDTH, justify=True)
    return _ending_with(answer, labelled(part.label, lines), width)


def _tolerance(tolerance: Tolerance, step: Step) -> Text:
    before, _, after = words("tolerance", "\0").replace(" ", "\xa0").partition("\0")
    amount: Span = Words(tolerance.percent)
    if tolerance.absolute:
        amount = Amount(float(f"{tolerance.amount:.6g}"), step.unit)
    return Words(f" [{before}±"), amount, Words(f"{after}]")


@lru_cache(maxsize=2048)
def _choice(
    question: Text, options: tuple[tuple[str, Text], ...], part: Part, width: float
) -> Sequence[Block]:
    room = width - LABEL_WIDTH
    lines = labelled(part.label, paragraphs(question, BODY, room, justify=True))
    boxes = [option_box(letter, text, room) for letter, text in options]
    if (together := row(boxes, _OPTION_GAP)).width <= room:
        boxes = [together]
    lines += [overlay([(box, LABEL_WIDTH, 0.0)])._replace(height=box.height + 2) for box in boxes]
    answer = _answer_line(line(words("letter"), SMALL, "italic"), part.points)
    return _ending_with(answer, lines, width)


def option_box(letter: str, text: Text, width: float) -> Box:
    body = stack(paragraphs(text, BODY, width - _LETTER))
    return overlay([(line(f"{letter}.", BODY, "bold"), 0.0, 0.0), (body, _LETTER, 0.0)])


def _answer_line(unit: Box, points: float) -> Box:
    worth = line(words("points", points_text(points)), SMALL)
    unit = fitted(unit, _ANSWER - _LINE - 8 - worth.width)
    blank = overlay([(rule(_LINE, HAIRLINE), 0.0, -2.0), (unit, _LINE + 4, 0.0)])
    return spread(blank, worth, _ANSWER)


def _ending_with(answer: Box, lines: list[Box], width: float) -> list[Block]:
    """The lines kept on one page, with the answer beside the last if there is room for it."""
    is_clear = all(each.width + _GUTTER <= width - answer.width + 0.01 for each in lines[-2:])
    beside = lines.pop() if is_clear else Box("", 0.0, BODY + _SPACE)
    return line_blocks([*lines, spread(beside, answer, width)], _SPACE, whole=True)
