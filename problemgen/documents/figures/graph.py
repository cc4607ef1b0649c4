"""A graph being drawn: curves, marked points, and labels that find a clear place or a legend."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from problemgen.documents.figures.frame import Ruler, grid
from problemgen.documents.figures.geometry import pairs, turn
from problemgen.documents.figures.style import GUIDE, LABEL_SIZE, NUMBER_SIZE, THIN
from problemgen.problems.figures.keys import GridStyle, Marker
from problemgen.problems.figures.scales import Scale
from problemgen.problems.formula.evaluate import Array
from problemgen.problems.text import Text
from problemgen.typeset.box import Box, Placed, fitted, overlay, row, shared, stack
from problemgen.typeset.drawing import Drawing, Outline
from problemgen.typeset.marks import Bounds, Pen
from problemgen.typeset.text.lines import line

Spots = NDArray[np.complex128]

MARKERS: tuple[Marker, ...] = ("dot", "square", "triangle", "diamond", "ring")
_OUTLINES = {
    "square": [3.0 * turn(angle) for angle in (45, 135, 225, 315)],
    "triangle": [3.4 * turn(angle) for angle in (90, 210, 330)],
    "diamond": [3.2 * turn(angle) for angle in (0, 90, 180, 270)],
}
_SHARES = np.array([0.8, 0.65, 0.9, 0.5, 0.35, 0.2, 0.1, 0.72, 0.57, 0.42, 0.27])
_AROUND = np.array([1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j, 1j, 1, -1, -1j])
_HEADINGS = _AROUND / np.abs(_AROUND)
# From a point to its label; all but the first need a leader.
_DISTANCES = np.array([7.2, 16.0, 28.0])
_APART = 3.5  # between the spots that stand for a line
_MOST_SPOTS = 250
_CLEAR, _AMPLE = 2.0, 12.0  # the least room round a label, and all that it could want
_EDGE = 0.05  # what rounding may put outside the frame


class Curve(NamedTuple):
    """A drawn curve: `number` finds its spots."""

    number: int
    pen: Pen | None
    marker: Marker


class Graph:
    """Lengths are in points from the frame's bottom left corner, and points are complex."""

    def __init__(self, x: Scale, y: Scale, style: GridStyle, bottom: Ruler, left: Ruler) -> None:
        self.x, self.y = x, y
        self.faults: list[str] = []
        self._left, self._bottom, self._right = left.reach, bottom.reach, 0.0
        self._under: list[Placed] = [
            (grid(x, y, style), 0, 0),
            (bottom.box, 0, 0),
            (left.box, 0, 0),
        ]
        self._over: list[Placed] = []
        self._spots: list[Spots] = []
        self._taken: list[Bounds] = []
        self._legend: list[Box] = []

    def copy(self) -> Self:
        """A graph that can be drawn on without changing this one."""
        other = copy(self)
        vars(other).update({k: v[:] for k, v in vars(self).items() if isinstance(v, list)})
        return other

    def store(self) -> None:
        """Have each file hold the grid and the curves once, for a graph that is cached."""
        width = self.x.length + self._right
        drawing = overlay(self._under, width)._replace(height=self.y.length)
        self._under = [(shared(drawing), 0, 0)]

    def add_ruler(self, ruler: Ruler) -> None:
        """Another y axis, to the right of those that are there."""
        offset = self._right + 8 if self._right else 0.0
        self._under.append((ruler.box, self.x.length + offset, 0))
        self._right = offset + ruler.reach

    def holds(self, points: Spots) -> NDArray[np.bool_]:
        across = (points.real >= -_EDGE) & (points.real <= self.x.length + _EDGE)
        return across & (points.imag >= -_EDGE) & (points.imag <= self.y.length + _EDGE)

    def curve(self, xs: Array, ys: Array, pen: Pen | None, marker: Marker = "none") -> Curve | None:
        """Lines through positions, broken where one is NaN. None if nothing of it is seen."""
        points = np.clip(xs, -1e4, 1e4) + 1j * np.clip(ys, -1e4, 1e4)
        inside = self.holds(points)
        drawing, path, spots = Drawing(0, 0), Outline(), [points[:0] if pen else points]
        gaps = np.flatnonzero(np.isnan(points))
        for run in (np.split(points, gaps) if len(gaps) else [points]) if pen else ():
            run = run[~np.isnan(run)] if len(gaps) else run
            if len(run):
                path.polyline(zip(run.real.tolist(), run.imag.tolist(), strict=True))
                spots.append(_spread(run))
        if inside.all():
            drawing.draw(path, pen)
        else:
            with drawing.clipped(Outline().rectangle(0, 0, self.x.length, self.y.length)):
                drawing.draw(path, pen)
        if marker != "none":
            for point in points[inside].tolist():
                _marker(drawing, point, marker)
        seen = np.concatenate(spots)
        seen = seen[self.holds(seen)]
        if not len(seen):
            return None
        self._under.append((drawing.box(), 0, 0))
        self._spots.append(seen)
        return Curve(len(self._spots) - 1, pen, marker)

    def guide(self, start: complex, end: complex, pen: Pen = GUIDE) -> None:
        drawing = Drawing(0, 0)
        drawing.polyline(pairs((start, end)), pen)
        self._under.append((drawing.box(), 0, 0))
        count = 2 + int(abs(end - start) / _APART)
        self._spots.append(start + (end - start) / (count - 1) * np.arange(count))

    def mark(self, point: complex, marker: Marker) -> None:
        drawing = Drawing(0, 0)
        _marker(drawing, point, marker)
        self._over.append((drawing.box(), 0, 0))
        if marker != "none":
            self._taken.append((point.real - 2, point.imag - 2, point.real + 2, point.imag + 2))

    def label_mark(self, point: complex, marker: Marker, lines: Sequence[Text]) -> None:
        """Beside the point; or farther off, with a leader; or else in the legend."""
        box = stack([line(text, LABEL_SIZE) for text in lines], space=2.2)
        corners = _AROUND.real * box.width / 2 + 1j * _AROUND.imag * box.span / 2
        # A leader that crosses a curve could be taken to point at it.
        spots = np.concatenate([*self._spots, [point]]) - point
        beside = spots[(np.abs(spots) > 4.5) & (np.abs(spots) < _DISTANCES[-1])]
        turned = beside / _HEADINGS[:, None]
        crossings = np.where((np.abs(turned.imag) < 2) & (turned.real > 0), turned.real, np.inf)
        is_open = crossings.min(axis=1, initial=np.inf) > _DISTANCES[:, None]
        ends = (point + _DISTANCES[:, None] * _HEADINGS).ravel()
        centres = ends + np.tile(corners, len(_DISTANCES))
        room = self._room(centres, box, self._spots)
        cost = np.repeat(_DISTANCES, len(_AROUND)) + 30 * ~is_open.ravel() - np.minimum(room, 4)
        best = int(np.argmin(np.where(room >= _CLEAR, cost, np.inf)))
        if room[best] >= _CLEAR:
            if best >= len(_AROUND):
                away = _HEADINGS[best % len(_AROUND)]
                self.guide(complex(point + 3.5 * away), complex(ends[best] - away), THIN)
            self._put(box, complex(centres[best]))
            return
        self.add_key(None, marker, row([line(text, LABEL_SIZE) for text in lines], space=6))

    def label_curve(self, curve: Curve, text: Text) -> None:
        """Where it is close to its curve and far from the others; or else in the legend."""
        box, own = line(text, LABEL_SIZE), self._spots[curve.number]
        if curve.pen and len(own) > 2:
            index = np.clip((_SHARES * len(own)).astype(int), 1, len(own) - 2)
            normals = 1j * (own[index + 1] - own[index - 1])
            normals *= np.where(normals.imag < 0, -1, 1) / np.abs(normals)
            reach = np.abs(normals.real) * box.width + np.abs(normals.imag) * box.span
            offsets = normals * (reach / 2 + 3.2 + curve.pen.width / 2)
            centres = np.concatenate([own[index] + offsets, own[index] - offsets])
            others = [each for each in self._spots if each is not own]
            room = self._room(centres, box, others)
            room[~(_distances(centres, box, own) >= _CLEAR - 0.5)] = 0
            best = int(np.argmax(room))
            if room[best] >= 2 * _CLEAR:
                self._put(box, complex(centres[best]))
                return
        self.add_key(curve.pen, curve.marker, box)

    def label_ends(self, labels: Sequence[tuple[Curve, Text]], title: Text) -> None:
        """In the right margin, level with each curve's end, and moved apart where they must be."""
        ends = sorted((float(self._spots[c.number][-1].imag), i) for i, (c, _) in enumerate(labels))
        drawing, floor, reach = Drawing(0, 0), -np.inf, 0.0
        for level, index in ends:
            box = line(labels[index][1], NUMBER_SIZE)
            floor = max(level, floor + NUMBER_SIZE)
            drawing.polyline([(0, level), (2, level), (4.5, floor)], THIN)
            drawing.place(box, 6, floor - 2.6, "base-left")
            reach = max(reach, 6 + box.width)
        if floor > self.y.length + 3:
            self.faults.append("curves: the labels at the curves' ends do not fit")
        if title:
            box = fitted(line(title, LABEL_SIZE), self.y.length)
            drawing.place(box, reach + 3, self.y.length / 2, "n", angle=90)
            reach += 3 + box.span
        self.add_ruler(Ruler(drawing.box(), reach))

    def add_key(self, pen: Pen | None, marker: Marker, label: Box) -> None:
        drawing = Drawing(24 if pen else 7, 6)
        if pen:
            drawing.line(0, 3, 24, 3, pen)
        _marker(drawing, complex(drawing.width / 2, 3), marker)
        self._legend.append(row([drawing.box(), label], space=4))

    def box(self) -> Box:
        left, placed = self._left + 1, [*self._under, *self._over]
        bottom = self._bottom + 1
        for keys in _rows(self._legend, self.x.length + self._right):
            bottom += keys.span + 5
            placed.append((keys, max(0.0, (self.x.length - keys.width) / 2), keys.depth - bottom))
        content = overlay([(overlay(placed), left, bottom)])
        width = left + self.x.length + max(self._right + 1, 12)
        return Box(content.mark, width, bottom + self.y.length + 4)

    def _room(self, centres: Spots, box: Box, lines: Sequence[Spots]) -> Array:
        """How far a label at each centre would be from the lines, the labels and the frame."""
        across, up = box.width / 2, box.span / 2
        x, y = centres.real, centres.imag
        edge = np.minimum(
            np.minimum(x, self.x.length - x) - across, np.minimum(y, self.y.length - y) - up
        )
        room: Array = np.where(edge >= _CLEAR, _AMPLE, 0.0)
        if lines:
            room = np.minimum(room, _distances(centres, box, np.concatenate(lines)))
        if self._taken:
            left, bottom, right, top = np.array(self._taken).T[:, :, None]
            sideways = np.maximum(left - x, x - right) - across - 1
            room = np.minimum(
                room, np.maximum(sideways, np.maximum(bottom - y, y - top) - up).min(0)
            )
        return room

    def _put(self, box: Box, centre: complex) -> None:
        drawing = Drawing(0, 0)
        drawing.place(box, centre.real, centre.imag, "centre", halo=1.0)
        self._over.append((drawing.box(), 0, 0))
        x, y, across, up = centre.real, centre.imag, box.width / 2, box.span / 2
        self._taken.append((x - across, y - up, x + across, y + up))


