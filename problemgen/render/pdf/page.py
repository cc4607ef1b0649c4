"""The page: its size and margins, the sizes of type, and the running head and foot."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER

from problemgen.documents.figures.style import COLUMN_WIDTH
from problemgen.documents.wording import words
from problemgen.render.pdf.file import Page
from problemgen.typeset.box import Box, Placed, fitted, overlay, rule
from problemgen.typeset.text.lines import line
from problemgen.units import format_number

TITLE, HEADING, BODY, SMALL = 19.0, 12.5, 10.5, 9.0
LABEL_WIDTH = 26.0  # of the column that holds the numbers of problems and the labels of parts
HAIRLINE = 0.4
TINT = 0.93  # a grey that black text stays clear on, even in a photocopy

_SIZES = {"a4": A4, "letter": LETTER}
_TOP, _BOTTOM = 58.0, 60.0


class Frame(NamedTuple):
    """A sheet of paper and the column of text on it."""

    paper_width: float
    paper_height: float

    @classmethod
    def named(cls, paper_size: str) -> "Frame":
        return cls(*_SIZES[paper_size.lower()])

    @property
    def width(self) -> float:
        return COLUMN_WIDTH

    @property
    def height(self) -> float:
        return self.paper_height - _TOP - _BOTTOM

    @property
    def left(self) -> float:
        return (self.paper_width - COLUMN_WIDTH) / 2

    @property
    def top(self) -> float:
        return self.paper_height - _TOP

    def page(self, column: Sequence[Placed], head: Box | None, foot: Box) -> Page:
        """A page that shows boxes placed from the column's top left corner."""
        placed = [(head, 0.0, 19.0)] if head else []
        content = overlay([*placed, *column, (foot, 0.0, -self.height - 25.0)])
        ops = content.at(self.left, self.top)
        return Page.of(Box(ops, self.paper_width, self.paper_height, 0.0, content.needs))


def spread(left: Box, right: Box, width: float) -> Box:
    """Two boxes at the two ends of one baseline."""
    return overlay([(left, 0.0, 0.0), (right, width - right.width, 0.0)], width)


def running_head(left: str, right: str, width: float) -> Box:
    right_box = _shortened(right, width * 0.48)
    text = spread(_shortened(left, width - right_box.width - 16), right_box, width)
    return overlay([(text, 0.0, 0.0), (rule(width, HAIRLINE, 0.4), 0.0, -5.0)])


def running_foot(left: str, number: int, count: int, width: float) -> Box:
    return spread(_shortened(left, width * 0.75), line(words("page", number, count), SMALL), width)


@lru_cache(maxsize=256)
def _shortened(text: str, width: float) -> Box:
    """Text that the first page shows in full, cut to one line."""
    box, kept = line(text, SMALL), len(text)
    while box.width > width * 1.1:
        kept = min(kept - 1, int(kept * width / box.width))
        box = line(text[:kept].rstrip() + "…", SMALL)
    return fitted(box, width)


def labelled(label: str, lines: Sequence[Box], size: float = BODY) -> list[Box]:
    """Lines indented, with a bold label hanging before the first."""
    mark = fitted(line(label, size, "bold"), LABEL_WIDTH - 4)
    first = overlay([(mark, 0.0, 0.0), *((box, LABEL_WIDTH, 0.0) for box in lines[:1])])
    return [first, *(overlay([(box, LABEL_WIDTH, 0.0)]) for box in lines[1:])]


def points_text(points: float) -> str:
    """Points to two decimals at the most."""
    return format_number(round(points, 2))
