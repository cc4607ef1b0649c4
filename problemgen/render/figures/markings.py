"""Plain shapes, and the dimensions, arrows and angles that annotate a schematic."""

import cmath
import math

from problemgen.problems.figures import parts
from problemgen.problems.figures.keys import Label
from problemgen.render.figures.canvas import HEAD, Canvas, Depth
from problemgen.render.figures.geometry import Track, arc, bowed, dot, heading, smoothed, turn
from problemgen.render.figures.style import HATCH, SCHEMATIC_PENS, THIN
from problemgen.render.ink import Pen

_MOST_HATCHES = 400
_WEDGE = 12.0  # the opening that an angle needs to hold a symbol
_VECTOR = Pen(1.0)


def text(canvas: Canvas, part: parts.Placed) -> None:
    canvas.label(canvas.point(part.at))


def line(canvas: Canvas, part: parts.Line) -> None:
    points = [canvas.point(point) for point in part.points]
    is_closed, bow = isinstance(part, parts.Polygon), canvas.length(part.bow)
    if part.smooth:
        points = smoothed(points, is_closed)
    elif bow:
        points = bowed([*points, points[0]] if is_closed else points, bow)
    canvas.depth = Depth.BACK if part.behind else Depth.FRONT
    pen = SCHEMATIC_PENS[part.line]
    if isinstance(part, parts.Polygon):
        canvas.shape(points, part.shade, pen)
        canvas.label_around("centre")
    else:
        (canvas.arrow if part.part == "arrow" else canvas.line)(points, pen)
        _label_route(canvas, part, Track(points), is_curved=part.smooth or bool(bow))


def _label_route(canvas: Canvas, part: parts.Route, track: Track, is_curved: bool = False) -> None:
    usual = track.length / 2 if is_curved else track.middle_of_longest()
    point, along = track.at(usual if part.along is None else part.along * track.length)
    if part.along in (0, 1):
        canvas.label(point, along if part.along else -along)
    else:
        canvas.label_along(point, along, clearance=0.8)


def circle(canvas: Canvas, part: parts.Circle) -> None:
    canvas.depth = Depth.BACK if part.behind else Depth.FRONT
    pen = SCHEMATIC_PENS[part.line]
    canvas.circle(canvas.point(part.at), canvas.length(part.radius), part.shade, pen)
    canvas.label_around("centre")


def ground(canvas: Canvas, part: parts.Ground) -> None:
    track = Track([canvas.point(point) for point in part.points])
    canvas.depth = Depth.BACK
    count = min(_MOST_HATCHES, int(track.length / 4))
    for index in range(1, count + 1):
        point, along = track.at(track.length * index / count)
        canvas.line([point, point + 6 * along * turn(-130)], HATCH)
    canvas.line(track.points)
    _label_route(canvas, part, track)


def dimension(canvas: Canvas, part: parts.Dimension) -> None:
    features = [canvas.point(point) for point in part.points]
    ends = features
    if part.x is not None:
        ends = [complex(canvas.length(part.x), point.imag) for point in features]
    elif part.y is not None:
        ends = [complex(point.real, canvas.length(part.y)) for point in features]
    start, end = ends
    along = heading(end - start)
    for feature, point in zip(features, ends, strict=True):
        if abs(point - feature) > 3:
            outwards = heading(point - feature)
            canvas.line([feature + 2 * outwards, point + 3 * outwards], THIN)
        else:
            canvas.line([point - 3j * along, point + 3j * along], THIN)
    if abs(end - start) > 2 * HEAD + 3:
        canvas.line([start + along * 3, end - along * 3], THIN)
    else:  # too short to hold its arrowheads, which then point inwards
        canvas.line([start - along * 10, end + along * 10], THIN)
        along = -along
    canvas.head(start, -along, HEAD - 0.5)
    canvas.head(end, along, HEAD - 0.5)
    share = 0.5 if part.along is None else part.along
    canvas.label_along(start + share * (end - start), along, clearance=1.0)


def leader(canvas: Canvas, part: parts.Leader) -> None:
    points = [canvas.point(point) for point in part.points]
    canvas.line(points, THIN)
    canvas.circle(points[0], 1.1, "black", None)
    along = heading(points[-1] - points[-2])
    is_steep = abs(along.imag) > 0.8
    canvas.label(points[-1], 1j * _sign(along.imag) if is_steep else _sign(along.real))


def _sign(value: float) -> float:
    return math.copysign(1.0, value)


def angle(canvas: Canvas, part: parts.Arc) -> None:
    centre, radius = canvas.point(part.at), canvas.length(part.radius)
    start, end = map(canvas.angle, part.angles)
    pen = SCHEMATIC_PENS[part.line or ("thin" if part.part == "angle" else "solid")]
    (canvas.arrow if part.arrow else canvas.line)(arc(centre, radius, start, end), pen)
    middle = turn((start + end) / 2)
    canvas.label(centre + radius * middle, middle)


def triangle(canvas: Canvas, part: parts.Triangle) -> None:
    """The vectors u and v from one corner, and w = v - u between their tips."""
    corner, along = canvas.point(part.at), turn(canvas.angle(part.angle))
    u, v = canvas.length(part.u) * along, canvas.point(part.v) * along
    corners = (corner, corner + u, corner + v)
    labels = part.labels
    sides = {(0, 1): labels.u, (0, 2): labels.v, (1, 2): labels.w}
    for (first, second), label in sides.items():
        start, end, third = corners[first], corners[second], corners[3 - first - second]
        canvas.arrow([start, end], _VECTOR)
        normal = 1j * heading(end - start)
        if dot(normal, third - start) > 0:
            normal = -normal
        # Near the tip of w, and of u, a label is clear of the angles at their tails.
        share = {(0, 1): 0.7, (0, 2): 0.5, (1, 2): 0.8}[first, second]
        is_enclosed_side = (first, second) == (1, 2) and labels.beta
        if is_enclosed_side and dot(v - u, along) > 0:
            normal = heading(normal + along)
        canvas.tag(label, start + share * (end - start) + normal, normal)
    if labels.alpha:
        _wedge(canvas, labels.alpha, corner, u, v, 0.45 * min(abs(u), abs(v)))
    if labels.beta:
        canvas.line([corner + u, corner + u + 26 * heading(u)], SCHEMATIC_PENS["dashed"])
        _wedge(canvas, labels.beta, corner + u, u, v - u, 16)
    canvas.label_around("s")


def _wedge(
    canvas: Canvas, label: Label, corner: complex, first: complex, second: complex, most: float
) -> None:
    """An angle's arc, with its label inside if there is room within `most` of the corner."""
    start = math.degrees(cmath.phase(first))
    sweep = math.degrees(cmath.phase(heading(second) / heading(first)))
    needed = max(8.0, _WEDGE / max(math.radians(abs(sweep)), 0.01) - 3)
    radius = min(needed, most)
    points = arc(corner, radius, start, start + sweep)
    canvas.line(points, THIN)
    if needed <= most:
        middle = turn(start + sweep / 2)
        canvas.tag(label, corner + (radius - 1) * middle, middle)
    else:
        canvas.tag(label, points[0], heading(first) * -1j * _sign(sweep))