def _distances(centres: Spots, box: Box, spots: Spots) -> Array:
    across = np.abs(centres.real[:, None] - spots.real) - box.width / 2
    up = np.abs(centres.imag[:, None] - spots.imag) - box.span / 2
    nearest: Array = np.maximum(across, up).min(axis=1)
    return nearest


def _spread(points: Spots) -> Spots:
    """Evenly spaced spots along a line."""
    distances = np.concatenate([[0.0], np.cumsum(np.abs(points[1:] - points[:-1]))])
    count = min(_MOST_SPOTS, 2 + int(distances[-1] / _APART))
    spots: Spots = np.interp(np.arange(count) * (distances[-1] / (count - 1)), distances, points)
    return spots


def _marker(drawing: Drawing, point: complex, marker: Marker) -> None:
    if marker in _OUTLINES:
        drawing.polygon(pairs(point + corner for corner in _OUTLINES[marker]), None, 0.0)
    elif marker == "ring":
        drawing.circle(point.real, point.imag, 2.4, Pen(0.8), 1.0)
    elif marker == "dot":
        drawing.circle(point.real, point.imag, 2.3, None, 0.0)


def _rows(keys: Sequence[Box], width: float) -> list[Box]:
    rows: list[Box] = []
    for key in keys:
        if rows and rows[-1].width + 14 + key.width <= width:
            rows[-1] = row([rows[-1], key], space=14)
        else:
            rows.append(fitted(key, width))
    return rows
