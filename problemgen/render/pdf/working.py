"""The steps of a worked solution on paper."""

from collections.abc import Sequence
from functools import lru_cache

from problemgen.documents import model
from problemgen.problems.text import Text
from problemgen.render.pdf.equations import equation_lines, framed
from problemgen.render.pdf.flow import Block, all_within, line_blocks
from problemgen.render.pdf.page import BODY, LABEL_WIDTH, SMALL, WIDTH, labelled, spread
from problemgen.render.pdf.parts import option_box
from problemgen.typeset.box import Box, overlay, stack
from problemgen.typeset.marks import Content, Role, Within
from problemgen.typeset.maths.speech import spoken
from problemgen.typeset.text.lines import line, paragraphs

_INDENT = LABEL_WIDTH + 14  # of equations
_ROOM = WIDTH - _INDENT - 30.0  # the rest is kept clear for a result's label


def working_blocks(working: model.Working) -> list[Block]:
    first, *rest = (block for step in working.steps for block in _step(step))
    return [*_question(working.label, working.question), first._replace(space=2.0), *rest]


@lru_cache(maxsize=1024)
def _question(label: str, text: Text) -> Sequence[Block]:
    lines = paragraphs(text, BODY, WIDTH - LABEL_WIDTH, "italic")
    return all_within(Role("P"), line_blocks(labelled(label, lines), 10.0, kept=True))


def _step(step: model.Step) -> list[Block]:
    blocks: list[Block] = []
    for text in step.prose:
        blocks += _prose(text, 0.0 if blocks else 6.0)
    lines = [box for equation in step.equations for box in _equation(equation)]
    if step.chosen and step.label:
        lines.append(framed(option_box(step.chosen, _ROOM - 10)))
    elif step.chosen:
        lines.append(stack(paragraphs(step.chosen.text, BODY, _ROOM)))
    if step.label:
        lines[-1] = spread(lines[-1], line(f"({step.label})", SMALL, "bold"), WIDTH - _INDENT)
    shown = [Block(_padded(box), 4.0, _INDENT, kept=box is not lines[-1]) for box in lines]
    blocks += all_within(Role("P"), shown)
    for reason in step.reasons:
        blocks += _prose(reason, 3.0, kept=False)
    return blocks


def _equation(equation: model.Equation) -> list[Box]:
    role = Role("Formula", f"{spoken(equation.tex)}.")
    lines = [
        box.showing(Within(Content(box.mark), role)) for box in equation_lines(equation, _ROOM)
    ]
    if equation.lead:
        lead = line(equation.lead, BODY)
        lines[0] = overlay([(lead, 0.0, 0.0), (lines[0], lead.width + 8, 0.0)])
    return lines


def _padded(box: Box) -> Box:
    return Box(box.mark, box.width, max(box.height, 8.0), max(box.depth, 3.0))


@lru_cache(maxsize=1024)
def _prose(text: Text, space: float, kept: bool = True) -> Sequence[Block]:
    lines = paragraphs(text, BODY, WIDTH - LABEL_WIDTH, justify=True)
    return all_within(Role("P"), line_blocks(lines, space, LABEL_WIDTH, kept))
