"""What one part of a schematic is drawn on. It remembers its lines, to test labels against."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import NamedTuple

from problemgen.documents.figures import geometry
from problemgen.documents.figures.geometry import Points, Track, dot, heading, pairs, turn
from problemgen.documents.figures.style import HATCH, OUTLINE, SHADES, THIN
from problemgen.errors import ProblemError
from problemgen.problems.figures import parts
from problemgen.problems.figures.keys import Label
from problemgen.problems.figures.scales import UNIT
from problemgen.typeset.drawing import Drawing, Outline
from problemgen.typeset.marks import NOTHING, Bounds, Pen

GAP = 2.6  # between a label and what it names
HEAD = 6.0  # the length of an arrowhead
COMPASS: dict[parts.Side, complex] = {
    "n": 1j, "ne": 1 + 1j, "e": 1, "se": 1 - 1j,
    "s": -1j, "sw": -1 - 1j, "w": -1, "nw": -1 + 1j, "centre": 0,
}  # fmt: skip


class Depth(IntEnum):
    """Every pipe's wall lies under every pipe's bore, which is what makes joints neat."""

    BACK = 0
    WALLS = 1
    BORES = 2
    FRONT = 3


class Stroke(NamedTuple):
    points: Points
    half_width: float
    depth: Depth
    # It is the outline of a shape that hides what lies under it.
    is_filled: bool = False


class Tag(NamedTuple):
    """A label that stands off from a point. One that is `enclosed` has its part behind it."""

    label: Label
    point: complex
    direction: complex
    enclosed: bool = False


class Surface:
    """It works in points, but for `length`, `point` and `angle`, which read a part's keys."""

    def __init__(self, part: parts.Element, evaluate: Callable[[str], float]) -> None:
        self._part = part
        self._evaluate = evaluate
        self._origin, self._factor, self._flipped = 0j, 1 + 0j, False
        self.depth = Depth.FRONT
        self.layers = [Drawing(0, 0) for _ in Depth]
        self.strokes: list[Stroke] = []
        self.tags: list[Tag] = []

    def length(self, value: float | str) -> float:
        return UNIT * (self._bounded(value, 1, parts.LONGEST) if isinstance(value, str) else value)

    def angle(self, value: float | str) -> float:
        if isinstance(value, str):
            return self._bounded(value, math.degrees(1), parts.WIDEST_ANGLE)
        return value

    def point(self, point: parts.Point) -> complex:
        return complex(self.length(point[0]), self.length(point[1]))

    def _bounded(self, formula: str, factor: float, limit: float) -> float:
        value = self._evaluate(formula) * factor
        if not abs(value) <= limit:
            cause = f"`{formula}` gives {value:.4g}, which is not within ±{limit:g}"
            raise ProblemError(cause, remedy="Check the formula; it sees angles in radians.")
        return value

    @contextmanager
    def placed(
        self, origin: complex, angle: float = 0.0, size: float = 1.0, flip: bool = False
    ) -> Iterator[None]:
        """Draw about an origin, turned and enlarged. Line weights stay as they are."""
        self._origin, self._factor, self._flipped = origin, size * turn(angle), flip
        yield
        self._origin, self._factor, self._flipped = 0j, 1 + 0j, False

    def _moved(self, points: Points) -> Points:
        if self._flipped:
            points = [point.conjugate() for point in points]
        return [self._origin + self._factor * point for point in points]

    def line(self, points: Points, pen: Pen | None = OUTLINE) -> None:
        points = self._moved(points)
        if pen:
            self.layers[self.depth].polyline(pairs(points), pen)
        self.strokes.append(Stroke(points, pen.width / 2 if pen else 0.0, self.depth))

    def shape(self, points: Points, fill: str = "white", pen: Pen | None = OUTLINE) -> None:
        points = self._moved(points)
        self._paint(Outline().polyline(pairs(points)).close(), [*points, points[0]], fill, pen)

    def circle(
        self, centre: complex, radius: float, fill: str = "white", pen: Pen | None = OUTLINE
    ) -> None:
        centre, radius = self._moved([centre])[0], abs(radius * self._factor)
        outline = [centre + radius * spoke for spoke in _SPOKES]
        self._paint(Outline().circle(centre.real, centre.imag, radius), outline, fill, pen)

    def _paint(self, path: Outline, outline: Points, fill: str, pen: Pen | None) -> None:
        drawing = self.layers[self.depth]
        if fill == "hatched":
            left, bottom, right, top = geometry.extent(outline)
            rise, hatching = top - bottom, Outline()
            for x in range(int(left - rise) // 4 * 4, int(right) + 4, 4):
                hatching.move(x + bottom % 4, bottom).line(x + bottom % 4 + rise, top)
            drawing.draw(path, None, 1.0)
            with drawing.clipped(path):
                drawing.draw(hatching, HATCH)
        drawing.draw(path, pen, SHADES.get(fill))
        is_filled = fill == "hatched" or SHADES.get(fill) is not None
        self.strokes.append(Stroke(outline, pen.width / 2 if pen else 0.0, self.depth, is_filled))

    def head(self, tip: complex, along: complex, length: float = HEAD) -> None:
        base = tip - along * length
        self.shape(
            [tip, base + 0.29j * length * along, base - 0.29j * length * along], "black", None
        )

    def arrow(self, points: Points, pen: Pen | None = OUTLINE) -> None:
        track = Track(points)
        length = min(HEAD + (2 * (pen.width - THIN.width) if pen else 0), track.length)
        self.line(track.between(0, track.length - 0.8 * length), pen)
        self.head(points[-1], heading(points[-1] - track.at(track.length - length)[0]), length)

    def repeat(self, keys: parts.Repeat) -> None:
        """Copy all that has been drawn, but for its labels."""
        drawn, strokes = [drawing.box() for drawing in self.layers], self.strokes[:]
        for index in range(1, keys.count):
            angle = 360 * index / keys.count if keys.about else 0.0
            factor, centre = turn(angle), self.point(keys.about or (0, 0))
            origin = centre * (1 - factor) + index * self.point(keys.step or (0, 0))
            for drawing, box in zip(self.layers, drawn, strict=True):
                if box.mark is not NOTHING:
                    drawing.place(box, origin.real, origin.imag, angle=angle)
            self.strokes += [
                s._replace(points=[origin + factor * p for p in s.points]) for s in strokes
            ]

    def bounds(self) -> Bounds | None:
        areas = [geometry.extent(stroke.points, stroke.half_width) for stroke in self.strokes]
        return geometry.union(areas) if areas else None

    def tag(self, label: Label, point: complex, direction: complex = 0) -> None:
        if label:
            self.tags.append(
                Tag(label, point + GAP * heading(direction) * bool(direction), direction)
            )

    def label(self, point: complex, direction: complex = 0, *, enclosed: bool = False) -> None:
        """The part's own label, off a point: in the `direction` given, unless it has a `side`."""
        side = self._part.side
        self._own_label(point, COMPASS[side] if side else direction, enclosed)

    def label_around(self, usual: parts.Side, centre: complex | None = None) -> None:
        """The part's own label, beside all that it has drawn, and in line with `centre`."""
        left, bottom, right, top = self.bounds() or (0, 0, 0, 0)
        middle = complex(left + right, bottom + top) / 2 if centre is None else centre
        direction = complex(COMPASS[self._part.side or usual])
        x = (left, middle.real, right)[int(direction.real) + 1]
        y = (bottom, middle.imag, top)[int(direction.imag) + 1]
        self._own_label(complex(x, y), direction)

    def label_along(self, point: complex, along: complex, clearance: float = 0.0) -> None:
        """The part's own label, beside a line: above it or to its right, unless it has a `side`."""
        wanted = COMPASS[self._part.side] if self._part.side else 0.1 + 1j
        normal = along * 1j if dot(along * 1j, wanted) >= 0 else along * -1j
        if self._part.side and abs(dot(normal, wanted)) < 0.2:
            normal = wanted
        self._own_label(point + normal * clearance, normal)

    def _own_label(self, point: complex, direction: complex, enclosed: bool = False) -> None:
        if self._part.label:
            self.tag(self._part.label, point + self.point(self._part.shift), direction)
            self.tags[-1] = self.tags[-1]._replace(enclosed=enclosed)


_SPOKES = [turn(degrees) for degrees in range(0, 361, 15)]
