"""Tanks, pipes, tubes and nozzles."""

from problemgen.problems.figures.parts import Layer, Nozzle, Pipe, Tank
from problemgen.render.figures.canvas import Canvas, Depth
from problemgen.render.figures.geometry import Track, filleted, heading, rectangle, turn
from problemgen.render.figures.style import SHADES, THIN, UNIT, WALL
from problemgen.render.figures.symbols import surface
from problemgen.render.ink import Pen

_PIPE_WALL = 0.8
_OPENING = 0.7  # how far a bore runs past its pipe's end, to cut through a tank's wall


def tank(canvas: Canvas, part: Tank) -> None:
    corner, size = canvas.point(part.at), canvas.point(part.size)
    layers = part.layers or ([Layer(depth=part.level)] if part.level else [])
    canvas.depth = Depth.BACK
    floor = corner
    for layer in layers:
        liquid = complex(size.real, canvas.length(layer.depth))
        canvas.shape(rectangle(floor, liquid), layer.shade, None)
        canvas.tag(layer.label, floor + liquid / 2)
        floor += 1j * liquid.imag
        canvas.line([floor, floor + size.real], Pen(0.6))
    if part.closed:
        canvas.shape(rectangle(corner, size), "none", WALL)
    else:
        canvas.line(rectangle(corner, size), WALL)
    if layers and part.mark:
        with canvas.placed(floor + part.mark * size.real):
            surface(canvas)
    canvas.tag(part.gas, (floor + corner + size) / 2)
    if part.side in (None, "centre"):
        canvas.label((corner + floor + size.real) / 2 if layers else corner + size / 2)
    else:
        canvas.label_around("n")


def pipe(canvas: Canvas, part: Pipe) -> None:
    points = [canvas.point(point) for point in part.points]
    bore = part.width * UNIT
    track = Track(filleted(points, 0.75 * bore + 1.5))
    canvas.depth = Depth.WALLS
    walls = track.between(0, track.length + (_PIPE_WALL if part.capped else 0))
    canvas.line(walls, Pen(bore + 2 * _PIPE_WALL))
    canvas.depth = Depth.BORES
    last = track.length + (0 if part.capped else _OPENING)
    canvas.line(track.between(-_OPENING, last), Pen(bore, SHADES[part.shade]))
    start = -_OPENING
    for column in part.columns:
        end = track.nearest(canvas.point(column.to))
        is_full = end > track.length - 0.1
        canvas.line(track.between(start, last if is_full else end), Pen(bore, SHADES[column.shade]))
        if not is_full:
            point, along = track.at(end)
            canvas.depth = Depth.FRONT
            canvas.line([point - 0.5j * bore * along, point + 0.5j * bore * along], Pen(0.6))
            canvas.depth = Depth.BORES
        start = end
    canvas.depth = Depth.FRONT
    for share in part.flow:
        point, along = track.at(share * track.length)
        canvas.line([point - 7 * along, point + 2 * along], THIN)
        canvas.head(point + 7 * along, along)
    route = Track(points)
    distance = route.middle_of_longest() if part.along is None else part.along * route.length
    canvas.label_along(*route.at(distance), clearance=bore / 2 + _PIPE_WALL)


def nozzle(canvas: Canvas, part: Nozzle) -> None:
    origin, angle = canvas.point(part.at), canvas.angle(part.angle)
    length, jet = canvas.length(part.length), canvas.length(part.jet)
    inlet, tip = (0.5j * (width * UNIT + _PIPE_WALL) for width in (part.width, part.tip))
    with canvas.placed(origin, angle):
        canvas.shape([inlet, length + tip, length - tip, -inlet], part.shade, None)
        if jet:
            edge = 0.5j * part.tip * UNIT
            canvas.shape(rectangle(length - edge - 0.2, jet + 2 * edge + 0.2), part.shade, None)
            for side in (edge, -edge):
                canvas.line([length + side, length + jet + side], Pen(0.35))
        for sign in (1, -1):
            wall = [sign * inlet - 1, sign * inlet, length + sign * tip]
            canvas.line(wall if jet else [*wall, wall[-1] + 1], Pen(_PIPE_WALL))
    along = heading(turn(angle))
    middle = origin + along * (length + jet / 2 if jet else length / 2)
    canvas.label_along(middle, along, max(inlet.imag, tip.imag))
