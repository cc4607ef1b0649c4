"""One problem as a section of a document: as it is asked, and as it is solved."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from problemgen.course.paper import Question
from problemgen.documents.figures.figure import draw_figures
from problemgen.documents.wording import words
from problemgen.problems.figures.keys import Where
from problemgen.problems.text import Text, Words
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import SHOWN_FIGURES, Variant
from problemgen.render.pdf.flow import Block, line_blocks
from problemgen.render.pdf.page import (
    BODY,
    HAIRLINE,
    HEADING,
    LABEL_WIDTH,
    SMALL,
    labelled,
    points_text,
    spread,
)
from problemgen.render.pdf.parts import part_blocks
from problemgen.render.pdf.steps import step_blocks
from problemgen.typeset.box import Box, Placed, fitted, overlay, rule
from problemgen.typeset.text.lines import line, paragraphs

_FIGURE_GAP = 16.0
_CELL_GAP = 18.0


def asked_blocks(question: Question, general: Tolerance, width: float) -> list[Block]:
    """All but the heading of a problem on a sheet."""
    variant = question.variant
    blocks = statement_blocks(variant, width) + _figure_blocks(variant, "sheet", width)
    for part in question.parts:
        if part is question.parts[-1] and len(question.parts) > 1:
            blocks[-1] = blocks[-1]._replace(kept=True)  # alone overleaf, it could be missed
        blocks += part_blocks(variant, part, general, width)
    return blocks


def solved_blocks(question: Question, width: float, figures: int = SHOWN_FIGURES) -> list[Block]:
    """The steps and plots of a problem's solution."""
    labels = {part.name: part.label for part in question.parts}
    variant = question.variant
    return step_blocks(variant, labels, figures, width) + _figure_blocks(variant, "solution", width)


def question_heading(question: Question, width: float) -> Sequence[Block]:
    worth = words("points", points_text(sum(part.points for part in question.parts)))
    return heading_blocks(str(question.number), question.variant.problem.title, worth, width)


@lru_cache(maxsize=1024)
def heading_blocks(number: str, title: str, aside: str, width: float) -> Sequence[Block]:
    """A numbered title over a rule, with a few words at the right."""
    note = fitted(line(aside, SMALL), width / 2)
    room = width - LABEL_WIDTH - note.width - 12
    *lines, last = labelled(number, paragraphs((Words(title),), HEADING, room, "bold"), HEADING)
    last = overlay([(spread(last, note, width), 0.0, 0.0), (rule(width, HAIRLINE), 0.0, -5.0)])
    return line_blocks([*lines, last], 18.0, whole=True, kept=True)


def statement_blocks(variant: Variant, width: float) -> list[Block]:
    room = width - LABEL_WIDTH
    lines = paragraphs(variant.statement(), BODY, room, justify=True)
    table = variant.data_table()
    blocks = line_blocks(lines, 5.0, LABEL_WIDTH, kept=bool(table) or len(lines) < 3)
    return blocks + _table_blocks(table, width) if table else blocks


def _table_blocks(table: list[list[Text]], width: float) -> list[Block]:
    """A table with a rule above and below its heading and one at its foot."""
    cells = [[line(cell, BODY) for cell in cells] for cells in table]
    widths = [
        max(row[column].width for row in cells if column < len(row)) + _CELL_GAP
        for column in range(max(map(len, cells)))
    ]
    total = sum(widths)
    rows = []
    for number, row in enumerate(cells):
        placed, x = [], 0.0
        for cell, room in zip(row, widths, strict=False):
            placed.append((cell, x + ((room - cell.width) if x else _CELL_GAP) / 2, 0.0))
            x += room
        box = overlay(placed, total)
        top, bottom = box.height + 3.5, box.depth + 2.5
        rules = [(rule(total, 0.8), 0.0, top)] if number == 0 else []
        if number in (0, len(cells) - 1):
            rules.append((rule(total, 0.8 if number else HAIRLINE), 0.0, -bottom))
        box = overlay([(box._replace(height=top, depth=bottom), 0.0, 0.0), *rules])
        rows.append(fitted(box, width))
    *blocks, last = line_blocks(rows, 8.0, (width - rows[0].width) / 2, whole=True)
    return [*blocks, last._replace(box=last.box._replace(depth=last.box.depth + 3))]


def _figure_blocks(variant: Variant, where: Where, width: float) -> list[Block]:
    rows = _side_by_side(draw_figures(variant, where, width), width)
    return [Block(box, 9.0, (width - box.width) / 2, floats=True) for box in rows]


def _side_by_side(figures: list[Box], width: float) -> Iterator[Box]:
    """Figures in rows, their feet level. A row may be reduced a little to hold another."""
    while figures:
        placed: list[Placed] = []
        x = 0.0
        while figures and (not placed or 0.92 * (x + figures[0].width) <= width):
            figure, *figures = figures
            placed.append((figure, x, figure.depth + 2.0))
            x += figure.width + _FIGURE_GAP
        yield fitted(overlay(placed), width)
