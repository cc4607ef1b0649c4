"""A drawing surface whose result is a box.

Lengths are in points, the origin is the bottom left corner, angles are in degrees anticlockwise,
and greys run from 0, black, to 1, white. No call changes how a later one draws.

>>> drawing = Drawing(100, 60)
>>> drawing.rectangle(10, 10, 80, 40, fill=0.9)
>>> drawing.line(0, 30, 100, 30, Pen(width=0.4, dash=(3, 2)))
>>> drawing.box().span
60.0
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, Self

from problemgen.typeset.box import Box
from problemgen.typeset.marks import (
    NOTHING,
    Bounds,
    Clipped,
    Group,
    Mark,
    Pen,
    Segment,
    Shape,
    Transformed,
)

Point = tuple[float, float]

# The point of a box that is put at the given place: a compass point, or a point of its baseline.
Anchor = Literal[
    "nw", "n", "ne", "w", "centre", "e", "sw", "s", "se", "base-left", "base", "base-right"
]
_ANCHORS: dict[Anchor, tuple[float, float | None]] = {
    "nw": (0, 1), "n": (0.5, 1), "ne": (1, 1),
    "w": (0, 0.5), "centre": (0.5, 0.5), "e": (1, 0.5),
    "sw": (0, 0), "s": (0.5, 0), "se": (1, 0),
    "base-left": (0, None), "base": (0.5, None), "base-right": (1, None),
}  # fmt: skip


PEN = Pen()


class Outline:
    """An outline of straight and curved pieces. Each method returns the path, for chaining."""

    def __init__(self) -> None:
        self.segments: list[Segment] = []

    def move(self, x: float, y: float) -> Self:
        self.segments.append(("move", (x, y)))
        return self

    def line(self, x: float, y: float) -> Self:
        self.segments.append(("line" if self.segments else "move", (x, y)))
        return self

    def polyline(self, points: Iterable[Point]) -> Self:
        """A new piece of outline through the points."""
        segments: list[Segment] = [("line", point) for point in points]
        if segments:
            segments[0] = ("move", segments[0][1])
        self.segments += segments
        return self

    def curve(self, control1: Point, control2: Point, end: Point) -> Self:
        """A cubic Bézier curve from the current point."""
        self.segments.append(("curve", (*control1, *control2, *end)))
        return self

    def arc(self, x: float, y: float, radius: float, start: float, end: float) -> Self:
        """An arc about (x, y), joined to the current point. It runs clockwise if `end < start`."""
        pieces = max(1, math.ceil(abs(end - start) / 90))
        step = math.radians(end - start) / pieces
        reach = 4 / 3 * math.tan(step / 4)
        angles = [math.radians(start) + step * index for index in range(pieces + 1)]
        spokes = [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]
        u, v = spokes[0]
        self.line(x + u, y + v)
        for next_u, next_v in spokes[1:]:
            self.curve(
                (x + u - reach * v, y + v + reach * u),
                (x + next_u + reach * next_v, y + next_v - reach * next_u),
                (x + next_u, y + next_v),
            )
            u, v = next_u, next_v
        return self

    def circle(self, x: float, y: float, radius: float) -> Self:
        return self.move(x + radius, y).arc(x, y, radius, 0, 360).close()

    def rectangle(self, x: float, y: float, width: float, height: float) -> Self:
        self.segments.append(("rectangle", (x, y, width, height)))
        return self

    def close(self) -> Self:
        self.segments.append(("close", ()))
        return self


def bounds(box: Box, x: float, y: float, anchor: Anchor = "sw") -> Bounds:
    """The area that a box covers when its anchor is at (x, y)."""
    across, up = _ANCHORS[anchor]
    left = x - across * box.width
    bottom = y - (box.depth if up is None else up * box.span)
    return left, bottom, left + box.width, bottom + box.span


class Drawing:
    """Collects marks. Where a shape takes both, `pen=None` fills it without an outline."""

    def __init__(self, width: float, height: float) -> None:
        self.width = width
        self.height = height
        self._marks: list[tuple[Mark, float, float]] = []

    def box(self) -> Box:
        """All that has been drawn. Pass a large one that you cache through `box.shared`."""
        return Box(Group(self._marks[:]) if self._marks else NOTHING, self.width, self.height)

    def draw(self, path: Outline, pen: Pen | None = PEN, fill: float | None = None) -> None:
        if path.segments and (pen or fill is not None):
            self._marks.append((Shape(tuple(path.segments), pen, fill), 0.0, 0.0))

    def line(self, x1: float, y1: float, x2: float, y2: float, pen: Pen = PEN) -> None:
        self.polyline([(x1, y1), (x2, y2)], pen)

    def polyline(self, points: Iterable[Point], pen: Pen = PEN) -> None:
        self.draw(Outline().polyline(points), pen)

    def polygon(
        self, points: Sequence[Point], pen: Pen | None = PEN, fill: float | None = None
    ) -> None:
        self.draw(Outline().polyline(points).close(), pen, fill)

    def rectangle(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        pen: Pen | None = PEN,
        fill: float | None = None,
    ) -> None:
        self.draw(Outline().rectangle(x, y, width, height), pen, fill)

    def circle(
        self, x: float, y: float, radius: float, pen: Pen | None = PEN, fill: float | None = None
    ) -> None:
        self.draw(Outline().circle(x, y, radius), pen, fill)

    def place(
        self,
        box: Box,
        x: float,
        y: float,
        anchor: Anchor = "sw",
        *,
        angle: float = 0.0,
        halo: float | None = None,
    ) -> None:
        """Put a box's anchor at (x, y), turned about it. `halo` clears a margin behind the box."""
        if angle:
            with self.moved(x, y, angle):
                self.place(box, 0, 0, anchor, halo=halo)
            return
        left, bottom, _, _ = bounds(box, x, y, anchor)
        if halo is not None:
            width, height = box.width + 2 * halo, box.span + 2 * halo
            self.rectangle(left - halo, bottom - halo, width, height, None, fill=1)
        self._marks.append((box.mark, left, bottom + box.depth))

    @contextmanager
    def moved(self, x: float, y: float, angle: float = 0.0) -> Iterator[None]:
        """Draw with the origin at (x, y), turned about it."""
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        outer, self._marks = self._marks, []
        yield
        turned = Transformed(Group(self._marks), (cos, sin, -sin, cos, 0, 0))
        self._marks = [*outer, (turned, x, y)]

    @contextmanager
    def clipped(self, path: Outline) -> Iterator[None]:
        """Draw only inside the path."""
        outer, self._marks = self._marks, []
        yield
        self._marks = [*outer, (Clipped(Group(self._marks), tuple(path.segments)), 0.0, 0.0)]
