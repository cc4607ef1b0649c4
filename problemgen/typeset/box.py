"""The box model. A box holds marks and its size, so it can be cached and placed in any document.

Lengths are in points and y runs upwards. A box's origin is the left end of its baseline.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from problemgen.typeset.marks import NOTHING, Group, Mark, Role, Shape, Shared, Transformed, Within


class Box(NamedTuple):
    """Marks that reach `height` above the baseline and `depth` below it."""

    mark: Mark
    width: float
    height: float
    depth: float = 0.0

    @property
    def span(self) -> float:
        """The distance from the box's top to its bottom."""
        return self.height + self.depth

    def showing(self, mark: Mark) -> "Box":
        """A box of this size that holds another mark."""
        return Box(mark, self.width, self.height, self.depth)


Placed = tuple[Box, float, float]
EMPTY = Box(NOTHING, 0.0, 0.0)


def gap(width: float = 0.0, height: float = 0.0) -> Box:
    """Blank space."""
    return Box(NOTHING, width, height)


@lru_cache(maxsize=1024, typed=True)
def rule(width: float, thickness: float, grey: float = 0.0) -> Box:
    """A filled rectangle standing on the baseline. Grey runs from 0, black, to 1, white."""
    return Box(Shape((("rectangle", (0, 0, width, thickness)),), None, grey), width, thickness)


def overlay(placed: Iterable[Placed], width: float | None = None) -> Box:
    """Boxes at given offsets, as one box. They are drawn, and read, in the order given."""
    marks = []
    right = height = depth = 0.0
    for box, x, y in placed:
        if box.mark is not NOTHING:
            marks.append((box.mark, x, y))
        if x + box.width > right:
            right = x + box.width
        if y + box.height > height:
            height = y + box.height
        if box.depth - y > depth:
            depth = box.depth - y
    return Box(Group(marks) if marks else NOTHING, right if width is None else width, height, depth)


def row(boxes: Iterable[Box], space: float = 0.0) -> Box:
    """Boxes side by side on one baseline."""
    placed, x = [], 0.0
    for box in boxes:
        placed.append((box, x, 0.0))
        x += box.width + space
    return overlay(placed, x - space if placed else 0.0)


def stack(boxes: Iterable[Box], space: float = 0.0, align: float = 0.0) -> Box:
    """Boxes one under another, on the first's baseline. `align`: 0 left, 0.5 centre, 1 right."""
    boxes = list(boxes)
    if not boxes:
        return EMPTY
    width = max(box.width for box in boxes)
    placed, y = [], boxes[0].height
    for box in boxes:
        y -= box.height
        placed.append((box, (width - box.width) * align, y))
        y -= box.depth + space
    return overlay(placed, width)


def scaled(box: Box, factor: float) -> Box:
    """The box enlarged or reduced."""
    mark = Transformed(box.mark, (factor, 0, 0, factor, 0, 0))
    return Box(mark, box.width * factor, box.height * factor, box.depth * factor)


def fitted(box: Box, width: float) -> Box:
    """The box, reduced if it is wider than `width`."""
    return box if box.width <= width else scaled(box, width / box.width)


def shared(box: Box) -> Box:
    """The box kept once in each file: for large artwork that is cached."""
    bleed = 72  # a stored drawing is clipped to its bounds, and strokes may stray beyond the box
    bounds = (-bleed, -box.depth - bleed, box.width + bleed, box.height + bleed)
    return box.showing(Shared(box.mark, bounds))


def within(role: Role, box: Box) -> Box:
    """The box as all or part of a role."""
    return box.showing(Within(box.mark, role))
