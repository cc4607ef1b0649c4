"""Tanks, pipes, tubes and nozzles."""

from problemgen.documents.figures.geometry import Track, filleted, heading, rectangle, turn
from problemgen.documents.figures.style import SHADES, THIN, WALL
from problemgen.documents.figures.surface import Depth, Surface
from problemgen.documents.figures.symbols import water_mark
from problemgen.problems.figures.parts import Layer, Nozzle, Pipe, Tank
from problemgen.problems.figures.scales import UNIT
from problemgen.typeset.marks import Pen

_PIPE_WALL = 0.8
_OPENING = 0.7  # how far a bore runs past its pipe's end, to cut through a tank's wall


def tank(surface: Surface, part: Tank) -> None:
    corner, size = surface.point(part.at), surface.point(part.size)
    layers = part.layers or ([Layer(depth=part.level)] if part.level else [])
    surface.depth = Depth.BACK
    floor = corner
    for layer in layers:
        liquid = complex(size.real, surface.length(layer.depth))
        surface.shape(rectangle(floor, liquid), layer.shade, None)
        surface.tag(layer.label, floor + liquid / 2)
        floor += 1j * liquid.imag
        surface.line([floor, floor + size.real], Pen(0.6))
    if part.closed:
        surface.shape(rectangle(corner, size), "none", WALL)
    else:
        surface.line(rectangle(corner, size), WALL)
    if layers and part.mark:
        with surface.placed(floor + part.mark * size.real):
            water_mark(surface)
    surface.tag(part.gas, (floor + corner + size) / 2)
    if part.side in (None, "centre"):
        surface.label((corner + floor + size.real) / 2 if layers else corner + size / 2)
    else:
        surface.label_around("n")


def pipe(surface: Surface, part: Pipe) -> None:
    points = [surface.point(point) for point in part.points]
    bore = part.width * UNIT
    track = Track(filleted(points, 0.75 * bore + 1.5))
    surface.depth = Depth.WALLS
    walls = track.between(0, track.length + (_PIPE_WALL if part.capped else 0))
    surface.line(walls, Pen(bore + 2 * _PIPE_WALL))
    surface.depth = Depth.BORES
    last = track.length + (0 if part.capped else _OPENING)
    surface.line(track.between(-_OPENING, last), Pen(bore, SHADES[part.shade]))
    start = -_OPENING
    for column in part.columns:
        end = track.nearest(surface.point(column.to))
        is_full = end > track.length - 0.1
        surface.line(
            track.between(start, last if is_full else end), Pen(bore, SHADES[column.shade])
        )
        if not is_full:
            point, along = track.at(end)
            surface.depth = Depth.FRONT
            surface.line([point - 0.5j * bore * along, point + 0.5j * bore * along], Pen(0.6))
            surface.depth = Depth.BORES
        start = end
    surface.depth = Depth.FRONT
    for share in part.flow:
        point, along = track.at(share * track.length)
        surface.line([point - 7 * along, point + 2 * along], THIN)
        surface.head(point + 7 * along, along)
    route = Track(points)
    distance = route.middle_of_longest() if part.along is None else part.along * route.length
    surface.label_along(*route.at(distance), clearance=bore / 2 + _PIPE_WALL)


def nozzle(surface: Surface, part: Nozzle) -> None:
    origin, angle = surface.point(part.at), surface.angle(part.angle)
    length, jet = surface.length(part.length), surface.length(part.jet)
    inlet, tip = (0.5j * (width * UNIT + _PIPE_WALL) for width in (part.width, part.tip))
    with surface.placed(origin, angle):
        surface.shape([inlet, length + tip, length - tip, -inlet], part.shade, None)
        if jet:
            edge = 0.5j * part.tip * UNIT
            surface.shape(rectangle(length - edge - 0.2, jet + 2 * edge + 0.2), part.shade, None)
            for side in (edge, -edge):
                surface.line([length + side, length + jet + side], Pen(0.35))
        for sign in (1, -1):
            wall = [sign * inlet - 1, sign * inlet, length + sign * tip]
            surface.line(wall if jet else [*wall, wall[-1] + 1], Pen(_PIPE_WALL))
    along = heading(turn(angle))
    middle = origin + along * (length + jet / 2 if jet else length / 2)
    surface.label_along(middle, along, max(inlet.imag, tip.imag))
