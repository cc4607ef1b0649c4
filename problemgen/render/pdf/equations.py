"""The equations of a worked step, broken at their equals signs and aligned on the first."""

import re
from functools import lru_cache

from problemgen.documents.model import Equation
from problemgen.render.pdf.page import BODY, TINT
from problemgen.typeset.box import Box, fitted, overlay
from problemgen.typeset.drawing import Drawing
from problemgen.typeset.marks import Pen
from problemgen.typeset.maths import bold_tex, math_box, math_lines

_THICK = 0.278 * BODY  # the space on each side of a relation
_TURNOVER = 16.0  # the further indent of a side that takes more than one line
_FRAME = 24.0  # an answer's frame, and the sign before it
_AMOUNT = re.compile(r"\{-?(\\mathrm\{.{1,2}\})?\d.*\}")


def equation_lines(equation: Equation, width: float) -> list[Box]:
    """The equation's lines. An answer stands in a frame."""
    first, *sides = equation.sides
    lines = [
        [(box, _TURNOVER if number else 0.0, 0.0)]
        for number, box in enumerate(math_lines(first, BODY, width - _TURNOVER, display=True))
    ]
    last, x, _ = lines[-1][0]
    x += last.width
    indent = x if x < width / 4 else _TURNOVER
    room = (width - indent - _TURNOVER) // 16 * 16  # in steps, so that layouts are reused
    for number, side in enumerate(sides, start=1):
        if equation.is_answer and number == len(sides):
            boxes = [_answer(side, room - _FRAME)]
        else:
            boxes = list(math_lines("{}= " + side, BODY, room, display=True))
        if x > indent and (len(boxes) > 1 or x + boxes[0].width > width):
            lines.append([])
            x = indent
        lines[-1].append((boxes[0], x, 0.0))
        x += boxes[0].width
        for box in boxes[1:]:
            lines.append([(box, indent + _TURNOVER, 0.0)])
            x = width  # what follows starts a line of its own
    return [overlay(line) for line in lines]


def _answer(tex: str, width: float) -> Box:
    """A number is bold. A formula is not, since a bold symbol may mean another thing."""
    shown = math_box(bold_tex(tex) if _AMOUNT.fullmatch(tex) else tex, BODY, display=True)
    sign, result = math_box("{}=", BODY), framed(fitted(shown, width))
    return overlay([(sign, 0.0, 0.0), (result, sign.width + _THICK, 0.0)])


def framed(box: Box) -> Box:
    """The box on a tinted, outlined panel."""
    height, depth = round(max(box.height + 3, 11.5), 1), round(max(box.depth + 2.5, 5.0), 1)
    width = round(box.width + 10, 1)
    return overlay([(_panel(width, height, depth), 0.0, 0.0), (box, 5.0, 0.0)])


@lru_cache(maxsize=1024)
def _panel(width: float, height: float, depth: float) -> Box:
    panel = Drawing(width, height)
    panel.rectangle(0, -depth, width, height + depth, Pen(0.6), TINT)
    return panel.box()._replace(depth=depth)
