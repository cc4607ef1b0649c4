"""Plain shapes, and the dimensions, arrows and angles that annotate a schematic."""

import cmath
import math

from problemgen.documents.figures.geometry import Track, arc, bowed, dot, heading, smoothed, turn
from problemgen.documents.figures.style import HATCH, SCHEMATIC_PENS, THIN
from problemgen.documents.figures.surface import HEAD, Depth, Surface
from problemgen.problems.figures import parts
from problemgen.problems.figures.keys import Label
from problemgen.typeset.marks import Pen

_MOST_HATCHES = 400
_WEDGE = 12.0  # the opening that an angle needs to hold a symbol
_VECTOR = Pen(1.0)


def text(surface: Surface, part: parts.Placed) -> None:
    surface.label(surface.point(part.at))


def line(surface: Surface, part: parts.Line) -> None:
    points = [surface.point(point) for point in part.points]
    is_closed, bow = isinstance(part, parts.Polygon), surface.length(part.bow)
    if part.smooth:
        points = smoothed(points, is_closed)
    elif bow:
        points = bowed([*points, points[0]] if is_closed else points, bow)
    surface.depth = Depth.BACK if part.behind else Depth.FRONT
    pen = SCHEMATIC_PENS[part.line]
    if isinstance(part, parts.Polygon):
        surface.shape(points, part.shade, pen)
        surface.label_around("centre")
    else:
        (surface.arrow if part.part == "arrow" else surface.line)(points, pen)
        _label_route(surface, part, Track(points), is_curved=part.smooth or bool(bow))


def _label_route(
    surface: Surface, part: parts.Route, track: Track, is_curved: bool = False
) -> None:
    usual = track.length / 2 if is_curved else track.middle_of_longest()
    point, along = track.at(usual if part.along is None else part.along * track.length)
    if part.along in (0, 1):
        surface.label(point, along if part.along else -along)
    else:
        surface.label_along(point, along, clearance=0.8)


def circle(surface: Surface, part: parts.Circle) -> None:
    surface.depth = Depth.BACK if part.behind else Depth.FRONT
    pen = SCHEMATIC_PENS[part.line]
    surface.circle(surface.point(part.at), surface.length(part.radius), part.shade, pen)
    surface.label_around("centre")


def ground(surface: Surface, part: parts.Ground) -> None:
    track = Track([surface.point(point) for point in part.points])
    surface.depth = Depth.BACK
    count = min(_MOST_HATCHES, int(track.length / 4))
    for index in range(1, count + 1):
        point, along = track.at(track.length * index / count)
        surface.line([point, point + 6 * along * turn(-130)], HATCH)
    surface.line(track.points)
    _label_route(surface, part, track)


def dimension(surface: Surface, part: parts.Dimension) -> None:
    features = [surface.point(point) for point in part.points]
    ends = features
    if part.x is not None:
        ends = [complex(surface.length(part.x), point.imag) for point in features]
    elif part.y is not None:
        ends = [complex(point.real, surface.length(part.y)) for point in features]
    start, end = ends
    along = heading(end - start)
    for feature, point in zip(features, ends, strict=True):
        if abs(point - feature) > 3:
            outwards = heading(point - feature)
            surface.line([feature + 2 * outwards, point + 3 * outwards], THIN)
        else:
            surface.line([point - 3j * along, point + 3j * along], THIN)
    if abs(end - start) > 2 * HEAD + 3:
        surface.line([start + along * 3, end - along * 3], THIN)
    else:  # too short to hold its arrowheads, which then point inwards
        surface.line([start - along * 10, end + along * 10], THIN)
        along = -along
    surface.head(start, -along, HEAD - 0.5)
    surface.head(end, along, HEAD - 0.5)
    share = 0.5 if part.along is None else part.along
    surface.label_along(start + share * (end - start), along, clearance=1.0)


def leader(surface: Surface, part: parts.Leader) -> None:
    points = [surface.point(point) for point in part.points]
    surface.line(points, THIN)
    surface.circle(points[0], 1.1, "black", None)
    along = heading(points[-1] - points[-2])
    is_steep = abs(along.imag) > 0.8
    surface.label(points[-1], 1j * _sign(along.imag) if is_steep else _sign(along.real))


def _sign(value: float) -> float:
    return math.copysign(1.0, value)


def angle(surface: Surface, part: parts.Arc) -> None:
    centre, radius = surface.point(part.at), surface.length(part.radius)
    start, end = map(surface.angle, part.angles)
    pen = SCHEMATIC_PENS[part.line or ("thin" if part.part == "angle" else "solid")]
    (surface.arrow if part.arrow else surface.line)(arc(centre, radius, start, end), pen)
    middle = turn((start + end) / 2)
    surface.label(centre + radius * middle, middle)


def triangle(surface: Surface, part: parts.Triangle) -> None:
    """The vectors u and v from one corner, and w = v - u between their tips."""
    corner, along = surface.point(part.at), turn(surface.angle(part.angle))
    u, v = surface.length(part.u) * along, surface.point(part.v) * along
    corners = (corner, corner + u, corner + v)
    labels = part.labels
    sides = {(0, 1): labels.u, (0, 2): labels.v, (1, 2): labels.w}
    for (first, second), label in sides.items():
        start, end, third = corners[first], corners[second], corners[3 - first - second]
        surface.arrow([start, end], _VECTOR)
        normal = 1j * heading(end - start)
        if dot(normal, third - start) > 0:
            normal = -normal
        # Near the tip of w, and of u, a label is clear of the angles at their tails.
        share = {(0, 1): 0.7, (0, 2): 0.5, (1, 2): 0.8}[first, second]
        is_enclosed_side = (first, second) == (1, 2) and labels.beta
        if is_enclosed_side and dot(v - u, along) > 0:
            normal = heading(normal + along)
        surface.tag(label, start + share * (end - start) + normal, normal)
    if labels.alpha:
        _wedge(surface, labels.alpha, corner, u, v, 0.45 * min(abs(u), abs(v)))
    if labels.beta:
        surface.line([corner + u, corner + u + 26 * heading(u)], SCHEMATIC_PENS["dashed"])
        _wedge(surface, labels.beta, corner + u, u, v - u, 16)
    surface.label_around("s")


def _wedge(
    surface: Surface, label: Label, corner: complex, first: complex, second: complex, most: float
) -> None:
    """An angle's arc, with its label inside if there is room within `most` of the corner."""
    start = math.degrees(cmath.phase(first))
    sweep = math.degrees(cmath.phase(heading(second) / heading(first)))
    needed = max(8.0, _WEDGE / max(math.radians(abs(sweep)), 0.01) - 3)
    radius = min(needed, most)
    points = arc(corner, radius, start, start + sweep)
    surface.line(points, THIN)
    if needed <= most:
        middle = turn(start + sweep / 2)
        surface.tag(label, corner + (radius - 1) * middle, middle)
    else:
        surface.tag(label, points[0], heading(first) * -1j * _sign(sweep))
