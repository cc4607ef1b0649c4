"""The page: its size and margins, the sizes of type, and the running head and foot."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER

from problemgen.documents.figures.style import COLUMN_WIDTH
from problemgen.typeset.box import Box, Placed, fitted, overlay, rule
from problemgen.typeset.marks import Decoration
from problemgen.typeset.text.lines import line

TITLE, HEADING, BODY, NOTE, SMALL = 19.0, 12.5, 10.5, 9.5, 9.0
WIDTH = COLUMN_WIDTH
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
    def height(self) -> float:
        return self.paper_height - _TOP - _BOTTOM

    @property
    def left(self) -> float:
        return (self.paper_width - COLUMN_WIDTH) / 2

    @property
    def top(self) -> float:
        return self.paper_height - _TOP

    def page(self, column: Sequence[Placed], head: Box | None, foot: Box) -> Box:
        """A page that shows boxes placed from the column's top left corner."""
        placed = [(head, 0.0, 19.0)] if head else []
        content = overlay([*placed, *column, (foot, 0.0, -self.height - 25.0)])
        return Box(overlay([(content, self.left, self.top)]).mark, *self)


def spread(left: Box, right: Box, width: float) -> Box:
    """Two boxes at the two ends of one baseline."""
    return overlay([(left, 0.0, 0.0), (right, width - right.width, 0.0)], width)


@lru_cache(maxsize=8)
def running_head(left: str, right: str) -> Box:
    right_box = _shortened(right, WIDTH * 0.48)
    text = spread(_shortened(left, WIDTH - right_box.width - 16), right_box, WIDTH)
    box = overlay([(text, 0.0, 0.0), (rule(WIDTH, HAIRLINE, 0.4), 0.0, -5.0)])
    return box.showing(Decoration(box.mark))


def running_foot(left: str, right: str) -> Box:
    box = spread(_shortened(left, WIDTH * 0.75), line(right, SMALL), WIDTH)
    return box.showing(Decoration(box.mark))


@lru_cache(maxsize=256)
def _shortened(text: str, width: float) -> Box:
    """Text that the first page shows in full, cut to one line."""
    box, kept = line(text, SMALL), len(text)
    while box.width > width * 1.1:
        kept = min(kept - 1, int(kept * width / box.width))
        box = line(text[:kept].rstrip() + "…", SMALL)
    return fitted(box, width)


def label_box(label: str, size: float = BODY) -> Box:
    return fitted(line(label, size, "bold", spaced=bool(label)), LABEL_WIDTH - 4)


def labelled(label: str, lines: Sequence[Box], size: float = BODY) -> list[Box]:
    """Lines indented, with a bold label hanging before the first."""
    first = overlay(
        [(label_box(label, size), 0.0, 0.0), *((box, LABEL_WIDTH, 0.0) for box in lines[:1])]
    )
    return [first, *(overlay([(box, LABEL_WIDTH, 0.0)]) for box in lines[1:])]
