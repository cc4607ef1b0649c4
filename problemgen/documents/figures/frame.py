"""A graph's grid and axes, drawn from the bottom left corner of its frame."""

from functools import lru_cache
from typing import Literal, NamedTuple

from problemgen.documents.figures.scales import ticks
from problemgen.documents.figures.style import LABEL_SIZE, NUMBER_SIZE
from problemgen.problems.figures.keys import GridStyle
from problemgen.problems.figures.scales import Scale
from problemgen.problems.text import Math, Text, Words
from problemgen.typeset.box import Box, fitted, shared
from problemgen.typeset.drawing import Drawing, Outline
from problemgen.typeset.marks import Pen
from problemgen.typeset.maths import unit_tex
from problemgen.typeset.text.lines import line
from problemgen.units import Unit

BORDER = Pen(0.7)
_GRID_PENS = {
    "none": [],
    "major": [Pen(0.3, 0.8)],
    "fine": [Pen(0.45, 0.42), Pen(0.35, 0.58), Pen(0.25, 0.74)],
}
_TICK_LENGTHS = (3.0, 2.2, 1.3)


class Ruler(NamedTuple):
    """An axis's ticks, numbers and title, and how far they reach from it."""

    box: Box
    reach: float


def titled(label: Text, unit: Unit) -> Text:
    return (*label, Words(" ("), Math(unit_tex(unit)), Words(")")) if unit.text else label


@lru_cache(maxsize=512)
def grid(x: Scale, y: Scale, style: GridStyle) -> Box:
    drawing = Drawing(x.length, y.length)
    for rank, pen in reversed(list(enumerate(_GRID_PENS[style]))):
        path = Outline()
        for position in _positions(x, rank):
            path.move(position, 0).line(position, y.length)
        for position in _positions(y, rank):
            path.move(0, position).line(x.length, position)
        drawing.draw(path, pen)
    drawing.rectangle(0, 0, x.length, y.length, BORDER)
    return shared(drawing.box()) if style == "fine" else drawing.box()


def _positions(scale: Scale, rank: int) -> list[float]:
    return [tick.position for tick in ticks(scale) if tick.rank == rank]


@lru_cache(maxsize=1024)
def ruler(
    scale: Scale, title: Text, side: Literal["bottom", "left", "right"], numbers: bool, fine: bool
) -> Ruler:
    drawing, path = Drawing(0, 0), Outline()
    sign = 1 if side == "right" else -1
    shown = ticks(scale) if numbers else ()
    end = min(scale.length, scale.position(scale.last)) if scale.step else scale.length
    reach = 0.0
    for position, rank, number in shown:
        if position > end + 0.01 or (rank and not fine and not number):
            continue
        box = line(number, NUMBER_SIZE - (1.5 if rank else 0))
        tip = sign * _TICK_LENGTHS[rank]
        if side == "bottom":
            path.move(position, 0).line(position, tip)
            drawing.place(box, position, -12.0, "base")
            reach = 14.0
        else:
            path.move(0, position).line(tip, position)
            drawing.place(
                box, sign * 5.0, position - 2.6, "base-left" if sign > 0 else "base-right"
            )
            reach = max(reach, 5.0 + box.width)
    drawing.draw(path, Pen(0.45))
    if side == "right":
        drawing.line(0, 0, 0, end, BORDER)
    if title:
        box = fitted(line(title, LABEL_SIZE), scale.length + 20)
        middle = min(max(end, box.width), scale.length) / 2
        if side == "bottom":
            drawing.place(box, middle, -reach - 3, "n")
        else:
            drawing.place(box, sign * (reach + 4), middle, "n" if sign > 0 else "s", angle=90)
        reach += 4 + box.span
    return Ruler(drawing.box(), reach)
