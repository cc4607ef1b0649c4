"""Plane geometry. A point is a complex number, so a product with `turn(angle)` rotates it."""

import cmath
import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from problemgen.typeset.drawing import Point
from problemgen.typeset.marks import Bounds

Points = Sequence[complex]


def turn(degrees: float) -> complex:
    return cmath.rect(1.0, math.radians(degrees))


def heading(vector: complex) -> complex:
    """The vector at length 1."""
    return vector / abs(vector) if vector else 1 + 0j


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def pairs(points: Iterable[complex]) -> list[Point]:
    return [(point.real, point.imag) for point in points]


def rectangle(corner: complex, size: complex) -> list[complex]:
    """From the top left corner, anticlockwise."""
    return [corner + 1j * size.imag, corner, corner + size.real, corner + size]


def extent(points: Points, margin: float = 0.0) -> Bounds:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def union(areas: Iterable[Bounds]) -> Bounds:
    lefts, bottoms, rights, tops = zip(*areas, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def overlap(a: Bounds, b: Bounds, margin: float = 0.0) -> bool:
    return max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) < margin


def crosses(start: complex, end: complex, area: Bounds) -> bool:
    """Whether a straight line enters an area.

    >>> crosses(0j, 4 + 4j, (1, 1, 2, 2)), crosses(0j, 4 + 4j, (3, 0, 4, 2))
    (True, False)
    """
    if not overlap(extent((start, end)), area):
        return False
    corners = rectangle(complex(*area[:2]), complex(area[2] - area[0], area[3] - area[1]))
    sides = [dot(corner - start, (end - start) * 1j) for corner in corners]
    return min(sides) <= 0 <= max(sides)


def encloses(outline: Points, point: complex) -> bool:
    """Whether a closed outline goes round a point.

    >>> encloses([0j, 4, 4j, 0j], 1 + 1j), encloses([0j, 4, 4j, 0j], 3 + 3j)
    (True, False)
    """
    angles = (cmath.phase((b - point) * (a - point).conjugate()) for a, b in pairwise(outline))
    return abs(sum(angles)) > math.pi


def arc(centre: complex, radius: float, start: float, end: float) -> list[complex]:
    """Points so close together that they print as an arc."""
    count = min(120, 2 + int(abs(end - start) * math.sqrt(abs(radius)) / 35))
    return [centre + radius * turn(start + (end - start) * i / count) for i in range(count + 1)]


def bowed(points: Points, rise: float) -> list[complex]:
    """Each edge as a circular arc that stands `rise` to the left of it."""
    path = [points[0]]
    for start, end in pairwise(points):
        half = abs(end - start) / 2
        if half and abs(rise) > 0.01:
            sweep = 4 * math.atan(rise / half)
            radius = (half**2 + rise**2) / (2 * rise)
            centre = (start + end) / 2 + 1j * heading(end - start) * (rise - radius)
            path += [
                centre + (start - centre) * cmath.rect(1, -sweep * i / 32) for i in range(1, 32)
            ]
        path.append(end)
    return path


def smoothed(points: Points, closed: bool = False) -> list[complex]:
    """A Catmull-Rom curve through the points."""
    if closed:
        padded = [points[-1], *points, *points[:2]]
    else:
        padded = [2 * points[0] - points[1], *points, 2 * points[-1] - points[-2]]
    path = [padded[1]]
    for a, b, c, d in zip(padded, padded[1:], padded[2:], padded[3:], strict=False):
        square, cube = 2 * a - 5 * b + 4 * c - d, 3 * (b - c) + d - a
        path += [b + t * (c - a + t * (square + t * cube)) / 2 for t in _STEPS]
    return path


_STEPS = [step / 8 for step in range(1, 9)]


def filleted(points: Points, reach: float) -> list[complex]:
    """The route with each corner rounded, from `reach` before it to `reach` after."""
    path = [points[0]]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        cut = min(reach, abs(corner - before) / 2, abs(after - corner) / 2)
        into, out = cut * heading(before - corner), cut * heading(after - corner)
        path += [corner + (1 - t) ** 2 * into + t**2 * out for t in (0.0, *_STEPS)]
    return [*path, points[-1]]


class Track:
    """A route, measured along its length."""

    def __init__(self, points: Points) -> None:
        self.points = points
        self.distances = list(accumulate((abs(b - a) for a, b in pairwise(points)), initial=0.0))
        self.length = self.distances[-1]

    def at(self, distance: float) -> tuple[complex, complex]:
        """The point so far along, and the heading there."""
        index = min(max(bisect_left(self.distances, distance), 1), len(self.points) - 1)
        along = heading(self.points[index] - self.points[index - 1])
        return self.points[index - 1] + along * (distance - self.distances[index - 1]), along

    def between(self, start: float, end: float) -> list[complex]:
        inner = (p for p, d in zip(self.points, self.distances, strict=True) if start < d < end)
        return [self.at(start)[0], *inner, self.at(end)[0]]

    def nearest(self, point: complex) -> float:
        """How far along it passes closest to a point."""
        options = []
        for (a, b), distance in zip(pairwise(self.points), self.distances, strict=False):
            reach = min(max(dot(point - a, heading(b - a)), 0.0), abs(b - a))
            options.append((abs(a + heading(b - a) * reach - point), distance + reach))
        return min(options)[1]

    def middle_of_longest(self) -> float:
        start, end = max(pairwise(self.distances), key=lambda ends: round(ends[1] - ends[0], 3))
        return (start + end) / 2
