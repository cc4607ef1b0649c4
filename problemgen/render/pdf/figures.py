"""Figures on paper: each over its caption, and side by side where there is room."""

from collections.abc import Iterator

from problemgen.documents import model
from problemgen.documents.figures.style import LABEL_SIZE
from problemgen.documents.speech import spoken_description
from problemgen.render.pdf.flow import Block
from problemgen.render.pdf.page import WIDTH
from problemgen.typeset.box import Box, Placed, fitted, overlay, stack, within
from problemgen.typeset.marks import Content, Role, Within
from problemgen.typeset.text.lines import paragraphs

_GAP = 16.0
_NARROWEST_CAPTION = 220.0


def figure_blocks(figures: model.Figures) -> list[Block]:
    rows = _side_by_side([_captioned(figure) for figure in figures.figures])
    return [Block(box, 9.0, (WIDTH - box.width) / 2, floats=True) for box in rows]


def _captioned(figure: model.Figure) -> Box:
    box, role = figure.drawing, Role("Figure", spoken_description(figure.description))
    box = box.showing(Within(Content(box.mark), role, (0.0, -box.depth, box.width, box.height)))
    if not figure.caption:
        return box
    measure = min(WIDTH, max(round(box.width), _NARROWEST_CAPTION))
    caption = stack(paragraphs(figure.caption, LABEL_SIZE, measure, "italic"), align=0.5)
    width = max(box.width, caption.width)
    # The caption is read first, since a description can be long.
    placed = [
        (within(Role("Caption"), caption), (width - caption.width) / 2, caption.depth),
        (box, (width - box.width) / 2, caption.span + 3.0 + box.depth),
    ]
    return overlay(placed, width)


def _side_by_side(figures: list[Box]) -> Iterator[Box]:
    """Figures in rows, their feet level. A row may be reduced a little to hold another."""
    while figures:
        placed: list[Placed] = []
        x = 0.0
        while figures and (not placed or 0.92 * (x + figures[0].width) <= WIDTH):
            figure, *figures = figures
            placed.append((figure, x, figure.depth + 2.0))
            x += figure.width + _GAP
        yield fitted(overlay(placed), WIDTH)
